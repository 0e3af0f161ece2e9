"""NumPy arrays of Python integers, and their logarithms, for sizes that doubles cannot hold."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from flint import fmpz_mat

LIMB_BITS = 16


def integers(values: Iterable) -> np.ndarray:
    return np.array(values if isinstance(values, (list, tuple)) else list(values), dtype=object)


def log2_abs(values: np.ndarray) -> np.ndarray:
    """log₂|value| for each integer; −∞ at zero."""
    try:
        with np.errstate(divide="ignore"):
            return np.log2(np.abs(values.astype(float)))
    except OverflowError:
        logs = [math.log2(abs(value)) if value else -math.inf for value in values.ravel()]
        return np.array(logs).reshape(values.shape)


def log2_sum(logs: np.ndarray, axis: int | None = None) -> np.ndarray:
    """log₂ Σ 2^logs."""
    top = np.max(logs, axis=axis, keepdims=True, initial=-np.inf)
    top = np.where(np.isfinite(top), top, 0.0)
    with np.errstate(divide="ignore"):
        return np.log2(np.exp2(logs - top).sum(axis=axis)) + np.squeeze(top, axis=axis)


def log2_norm(logs: np.ndarray, axis: int | None = None) -> np.ndarray:
    """log₂ of the Euclidean norm of 2^logs."""
    return log2_sum(2 * logs, axis) / 2


def log2_hypot(first: np.ndarray | float, second: np.ndarray | float) -> np.ndarray:
    return np.logaddexp2(2 * first, 2 * second) / 2


def powers_of_two(logs: np.ndarray) -> np.ndarray:
    """Integers close to 2^logs, to 30 significant bits."""
    shifts = np.maximum(np.floor(logs) - 30, 0)
    return np.rint(np.exp2(logs - shifts)).astype(np.int64).astype(object) << shifts.astype(np.int64).astype(object)


def limb_count(values: Iterable[int]) -> int:
    """How many limbs hold each of these, with its sign."""
    return max(map(int.bit_length, values)) // LIMB_BITS + 1


def split_limbs(values: Sequence[int], count: int) -> np.ndarray:
    """A row of `count` digits in base 2¹⁶ for each integer, as doubles. The last is the highest, and has the sign."""
    data = b"".join([value.to_bytes(2 * count, "little", signed=True) for value in values])
    digits = np.frombuffer(data, dtype="<u2").reshape(-1, count)
    limbs = digits.astype(float)
    limbs[:, -1] = digits[:, -1].view("<i2")
    return limbs


def to_flint(matrix: np.ndarray) -> fmpz_mat:
    return fmpz_mat(matrix.shape[0], matrix.shape[1], matrix.ravel().tolist())


def from_flint(matrix: fmpz_mat) -> np.ndarray:
    return integers(map(int, matrix.entries())).reshape(matrix.nrows(), matrix.ncols())
