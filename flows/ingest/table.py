"""What every form of file becomes: a header, and text cells with their line numbers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow as pa

# How many cells of a row are headers that we know. It tells the header from a title above it.
HeaderScore = Callable[[Sequence[str]], int]
HEADER_SEARCH_ROWS = 30


class BadLine(NamedTuple):
    line: int
    text: str
    problem: str


@dataclass
class Cells:
    lines: np.ndarray
    columns: dict[int, pa.Array]  # by position in the header
    rejected: list[BadLine] = field(default_factory=list)  # could not be split into the header's columns
    doubtful: list[BadLine] = field(default_factory=list)  # kept, although the count of cells was off
    blank_lines: int = 0


class TextTable(ABC):
    source: str
    header: list[str]
    header_line: int

    @abstractmethod
    def cells(self, positions: Sequence[int], *, typed_by_hand: bool) -> Cells:
        """The cells below the header in those columns. A row typed by hand may leave out its last blanks."""
