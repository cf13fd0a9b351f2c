"""A table on its way from raw text to typed rows. It accounts for every row and reports each fault."""

from collections import Counter
from collections.abc import Mapping
from copy import copy
from dataclasses import astuple, dataclass
from operator import add
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flows.common.convert import rows_where, to_numpy
from flows.common.findings import Findings
from flows.common.wording import place
from flows.ingest.cells import Parsed
from flows.ingest.table import Cells, TextTable

ACCEPTED, SKIPPED, REJECTED = STATUSES = ("accepted", "skipped", "rejected")
_ROWS_IN_A_SLICE = 2000


@dataclass(frozen=True)
class RowCounts:
    rows_read: int = 0
    rows_accepted: int = 0
    rows_skipped: int = 0
    rows_rejected: int = 0

    def __add__(self, other: "RowCounts") -> "RowCounts":
        return RowCounts(*map(add, astuple(self), astuple(other)))

    def __str__(self) -> str:
        return (
            f"{self.rows_read:,} rows read: {self.rows_accepted:,} accepted, "
            f"{self.rows_skipped:,} skipped, {self.rows_rejected:,} rejected"
        )


class Sheet:
    def __init__(
        self, table: TextTable, kind: str, form: str, positions: Mapping[str, int], cells: Cells, findings: Findings
    ) -> None:
        self.source = table.source
        self.kind = kind  # "inventory", or the name of a details table
        self.form = form
        self.headers = {name: table.header[position] for name, position in positions.items()}  # as the file spells them
        self.raw = {name: cells.columns[position] for name, position in positions.items()}
        self.typed: dict[str, pa.Array] = {}
        self.lines = cells.lines
        self.unsplit = cells.rejected
        self.blank_lines = cells.blank_lines
        self.cut_off = cells.cut_off
        self.units: dict[str, str] = {}  # where the file's differ from the fields'
        self.bad_cells: Counter[str] = Counter()
        self.findings = findings
        self._status = np.zeros(len(cells.lines), dtype=np.int8)
        for report, cause, lines in (
            (findings.error, "line does not fit the header", cells.rejected),
            (findings.warning, "line has too few or too many cells", cells.doubtful),
        ):
            if lines:
                numbers, texts, problems = zip(*lines, strict=True)
                report(cause, problems, source=self.source, line=numbers, value=texts)
        # Files joined end to end repeat their header.
        if "structure_number" in self.raw:
            self.set_aside(
                rows_where(pc.equal(self.raw["structure_number"], self.headers["structure_number"])), SKIPPED
            )

    def copy(self, findings: Findings) -> Self:
        """One that can be changed without changing this. The cells are shared, since Arrow's never change."""
        sheet = copy(self)
        sheet.typed, sheet.bad_cells, sheet._status = dict(self.typed), self.bad_cells.copy(), self._status.copy()
        sheet.findings = findings
        return sheet

    @property
    def accepted(self) -> np.ndarray:
        is_accepted: np.ndarray = self._status == STATUSES.index(ACCEPTED)
        return is_accepted

    @property
    def counts(self) -> RowCounts:
        accepted, skipped, rejected = np.bincount(self._status, minlength=len(STATUSES)).tolist()
        skipped, rejected = skipped + self.blank_lines, rejected + len(self.unsplit)
        return RowCounts(accepted + skipped + rejected, accepted, skipped, rejected)

    def only_accepted(self, table: pa.Table) -> pa.Table:
        """Of a table with a row for each of ours. As slices where they are few: a nation is too much to hold twice."""
        runs = np.flatnonzero(np.diff(self.accepted, prepend=False, append=False)).reshape(-1, 2)
        if not 0 < len(runs) <= len(table) // _ROWS_IN_A_SLICE:
            return table.filter(self.accepted)
        return pa.concat_tables(table[start:end] for start, end in runs.tolist())

    def numbers(self, name: str) -> np.ndarray:
        """A field's values; all NaN if the table lacks it."""
        return to_numpy(self.typed[name]) if name in self.typed else np.full(len(self.lines), np.nan)

    def set_aside(self, rows: np.ndarray, status: str) -> None:
        self._status[rows[self.accepted[rows]]] = STATUSES.index(status)

    def place(self, row: int, name: str = "") -> str:
        """For a message: that row, or its cell of a field."""
        return place(self.source, int(self.lines[row]), self.headers.get(name))

    def where(self, rows: np.ndarray, name: str | None = None) -> dict[str, Any]:
        """The columns of findings that point at those rows, and at one field's cells."""
        columns: dict[str, Any] = {"source": self.source, "line": self.lines[rows]}
        for key in ("state", "structure_number"):
            if key in self.typed:
                columns[key] = to_numpy(self.typed[key].take(rows))
        if name in self.raw:
            columns |= {"column": self.headers[name], "value": to_numpy(self.raw[name].take(rows).cast(pa.string()))}
        return columns

    def warn(self, name: str, rows: np.ndarray, cause: str, messages: Any) -> None:
        self.findings.warning(cause, messages, **self.where(rows, name))

    def keep(self, name: str, parsed: Parsed, cause: str = "value cannot be read") -> None:
        self.typed[name] = parsed.values
        self.drop_cells(name, parsed.bad_rows, cause, parsed.messages)

    def drop_cells(self, name: str, rows: np.ndarray, cause: str, messages: Any) -> None:
        """Make the cells unknown, with a finding for each that lies in a row still accepted."""
        live = self.accepted[rows]
        if not live.any():
            return
        said = np.broadcast_to(np.asarray(messages, dtype=object), rows.shape)
        self.findings.error(cause, said[live], **self.where(rows[live], name))
        self.bad_cells[name] += int(live.sum())
        dropped = np.zeros(len(self.lines), dtype=bool)
        dropped[rows] = True
        self.typed[name] = pc.if_else(dropped, pa.scalar(None, self.typed[name].type), self.typed[name])

    def require(self, name: str, parsed: Parsed, *, may_be_blank: bool = False) -> None:
        """Reject each row whose cell is bad or blank."""
        self.keep(name, parsed, "row has no usable key")
        self.set_aside(parsed.bad_rows, REJECTED)
        if not may_be_blank:
            blank = rows_where(parsed.values.is_null())
            self.drop_cells(name, blank, "row has no usable key", "The cell is blank, so the row cannot be used.")
            self.set_aside(blank, REJECTED)

    def raw_table(self, cells: Mapping[str, pa.Array] | None = None) -> pa.Table:
        """Every row as read, with what became of it. A line that could not be split is kept whole.

        `cells` stand in for our own.
        """
        statuses = pa.array(STATUSES).take(pa.array(self._status))
        split = pa.table({"line": self.lines, "status": statuses, **(cells or self.raw)})
        unsplit = pa.table(
            {
                "line": pa.array([bad.line for bad in self.unsplit], pa.int64()),
                "status": pa.repeat(REJECTED, len(self.unsplit)),
                "unsplit_text": pa.array([bad.text for bad in self.unsplit], pa.string()),
            }
        )
        table = pa.concat_tables([split, unsplit], promote_options="default")
        return table.add_column(0, "source", pa.repeat(self.source, len(table)))
