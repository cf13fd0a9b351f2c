"""Bridges that are listed again: in a file of an older year, with other values and no year, or merely twice."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow.compute as pc

from flows.common.duck import query
from flows.ingest.items import FREE_TEXT
from flows.ingest.keys import KEY, accepted_rows
from flows.ingest.layout import DATA_YEAR
from flows.ingest.sheet import SKIPPED, Sheet
from schemas.mapping import MAPPED_FIELDS

_DATED = [*KEY, DATA_YEAR]
# The SNBI's codes for these do not match the Coding Guide's one for one, so two forms of a record may differ.
_COARSE = ("operating_method_code", "inventory_method_code", "scour_code", "design_load_code", "temporary_structure")
_COMPARED = [name for name in MAPPED_FIELDS if name not in (*KEY, *FREE_TEXT, *_COARSE)]
_ROUNDING = 1.0  # of a measure, between two forms of one record
_OLDER_EDITIONS = """
    SELECT sheet, state, list(row), max(newest)
    FROM (SELECT *, max(data_year) OVER (PARTITION BY state, structure_number) AS newest FROM records)
    GROUP BY ALL HAVING avg((newest > data_year)::INTEGER) > 0.5 ORDER BY sheet, state
"""
_REPEATED = """
    SELECT *, [sheet, row] AS place,
           coalesce(data_year < max(data_year) OVER (PARTITION BY state, structure_number), false) AS older
    FROM records SEMI JOIN twice USING (state, structure_number)
"""
_FURTHER_RECORDS = """
    SELECT sheet, list(row ORDER BY row), list(kept ORDER BY row)
    FROM (SELECT *, first_value(place) OVER (PARTITION BY state, structure_number ORDER BY older, place) AS kept
          FROM repeated)
    WHERE place <> kept GROUP BY sheet ORDER BY sheet
"""
# The first field in which a bridge's records disagree. A blank disagrees with nothing.
_DIFFERENCE = " ".join(
    f"WHEN max({name}) - min({name}) > {_ROUNDING} THEN '{name}'"
    if MAPPED_FIELDS[name].kind is float
    else f"WHEN max({name}) <> min({name}) THEN '{name}'"
    for name in _COMPARED
)
_CONFLICTS = f"""
    SELECT state, count(*), count(*) / any_value(listed) AS share, sum(further), list_distinct(flatten(list(sheets))),
           min((first, last, structure_number, differs))
    FROM (SELECT state, structure_number, count(*) - 1 AS further, list(sheet) AS sheets,
                 min(place) AS first, max(place) AS last, CASE {_DIFFERENCE} END AS differs
          FROM repeated WHERE NOT older GROUP BY state, structure_number)
    JOIN (SELECT state, count(structure_number) AS listed FROM bridges GROUP BY state) USING (state)
    WHERE differs IS NOT NULL GROUP BY state ORDER BY share DESC, state
"""


@dataclass(frozen=True)
class Conflict:
    state: str = ""
    bridges: int = 0
    share: float = 0.0  # of the state's bridges
    example: str = ""


def skip_older_editions(sheets: Sequence[Sheet]) -> None:
    """A pattern may match last year's file beside this year's. The bridges that have gone since must not come back."""
    if len({year for sheet in sheets for year in sheet.typed[DATA_YEAR].drop_null().unique().to_pylist()}) < 2:
        return
    for number, state, rows, newest in query(_OLDER_EDITIONS, records=accepted_rows(sheets, _DATED)):
        sheet = sheets[number]
        message = f"Skipped its {len(rows):,} bridges of {state}: another file has most of them for {newest}."
        sheet.findings.warning("a newer year is given too", message, source=sheet.source, state=state)
        sheet.set_aside(np.array(rows), SKIPPED)


def skip_further_records(sheets: Sequence[Sheet]) -> None:
    """Of two records with one state and number, the newer year's is kept, else the first."""
    for number, rows, kept in _of_repeated(_FURTHER_RECORDS, sheets):
        messages = [f"Skipped: the bridge is already at {sheets[first].place(row)}." for first, row in kept]
        sheets[number].warn("structure_number", np.array(rows), "bridge listed twice", messages)
        sheets[number].set_aside(np.array(rows), SKIPPED)


def conflicts(sheets: Sequence[Sheet], always_allowed: int) -> dict[Sheet, Conflict]:
    """For each inventory that takes part, its worst state. So many further records of a state never count."""
    found: dict[Sheet, Conflict] = {}
    for state, bridges, share, further, numbers, first in _of_repeated(_CONFLICTS, sheets, *_COMPARED):
        *places, structure_number, differs = first
        here, there = (sheets[number].place(row) for number, row in places)
        example = f"The records of {structure_number}, from {here} to {there}, differ in {differs}."
        for number in numbers if further > always_allowed else ():
            found.setdefault(sheets[number], Conflict(state, bridges, share, example))
    return found


def _of_repeated(sql: str, sheets: Sequence[Sheet], *names: str) -> list[Any]:
    """A query on `repeated`, the records of bridges that are listed twice. Usually none is, which is quick to show."""
    if not sheets:
        return []
    bridges = accepted_rows(sheets).group_by(KEY, use_threads=False).aggregate([([], "count_all")])
    if not len(twice := bridges.filter(pc.field("count_all") > 1)):
        return []
    records = accepted_rows(sheets, [*_DATED, *names])
    records = records.filter(pc.is_in(records["structure_number"], twice["structure_number"]))  # spares DuckDB a nation
    return query(f"WITH repeated AS ({_REPEATED}) {sql}", records=records, bridges=bridges, twice=twice)
