"""The triangular factor of a basis."""

import math

import numpy as np
from scipy.linalg import lapack

from lattice_regression.lattice.compiled import compiled

_LAPACK_DIMENSION = 112


def triangle(rows: np.ndarray) -> np.ndarray:
    """The lower-triangular L for which rows = L·Q with orthonormal Q.

    Taking the largest columns first keeps the small ones accurate (Powell and Reid, 1969).
    """
    if len(rows) <= _LAPACK_DIMENSION:
        return _householder(rows)
    ordered = rows[:, np.argsort(-np.abs(rows).max(axis=0), kind="stable")]
    factored = lapack.dgeqrt(32, ordered.T, overwrite_a=True)[0]
    return np.ascontiguousarray(np.tril(factored[: len(rows)].T))


@compiled
def extremes(L: np.ndarray, exponents: np.ndarray) -> tuple[float, float]:
    """log₂ of the shortest Gram-Schmidt length and of the largest entry, with row i scaled by 2^exponents[i]."""
    shortest, largest = math.inf, -math.inf
    for i in range(len(L)):
        top = 0.0
        for j in range(i + 1):
            top = max(top, abs(L[i, j]))
        length = np.log2(abs(L[i, i])) + exponents[i]
        if not length > -math.inf:
            return -math.inf, math.inf
        shortest, largest = min(shortest, length), max(largest, np.log2(top) + exponents[i])
    return shortest, largest


@compiled
def scale_rows(L: np.ndarray, exponents: np.ndarray) -> np.ndarray:
    """Multiply row i by 2^exponents[i], in place."""
    for i in range(len(L)):
        factor = math.ldexp(1.0, exponents[i])
        for j in range(i + 1):
            L[i, j] *= factor
    return L


@compiled
def _householder(rows: np.ndarray) -> np.ndarray:
    """In low dimension, the glue around LAPACK would cost more than the arithmetic."""
    A = rows.T.copy()
    m, d = np.uint64(A.shape[0]), np.uint64(A.shape[1])
    L, overlaps = np.zeros((len(rows), len(rows))), np.empty(len(rows))
    for step in range(len(rows)):
        k, after = np.uint64(step), np.uint64(step + 1)
        pivot, squared = k, 0.0
        for i in range(k, m):
            squared += A[i, k] ** 2
            if abs(A[i, k]) > abs(A[pivot, k]):
                pivot = np.uint64(i)
        for j in range(k, d):
            A[k, j], A[pivot, j], overlaps[j] = A[pivot, j], A[k, j], 0.0
        L[k, k] = -math.copysign(math.sqrt(squared), A[k, k])
        A[k, k] -= L[k, k]
        for i in range(k, m):
            entry = A[i, k]
            for j in range(after, d):
                overlaps[j] += entry * A[i, j]
        scale = 1 / (L[k, k] * A[k, k]) if squared else 0.0
        for i in range(k, m):
            entry = scale * A[i, k]
            for j in range(after, d):
                A[i, j] += entry * overlaps[j]
        for j in range(after, d):
            L[j, k] = A[k, j]
    return L
