"""NumPy's .npy and .npz files. Nothing is ever unpickled."""

import io
import math
import zipfile

import numpy as np

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.tables import limits
from lattice_regression.tables.table import Field, Table


def read_npy(source: str, data: bytes) -> Table:
    return _table(source, _array(source, data))


def read_npz(source: str, archive: zipfile.ZipFile, name: str | None) -> list[Table]:
    """The array of that name, the only one, or else X and y."""
    names = [member.removesuffix(".npy") for member in archive.namelist() if member.endswith(".npy")]
    if name is not None and name not in names:
        raise unknown_name("array", name, names)
    lowered = {member.lower(): member for member in names}
    pairs = [pair for pair in (("x", "y"), ("a", "b"), ("a", "y"), ("arr_0", "arr_1")) if lowered.keys() >= set(pair)]
    if name is not None or len(names) == 1:
        chosen = [name or names[0]]
    elif pairs:
        chosen = [lowered[member] for member in pairs[0]]
    else:
        raise InputError(f"{source} holds {shown(names, 80)}; name the arrays X and y, or pick one with --sheet")
    unused = [member for member in names if member not in chosen]
    notes = (f"did not use the arrays {shown(unused, 80)}",) if unused else ()
    sources = {member: f"array {member} of {source}" for member in chosen}
    return [
        _table(where, _array(where, archive.read(f"{member}.npy")), notes if member == chosen[0] else ())
        for member, where in sources.items()
    ]


def _array(source: str, data: bytes) -> np.ndarray:
    stream = io.BytesIO(data)
    is_first_version = np.lib.format.read_magic(stream) == (1, 0)
    read_header = np.lib.format.read_array_header_1_0 if is_first_version else np.lib.format.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(f"{source} holds pickled objects, which are unsafe to load; save them with .astype(str)")
    if len(shape) + bool(dtype.names) > 2:
        raise InputError(f"{source} has the shape {shape}, but a table has two dimensions at most")
    limits.check_shape(source, *shape)
    limits.check_bytes(source, math.prod(shape) * dtype.itemsize)
    return np.load(io.BytesIO(data), allow_pickle=False)


def _table(source: str, array: np.ndarray, notes: tuple[str, ...] = ()) -> Table:
    if array.size == 0:
        raise InputError(f"{source} holds no data")
    array = np.atleast_1d(array)
    columns: list[tuple[str | None, np.ndarray]]
    if array.dtype.names:
        columns = [(name, array[name]) for name in array.dtype.names]
    else:
        columns = [(None, column) for column in array.reshape(len(array), -1).T]
    fields = []
    for position, (name, column) in enumerate(columns, 1):
        if column.dtype.kind not in "biufUS" or column.ndim != 1:
            raise InputError(f"{source} holds values of type {column.dtype}, not real numbers")
        is_text = column.dtype.kind in "US"
        fields.append(
            Field(position, name, [cell.strip() for cell in column.astype(str).tolist()] if is_text else column)
        )
    return Table(source, tuple(fields), range(1, len(array) + 1), notes=notes)
