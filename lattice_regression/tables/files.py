"""Opens a data file, and tells its format from its contents rather than its name."""

import io
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from lattice_regression.errors import InputError
from lattice_regression.tables import limits
from lattice_regression.tables.arrays import read_npy, read_npz
from lattice_regression.tables.layout import lay_out
from lattice_regression.tables.table import Dialect, Table
from lattice_regression.tables.text import read_text

_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as plain .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it, or pipe it to `latreg solve -`",
    b"PAR1": "a Parquet file; save it as CSV",
    b"MATLAB ": "a MATLAB file; save it as CSV",
    b"%PDF-": "a PDF file; save the table as CSV",
}


def read_tables(path: str, dialect: Dialect) -> list[Table]:
    """One table, or X and y from an .npz file. The path "-" is standard input."""
    source = "standard input" if path == "-" else path
    try:
        if path != "-":
            with open(path, "rb") as file:
                data = file.read(limits.MAX_BYTES + 1)
        elif sys.stdin is None:
            raise InputError("standard input is closed")
        else:
            data = sys.stdin.buffer.read(limits.MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror}") from None
    return parse_tables(source, data, dialect)


def parse_tables(source: str, data: bytes, dialect: Dialect) -> list[Table]:
    limits.check_bytes(source, len(data))
    for magic, what in _UNSUPPORTED.items():
        if data.startswith(magic):
            raise InputError(f"{source} is {what}")
    if data.startswith(b"PK\x03\x04"):
        with _damage_reported(source):
            return _read_archive(source, data, dialect)
    if data.startswith(b"\x93NUMPY"):
        with _damage_reported(source):
            return [read_npy(source, data)]
    return [lay_out(read_text(source, data, dialect.delimiter), dialect.header)]


def _read_archive(source: str, data: bytes, dialect: Dialect) -> list[Table]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    limits.check_bytes(f"{source}, unpacked,", sum(member.file_size for member in archive.infolist()))
    if any(name.endswith(".npy") for name in archive.namelist()):
        return read_npz(source, archive, dialect.sheet)
    if "[Content_Types].xml" not in archive.namelist():
        raise InputError(f"{source} is an archive, but neither .xlsx nor .npz; save the table as one of those, or CSV")
    from lattice_regression.tables.workbook import read_workbook  # openpyxl is slow to import.

    return [lay_out(read_workbook(source, data, dialect.sheet), dialect.header)]


@contextmanager
def _damage_reported(source: str) -> Iterator[None]:
    """On a damaged file zipfile, NumPy and openpyxl raise exceptions of nearly every kind."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:100] or type(error).__name__
        raise InputError(f"{source} is damaged: {cause}") from None
