"""Finds the data in a grid of cells, under any title and header and above any footer."""

import re
from collections import Counter
from collections.abc import Sequence

from lattice_regression.errors import InputError, shown
from lattice_regression.tables import limits
from lattice_regression.tables.spelling import is_number, is_value
from lattice_regression.tables.table import Field, Grid, Table

LABEL_HEADING = re.compile(
    r"(?i)#|no\.?|(?:\w+[ _])?(?:id|name|label)s?|index|row|sample|mix(?:ture)?|run|obs(?:ervation)?|date|notes?"
    r"|comments?|remarks?|unnamed: 0(?:\.\d)?"
)
_SUMMARY = re.compile(r"(?i)(?:grand )?(?:totals?|sum|mean|average):?")
_SAMPLE_CELLS = 20_000


def lay_out(grid: Grid, header: bool | None) -> Table:
    numeric = _numeric_positions(grid)
    heading_row, start = _find_start(grid, numeric, header)
    headings = None if heading_row is None else grid.rows[heading_row]
    comments = grid.comments
    if headings is None and header is not False and start == 0 and grid.opening_comment:
        number, cells = grid.opening_comment  # numpy.savetxt writes the header as a comment.
        if len(cells) == len(grid.rows[0]) and not all(map(is_value, cells)):
            headings, comments = cells, [other for other in comments if other != number]

    skipped = {
        "a comment": comments,
        "text above the data": [grid.row_numbers[i] for i in range(start) if i != heading_row],
    }
    end = len(grid.rows)
    while end > start + 1 and _is_footer(grid.rows[end - 1], numeric):
        end -= 1
    skipped["a footer"] = grid.row_numbers[end:]
    skipped["the header again"] = [grid.row_numbers[i] for i in range(start, end) if grid.rows[i] == headings]
    kept = [i for i in range(start, end) if grid.rows[i] != headings]
    if not kept:
        raise InputError(f"{grid.source} has a header but no rows of data")
    rows, numbers = [grid.rows[i] for i in kept], [grid.row_numbers[i] for i in kept]
    notes = [*grid.notes, *(f"skipped {_rows(found)} as {kind}" for kind, found in skipped.items() if found)]
    if header is None and heading_row is not None and any(map(is_number, grid.rows[heading_row])):
        notes.append(f"took row {grid.row_numbers[heading_row]} for names; --header no reads it as data")
    return Table(grid.source, _fields(grid.source, headings, rows, numbers), numbers, grid.delimiter, tuple(notes))


