"""The core layer of element data: one row for each element of each bridge, the newest that describes it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import to_arrow, to_numpy, to_table
from flows.ingest.elements import ELEMENT_COLUMNS, ElementSheet
from flows.ingest.forms.json_table import SNBI_ELEMENTS
from flows.ingest.keys import KEY
from flows.ingest.sheet import SKIPPED
from flows.store.runs import last_runs
from flows.warehouse.element_matching import match_elements
from rating.inputs.elements import INVENTORY_COLUMNS, OTHER_SPANS, element_facts, shows_whole_listing
from rating.inputs.scope import SCOPE_COLUMNS
from rating.tables.arrays import YES, Bools, Table, stack, take_rows
from rating.tables.names import as_name
from schemas.arrow import arrow_schema
from schemas.elements import ELEMENTS, GIRDER, ElementRecord
from schemas.inventory import INVENTORY

FIRST_ELEMENT_YEAR = 2014  # FHWA's earliest data was gathered then, so undated data may be as old
SUPERSTRUCTURE = range(100, 200)
_VALUES = [name for name in ELEMENT_COLUMNS if name not in KEY]
_ELEMENT = ["bridge", "element_number", "parent_number"]


@dataclass(frozen=True)
class Elements:
    table: pa.Table  # of `ElementRecord`, under each bridge's own state and number
    facts: Table  # a row for each bridge; no column at all in a run without element data


def core_elements(sheets: Sequence[ElementSheet], bridges: pa.Table, held: Collection[str], out: Path) -> Elements:
    """A held state's last element data competes with what is given now, since the refused file may have held it."""
    if sheets and not len(bridges):
        core_elements(sheets, _own_bridges(sheets, bridges), held, out)  # for its findings
        sheets = []
    parts, in_doubt = [], np.zeros(len(bridges), dtype=bool)
    for number, sheet in enumerate(sheets):
        bridge, doubted = match_elements(sheet, bridges)
        in_doubt[doubted] = True
        rows = np.flatnonzero(sheet.accepted)
        parts.append(take_rows(_rows(pa.table(sheet.typed), number, bridge, sheet.lines, [sheet.source]), rows))
        parts[-1]["unfiltered"][:] = sheet.is_unfiltered
    parts += _of_held_states(held, out, bridges, len(sheets))
    if not parts:
        return Elements(arrow_schema(ElementRecord).empty_table(), {})

    frame = _current(pd.DataFrame(stack(parts)), sheets, bridges, in_doubt).sort_values(_ELEMENT, na_position="first")
    elements: Table = {as_name(name): frame[name].to_numpy() for name in frame.columns}
    in_doubt[frame["bridge"][frame["unusable"]]] = True
    keys = bridges.select(KEY).take(elements["bridge"])
    record = to_table(bridges, (*SCOPE_COLUMNS, *INVENTORY_COLUMNS))
    table = to_arrow(ElementRecord, elements | {name: keys[name] for name in KEY})
    return Elements(table, element_facts(record, elements, in_doubt))


def stored_facts(record: pa.Table, elements: pa.Table) -> Table:
    """For one bridge, from its rows of a run's `inventory` and `elements`."""
    if not len(record) or not len(elements):
        return {}
    rows = _rows(elements, 0, np.zeros(len(elements), dtype=int), to_numpy(elements["line"]), [""])
    in_doubt = to_numpy(record["girder_lines_decide"]) != YES
    return element_facts(to_table(record, (*SCOPE_COLUMNS, *INVENTORY_COLUMNS)), rows, in_doubt)


def _rows(typed: pa.Table, sheet: int, bridge: np.ndarray, lines: np.ndarray, sources: Sequence[str]) -> Table:
    """`unusable` marks a row whose bridge is not to be counted by its girders."""
    rows = len(typed)
    return to_table(typed.select(_VALUES)) | {
        "bridge": bridge,
        "sheet": np.full(rows, sheet),
        "row": np.arange(rows),
        "source": np.broadcast_to(np.asarray(sources, dtype=object), rows),
        "line": lines,
        "unusable": np.zeros(rows, dtype=bool),
        "unfiltered": np.ones(rows, dtype=bool),
    }


