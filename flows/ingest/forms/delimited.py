"""Delimited text. Each line is judged on its own, so a stray quote can never swallow its neighbours."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from flows.common.threads import in_threads, side_by_side
from flows.errors import UnrecognizedError
from flows.ingest.table import HEADER_SEARCH_ROWS, BadLine, Cells, HeaderScore, TextTable, compact

DELIMITERS = ",;\t|"
MAX_LINES_IN_A_CELL = 20
_LINES_AT_A_TIME = 4096
_BLOCK_BYTES = 1 << 20  # fits the processor's cache; no line may be longer


def split_lines(data: bytes) -> pa.Array:
    """The lines, each with its line end, as an array over the same bytes."""
    block = 1 << 19
    view = np.frombuffer(data, np.uint8)
    ends = [
        np.flatnonzero(view[start : start + block] == ord("\n")) + start + 1 for start in range(0, len(view), block)
    ]
    unended = [[len(data)]] if data and not data.endswith(b"\n") else []
    offsets = np.concatenate([[0], *ends, *unended]).astype(np.int64)
    return pa.LargeStringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(data))


def _needs_care(lines: pa.Array, delimiter: str) -> np.ndarray:
    """Lines that open a quote or hold a stray carriage return. A search for one character is much the quicker."""
    quoted = np.flatnonzero(pc.match_substring_regex(lines, '"').to_numpy(False))
    found: np.ndarray = pc.match_substring_regex(lines, r"\r[^\n]").to_numpy(False, writable=True)
    found[quoted] |= pc.match_substring_regex(lines.take(quoted), rf'(^|[{delimiter}]) *"').to_numpy(False)
    return found


def _count_in_lines(lines: pa.Array, character: str) -> np.ndarray:
    """Several times quicker than Arrow's search for a text."""
    counts, rows = np.zeros(len(lines), dtype=np.int64), 4096
    offsets = np.frombuffer(lines.buffers()[1], np.int64)[lines.offset :][: len(lines) + 1]
    data = np.frombuffer(lines.buffers()[2], np.uint8)
    for start in range(0, len(lines), rows):
        edges = offsets[start : start + rows + 1]
        matches = (data[edges[0] : edges[-1]] == ord(character)).view(np.uint8)
        counts[start : start + rows] = np.add.reduceat(matches, edges[:-1] - edges[0], dtype=np.int32)
    return counts


