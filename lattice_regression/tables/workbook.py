"""Worksheets of an .xlsx file."""

import io
import warnings
from typing import Any

import openpyxl

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.tables import limits
from lattice_regression.tables.spelling import is_number
from lattice_regression.tables.table import Grid


def read_workbook(source: str, data: bytes, sheet: str | None) -> Grid:
    """The sheet of that name or number, or else the first visible one that holds a table of numbers."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and extensions, which hold no data.
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        sheets = {worksheet.title: worksheet for worksheet in book.worksheets}
        if sheet is not None:
            numbered = {str(number): title for number, title in enumerate(sheets, 1)}
            if (title := sheet if sheet in sheets else numbered.get(sheet)) is None:
                raise unknown_name("sheet", sheet, sheets)
            return _grid(source, sheets[title])
        for title in sorted(sheets, key=lambda title: sheets[title].sheet_state != "visible"):
            grid = _grid(source, sheets[title])
            if len(sheets) == 1:
                return grid
            if _holds_table(grid):
                others = ", ".join(shown(other) for other in sheets if other != title)
                grid.notes.append(f"read sheet {shown(title)} and not {others}; --sheet picks another")
                return grid
    raise InputError(f"no sheet of {source} holds a table of numbers; --sheet picks one")


def _holds_table(grid: Grid) -> bool:
    """A cover sheet may have a number or two on it."""
    counts = [sum(map(is_number, row)) for row in grid.rows[-50:]]
    return max(counts, default=0) > 1 or 2 * sum(counts) > len(counts)


def _grid(source: str, worksheet: Any) -> Grid:
    grid, cells = Grid(source), 0
    worksheet.reset_dimensions()  # Some writers state them wrongly, and rows beyond them would be lost.
    for number, row in enumerate(worksheet.iter_rows(values_only=True), 1):
        cells += len(row)
        limits.check_shape(source, cells=cells)
        limits.check_shape(source, rows=number - 2**20 + limits.MAX_ROWS)  # Excel's own last row may be styled.
        grid.add(number, list(map(_text, row)))
    return grid


def _text(value: object) -> str:
    """A stored number is a double, whose shortest form has the digits that were typed or computed."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "" if value is None else str(value).strip()
