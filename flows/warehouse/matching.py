"""Tie each details row to its bridge."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa

from flows.common.convert import to_arrow, to_table
from flows.common.duck import query
from flows.common.findings import LISTED_TWICE
from flows.ingest.cells import E_NOTATION, E_NOTATION_MESSAGE
from flows.ingest.details import INPUTS, DetailsSheet, details_values, unread_cells
from flows.ingest.keys import KEY, accepted_rows, loose_numbers, numbered
from flows.ingest.sheet import REJECTED, SKIPPED, Sheet
from flows.warehouse.carried import without_carried_rows
from flows.warehouse.reconcile import reconcile
from rating.tables.arrays import Table, blank_table, same_text, stack, take_rows
from rating.tables.phrases import Phrases
from schemas.details import DETAILS_TABLES
from schemas.inventory import InventoryRecord

_CANDIDATES = """
    SELECT wanted.position,
           list(bridge.position ORDER BY bridge.position),
           list(bridge.position ORDER BY bridge.position) FILTER (bridge.structure_number = wanted.structure_number)
    FROM wanted JOIN bridges AS bridge ON wanted.key = bridge.key AND coalesce(wanted.state = bridge.state, true)
    GROUP BY wanted.position
"""


@dataclass(frozen=True)
class Matched:
    bridges: pa.Table  # the inventory, then the bridges that only details name
    details: dict[str, Table]  # with `bridge`, `unread`, `source` and `line`


def fitting_bridges(wanted: pa.Table, bridges: pa.Table) -> list[tuple[int, list[int], list[int] | None]]:
    """Each wanted row that fits any, the bridges that it fits loosely, and those that it fits exactly."""
    return query(_CANDIDATES, wanted=_loose_keys(wanted), bridges=_loose_keys(bridges))


def _loose_keys(table: pa.Table) -> pa.Table:
    keys = numbered(table.select(KEY))
    return keys.append_column("key", loose_numbers(keys["structure_number"]))


def match_details(inventory: pa.Table, sheets: Sequence[DetailsSheet]) -> Matched:
    bridges, rows = inventory, pd.DataFrame(columns=["sheet", "row", "bridge"])
    if sheets:
        rows = _find_in_inventory(inventory, sheets)
        bridges = pa.concat_tables([inventory, _add_unlisted(rows, inventory)])
    details = {}
    for kind in DETAILS_TABLES:
        parts = [_no_rows(kind)]
        for number, sheet in enumerate(sheets):
            if sheet.kind == kind:
                own: Table = {
                    name: rows[name][rows["sheet"] == number].to_numpy(int) for name in ("sheet", "row", "bridge")
                }
                parts.append(_checked_rows(sheet, own, bridges))
        details[kind] = _one_row_a_span(without_carried_rows(stack(parts), kind, sheets), kind, sheets)
    return Matched(bridges, details)


def match_to_one(bridge: pa.Table, sheets: Sequence[DetailsSheet]) -> Matched:
    """For a form, whose rows are known to be of that bridge and of different spans. It is ten times quicker."""
    details = {kind: _no_rows(kind) for kind in DETAILS_TABLES}
    for sheet in sheets:
        rows = np.flatnonzero(sheet.accepted)
        details[sheet.kind] = _checked_rows(sheet, {"sheet": 0 * rows, "row": rows, "bridge": 0 * rows}, bridge)
    return Matched(bridge, details)


def _no_rows(kind: str) -> Table:
    none = np.empty(0, dtype=int)
    return (
        blank_table(DETAILS_TABLES[kind], 0)
        | dict.fromkeys(("unread", "left_blank", "unread_cells", "source"), none.astype(object))
        | dict.fromkeys(("bridge", "line", "sheet", "row"), none)
    )


def _checked_rows(sheet: DetailsSheet, own: Table, bridges: pa.Table) -> Table:
    bridge_of_row = np.full(len(sheet.lines), -1)
    bridge_of_row[own["row"]] = own["bridge"]
    reconcile(sheet, to_table(bridges.take(pa.array(bridge_of_row, mask=bridge_of_row < 0))))
    values = take_rows(details_values(sheet), own["row"])
    typed = [
        unread and unread_cells(sheet, row, unread)
        for row, unread in zip(own["row"].tolist(), values["unread"], strict=True)
    ]
    places: Table = {"source": same_text(len(typed), sheet.source), "line": sheet.lines[own["row"]]}
    return values | own | places | {"unread_cells": np.array(typed, dtype=object)}


def _find_in_inventory(inventory: pa.Table, sheets: Sequence[Sheet]) -> pd.DataFrame:
    """The accepted details rows, with `bridge` where the inventory has exactly one that fits."""
    wanted = accepted_rows(sheets)
    rows: pd.DataFrame = wanted.to_pandas()
    found = fitting_bridges(wanted, inventory)
    first_fit = {position: (exact or loose)[0] for position, loose, exact in found}
    rows["bridge"] = rows.index.map(first_fit).astype(float)
    rounded = rows["bridge"].isna() & rows["structure_number"].str.match(E_NOTATION)
    refused = dict.fromkeys(rows.index[rounded], ("number in E-notation", E_NOTATION_MESSAGE))

    def named(bridges: list[int]) -> str:
        return ", ".join(map("{state} {structure_number}".format_map, inventory.take(bridges).to_pylist()))

    def at(position: int) -> tuple[Sheet, np.ndarray]:
        return sheets[rows["sheet"][position]], np.array([rows["row"][position]])

    for position, loose, exact in found:
        if len(exact or loose) > 1:
            message = (
                f"The number fits more than one bridge ({named(exact or loose)}). Give the state and the whole number."
            )
            refused[position] = "number fits several bridges", message
        elif len(loose) > 1 and not rows["structure_number"][position].startswith("0"):
            sheet, row = at(position)
            message = f"Matched to {named(exact or loose)}. "
            message += f"If the number has lost leading zeros, it may be another of {named(loose)}."
            sheet.warn("structure_number", row, "number fits several bridges", message)
    for position, (cause, message) in refused.items():
        sheet, row = at(position)
        sheet.findings.error(cause, message, **sheet.where(row, "structure_number"))
        sheet.set_aside(row, REJECTED)
    return rows.drop(index=list(refused))


def _add_unlisted(rows: pd.DataFrame, inventory: pa.Table) -> pa.Table:
    """A record for each bridge that the inventory lacks. Sets `bridge` on its rows."""
    unlisted = rows[rows["bridge"].isna()].copy()
    # A row without a state takes the one that its number has elsewhere, else the inventory's only one.
    same_number = unlisted.groupby("structure_number")["state"]
    unlisted["state"] = unlisted["state"].fillna(
        same_number.transform("first").where(same_number.transform("nunique") == 1)
    )
    states = inventory["state"].unique().to_pylist()
    unlisted["state"] = unlisted["state"].fillna(states[0] if len(states) == 1 else "")
    groups = unlisted.groupby(KEY)
    rows.loc[unlisted.index, "bridge"] = len(inventory) + groups.ngroup()
    keys = groups.size().reset_index()
    return to_arrow(InventoryRecord, {name: keys[name].to_numpy(object) for name in KEY})


def _one_row_a_span(table: Table, kind: str, sheets: Sequence[Sheet]) -> Table:
    """Skip a span's second row. Rows with no `span_id` that differ are different spans, and get numbers."""
    if len(table["row"]) < 2:
        return table
    inputs = INPUTS[kind]
    frame = pd.DataFrame(table)
    unnamed = frame["span_id"] == ""
    # The two regions of a span are separate rows.
    frame["group"] = 2 * frame["bridge"] + (frame["region"] == "negative" if "region" in frame else 0)
    repeated = frame.duplicated(["group", "span_id"]) & (~unnamed | frame.duplicated(["group", "span_id", *inputs]))
    for sheet_number, row in frame.loc[repeated, ["sheet", "row"]].to_numpy():
        sheet, at = sheets[sheet_number], np.array([row])
        message = "An earlier row gives this span, so this one is skipped. If they differ in one sheet, neither passes."
        sheet.warn("structure_number", at, LISTED_TWICE, message)
        sheet.set_aside(at, SKIPPED)

    _doubt_conflicting_rows(table, frame[~unnamed], inputs)
    frame = frame[~repeated]
    shares_bridge = frame[frame["group"].isin(frame["group"][unnamed]) & frame.duplicated("group", keep=False)]
    # Numbered in order of their values, so that the order of the rows changes nothing.
    for _, spans in shares_bridge.sort_values(inputs).groupby("group"):
        free = (str(n) for n in range(1, len(spans) + 1) if str(n) not in set(spans["span_id"]))
        for position, name in zip(spans.index[spans["span_id"] == ""], free, strict=False):
            table["span_id"][position] = name
            sheet, at = sheets[table["sheet"][position]], table["row"][position : position + 1]
            message = f"The bridge has several rows and this one has no span_id, so it is rated as span {name}."
            sheet.warn("structure_number", at, "span has no name", message)
    return take_rows(table, ~repeated.to_numpy())


def _doubt_conflicting_rows(table: Table, named: pd.DataFrame, inputs: list[str]) -> None:
    """Where one sheet says two things of a span, the row that is kept may be the wrong one."""
    span = ["sheet", "group", "span_id"]
    versions = named.drop_duplicates([*span, *inputs])
    unread = Phrases(len(table["unread"]))
    unread.extend(table["unread"])
    unread.add(np.isin(np.arange(len(unread.text)), versions.index[versions.duplicated(span, keep="last")]), "span_id")
    table["unread"] = unread.text
