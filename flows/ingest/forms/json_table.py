"""JSON as a table: GeoJSON and ArcGIS features, flat records, or SNBI bridges and their elements."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from flows.errors import InputRefusedError
from flows.ingest.forms import snbi
from flows.ingest.forms.fhwa import GEOMETRY_LATITUDE, GEOMETRY_LONGITUDE
from flows.ingest.forms.gathered import GatheredTable, NumberedRow, gathered
from flows.ingest.forms.json_records import JsonRecords
from flows.ingest.table import BadLine, Cells, TextTable, cell_text

SNBI_ELEMENTS = "SNBI elements"
_BRIDGE_ITEMS = ("BL01", "BID01")
_ELEMENT_ITEMS = ("BE01", "BE02", "BE03", "BCS01", "BCS02", "BCS03", "BCS04")
_HAS_ELEMENTS = re.compile(rb'"(?i:elements)"\s*:\s*(\[\s*[^\s\]]|\{)')


def json_tables(source: str, text: bytes, max_depth: int) -> list[TextTable]:
    """The search spares an SNBI file without elements a second parsing."""
    records = JsonRecords(source, text.decode(), max_depth)
    table = JsonTable(source, records)
    if not (table.layout and _HAS_ELEMENTS.search(text)):
        return [table]
    elements = GatheredTable(source, SNBI_ELEMENTS, (*_BRIDGE_ITEMS, *_ELEMENT_ITEMS), _element_rows(records))
    return [table, elements] if len(elements.whole.lines) else [table]


class JsonTable(TextTable):
    """A record's line is its place in the array."""

    typed_numbers = True

    def __init__(self, source: str, records: JsonRecords) -> None:
        self.source, self._records = source, records
        if any(map(_is_snbi_bridge, islice(records, 100))):
            self.layout, self._flatten = snbi.LAYOUT, snbi.flatten
            self.header = list(dict.fromkeys(item.header for item in snbi.LAYOUT.sources.values()))
            return
        self._flatten = _flat_feature
        keys: dict[str, Any] = {}
        for record in records:
            keys.update(_flat_feature(record) if isinstance(record, dict) else {})
        self.header = list(keys)
        if not keys:
            raise InputRefusedError(f"{source}: the JSON holds no records.")

    def cells(self, positions: Sequence[int], *, typed_by_hand: bool) -> Cells:
        names, rejected = [self.header[position] for position in positions], []

        def rows() -> Iterator[NumberedRow]:
            for line, record in enumerate(self._records, 1):
                if isinstance(record, dict):
                    yield line, list(map(cell_text, map(self._flatten(record).get, names)))
                else:
                    rejected.append(BadLine(line, cell_text(record), "The record is not a JSON object."))

        return replace(gathered(positions, rows()), rejected=rejected)


def _is_snbi_bridge(record: Any) -> bool:
    """A row of a flat table of elements has its bridge's BID01 too."""
    return snbi.plain_keys(record).keys() & {"BID01", "BE01"} == {"BID01"}


def _element_rows(records: JsonRecords) -> Iterator[NumberedRow]:
    """The bridges' `Elements` arrays. A row's line is its bridge's place in the file."""
    for line, bridge in enumerate(map(snbi.plain_keys, records), 1):
        key, elements = [cell_text(bridge.get(item)) for item in _BRIDGE_ITEMS], bridge.get("ELEMENTS") or []
        for element in map(snbi.plain_keys, elements if isinstance(elements, list) else [elements]):
            yield line, key + [cell_text(element.get(item)) for item in _ELEMENT_ITEMS]


def _flat_feature(record: snbi.Item) -> dict[str, Any]:
    values = record.get("properties", record.get("attributes", record))
    flat = dict(values) if isinstance(values, dict) else {}
    geometry = record.get("geometry")
    if isinstance(geometry, dict):
        point = (
            geometry.get("coordinates") if geometry.get("type") == "Point" else [geometry.get("x"), geometry.get("y")]
        )
        if isinstance(point, list) and len(point) >= 2:
            flat |= {GEOMETRY_LONGITUDE: point[0], GEOMETRY_LATITUDE: point[1]}
    return flat