class DelimitedTable(TextTable):
    def __init__(self, source: str, lines: pa.Array, score: HeaderScore) -> None:
        self.source = source
        self._lines = lines
        candidates = [
            (cells, delimiter, first, last)
            for first in range(min(len(lines), HEADER_SEARCH_ROWS))
            for delimiter in DELIMITERS
            for cells, last in [self._header_at(first, delimiter)]
            if any(cell.strip() for cell in cells)
        ]
        if not candidates:
            raise UnrecognizedError(f"{source}: the file is empty.")
        self.header, self._delimiter, first, last = max(
            candidates, key=lambda candidate: (score(candidate[0]), sum(map(bool, candidate[0])))
        )
        self.header_line, self._first_row = first + 1, last + 1

    def compact_cells(self, positions: Sequence[int]) -> Cells:
        return self.cells(positions, typed_by_hand=False, compacted=True)

    def cells(self, positions: Sequence[int], *, typed_by_hand: bool, compacted: bool = False) -> Cells:
        body = self._lines[self._first_row :]
        opens_quote, counts, empty = side_by_side(
            lambda: _needs_care(body, self._delimiter),
            lambda: _count_in_lines(body, self._delimiter) + 1,
            lambda: pc.match_substring_regex(body, rf"^[\s{self._delimiter}]*$").to_numpy(False),
        )
        plain = (counts == len(self.header)) & ~opens_quote & ~empty

        result = Cells(blank_lines=int(empty.sum()))
        records = list(self._records(np.flatnonzero(~plain & ~empty), plain, empty, result))
        kept = self._fitted(records, int(plain.sum()), typed_by_hand, result)
        fast = self._read_plain(body if plain.all() else body.filter(plain), positions)
        lines = np.concatenate([np.flatnonzero(plain) + self._first_row + 1, np.array(list(kept), dtype=np.int64)])
        order = np.argsort(lines, kind="stable")
        result.lines = lines[order]

        def column(position: int) -> pa.Array:
            slow = pa.array([cells[position] for cells in kept.values()], pa.string())
            chunks = pa.chunked_array([*fast.pop(position).chunks, slow])
            whole = compact(chunks) if compacted else chunks.combine_chunks()
            return whole.take(order) if kept else whole

        wanted = list(fast)
        result.columns = dict(zip(wanted, in_threads(column, wanted), strict=True))
        return result

    def _text(self, first: int, last: int) -> str:
        return "".join(self._lines[first : last + 1].to_pylist()).rstrip("\r\n")

    def _ends_unfinished(self, line: int) -> bool:
        return line == len(self._lines) and not self._lines[-1].as_py().endswith("\n")

    def _header_at(self, first: int, delimiter: str) -> tuple[list[str], int]:
        for last in range(first, min(first + MAX_LINES_IN_A_CELL, len(self._lines))):
            if (cells := _split_quoted(self._text(first, last), delimiter)) is not None:
                return cells, last
        return self._text(first, first).split(delimiter), first

    def _records(
        self, odd_rows: np.ndarray, plain: np.ndarray, empty: np.ndarray, result: Cells
    ) -> Iterator[tuple[int, str, list[str]]]:
        """Line, text and cells of each record that the fast reader cannot take."""
        width, consumed_to = len(self.header), -1
        for row in odd_rows.tolist():
            if row <= consumed_to:
                continue
            first = row + self._first_row
            text = self._text(first, first)
            cells = _split_quoted(text, self._delimiter)
            if cells is None and (joined := self._continued(first)):
                text, cells, last = joined
                consumed_to = last - self._first_row
                plain[row : consumed_to + 1] = False
                result.blank_lines -= int(empty[row : consumed_to + 1].sum())
            elif cells is None or len(cells) != width:
                loosely = (_split_loosely(text, self._delimiter, apostrophes) for apostrophes in (False, True))
                cells = next((found for found in loosely if len(found) == width), cells)
            if cells is None:
                result.rejected.append(BadLine(first + 1, text, "A quotation mark is never closed."))
                result.cut_off = self._ends_unfinished(first + 1)
            elif any(cell.strip() for cell in cells):
                yield first + 1, text, cells
            else:
                result.blank_lines += 1

    def _continued(self, first: int) -> tuple[str, list[str], int] | None:
        """A record whose quoted cell runs over several lines, if those make exactly one row and none is a row."""
        width = len(self.header)
        for last in range(first + 1, min(first + MAX_LINES_IN_A_CELL, len(self._lines))):
            cells = _split_quoted(self._text(first, last), self._delimiter)
            if cells is not None:
                swallows_a_row = any(cell.count(self._delimiter) >= max(width - 1, 3) for cell in cells)
                return (self._text(first, last), cells, last) if len(cells) == width and not swallows_a_row else None
        return None

    def _fitted(
        self, records: list[tuple[int, str, list[str]]], plain_rows: int, typed_by_hand: bool, result: Cells
    ) -> dict[int, list[str]]:
        """The records that fit the header, by line. A cell too many or too few may mean shifted values."""
        width = len(self.header)
        named = max(position for position, name in enumerate(self.header) if name.strip()) + 1
        usual = (Counter(len(cells) for _, _, cells in records) + Counter({width: plain_rows})).most_common(1)
        kept = {}
        for line, text, cells in records:
            count = len(cells)
            problem = f"The line has {count} cells where the header has {width}."
            trailing_delimiters = count > width and count == usual[0][0] and not any(map(str.strip, cells[width:]))
            cut_off = self._ends_unfinished(line)
            if typed_by_hand and (trailing_delimiters or (count < named and not cut_off)):
                result.doubtful.append(BadLine(line, text, f"{problem} Check that no value is in the wrong column."))
            elif not (named <= count <= width or trailing_delimiters):
                result.rejected.append(BadLine(line, text, problem))
                result.cut_off = cut_off and 1 < count < named
                continue
            kept[line] = cells + [""] * (width - count)
        return kept

    def _read_plain(self, lines: pa.Array, positions: Sequence[int]) -> dict[int, pa.ChunkedArray]:
        if not len(lines) or not positions:
            return {position: pa.chunked_array([], pa.string()) for position in positions}
        offsets = np.frombuffer(lines.buffers()[1], np.int64)[lines.offset :]
        wanted = [str(position) for position in positions]
        options = (
            pyarrow.csv.ReadOptions(
                use_threads=False, block_size=_BLOCK_BYTES, column_names=[str(n) for n in range(len(self.header))]
            ),
            pyarrow.csv.ParseOptions(delimiter=self._delimiter, quote_char=False),
            pyarrow.csv.ConvertOptions(
                include_columns=wanted, column_types=dict.fromkeys(wanted, pa.string()), check_utf8=False
            ),
        )

        def read(start: int) -> pa.Table:
            first, last = offsets[start], offsets[min(start + _LINES_AT_A_TIME, len(lines))]
            return pyarrow.csv.read_csv(pa.BufferReader(lines.buffers()[2][int(first) : int(last)]), *options)

        # Arrow's own threads would split the whole file before they let go of any of it.
        columns = pa.concat_tables(in_threads(read, range(0, len(lines), _LINES_AT_A_TIME))).columns
        return dict(zip(positions, columns, strict=True))


def _split_quoted(text: str, delimiter: str) -> list[str] | None:
    """Cells by the usual rules of CSV; None if the quotes break them."""
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True), [])
    except csv.Error:
        return None


def _split_loosely(text: str, delimiter: str, apostrophes: bool) -> list[str]:
    """A quote counts only where it opens and closes a whole cell. FHWA and InfoBridge quote with apostrophes."""
    return [
        match["other"] if match["quoted"] is None else match["quoted"].replace('""', '"')
        for match in _cell_pattern(delimiter, apostrophes).finditer(text + delimiter)
    ]


@cache
def _cell_pattern(delimiter: str, apostrophes: bool) -> re.Pattern[str]:
    in_apostrophes = rf"'[^\n]{{0,200}}?'(?=[{delimiter}])|" if apostrophes else ""
    return re.compile(rf'(?: *"(?P<quoted>(?:[^"]|"")*)" *|(?P<other>{in_apostrophes}[^{delimiter}]*))[{delimiter}]')
