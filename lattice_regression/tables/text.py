"""Delimited text: its encoding, its comments and its delimiter."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import islice

from lattice_regression.errors import InputError
from lattice_regression.tables import limits
from lattice_regression.tables.spelling import is_number
from lattice_regression.tables.table import Grid

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DELIMITERS = "\t;,|"
_COMMENT = re.compile(r"\s*(?:#(?![A-Z/0]{3,}[!?]?(?:[\s,;]|$))|%|//)")
_REMARK = re.compile(r'(?<=[0-9])[ \t]+# [^"]*$')
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*')
_SAMPLE_LINES = 60
_SAMPLE_CELLS = 200


def read_text(source: str, data: bytes, delimiter: str | None) -> Grid:
    text = _decode(source, data).replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    limits.check_shape(source, rows=text.count("\n") - 1)
    lines = text.split("\n")
    del text
    if hint := _EXCEL_HINT.fullmatch(lines[0]):
        delimiter, lines[0] = delimiter or hint[1], ""
    comments = {i + 1: line for i, line in enumerate(lines) if _COMMENT.match(line)}
    for number in comments:
        lines[number - 1] = ""
    remarks = [i for i, line in enumerate(lines) if "# " in line and _REMARK.search(line)]
    for i in remarks:
        lines[i] = _REMARK.sub("", lines[i])

    delimiter = delimiter or _detect_delimiter(lines)
    _check_widths(source, lines, delimiter)
    grid = Grid(source, delimiter)
    for number, cells in _records(source, lines, delimiter):
        grid.add(number, cells)
    grid.comments = list(comments)
    if grid.rows and (last := max((number for number in comments if number < grid.row_numbers[0]), default=0)):
        grid.opening_comment = last, _cells(comments[last].lstrip("#%/ \t"), delimiter)
    if remarks:
        grid.notes.append(f"skipped the comments that end {len(remarks)} of the rows")
    return grid


def _decode(source: str, data: bytes) -> str:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    start = data[:400]
    if not encodings and 4 * start.count(0) > len(start):  # UTF-16 without its mark.
        encodings = ["utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"]
    for encoding in encodings or ("utf-8-sig", "cp1252", "latin-1"):
        try:
            text = data.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError(f"{source} is not text, .xlsx, .npy or .npz, or it is damaged")


def _detect_delimiter(lines: list[str]) -> str:
    """The one that leaves the most digits in cells that are numbers. A space means any run of blanks."""
    sample = [line[:100_000] for line in islice(filter(str.strip, reversed(lines)), _SAMPLE_LINES)]
    tables = {delimiter: [_cells(line, delimiter, _SAMPLE_CELLS) for line in sample] for delimiter in _DELIMITERS + " "}
    cells = {delimiter: [cell for row in rows for cell in row if cell] for delimiter, rows in tables.items()}
    numbers = {delimiter: list(filter(is_number, found)) for delimiter, found in cells.items()}
    used = [mark for mark in _DELIMITERS if 2 * sum(len(row) > 1 for row in tables[mark]) >= len(sample)]
    best = max(used, key=lambda mark: sum(map(str.isdigit, "".join(numbers[mark]))), default=None)
    share = {delimiter: len(numbers[delimiter]) / max(len(found), 1) for delimiter, found in cells.items()}
    if best is None:
        # Titles and notes may outnumber the rows of data.
        return max(" " + _DELIMITERS, key=lambda mark: (len(numbers[mark]) > 0, share[mark]))
    if best == "\t" and any(map(_is_several_numbers, cells[best])):
        return " "
    return " " if best == "," and share[" "] > share[best] else best


def _is_several_numbers(cell: str) -> bool:
    return not is_number(cell) and all(map(is_number, cell.split()))


def _check_widths(source: str, lines: list[str], delimiter: str) -> None:
    cells = 0
    for line in lines:
        width = len(line.split(None, limits.MAX_COLUMNS)) if delimiter == " " else line.count(delimiter) + 1
        cells += width
        if width > limits.MAX_COLUMNS or cells > limits.MAX_CELLS:
            limits.check_shape(source, columns=width, cells=cells)


def _records(source: str, lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The cells of each record, with the number of its first line."""
    if not any('"' in line for line in lines):
        for number, line in enumerate(lines, 1):
            yield number, line.split() if delimiter == " " else list(map(str.strip, line.split(delimiter)))
        return
    reader = csv.reader(
        (_prepared(line, delimiter) + "\n" for line in [*lines, ""]), skipinitialspace=True, delimiter=delimiter
    )
    number = 1
    try:
        for cells in reader:
            if reader.line_num > max(number, len(lines)):
                raise csv.Error
            yield number, list(map(str.strip, cells))
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{source}, row {number}: a quotation mark is not closed, or a cell is too long") from None


def _prepared(line: str, delimiter: str) -> str:
    return " ".join(line.split()) if delimiter == " " else line


def _cells(line: str, delimiter: str, most: int = limits.MAX_COLUMNS) -> list[str]:
    """The first cells of one line, read leniently."""
    try:
        cells = next(csv.reader([_prepared(line[:1_000_000], delimiter)], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []
    return [cell.strip() for cell in cells[:most]]
