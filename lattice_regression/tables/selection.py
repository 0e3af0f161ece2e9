"""Which columns of a table are X and y, and which only label the rows."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.tables.layout import LABEL_HEADING
from lattice_regression.tables.spelling import is_number, is_value
from lattice_regression.tables.table import Field, Table

_DATE_OR_TIME = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}(?:[ T].*)?|[0-9]{1,2}:[0-9]{2}.*")
_NUMBER_AND_UNIT = re.compile(r"(?:[<>~≈=] ?|[A-Z]{3} )?[-+−]?\.?[0-9][0-9.,]*+ ?(.*)", re.DOTALL)


def find(fields: Sequence[Field], key: str) -> Field:
    """The column with this name, or else at this position."""
    for matches in (
        [field for field in fields if field.name == key],
        [field for field in fields if field.name.casefold() == key.strip().casefold()],
        [field for field in fields if str(field.position) == key.strip()],
    ):
        if len(matches) > 1:
            positions = " and ".join(str(field.position) for field in matches[:2])
            raise InputError(f"columns {positions} are both named {shown(key)}; pick one by its number")
        if matches:
            return matches[0]
    raise unknown_name("column", key, [field.name[:40] for field in fields])


def find_all(fields: Sequence[Field], keys: Sequence[str]) -> list[Field]:
    """Each key is a column's name, or names, positions and ranges such as 2-5 with commas between them."""
    names, found = {field.name for field in fields}, []
    for part in (part for key in keys for part in ([key] if key in names else key.split(","))):
        if part not in names and (ends := re.fullmatch(r" *([0-9]{1,9})-([0-9]{1,9}) *", part)):
            first, last = sorted(find(fields, end).position for end in ends.groups())
            found += [field for field in fields if first <= field.position <= last]
        else:
            found.append(find(fields, part))
    return list({id(field): field for field in found}.values())


def without_labels(table: Table, fields: Sequence[Field]) -> tuple[list[Field], list[str]]:
    """The columns that hold data, and a note on each of the others."""
    data: list[Field] = []
    notes = []
    for field in fields:
        if _is_label(field, leading=not data):
            notes.append(f"skipped {field.described} as labels")
        elif not data and _is_index(field):
            notes.append(f"skipped {field.described} as an index; --columns can include it")
        else:
            if field.position == 1 and len(table.fields) > 1 and _counts_rows(field):
                notes.append(f"used {field.described} although it counts the rows; --ignore 1 leaves it out")
            data.append(field)
    return data, notes


def labels(table: Table) -> Sequence[str] | None:
    first = table.fields[0]
    return list(first.cells) if _is_label(first, leading=True) or _is_index(first) else None


def _is_label(field: Field, leading: bool) -> bool:
    """Text throughout. Whatever may be a column of damaged numbers stays, so that its first bad cell is reported."""
    if isinstance(field.cells, np.ndarray) or any(map(is_number, field.cells)):
        return False
    cells = [cell for cell in field.cells if cell and not is_value(cell)]
    if field.heading == "" or LABEL_HEADING.fullmatch(field.heading or ""):
        return True
    if not cells or all(map(_DATE_OR_TIME.fullmatch, cells)):
        return bool(cells)
    units = {match and match[1] for match in map(_NUMBER_AND_UNIT.fullmatch, cells)}
    if None not in units and (len(units) == 1 or not leading):
        return False
    return leading or len(field.cells) >= 3


def _is_index(field: Field) -> bool:
    if isinstance(field.cells, np.ndarray) or field.heading is None:
        return False
    if field.heading and not LABEL_HEADING.fullmatch(field.heading):
        return False
    if not all(cell.isdigit() or not is_value(cell) for cell in field.cells):
        return False
    if not field.heading or field.heading.lower().endswith(("id", "index", "unnamed: 0")):
        return True
    # A heading such as "mix" or "NO" may be an ingredient's, so the numbers have to rise as well.
    return all((len(first), first) < (len(second), second) for first, second in pairwise(field.cells))


def _counts_rows(field: Field) -> bool:
    cells = field.cells
    return len(cells) > 2 and any(all(str(cell) == str(i) for i, cell in enumerate(cells, base)) for base in (0, 1))
