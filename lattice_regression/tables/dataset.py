"""X and y as exact columns, from one table or two."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import MAX_DIGITS, MAX_EXPONENT
from lattice_regression.exact.precision import read_column
from lattice_regression.tables import limits
from lattice_regression.tables.selection import find, find_all, labels, without_labels
from lattice_regression.tables.spelling import decimal_mark, plain_cells
from lattice_regression.tables.table import Field, Table

_LONG_EXPONENT = re.compile(r"e[+-]?0*+([0-9]{2,9})")


@dataclass(frozen=True)
class Dataset:
    X: tuple[Column, ...]
    y: Column
    features: tuple[Field, ...]
    target: Field
    notes: tuple[str, ...]
    """Everything that was skipped or assumed on the way."""


def make_dataset(
    tables: Sequence[Table],
    *,
    target: str | None = None,
    columns: Sequence[str] = (),
    ignore: Sequence[str] = (),
    decimal: str | None = None,
) -> Dataset:
    """With one table, y is its last column of numbers unless `target` names another. With two, the second holds y."""
    if len(tables) > 2:
        raise InputError("X and y are already in the .npz file; leave out the other file, or pick with --sheet")
    x_table, y_table = tables if len(tables) == 2 else (tables[0], tables[0])
    if len(tables) == 2:
        x_table, y_table = _aligned(x_table, y_table)
    ignored = {id(field) for field in find_all(x_table.fields, ignore)}
    chosen = find_all(x_table.fields, columns)
    x_fields, y_fields = ([field for field in table.fields if id(field) not in ignored] for table in (x_table, y_table))

    notes = [[*table.notes] for table in tables]
    response = find(y_table.fields, target) if target is not None else _last(y_table, y_fields, len(tables), notes[-1])
    if chosen and any(field is response for field in chosen):
        raise InputError(f"{response.described} is y, so it cannot be among --columns; --target names another y")
    if chosen:
        features = [field for field in chosen if id(field) not in ignored]
    else:
        features, skipped = without_labels(x_table, [field for field in x_fields if field is not response])
        notes[0] += skipped
    if not features:
        raise InputError(f"{x_table.source} has no column of numbers for X, besides y; see --delimiter and --columns")

    if len(tables) == 1:
        *X, y = _read(x_table, [*features, response], decimal, notes[0])
    else:
        X, (y,) = _read(x_table, features, decimal, notes[0]), _read(y_table, [response], decimal, notes[1])
        notes = [[f"{table.source}: {note}" for note in own] for table, own in zip(tables, notes, strict=True)]
    return Dataset(tuple(X), y, tuple(features), response, tuple(note for own in notes for note in own))


def _last(table: Table, fields: list[Field], tables: int, notes: list[str]) -> Field:
    data, skipped = without_labels(table, fields)
    if not data:
        raise InputError(f"{table.source} has no column of numbers for y; see --delimiter and --target")
    if tables == 2:
        if len(data) > 1:
            raise InputError(
                f"{table.source} has {len(data)} columns of numbers; name y with --target, or give --decimal , "
                "if its commas are decimal marks"
            )
        notes += skipped
    return data[-1]


def _aligned(X: Table, y: Table) -> tuple[Table, Table]:
    """The tables with a row for each measurement: y may be written as one row, and so may not a flat X."""
    if len(y.row_numbers) == 1 and len(y.fields) == len(X.row_numbers) > 1:
        y = _transposed(y)
    elif len(y.row_numbers) == 1 and len(X.fields) == 1:
        X = _transposed(X)
    if len(X.row_numbers) != len(y.row_numbers):
        hint = "; X needs a row for each measurement" if len(X.fields) == len(y.row_numbers) else ""
        raise InputError(f"{X.source} has {len(X.row_numbers)} rows, but {y.source} has {len(y.row_numbers)}{hint}")
    ours, theirs = labels(X), labels(y)
    if ours and theirs and ours != theirs and sorted(ours) == sorted(theirs):
        first = next(pair for pair in zip(ours, theirs, strict=True) if pair[0] != pair[1])
        raise InputError(
            f"{X.source} and {y.source} list their rows in different orders ({shown(first[0])} against "
            f"{shown(first[1])}); sort them alike"
        )
    return X, y


def _transposed(table: Table) -> Table:
    limits.check_shape(table.source, rows=len(table.fields), columns=len(table.row_numbers))
    rows = [[field.cells[i] for field in table.fields] for i in range(len(table.row_numbers))]
    fields = tuple(Field(i, None, row if isinstance(row[0], str) else np.array(row)) for i, row in enumerate(rows, 1))
    source = f"{table.source} (transposed)"
    return replace(table, source=source, fields=fields, row_numbers=[field.position for field in table.fields])


def _read(table: Table, fields: list[Field], decimal: str | None, notes: list[str]) -> list[Column]:
    texts = [field for field in fields if not isinstance(field.cells, np.ndarray)]
    if decimal is None:
        decimal, assumed = decimal_mark(table, texts)
        notes += assumed
    cells = [
        field.cells if isinstance(field.cells, np.ndarray) else plain_cells(table, field, decimal) for field in fields
    ]
    limits.check_digits(table.source, sum(map(_digits_needed, cells)))
    columns, digits = [], 0
    for field, values in zip(fields, cells, strict=True):
        columns.append(read_column(values, partial(table.where, field)))
        # The common denominator of fractions is known only now.
        digits += len(values) * columns[-1].denominator.bit_length() * 3 // 10
        limits.check_digits(table.source, digits)
    return columns


def _digits_needed(cells: list[str] | np.ndarray) -> int:
    """Roughly, once the column is on one scale. An entry that is too large by itself is left to be named."""
    if isinstance(cells, np.ndarray):
        return 0
    exponents = [
        power for power in map(int, set(_LONG_EXPONENT.findall(" ".join(cells).lower()))) if power <= MAX_EXPONENT
    ]
    longest = max(map(len, cells))
    return len(cells) * (max(exponents, default=0) + (longest if longest <= MAX_DIGITS else 0))
