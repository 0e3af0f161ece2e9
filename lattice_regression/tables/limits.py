"""How large a data file may be. Each limit is checked before the work that it guards."""

from lattice_regression.errors import InputError

MAX_BYTES = 100 * 2**20
"""Of a file, and of the unpacked contents of an .xlsx or .npz file."""
MAX_ROWS = 1_000_000
MAX_COLUMNS = 10_000
MAX_CELLS = 10_000_000
MAX_TOTAL_DIGITS = 300_000_000
"""Of all entries, once those of each column are put on one scale."""


def check_bytes(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name} holds more than {MAX_BYTES // 2**20} MB, which is the limit")


def check_shape(name: str, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, limit, unit in (
        (columns, MAX_COLUMNS, "columns"),
        (rows, MAX_ROWS, "rows"),
        (max(cells, rows * columns), MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"{name} has more than {limit:,} {unit}, which is the limit")


def check_digits(name: str, digits: float) -> None:
    if digits > MAX_TOTAL_DIGITS:
        raise InputError(f"{name} needs more than {MAX_TOTAL_DIGITS:,} digits to be held exactly, which is the limit")
