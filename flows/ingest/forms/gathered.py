"""A table whose rows come one at a time, from a form that nests them."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
import pyarrow as pa

from flows.ingest.table import Cells, TextTable

NumberedRow = tuple[int, Sequence[str]]
_BATCH = 20_000


def gathered(positions: Sequence[int], rows: Iterator[NumberedRow]) -> Cells:
    """Each row has a cell for each of the positions."""
    lines, chunks = [np.empty(0, dtype=np.int64)], [[pa.array([], pa.string())] for _ in positions]
    while batch := list(islice(rows, _BATCH)):
        lines.append(np.array([line for line, _ in batch], dtype=np.int64))
        for place, arrays in enumerate(chunks):
            arrays.append(pa.array([cells[place].encode(errors="replace") for _, cells in batch], pa.string()))
    return Cells(np.concatenate(lines), dict(zip(positions, map(pa.concat_arrays, chunks), strict=True)))


class GatheredTable(TextTable):
    typed_numbers = True

    def __init__(self, source: str, form: str, header: Sequence[str], rows: Iterator[NumberedRow]) -> None:
        self.source, self.form, self.header = source, form, list(header)
        self.whole = gathered(range(len(header)), rows)

    def cells(self, positions: Sequence[int], *, typed_by_hand: bool) -> Cells:
        return Cells(self.whole.lines, {position: self.whole.columns[position] for position in positions})