def _numeric_positions(grid: Grid) -> tuple[int, ...]:
    """Where a typical row of data has its numbers."""
    if not grid.rows:
        raise InputError(f"{grid.source} holds no data")
    width = max(map(len, grid.rows))
    limits.check_shape(grid.source, rows=len(grid.rows) - 1, columns=width)
    sample = grid.rows[-min(max(_SAMPLE_CELLS // width, 8), 200) :]
    patterns = Counter(tuple(j for j, cell in enumerate(row) if is_value(cell)) for row in reversed(sample))
    typical = max(patterns, key=lambda pattern: patterns[pattern] * len(pattern))
    if not typical:
        hint = "--delimiter says what separates the cells" if len(grid.rows) > 1 else "it has a header at most"
        raise InputError(
            f"{grid.source} holds no numbers (row {grid.row_numbers[-1]} starts with {shown(grid.rows[-1][0])}); {hint}"
        )
    return typical


def _find_start(grid: Grid, numeric: tuple[int, ...], header: bool | None) -> tuple[int | None, int]:
    """The index of the header, if there is one, and of the first row of data."""
    rows = grid.rows
    first = next(i for i, row in enumerate(rows) if 2 * _count_values(row, numeric) > len(numeric))
    # A header names at least most of the columns. Of several, such as names over units, the most telling one wins.
    wide = [i for i in range(first) if 2 * sum(map(bool, rows[i])) > len(numeric) and not all(map(is_value, rows[i]))]
    heading_row = max(
        reversed(wide),
        key=lambda i: (not _count_values(rows[i], numeric), _telling(rows[i], len(rows[first]))),
        default=None,
    )
    if heading_row is None or _count_values(rows[heading_row], numeric):
        heading_row = first if heading_row is None else heading_row
        if not (_is_header(grid, heading_row, numeric) if header is None else header):
            heading_row = None
    after = 0 if heading_row is None else heading_row + 1
    # A short or damaged row of numbers is data, to be reported, and never a title.
    damaged = (
        i
        for i in range(after, first)
        if is_number(rows[i][0]) or (_count_values(rows[i], numeric) and (after or i in wide))
    )
    start = next(damaged, max(first, after))
    return (None if header is False else heading_row), start


def _count_values(row: list[str], positions: Sequence[int]) -> int:
    """Among words alone, Na is sodium rather than a missing value."""
    cells = [row[j] for j in positions if j < len(row) and row[j]]
    values = list(filter(is_value, cells))
    return len(values) if len(values) == len(cells) or any(map(is_number, values)) else 0


def _telling(row: list[str], width: int) -> int:
    names = {cell for cell in row if cell and cell[0] not in "([" and cell.strip("-=: ")}
    return min(len(names), width)


def _is_header(grid: Grid, i: int, numeric: tuple[int, ...]) -> bool:
    """Whether a row with numbers in it names the columns. Raises if it could be either."""
    row, below = grid.rows[i], grid.rows[i + 1 : i + 20]
    if not below:
        return False
    words = [j for j in numeric if j < len(row) and row[j] and not is_value(row[j])]
    values = [cell for cell in row if is_value(cell)]
    counts = len(values) > 1 and values in ([str(k + base) for k in range(len(values))] for base in (0, 1))
    labels_named = any(LABEL_HEADING.fullmatch(cell) for cell in row if not is_value(cell))
    corner = not row[0] and all(other[0] for other in below)
    if labels_named or (counts and values[0] == "0" and (words or corner)):
        return True
    if words:
        raise InputError(
            f"{grid.source}, row {grid.row_numbers[i]}, column {words[0] + 1}: {shown(row[words[0]])} is not a number; "
            "correct it, or give --header yes if the row names the columns"
        )
    if counts and values[0] == "0" and len(values) > 2:  # The names that pandas gives to an array's columns.
        if any(is_number(cell) and not cell.lstrip("-").isdigit() for other in below for cell in other[:-1]):
            return True
        raise InputError(
            f"{grid.source}, row {grid.row_numbers[i]}: 0, 1, 2, … may be names or data; give --header yes or no"
        )
    return False


def _is_footer(row: list[str], numeric: tuple[int, ...]) -> bool:
    if _SUMMARY.fullmatch(row[0]):
        return True
    return (
        len(numeric) > 1
        and 2 * len(row) <= numeric[-1] + 1
        and not any(map(is_value, row))
        and not row[0][:1].isdigit()
    )


def _fields(source: str, headings: list[str] | None, rows: list[list[str]], numbers: list[int]) -> tuple[Field, ...]:
    widths = Counter(map(len, rows))
    if headings is not None and set(widths) == {len(headings) + 1} and _are_row_names([row[0] for row in rows]):
        headings = ["", *headings]  # R leaves out the heading of its row names.
    width = max(widths, key=widths.__getitem__) if headings is None else len(headings)
    for row, number in zip(rows, numbers, strict=True):
        if len(row) > width and any(map(is_value, row[width:])):
            raise InputError(
                f"{source}, row {number} has {len(row)} cells, but {'the header has' if headings else 'others have'} "
                f"{width}; check the row, or see --delimiter and --header"
            )
    width = max(width, *widths)
    names = [None] * width if headings is None else [" ".join(name.split()) for name in headings] + [""] * width
    columns = zip(*(row if len(row) == width else row + [""] * (width - len(row)) for row in rows), strict=True)
    fields = (Field(j + 1, names[j], cells) for j, cells in enumerate(columns))
    return tuple(field for field in fields if field.heading or any(field.cells))


def _are_row_names(cells: list[str]) -> bool:
    counted = any(cells == [str(i + base) for i in range(len(cells))] for base in (0, 1))
    return counted or not any(map(is_value, cells))


def _rows(numbers: Sequence[int]) -> str:
    listed = ", ".join(map(str, numbers[:5])) + (f" and {len(numbers) - 5} more" if len(numbers) > 5 else "")
    return f"row{'s' * (len(numbers) > 1)} {listed}"
