"""The ways in which people write a number in a cell, and their translation into plain decimal text."""

import re
from collections.abc import Sequence

from lattice_regression.errors import InputError, shown
from lattice_regression.tables.table import Field, Table

_UNIFORM = str.maketrans(
    dict.fromkeys("−–‐‑﹣－", "-") | dict.fromkeys("\u00a0\u202f\u2009\u2007", " ") | {"’": "'", "⁄": "/"}
    | dict.fromkeys("\u200b\u200e\u200f\ufeff") | dict(zip("０１２３４５６７８９．，＋", "0123456789.,+", strict=True))
)  # fmt: skip
_MONEY = "[$€£¥₹]"
_DRESSED = re.compile(
    rf"""'?(?:{_MONEY}\ ?)?(?P<open>\()?(?P<sign>[+-]?)\ ?(?:{_MONEY}\ ?)?
    (?P<body>[.,]?[0-9](?:[0-9.,'_]|\ (?=[0-9]))*+)
    (?:(?:[eEdD]|\ ?[×x*]\ ?10\^)(?P<power>[+-]?[0-9]++))?
    \ ?(?:(?P<percent>%)|{_MONEY})?(?P<minus>-)?(?(open)\))""",
    re.VERBOSE,
)
# By decimal mark. Groups have three digits, or two before the last as in India.
_BODIES = {
    mark: re.compile(
        rf"(?P<whole>[1-9][0-9]{{0,2}}(?P<gap>[{other} '_])(?:(?:[0-9]{{3}}(?P=gap))*+|(?:[0-9]{{2}},)++)[0-9]{{3}}"
        rf"|[0-9]*+)(?:[{mark}](?P<decimals>[0-9]*+))?"
    )
    for mark, other in (".,", ",.")
}
_FRACTION = re.compile(r"[+-]?[0-9]++ ?/ ?[0-9]++")
_TRUTH = {"true": "1", "false": "0"}
_NOT_A_VALUE = re.compile(r"(?i)[+-]?(?:nan|inf(?:inity)?|∞)|<?n/?a>?|none|null|#[A-Z/0]{3,}[!?]?|#{3,}")
_BARE = {mark: f"0123456789+-eE/\n{mark}".encode() for mark in ".,"}
# A minus after the digits, and thousands. Apart they are found far quicker than as one pattern.
_DISGUISED = re.compile(r"-(?<=[0-9.,]-)"), re.compile(r",[0-9]*+,")


def plain(cell: str, mark: str) -> str | None:
    """The cell as bare decimal text or a fraction, or None if it is no number with this decimal mark."""
    cell = cell.translate(_UNIFORM).strip()
    if cell.startswith('="') and cell.endswith('"'):  # This keeps a spreadsheet from rounding a long number.
        cell = cell[2:-1]
    if _FRACTION.fullmatch(cell):
        return cell
    dressed = _DRESSED.fullmatch(cell)
    if dressed is None:
        return _TRUTH.get(cell.lower())
    body = _BODIES[mark].fullmatch(dressed["body"])
    signs = [sign for sign in dressed.group("open", "sign", "minus") if sign]
    if body is None or len(signs) > 1:
        return None
    whole, decimals = body["whole"].replace(body["gap"] or " ", ""), body["decimals"] or ""
    if dressed["percent"]:
        whole, decimals = whole[:-2] or "0", whole[-2:].zfill(2) + decimals
    power = f"e{dressed['power']}" if dressed["power"] else ""
    return f"{'' if signs in ([], ['+']) else '-'}{whole}{'.' * bool(decimals)}{decimals}{power}"


def is_number(cell: str) -> bool:
    return plain(cell, ".") is not None or plain(cell, ",") is not None


def is_value(cell: str) -> bool:
    """Whether the cell is a number or stands in for one, as NaN does. Such a cell is never taken for a label."""
    return is_number(cell) or _NOT_A_VALUE.fullmatch(cell) is not None


def decimal_mark(table: Table, columns: Sequence[Field]) -> tuple[str, list[str]]:
    """The mark that the first decisive cell shows, and a note if only convention says which it is."""
    if table.delimiter != ";" and not any("," in "".join(column.cells) for column in columns):
        return ".", []
    doubtful = None
    for column in columns:
        if not re.search("[.,]", "".join(column.cells)):
            continue
        for i, cell in enumerate(column.cells):
            point, comma = plain(cell, "."), plain(cell, ",")
            if (point is None) != (comma is None):
                return ("," if point is None else "."), []
            if point != comma and (doubtful is None or ("," in cell and "," not in doubtful[1])):
                doubtful = table.where(column, i), cell, point, comma
    if doubtful is None or ("," not in doubtful[1] and table.delimiter != ";"):
        return ".", []
    where, cell, point, comma = doubtful
    if "," in cell and table.delimiter in (";", ","):
        mark, other, value = (",", ".", comma) if table.delimiter == ";" else (".", ",", point)
        return mark, [f"read {shown(cell)} as {value}; --decimal {other} reads it the other way"]
    raise InputError(f"{where}: {shown(cell)} is {point} with --decimal . and {comma} with --decimal , so say which")


def plain_cells(table: Table, column: Field, mark: str) -> list[str]:
    """Every cell of a column as bare text. Whether that is a number in range is for the exact reader to say."""
    joined = "\n".join(column.cells)
    joined = joined if joined.isascii() else joined.translate(_UNIFORM)
    others = joined.encode(errors="replace").translate(None, _BARE[mark])
    if not others and not any(pattern.search(joined) for pattern in _DISGUISED):
        cells = joined.replace(",", ".").split("\n")
        if len(cells) == len(column.cells) and all(cells):
            return cells
    cells = []
    for i, cell in enumerate(column.cells):
        if (text := plain(cell, mark)) is None:
            raise InputError(f"{table.where(column, i)}: {_complaint(table, cell, mark)}")
        cells.append(text)
    return cells


def _complaint(table: Table, cell: str, mark: str) -> str:
    if not cell:
        formula = "" if table.delimiter else ", or is a formula that no spreadsheet program has calculated yet"
        return f"the cell is empty{formula}; fill it in, remove the row, or leave the column out with --ignore"
    if is_number(cell):
        return f"{shown(cell)} is not a number with the decimal mark {mark!r} that the file uses (see --decimal)"
    return f"{shown(cell)} is not a finite real number; correct it, or leave the column out with --ignore"
