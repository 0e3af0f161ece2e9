"""An exact integer matrix that BLAS can multiply.

Each entry is split into signed 16-bit digits, held in doubles. A product with a small integer matrix stays below 2⁵³
in every partial sum, so it is exact in whatever order BLAS adds. That spares the conversions to and from big integers,
which would otherwise cost more than the reduction itself.
"""

import math

import numpy as np

from lattice_regression.exact.arrays import LIMB_BITS, from_flint, limb_count, split_limbs, to_flint
from lattice_regression.lattice.compiled import compiled
from lattice_regression.lattice.threads import shared_map, thread_count

_BASE = float(1 << LIMB_BITS)
_LARGEST_ROW_SUM = 2.0 ** (52 - LIMB_BITS)
_CARRY_LIMBS = 3
_THREADED_WORK = 60_000_000
_POWERS = np.exp2(-np.arange(400.0))


class LimbMatrix:
    """Column j of the matrix is Σ_k limbs[offsets[j] + k]·2^(16k)."""

    def __init__(self, limbs: np.ndarray, offsets: np.ndarray) -> None:
        self.limbs, self.offsets = _carry(limbs, offsets)

    @classmethod
    def of(cls, matrix: np.ndarray) -> "LimbMatrix":
        """From an array of Python integers."""
        narrow = np.abs(matrix).max(axis=0) < 1 << 62
        words = np.where(narrow, matrix, 0).astype(np.int64).T
        columns = list(np.stack([words & 0xFFFF, words >> 16 & 0xFFFF, words >> 32], axis=1).astype(float))
        for j in np.flatnonzero(~narrow):
            column = matrix[:, j].tolist()
            columns[j] = split_limbs(column, limb_count(column)).T
        return cls(np.ascontiguousarray(np.concatenate(columns)), np.cumsum([0, *map(len, columns)]))

    @property
    def shape(self) -> tuple[int, int]:
        return self.limbs.shape[1], len(self.offsets) - 1

    def integers(self, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        values, places = _entries(np.ascontiguousarray(self.limbs[:, rows]), self.offsets)
        narrow = places.max(axis=0) <= 2 * LIMB_BITS  # Three limbs fit a double.
        matrix = np.ldexp(np.where(narrow, values, 0), np.where(narrow, places, 0)).astype(np.int64).astype(object)
        for j in np.flatnonzero(~narrow):
            matrix[:, j] = _join(self.limbs[self.offsets[j] : self.offsets[j + 1], rows])
        return matrix

    def transformed(self, transform: np.ndarray) -> "LimbMatrix":
        """transform·self, exactly. The transform holds whole doubles or Python integers, of any size."""
        if transform.dtype == object and max(map(abs, transform.ravel())) < 2**52:
            transform = transform.astype(float)
        row_sum = math.inf if transform.dtype == object else _largest_row_sum(transform)
        if row_sum < _LARGEST_ROW_SUM:
            return LimbMatrix(_product(self.limbs, transform), self.offsets)
        if row_sum < _LARGEST_ROW_SUM * _BASE / 2:
            # Split the transform into two digits too; the product with the high one lands a limb further up.
            high = np.rint(transform / _BASE)
            low_part = np.insert(self.limbs @ (transform - _BASE * high).T, self.offsets[1:], 0, axis=0)
            high_part = np.insert(self.limbs @ high.T, self.offsets[:-1], 0, axis=0)
            return LimbMatrix(low_part + high_part, self.offsets + np.arange(len(self.offsets)))
        exact = to_flint(np.frompyfunc(int, 1, 1)(transform)) * to_flint(self.integers())
        return LimbMatrix.of(from_flint(exact))

    def floats(self, log_scales: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The matrix with column j times 2^log_scales[j], as rows of moderate size and a binary exponent for each."""
        return _floats(self.limbs, self.offsets, log_scales)

    def is_nonzero(self, column: int) -> np.ndarray:
        """For each row."""
        column %= self.shape[1]
        return self.limbs[self.offsets[column] : self.offsets[column + 1]].any(axis=0)

    def log_entries(self) -> np.ndarray:
        """log₂ of the magnitude of every entry; −∞ at zero."""
        values, places = _entries(self.limbs, self.offsets)
        with np.errstate(divide="ignore"):
            return np.log2(np.abs(values)) + places

    def log_sizes(self) -> np.ndarray:
        """log₂ of the largest entry of each column, to within a bit; −∞ for a column of zeros."""
        return _log_sizes(self.limbs, self.offsets)

    def log_largest(self, log_scales: np.ndarray) -> float:
        return _log_largest(self.limbs, self.offsets, log_scales)


def _product(limbs: np.ndarray, transform: np.ndarray) -> np.ndarray:
    if limbs.size * len(transform) < _THREADED_WORK:
        return limbs @ transform.T
    result = np.empty_like(limbs)
    parts = thread_count()
    spans = [slice(len(limbs) * k // parts, len(limbs) * (k + 1) // parts) for k in range(parts)]
    shared_map(lambda span: np.matmul(limbs[span], transform.T, out=result[span]), spans)
    return result


def _join(limbs: np.ndarray) -> np.ndarray:
    half = 1 << LIMB_BITS - 1
    digits = (limbs.T + half).astype("<u2", order="C")
    bias = int.from_bytes(half.to_bytes(2, "little") * len(limbs), "little")
    return np.array([int.from_bytes(entry.tobytes(), "little") - bias for entry in digits], dtype=object)


@compiled
def _carry(limbs: np.ndarray, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The same numbers with every digit in [−2¹⁵, 2¹⁵), and no column longer than it needs."""
    columns, d = len(offsets) - 1, limbs.shape[1]
    result = np.empty((len(limbs) + _CARRY_LIMBS * columns, d))
    starts = np.zeros(columns + 1, dtype=np.int64)
    carry = np.zeros(d)
    for j in range(columns):
        at, end, k = starts[j], starts[j] + 1, offsets[j]
        pending = True
        while pending or k < offsets[j + 1]:
            if k < offsets[j + 1]:
                for i in range(d):
                    carry[i] += limbs[k, i]
            used = pending = False
            for i in range(d):
                high = np.floor(carry[i] / _BASE + 0.5)
                digit = carry[i] - high * _BASE
                result[at, i], carry[i] = digit, high
                used |= digit != 0
                pending |= high != 0
            at, k = at + 1, k + 1
            if used:
                end = at
        starts[j + 1] = end
    return result[: starts[columns]], starts


@compiled
def _log_sizes(limbs: np.ndarray, offsets: np.ndarray) -> np.ndarray:
    sizes = np.empty(len(offsets) - 1)
    for j in range(len(sizes)):
        top = 0.0
        for digit in limbs[offsets[j + 1] - 1]:
            top = max(top, abs(digit))
        sizes[j] = np.log2(top) + LIMB_BITS * (offsets[j + 1] - offsets[j] - 1)
    return sizes


@compiled
def _log_largest(limbs: np.ndarray, offsets: np.ndarray, log_scales: np.ndarray) -> float:
    largest = -math.inf
    for j, size in enumerate(_log_sizes(limbs, offsets)):
        largest = max(largest, size + log_scales[j])
    return largest


@compiled
def _largest_row_sum(matrix: np.ndarray) -> float:
    largest = 0.0
    for i in range(len(matrix)):
        total = 0.0
        for j in range(matrix.shape[1]):
            total += abs(matrix[i, j])
        largest = max(largest, total)
    return largest


@compiled
def _entries(limbs: np.ndarray, offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each entry as value·2^place, to the accuracy of a double."""
    columns, d = len(offsets) - 1, limbs.shape[1]
    values, places = np.empty((d, columns)), np.empty((d, columns), dtype=np.int64)
    for j in range(columns):
        first = offsets[j]
        for i in range(d):
            top = offsets[j + 1] - 1
            while top > first and limbs[top, i] == 0:
                top -= 1
            value = 0.0
            for k in range(max(first, top - 4), top + 1):
                value = value / _BASE + limbs[k, i]
            values[i, j], places[i, j] = value, LIMB_BITS * (top - first)
    return values, places


@compiled
def _floats(limbs: np.ndarray, offsets: np.ndarray, log_scales: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    values, places = _entries(limbs, offsets)
    d, columns = values.shape
    wholes, fractions = np.empty(columns, dtype=np.int64), np.empty(columns)
    for j in range(columns):
        wholes[j] = math.floor(log_scales[j])
        fractions[j] = 2.0 ** (log_scales[j] - wholes[j])
    exponents = np.empty(d, dtype=np.int64)
    for i in range(d):
        top = -(2**40)
        for j in range(columns):
            if values[i, j] != 0:
                top = max(top, places[i, j] + wholes[j])
        for j in range(columns):
            gap = top - places[i, j] - wholes[j]
            values[i, j] *= fractions[j] * _POWERS[gap] if 0 <= gap < len(_POWERS) else 0.0
        exponents[i] = top
    return values, exponents
