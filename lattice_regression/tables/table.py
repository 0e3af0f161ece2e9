"""The stages between a file and its numbers: a Grid of raw cells, then a Table of named columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from lattice_regression.errors import shown


@dataclass(frozen=True)
class Dialect:
    """What the user has said about how a file is written. None means that it has to be detected."""

    sheet: str | None = None
    delimiter: str | None = None
    header: bool | None = None


@dataclass
class Grid:
    """The rows of a text file or a worksheet that are not blank, without the empty cells that end them."""

    source: str
    delimiter: str | None = None
    rows: list[list[str]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    """As an editor or a spreadsheet counts them."""
    comments: list[int] = field(default_factory=list)
    opening_comment: tuple[int, list[str]] | None = None
    """The number and cells of the last comment above the first row, which may be a header."""
    notes: list[str] = field(default_factory=list)

    def add(self, number: int, cells: list[str]) -> None:
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            self.rows.append(cells)
            self.row_numbers.append(number)


@dataclass(frozen=True)
class Field:
    """One column of a file."""

    position: int
    """Counted from 1."""
    heading: str | None
    """None if the file has no header."""
    cells: Sequence[str] | np.ndarray

    @property
    def name(self) -> str:
        return self.heading or f"column {self.position}"

    @property
    def described(self) -> str:
        return f"column {self.position}" + (f" ({shown(self.heading)})" if self.heading else "")


@dataclass(frozen=True)
class Table:
    source: str
    fields: tuple[Field, ...]
    row_numbers: Sequence[int]
    delimiter: str | None = None
    notes: tuple[str, ...] = ()
    """What was skipped or assumed, for the user to see."""

    def where(self, column: Field, i: int) -> str:
        return f"{self.source}, row {self.row_numbers[i]}, {column.described}"
