"""Match the headers of a details table to its fields: `Span (m)`, `GIRDER DEPTH`, `span_ft`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from flows.ingest.cells import squash
from schemas.columns import Column, Row, columns_of
from schemas.details import DETAILS_TABLES
from schemas.units import conversion_factor

_ALIASES = {
    "structureno": "structure_number",
    "structurenum": "structure_number",
    "structurenumber008": "structure_number",
    "8structurenumber": "structure_number",
    "spanno": "span_id",
    "spannumber": "span_id",
    "statecode": "state",
    "statecode001": "state",
    "statename": "state",
} | dict.fromkeys(("note", "remark", "remarks", "comment", "comments"), "notes")
_UNIT_SUFFIX = re.compile(r"_(kip_ft|kip_in|ft|in[234]?|klf|kip|ksi|pct|deg)$")
_BRACKETED = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]]\W*", re.DOTALL)


@dataclass(frozen=True)
class Match:
    column: Column
    unit: str  # as the header gives it; "" where it gives none


@lru_cache(maxsize=4096)
def match_header(header: str, model: type[Row]) -> Match | None:
    columns = columns_of(model)
    by_name, by_stem = _spellings(model)
    header = header.replace("#", " no")
    if name := by_name.get(squash(header)):
        return Match(columns[name], columns[name].unit)
    for label, unit in _readings(header):
        name = by_stem.get(squash(label))
        # `span_ft (m)` contradicts itself.
        if name and squash(label) in by_name and conversion_factor(unit, columns[name].unit) not in (1, None):
            return None
        if name and (not unit or _unit_fits(unit, columns[name])):
            return Match(columns[name], unit if columns[name].unit else "")
    return None


def _unit_fits(unit: str, column: Column) -> bool:
    """`Panels (ft)` is not the number of panels."""
    if column.unit:
        return bool(conversion_factor(unit, column.unit))
    return not column.is_number or squash(unit) in ("", "no", "number", "count", "ea", "each", "wheellines")


def details_scores(header: Sequence[str]) -> dict[str, int]:
    """How many of the headers each details table knows."""
    return {
        name: sum(match_header(cell, model) is not None for cell in header) for name, model in DETAILS_TABLES.items()
    }


def _readings(header: str) -> list[tuple[str, str]]:
    """Each way to split the header into a label and a unit."""
    if len(header) > 100:
        return []
    if bracketed := _BRACKETED.fullmatch(header):
        return [(bracketed[1], bracketed[2])]
    splits = [(header[: gap.start()], header[gap.end() :]) for gap in re.finditer(r"[\s_,]+|(?=%)", header.strip())]
    return [
        (header, "%" if "%" in header else ""),
        *((label, unit) for label, unit in splits if conversion_factor(unit, unit)),
    ]


@cache
def _spellings(model: type[Row]) -> tuple[dict[str, str], dict[str, str]]:
    """Field names by their whole spelling, and by their spelling without the unit."""
    names = {squash(name): name for name in columns_of(model)} | _ALIASES
    return names, names | {squash(_UNIT_SUFFIX.sub("", name)): name for name in columns_of(model)}