def _own_bridges(sheets: Sequence[ElementSheet], no_bridges: pa.Table) -> pa.Table:
    """A file that is checked with no inventory can still be compared with itself."""
    keys = pa.concat_tables(pa.table(sheet.typed).select(KEY) for sheet in sheets).group_by(KEY).aggregate([])
    return pa.concat_tables([no_bridges, keys], promote_options="default")


def _of_held_states(held: Collection[str], out: Path, bridges: pa.Table, sheet: int) -> Iterator[Table]:
    for state, last in last_runs(out, held, with_inventory=True).items():
        in_state = pc.field("state") == state
        if not len(kept := last.table(ELEMENTS, filters=in_state)):
            continue
        numbers = pc.if_else(pc.equal(bridges["state"], state), bridges["structure_number"], None)
        bridge = pc.index_in(kept["structure_number"], numbers).fill_null(-1).to_numpy().astype(int)
        rows = _rows(kept, sheet, bridge, to_numpy(kept["line"]), kept["source"].to_pylist())
        # The rows that were rejected then are not stored, but what came of them is.
        decided = last.table(INVENTORY, filters=in_state & pc.field("girder_lines_decide"), columns=KEY)
        rows["unusable"] = ~pc.is_in(kept["structure_number"], decided["structure_number"]).to_numpy()
        yield take_rows(rows, bridge >= 0)


def _current(rows: pd.DataFrame, sheets: Sequence[ElementSheet], bridges: pa.Table, in_doubt: Bools) -> pd.DataFrame:
    """Without the rows that are out of date or repeated. Adds to `in_doubt`."""

    def warn(name: str, where: pd.Series, cause: str, message: str, *, skip: bool = True) -> pd.DataFrame:
        for number, sheet in enumerate(sheets):
            own = np.sort(rows["row"][where & (rows["sheet"] == number)].to_numpy())
            sheet.warn_of(name, own, cause, message)
            if skip:
                sheet.set_aside(own, SKIPPED)
        return rows[~where]

    built = np.fmax(to_numpy(bridges["year_built"]), to_numpy(bridges["year_reconstructed"]))[rows["bridge"]]
    # SNBI's elements are as new as the record that they stand in.
    apart = rows["sheet"].isin([number for number, sheet in enumerate(sheets) if sheet.form != SNBI_ELEMENTS])
    undated = apart & rows["data_year"].isna() & (built > FIRST_ELEMENT_YEAR)
    rows["unusable"] |= undated
    message = (
        "The data has no year and may be older than the bridge's building or rebuilding, so its girder count changes "
        "no scope. Put the year in the file's name, or in a column data_year."
    )
    warn("structure_number", undated, "elements have no year", message, skip=False)
    message = "The bridge was built or rebuilt after the year of this data, so the row is not used."
    rows = warn("structure_number", rows["data_year"] < built, "elements older than the bridge", message)

    # A whole listing replaces all that is older. A filtered export replaces only the elements that it has.
    year, by_element = rows["data_year"], [rows[name].fillna(0) for name in _ELEMENT]
    whole = shows_whole_listing({name: rows[name].to_numpy() for name in ("element_number", "parent_number")})
    whole &= (
        rows["element_number"]
        .isin([*OTHER_SPANS, *SUPERSTRUCTURE])
        .groupby([rows["bridge"], year.fillna(0)])
        .transform("any")
        .to_numpy()
    )
    newest = np.fmax(
        year.where(whole).groupby(rows["bridge"]).transform("max"), year.groupby(by_element).transform("max")
    )
    message = "The bridge has newer element data, so the row is skipped."
    rows = warn("structure_number", year < newest, "elements of several years", message)

    # Of two files the first counts, as with inventories. Within one, the order of the rows must not matter.
    worst = ["state_4_quantity", "state_3_quantity", "quantity"]
    rows = rows.sort_values(["sheet", *worst], ascending=[True, False, False, False], kind="stable")
    girders = rows[(rows["element_number"] == GIRDER) & rows["parent_number"].isna() & (rows["sheet"] < len(sheets))]
    quantities = girders.groupby("bridge")["quantity"].nunique()
    in_doubt[quantities.index[quantities > 1]] = True
    message = "Another row has this bridge, element and parent. The first file's is used, and of its rows the worst."
    return warn("element_number", rows.duplicated(_ELEMENT), "element listed twice", message)
