"""The details workbook that the form saves to. Users may work in it too, so only the cells of one row are written."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import openpyxl
import pyarrow.compute as pc
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font

from flows.app.folder import ENTERED, WORKBENCH, ConflictError, digest, keep_earlier, replacing, require_closed
from flows.app.span import Cells, Span, row_name
from flows.common.findings import LISTED_TWICE
from flows.common.wording import SHEET, place
from flows.errors import BridgerateError
from flows.ingest.details import REFERENCE_PREFIX
from flows.ingest.headers import match_header
from flows.ingest.seals import SEAL, seal
from flows.ingest.table import cell_text
from flows.store.folder import writing_to
from flows.store.published import PublishedRun, is_same_file
from schemas.details import DETAILS_TABLES

NAME = f"{REFERENCE_PREFIX} name"
_AS_TEXT = "@"  # or Excel would drop a number's zeros, and make a date of 3/8


class Entered:
    """As one run read it."""

    def __init__(self, out: Path, run: PublishedRun) -> None:
        self.out, self.run, self.path = out, run, entered_path(out)
        self._input = next((file for file in run.manifest["inputs"] if is_same_file(file, str(self.path))), None)
        self.version = self._input["sha256"] if self._input else ""

    def holds(self, row: dict[str, Any]) -> bool:
        return self._input is not None and any(table["source"] == row["source"] for table in self._input["tables"])

    def save(self, span: Span, road: str, cells: Cells, given: dict[str, Any] | None) -> None:
        """`given` is the row that the run used, from whichever file."""
        keys = {"state": span.state, "structure_number": span.number}
        with self._changing() as book:
            if given and self.holds(given):
                sheet, line = book[given["source"].partition(SHEET)[2]], given["line"]
            else:
                sheet = book[span.kind] if span.kind in book else book.create_sheet(span.kind)
                # An earlier row for the span, which a copy in another file has since replaced, is written over.
                own = {line: row for line, row in _rows(sheet, span.kind).items() if keys.items() <= row.items()}
                same = (line for line, row in own.items() if row_name(row) in (span.name, row_name(cells)))
                line = next(same, sheet.max_row + 1)
            # By its seal this row replaces those that it came from, in any file, as long as they stay as they are.
            sealed = _rows(sheet, span.kind).get(line, {}).get(SEAL, "").split()
            sealed += seal(span.kind, given, {}).split() if given else []
            _write(sheet, span.kind, line, keys | {NAME: road} | cells | {SEAL: " ".join(dict.fromkeys(sealed))})

    def remove(self, given: dict[str, Any] | None) -> None:
        if not (given and self.holds(given)):
            raise BridgerateError(f"Only a row of {ENTERED} can be removed here.")
        with self._changing() as book:
            book[given["source"].partition(SHEET)[2]].delete_rows(given["line"])

    @contextmanager
    def _changing(self) -> Iterator[Any]:
        with writing_to(self.path):
            self._require_unchanged()
            book = self._opened()
        yield book
        with replacing(self.path) as new:
            book.save(new)
            self._require_unchanged()
            keep_earlier(self.path, self.out)

    def _require_unchanged(self) -> None:
        require_closed(self.path)
        if digest(self.path) != self.version:
            raise ConflictError(f"{self.path} has changed since the last run. Press Run again, and then save.")

    def _opened(self) -> Any:
        if not self.version:
            book = openpyxl.Workbook()
            book.remove(book.worksheets[0])
            return book
        book = openpyxl.load_workbook(io.BytesIO(self.path.read_bytes()))
        for cell in (cell for sheet in book.worksheets for row in sheet.iter_rows() for cell in row):
            if cell.data_type == "f":
                raise BridgerateError(
                    f"{self.path}{SHEET}{cell.parent.title}, cell {cell.coordinate}: only Excel can keep a formula's "
                    "value. Paste it there as a value, run again, and then save."
                )
        return book

    def notices(self) -> list[str]:
        """Of the saved rows that the run passed over, unless a newer copy took their place."""
        found = self.run.table("findings", filters=pc.field("cause") == LISTED_TWICE).to_pylist()
        return [
            f"{place(row['source'], row['line'], None)} is not used: another row gives that span, and differs. "
            "Open the bridge's form to see which counts."
            for row in found
            if self.holds(row)
        ]


def entered_path(out: Path) -> Path:
    return out / WORKBENCH / ENTERED


def _columns(sheet: Any, kind: str) -> dict[str, int]:
    """A header that the user has changed would give another unit, or none that we can write."""
    columns = {}
    for cell in (cell for cell in sheet[1] if cell.value is not None):
        match = match_header(str(cell.value), DETAILS_TABLES[kind])
        if match and match.column.name != cell.value:
            raise BridgerateError(f"{ENTERED}{SHEET}{sheet.title}: rename {cell.value} to {match.column.name}.")
        columns[cell.value] = cell.column
    if columns and "structure_number" not in columns:
        raise BridgerateError(f"{ENTERED}{SHEET}{sheet.title}: move the headers back to row 1.")
    return columns


def _write(sheet: Any, kind: str, line: int, cells: Cells) -> None:
    columns = _columns(sheet, kind)
    for name, text in cells.items():
        if name not in columns:
            header = sheet.cell(1, sheet.max_column + 1 if columns else 1, name)
            header.font, columns[name] = Font(bold=True), header.column
            whole = sheet.column_dimensions[header.column_letter]
            whole.width, whole.hidden = 40 if name in (NAME, "notes") else len(name) + 4, name == SEAL
            whole.number_format = _AS_TEXT
        cell = sheet.cell(line, columns[name])
        cell.value, cell.number_format = ILLEGAL_CHARACTERS_RE.sub(" ", text) or None, _AS_TEXT
        if text:
            cell.data_type = "s"  # a leading = makes no formula
    sheet.freeze_panes = sheet.freeze_panes or "D2"


def _rows(sheet: Any, kind: str) -> dict[int, Cells]:
    """By line."""
    columns = _columns(sheet, kind)
    lines = enumerate(sheet.iter_rows(min_row=2, values_only=True), 2)
    return {line: {name: cell_text(values[column - 1]) for name, column in columns.items()} for line, values in lines}
