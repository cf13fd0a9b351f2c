"""Tie each row of element data to its bridge, and find the bridges of which a row may be missing."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import to_numpy
from flows.common.wording import place
from flows.ingest.cells import text_column
from flows.ingest.elements import ElementSheet
from flows.ingest.keys import KEY
from flows.ingest.sheet import REJECTED, SKIPPED
from flows.warehouse.matching import fitting_bridges
from rating.inputs.elements import OTHER_SPANS
from rating.tables.arrays import Indexes
from schemas.elements import GIRDER

_SEVERAL = "number fits several bridges"
_FEWEST_CELLS = 3  # a line with fewer is a title or a footnote


def match_elements(sheet: ElementSheet, bridges: pa.Table) -> tuple[Indexes, Indexes]:
    """Each row's bridge, and the bridges in doubt. A row that has no one bridge is set aside."""
    states = sheet.typed["state"].unique()
    # A nation's numbers are not compared again for each state's file.
    near = np.flatnonzero(pc.is_in(bridges["state"], states).to_numpy() | bool(states.null_count or sheet.unsplit))
    near = np.union1d(near, np.flatnonzero(bridges["state"].is_null().to_numpy()))
    keys, key_of_row = _distinct_keys(sheet)
    numbers, candidates = keys["structure_number"].to_pylist(), bridges.select(KEY).take(near)
    fits = {key: (near[loose], near[exact or []]) for key, loose, exact in fitting_bridges(keys, candidates)}
    named_exactly = {exact[0] for _, exact in fits.values() if len(exact) == 1}
    bridge_of_key, unclear, short = np.full(len(keys), -1), list[int](), list[int]()
    for key, (loose, exact) in fits.items():
        # A file that lists both 12 and 0012 speaks of two bridges.
        if len(exact) != 1 and (len(loose) > 1 or loose[0] in named_exactly):
            unclear.append(key)
            continue
        bridge_of_key[key] = [*exact, *loose][0]
        if len(loose) > 1 and not numbers[key].startswith("0"):
            short.append(key)

    def rows_of(chosen: list[int] | Indexes) -> Indexes:
        return np.flatnonzero(np.isin(key_of_row, chosen) & sheet.accepted)

    message = "It is used for the bridge with exactly this number. If it has lost leading zeros, it may be another's."
    sheet.warn_of("structure_number", rows_of(short), _SEVERAL, message)
    message = "The number may be that of more than one bridge, so the row is not used. Give the state and whole number."
    sheet.warn_of("structure_number", rows_of(unclear), _SEVERAL, message)
    sheet.set_aside(rows_of(unclear), REJECTED)
    unlisted = rows_of(np.flatnonzero(bridge_of_key < 0))
    message = "No inventory record has this number, so the row is not used."
    sheet.warn_of("structure_number", unlisted, "elements match no bridge", message)
    sheet.set_aside(unlisted, SKIPPED)

    doubted = [fits[key][0] for key in {*unclear, *key_of_row[sheet.faulty].tolist()} if key in fits]
    named, nameless = _bridges_in_unsplit_lines(sheet, candidates)
    if nameless := nameless + _nameless_spans(sheet):
        message = (
            f"The bridge of {place(sheet.source, min(nameless), None)} cannot be told, so any bridge may lack a row, "
            "and this file's girder counts change no scope. Correct that row."
        )
        sheet.findings.warning("girder counts not used", message, source=sheet.source, line=min(nameless))
        doubted.append(bridge_of_key[bridge_of_key >= 0])
    return bridge_of_key[key_of_row], np.concatenate([near[named], *doubted])


def _distinct_keys(sheet: ElementSheet) -> tuple[pa.Table, Indexes]:
    """And which of them each row has."""
    joined = pc.binary_join_element_wise(*(sheet.typed[name].fill_null("") for name in KEY), " ")
    _, first, key_of_row = np.unique(joined.dictionary_encode().indices.to_numpy(), True, True)
    return pa.table({name: sheet.typed[name].take(first) for name in KEY}), key_of_row


def _bridges_in_unsplit_lines(sheet: ElementSheet, bridges: pa.Table) -> tuple[list[int], list[int]]:
    """The bridges that any cell of such a line may name, and the lines that name none."""
    split = {bad.line: re.split(r"[,;\t|]", bad.text.replace('"', "")) for bad in sheet.unsplit}
    lines = [line for line, cells in split.items() for _ in cells]
    numbers = text_column(pa.array([cell for cells in split.values() for cell in cells], pa.string())).values
    wanted = pa.table({"state": pa.nulls(len(lines), pa.string()), "structure_number": numbers})
    found = fitting_bridges(wanted, bridges) if lines else []
    nameless = split.keys() - {lines[cell] for cell, _, _ in found}
    named = [bridge for _, loose, _ in found for bridge in loose]
    return named, [line for line in nameless if len(split[line]) >= _FEWEST_CELLS]


def _nameless_spans(sheet: ElementSheet) -> list[int]:
    """The lines that have no structure number, and an element that bears on a girder count."""
    bears = np.isin(to_numpy(sheet.typed["element_number"]), (GIRDER, *OTHER_SPANS))
    return list(sheet.lines[bears & sheet.typed["structure_number"].is_null().to_numpy(False)].tolist())
