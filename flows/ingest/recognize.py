"""Tell by content what form a file has and what each of its tables holds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import pyarrow.compute as pc

from flows.common.findings import Findings
from flows.errors import InputRefusedError, UnmappedError, UnrecognizedError
from flows.ingest.cells import squash
from flows.ingest.details import is_for_the_reader, read_details
from flows.ingest.editions import year_source
from flows.ingest.elements import element_positions, read_elements
from flows.ingest.forms.delimited import DelimitedTable, split_lines
from flows.ingest.forms.element_xml import element_xml_table, is_element_xml
from flows.ingest.forms.fhwa import GEOMETRY_LATITUDE, GEOMETRY_LONGITUDE, fhwa_layout, point
from flows.ingest.forms.fixed_width import FixedWidthTable, is_fixed_width
from flows.ingest.forms.infobridge import INFOBRIDGE, infobridge_layout
from flows.ingest.forms.json_table import json_tables
from flows.ingest.forms.mapped import mapped_layout
from flows.ingest.forms.parquet import ParquetTable
from flows.ingest.forms.short_names import short_name_layout
from flows.ingest.forms.workbook import workbook_tables
from flows.ingest.headers import details_scores
from flows.ingest.inventory import read_inventory
from flows.ingest.layout import NEEDED_ITEMS, Layout
from flows.ingest.sheet import Sheet
from flows.ingest.sources import Sources
from flows.ingest.table import TextTable
from flows.ingest.text import to_utf8
from flows.ingest.unpack import is_workbook
from schemas.mapping import ColumnMapping

_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file; save it as xlsx",
    b"SQLite format": "a database or GeoPackage; export the table as CSV",
}
_MAPPING_HINT = "For an agency's own columns, 'bridgerate check' prints a mapping to start from."
_OPENS_JSON = re.compile(rb'\s*(\[\s*([\[\]{"\d]|$)|\{\s*(["}]|$))')
_OPENS_MARKUP = re.compile(rb"\s*<(!doctype|html|\?xml)", re.IGNORECASE)


def open_tables(source: str, data: bytes, sources: Sources) -> Sequence[TextTable]:
    score, limits = partial(_header_score, sources.mapping), sources.policy.limits
    for opening, kind in _OTHER_KINDS.items():
        if data.startswith(opening):
            raise UnrecognizedError(f"{source}: this is {kind}.")
    if is_workbook(data):
        return workbook_tables(source, data, score)
    if data.startswith(b"PAR1"):
        return [ParquetTable(source, data, limits)]
    text = to_utf8(data, source)
    if is_element_xml(text):
        return [element_xml_table(source, text, limits)]
    if _OPENS_MARKUP.match(text):
        raise UnrecognizedError(f"{source}: this is a web page or XML, not a table.")
    if _OPENS_JSON.match(text):
        return json_tables(source, text, limits.max_json_depth)
    lines = split_lines(text)
    too_long = pc.index(pc.greater(pc.binary_length(lines), limits.max_line_bytes), True).as_py()
    if too_long >= 0:
        raise InputRefusedError(
            f"{source}, line {too_long + 1}: it is longer than {limits.max_line_bytes:,} bytes (limits.max_line_bytes)."
        )
    return [FixedWidthTable(source, lines) if is_fixed_width(lines) else DelimitedTable(source, lines, score)]


def read_table(table: TextTable, sources: Sources, findings: Findings, *, given_as_details: bool) -> Sheet:
    if element_positions(table.header) and "design_code" not in _best_layout(sources.mapping, table.header).sources:
        return read_elements(table, sources.request.year, findings)
    if "run_id" in table.header:
        # Its estimates would come back as given values.
        raise UnrecognizedError(
            f"{table.source}: this is a result table, not an input. For details, use 'bridgerate template'."
        )
    layout, scores = table.layout or _layout_of(table, sources.mapping), details_scores(table.header)
    best = max(scores.values())
    if len(layout.sources) >= max(best, 2):
        if not layout.sources.keys() & NEEDED_ITEMS:
            message = f"{table.source}: it lacks items 1, 8, 43A and 43B under any names that we know. {_MAPPING_HINT}"
            raise UnmappedError(message, table.header, table.samples())
        mapped = sources.mapping.columns if sources.mapping and layout.form == sources.mapping.name else {}
        for name in (name for name in mapped if name not in layout.sources):
            message = f"The mapping reads {name} from this column, which the table lacks."
            findings.warning("mapped column is absent", message, source=table.source, column=mapped[name].column)
        return read_inventory(table, _completed(layout, table.header, bool(mapped)), sources.request.year, findings)

    named_columns = sum(bool(name.strip()) and not is_for_the_reader(name) for name in table.header)
    # An agency's inventory shares a few names with details, such as lanes and span.
    if best < 2 or (not given_as_details and best <= named_columns / 2):
        raise UnrecognizedError(
            f"{table.source}: no line has the headers of an inventory or of details. {_MAPPING_HINT}",
            table.header,
            table.samples(),
        )
    kinds = [kind for kind, score in scores.items() if score == best]
    # A bracing table with nothing about braces describes girders.
    kinds = [kind for kind in kinds if kind != "bracing"] or kinds
    named = kinds if len(kinds) == 1 else [kind for kind in kinds if squash(kind).rstrip("s") in squash(table.source)]
    if len(named) != 1:
        raise InputRefusedError(
            f"{table.source}: its columns fit {' and '.join(kinds)} details alike. Add a column that only one has, "
            "such as girder_depth_in or stringer_spacing_ft; it may stay blank."
        )
    return read_details(table, named[0], findings)


def _layout_of(table: TextTable, mapping: ColumnMapping | None) -> Layout:
    layout = _best_layout(mapping, table.header)
    return layout if "structure_number" in layout.sources else short_name_layout(table) or layout


def _completed(layout: Layout, header: Sequence[str], mapped: bool) -> Layout:
    """With the columns that say nothing of a table's form: the year of the data, and a feature's point."""
    # An agency's YEAR may be anything, so its mapping must name it.
    year = {} if mapped else year_source(header, guessed=layout.form != INFOBRIDGE)
    location = {} if "latitude" in layout.sources else point(GEOMETRY_LATITUDE, GEOMETRY_LONGITUDE, header)
    return replace(layout, sources={**layout.sources, **year, **location})


def _best_layout(mapping: ColumnMapping | None, header: Sequence[str]) -> Layout:
    own = mapped_layout(mapping, header) if mapping else None
    # A mapping that fits wins, since it may be there to correct the units of standard columns.
    if mapping and own and len(own.sources) > len(mapping.columns) / 2:
        return own
    return max(fhwa_layout(header), infobridge_layout(header), key=lambda layout: len(layout.sources))


def _header_score(mapping: ColumnMapping | None, header: Sequence[str]) -> int:
    known = max(
        len(_best_layout(mapping, header).sources), len(element_positions(header)), *details_scores(header).values()
    )
    return known if known > 1 else 0  # one may be a value, such as the owner `State`
