"""LLL on the triangular factor of a basis, in doubles.

The rows of the lower-triangular L are the basis vectors in an orthonormal frame. The same row operations build the
transform U, which only ever changes by exact, unimodular steps, whatever L holds.

Row i of the working array is U[i] and then L[i], each padded to whole vector registers, so that one loop without a
remainder does a row operation. Unsigned indices spare Numba the test for negative ones, which would not vectorise.
"""

import math

import numpy as np

from lattice_regression.lattice.compiled import compiled

LARGEST_MULTIPLIER = 2.0**36
"""A row that needs more of another is left alone: doubles cannot tell that multiple to the last unit."""
NEGLIGIBLE = 2.0**-10
"""A row this much shorter than another is not worth subtracting from it, unless it accounts for most of its length."""
_LARGEST_ENTRY = 2.0**46
_LANES = 16


@compiled
def reduce_triangle(
    L: np.ndarray, delta: float, depth: int, max_swaps: int, tolerated: float
) -> tuple[np.ndarray, int]:
    """Reduce L in place, and return the transform and the number of swaps.

    With a `depth` above 1, a row may jump that many places to where it is the shorter one (a deep insertion).
    With no swaps allowed, this is size reduction alone. A row keeps its part along a negligible one if that is less
    than `tolerated` times the longest Gram-Schmidt length up to it.
    """
    d = len(L)
    width = (d + _LANES - 1) // _LANES * _LANES
    work = np.zeros((d, 2 * width))
    for i in range(d):
        work[i, i] = 1.0
        for j in range(i + 1):
            work[i, width + j] = L[i, j]
    bounds = np.ones(d)  # On the entries of each row of U.
    lengths = np.diag(L).copy()
    order = np.arange(d)  # Swapping indices is cheaper than swapping rows.
    starts = _stretch_starts(lengths)
    swaps, k = 0, 1
    while k < d:
        _size_reduce(work, lengths, bounds, order, k, starts[k], 0.0)
        place, squared = k, lengths[k] ** 2
        for j in range(k - 1, starts[k] - 1, -1):
            if place - j > depth or swaps >= max_swaps:
                break
            squared += work[order[k], width + j] ** 2
            if squared < delta * lengths[j] ** 2:
                place = j
        for j in range(k, place, -1):
            _swap(work, lengths, order, j)
        swaps += k - place
        k = place + 1
    longest = 0.0
    for k in range(1, d):
        longest = max(longest, abs(lengths[k]))
        if starts[k]:
            _size_reduce(work, lengths, bounds, order, k, 0, tolerated * longest)
    U = np.empty((d, d))
    for i in range(d):
        for j in range(d):
            U[i, j], L[i, j] = work[order[i], j], work[order[i], width + j]
    return U, swaps


@compiled
def _stretch_starts(lengths: np.ndarray) -> np.ndarray:
    """For each row, the first of its stretch. A stretch ends where all later rows are clearly longer than all before.

    No swap crosses such a gap, so reducing across it can wait for the end. On the way it would only swell U.
    """
    least_after = np.abs(lengths)
    for k in range(len(lengths) - 2, -1, -1):
        least_after[k] = min(least_after[k], least_after[k + 1])
    starts, most_before = np.zeros(len(lengths), dtype=np.int64), 0.0
    for k in range(1, len(lengths)):
        most_before = max(most_before, abs(lengths[k - 1]))
        starts[k] = k if least_after[k] > 2 * most_before else starts[k - 1]
    return starts


@compiled
def _size_reduce(
    work: np.ndarray, lengths: np.ndarray, bounds: np.ndarray, order: np.ndarray, k: int, start: int, tolerated: float
) -> None:
    a, width, own = np.uint64(order[k]), work.shape[1] // 2, abs(lengths[k])
    for j in range(k - 1, start - 1, -1):
        entry, length = work[a, np.uint64(width + j)], lengths[np.uint64(j)]
        if not abs(entry) > 0.501 * abs(length):
            continue
        b, mu = np.uint64(order[j]), np.rint(entry / length)
        if not abs(mu) < LARGEST_MULTIPLIER or (abs(length) < NEGLIGIBLE * own and abs(entry) < tolerated):
            continue
        if bounds[a] + abs(mu) * bounds[b] > _LARGEST_ENTRY:
            bounds[a], bounds[b] = _largest(work, a), _largest(work, b)
            if bounds[a] + abs(mu) * bounds[b] > _LARGEST_ENTRY:
                continue
        bounds[a] += abs(mu) * bounds[b]
        target, source = work[a], work[b]
        for i in range(np.uint64(width + (j + _LANES & -_LANES))):
            target[i] -= mu * source[i]


@compiled
def _largest(work: np.ndarray, row: int) -> float:
    largest = 0
    for i in range(np.uint64(work.shape[1] // 2)):
        largest = max(largest, int(abs(work[row, i])))
    return float(largest)


@compiled
def _swap(work: np.ndarray, lengths: np.ndarray, order: np.ndarray, k: int) -> None:
    """Exchange rows k − 1 and k, and restore the triangle by a Givens rotation."""
    order[k - 1], order[k] = order[k], order[k - 1]
    a, left = np.uint64(order[k - 1]), np.uint64(work.shape[1] // 2 + k - 1)
    right = left + np.uint64(1)
    radius = math.sqrt(work[a, left] ** 2 + work[a, right] ** 2)
    c, s = work[a, left] / radius, work[a, right] / radius
    work[a, left], work[a, right] = radius, 0.0
    for i in range(np.uint64(k), np.uint64(len(work))):
        b = np.uint64(order[i])
        x, y = work[b, left], work[b, right]
        work[b, left], work[b, right] = c * x + s * y, c * y - s * x
    lengths[k - 1], lengths[k] = radius, work[order[k], right]
