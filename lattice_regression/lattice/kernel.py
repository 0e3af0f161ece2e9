"""LLL on the triangular factor of a basis, in doubles.

The rows of the lower-triangular L are the basis vectors in an orthonormal frame. The same row operations go into U,
which only ever changes by exact, unimodular steps, whatever L holds.
"""

import math

import numpy as np

from lattice_regression.lattice.compiled import compiled

LARGEST_MULTIPLIER = 2.0**36
"""A row that needs more of another is left alone: doubles cannot tell that multiple to the last unit."""
NEGLIGIBLE = 2.0**-16
"""A row this much shorter than another is not worth subtracting from it, unless it accounts for most of its length."""
_LARGEST_ENTRY = 2.0**46


@compiled
def reduce_triangle(L: np.ndarray, U: np.ndarray, delta: float, depth: int, max_swaps: int, negligible: float) -> int:
    """Reduce L in place, repeat the steps on U, and count the swaps. U must start as the identity.

    With a `depth` above 1, a row may jump that many places to where it is the shorter one (a deep insertion).
    With no swaps allowed, this is size reduction alone.
    """
    d = len(L)
    bounds = np.ones(d)  # On the entries of each row of U.
    order = np.arange(d)  # Swapping indices is cheaper than swapping rows.
    swaps, k = 0, 1
    while k < d:
        _size_reduce(L, U, bounds, order, k, negligible)
        place, squared = k, L[order[k], k] ** 2
        for j in range(k - 1, -1, -1):
            if place - j > depth or swaps >= max_swaps:
                break
            squared += L[order[k], j] ** 2
            if squared < delta * L[order[j], j] ** 2:
                place = j
        for j in range(k, place, -1):
            _swap(L, order, j)
        swaps += k - place
        k = place + 1
    _permute(L, order)
    _permute(U, order)
    return swaps


@compiled
def _size_reduce(
    L: np.ndarray, U: np.ndarray, bounds: np.ndarray, order: np.ndarray, k: int, negligible: float
) -> None:
    # Unsigned indices spare Numba the test for negative ones, which lets the loops vectorise.
    a = np.uint64(order[k])
    own = abs(L[a, k])
    for position in range(k - 1, -1, -1):
        b, j = np.uint64(order[position]), np.uint64(position)
        if not abs(L[a, j]) > 0.501 * abs(L[b, j]):
            continue
        mu = np.rint(L[a, j] / L[b, j])
        if not abs(mu) < LARGEST_MULTIPLIER or (abs(L[b, j]) < negligible * own and abs(L[a, j]) < own):
            continue
        if bounds[a] + abs(mu) * bounds[b] > _LARGEST_ENTRY:
            bounds[a], bounds[b] = _largest(U, a), _largest(U, b)
            if bounds[a] + abs(mu) * bounds[b] > _LARGEST_ENTRY:
                continue
        bounds[a] += abs(mu) * bounds[b]
        for i in range(np.uint64(position + 1)):
            L[a, i] -= mu * L[b, i]
        for i in range(np.uint64(U.shape[1])):
            U[a, i] -= mu * U[b, i]


@compiled
def _largest(U: np.ndarray, row: int) -> float:
    largest = 0
    for i in range(np.uint64(U.shape[1])):
        largest = max(largest, np.int64(abs(U[row, i])))
    return float(largest)


@compiled
def _swap(L: np.ndarray, order: np.ndarray, k: int) -> None:
    """Exchange rows k − 1 and k, and restore the triangle by a Givens rotation."""
    order[k - 1], order[k] = order[k], order[k - 1]
    a, left, right = np.uint64(order[k - 1]), np.uint64(k - 1), np.uint64(k)
    radius = math.sqrt(L[a, left] ** 2 + L[a, right] ** 2)
    c, s = L[a, left] / radius, L[a, right] / radius
    L[a, left], L[a, right] = radius, 0.0
    for i in range(right, np.uint64(len(L))):
        b = np.uint64(order[i])
        x, y = L[b, left], L[b, right]
        L[b, left], L[b, right] = c * x + s * y, c * y - s * x


@compiled
def _permute(matrix: np.ndarray, order: np.ndarray) -> None:
    original = matrix.copy()
    for i in range(len(order)):
        for j in range(matrix.shape[1]):
            matrix[i, j] = original[order[i], j]
