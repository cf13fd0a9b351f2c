"""Open a run's input files and recognize each table by its content."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from flows.errors import InputRefusedError
from flows.findings import Findings
from flows.ingest.cells import squash
from flows.ingest.delimited import DelimitedTable, split_lines
from flows.ingest.details import read_details
from flows.ingest.fhwa import fhwa_layout
from flows.ingest.headers import details_scores
from flows.ingest.inventory import read_inventory
from flows.ingest.sheet import Sheet
from flows.ingest.table import TextTable
from flows.ingest.text import to_utf8


@dataclass(frozen=True)
class InputFile:
    path: str
    sha256: str
    size_bytes: int
    sheets: tuple[Sheet, ...]


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InputRefusedError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputRefusedError(f"{path}: cannot be read ({error.strerror}).") from None


def read_files(
    paths: Sequence[Path], year: int | None, findings: Findings, progress: Callable[[str], None]
) -> list[InputFile]:
    names = [path.name for path in dict.fromkeys(paths)]
    files = []
    for path in dict.fromkeys(paths):
        source = path.name if names.count(path.name) == 1 else str(path)
        progress(f"Reading {source}")
        data = read_bytes(path)
        table = DelimitedTable(source, split_lines(to_utf8(data, source)), _header_score)
        files.append(
            InputFile(str(path), hashlib.sha256(data).hexdigest(), len(data), (_read_table(table, year, findings),))
        )
    return files


def _header_score(header: Sequence[str]) -> int:
    return max(len(fhwa_layout(header).sources), *details_scores(header).values())


def _read_table(table: TextTable, year: int | None, findings: Findings) -> Sheet:
    layout, scores = fhwa_layout(table.header), details_scores(table.header)
    best = max(scores.values())
    if layout.sources and len(layout.sources) >= best:
        return read_inventory(table, layout, year, findings)
    kinds = [kind for kind, score in scores.items() if score == best]
    if best < 2:
        raise InputRefusedError(f"{table.source}: no line has the headers of an inventory or of a details table.")
    named = kinds if len(kinds) == 1 else [kind for kind in kinds if squash(kind).rstrip("s") in squash(table.source)]
    if len(named) != 1:
        raise InputRefusedError(
            f"{table.source}: its columns fit {' and '.join(kinds)} details alike. Add a column that only one has, "
            "such as girder_depth_in or stringer_spacing_ft; it may stay blank."
        )
    return read_details(table, named[0], findings)
