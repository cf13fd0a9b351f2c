"""Keep the details rows that hold only a note. They bear on no result."""

from collections.abc import Sequence

import pyarrow as pa

from flows.ingest.details import KEYS, NOTES, DetailsSheet
from flows.ingest.keys import KEY
from flows.warehouse.matching import fitting_bridges
from schemas.arrow import arrow_schema
from schemas.notes import Note


def kept_notes(bridges: pa.Table, sheets: Sequence[DetailsSheet]) -> pa.Table:
    """Under the bridge's own state and number where exactly one fits, and else as typed."""
    notes = [
        {"kind": sheet.kind, "source": sheet.source}
        | {name: sheet.typed[name][row].as_py() for name in (*KEYS, NOTES) if name in sheet.typed}
        for sheet in sheets
        for row in sheet.note_rows.tolist()
    ]
    schema = arrow_schema(Note)
    for position, loose, exact in fitting_bridges(pa.Table.from_pylist(notes, schema), bridges) if notes else ():
        if len(fitting := exact or loose) == 1:
            notes[position] |= {name: bridges[name][fitting[0]].as_py() for name in KEY}
    # A template repeats the notes of the files that it was written from.
    distinct = {tuple(note.get(name) for name in ("kind", *KEYS, NOTES)): note for note in notes}
    return pa.Table.from_pylist(list(distinct.values()), schema)
