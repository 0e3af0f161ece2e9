"""Schnorr-Euchner enumeration of the lattice vectors near a point.

fpylll's enumeration has no limit on its nodes, and on structured lattices any estimate of them can be off by many
orders of magnitude. This one counts its work, pauses for the clock, and discards vectors outside a box as it goes.
"""

from dataclasses import dataclass

import numpy as np

from lattice_regression.deadline import Deadline
from lattice_regression.lattice.compiled import compiled

_WORK_PER_CALL = 4_000_000
_LEAF_WORK = 8


@dataclass(frozen=True)
class Box:
    """A vector with coefficients x is wanted if low ≤ x·rows ≤ high."""

    rows: np.ndarray
    low: np.ndarray
    high: np.ndarray


def close_vectors(
    L: np.ndarray, centre: np.ndarray, bounds: np.ndarray, box: Box, most: int, work: float, deadline: Deadline
) -> tuple[np.ndarray, int, bool]:
    """The coefficients of the closest `most` vectors in the box, the work done, and whether none was left out.

    The rows of the lower-triangular L span the lattice, in the frame of `centre`. bounds[k] limits the squared
    distance in the coordinates from k on; it is −1 for leading rows along which only the nearest point is wanted.
    """
    d = len(L)
    lengths = L.diagonal()
    mu = np.ascontiguousarray((L / lengths).T)
    sums = np.repeat((centre / lengths)[:, None], d + 1, axis=1)
    x, step, distances, stale = np.zeros(d), np.ones(d), np.zeros(d + 1), np.full(d, d - 1)
    x[-1] = np.rint(sums[-1, -1])
    step[-1] = 1 if sums[-1, -1] >= x[-1] else -1
    found, limits = np.empty((2 * most, d + 1)), np.array(bounds, dtype=float)
    first = int((limits < 0).sum())
    limits[:first] = np.inf
    columns = np.ascontiguousarray(box.rows.T)
    k, count, done, is_whole = d - 1, 0, 0, not first
    while k < d and done < work:
        deadline.check()
        allowance = int(min(_WORK_PER_CALL, work - done)) + 1
        k, count, used = _walk(
            mu,
            lengths**2,
            limits,
            first,
            sums,
            x,
            step,
            distances,
            stale,
            columns,
            box.low,
            box.high,
            found,
            k,
            count,
            allowance,
        )
        done += used
        if count == len(found):
            found[:most] = found[np.argsort(found[:, -1], kind="stable")[:most]]
            # Just inside the farthest that is kept, or ties could fill the buffer for ever.
            limits[first:] = np.minimum(limits[first:], found[most - 1, -1] * (1 - 1e-9))
            count, is_whole = most, False
    return found[:count, :-1], done, is_whole and k == d


@compiled
def _walk(
    mu: np.ndarray,
    squared_lengths: np.ndarray,
    limits: np.ndarray,
    first: int,
    sums: np.ndarray,
    x: np.ndarray,
    step: np.ndarray,
    distances: np.ndarray,
    stale: np.ndarray,
    columns: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
    found: np.ndarray,
    level: int,
    count: int,
    allowance: int,
) -> tuple[int, int, int]:
    """Go on from `level` until the tree, the allowance or the room in `found` ends.

    sums[k, j] is the centre of level k given the coefficients from j on, and is up to date beyond stale[k].
    """
    one = np.uint64(1)
    d, k, used = np.uint64(len(x)), np.uint64(level), 0
    while used < allowance and count < len(found):
        used += 1
        distance = distances[k + one] + (x[k] - sums[k, k + one]) ** 2 * squared_lengths[k]
        if distance <= limits[k] and k > 0:
            distances[k] = distance
            k -= one
            top = max(stale[k], np.int64(k + one))
            for j in range(top, np.int64(k), -1):
                i = np.uint64(j)
                sums[k, i] = sums[k, i + one] - x[i] * mu[k, i]
            if k > 0:
                stale[k - one] = max(stale[k - one], top)
            stale[k] = 0
            x[k] = np.rint(sums[k, k + one])
            step[k] = 1.0 if sums[k, k + one] >= x[k] else -1.0
            continue
        if distance <= limits[k]:
            used += _LEAF_WORK
            if _is_in_box(x, columns, low, high):
                for j in range(len(x)):
                    found[count, j] = x[j]
                found[count, d] = distance
                count += 1
            k = np.uint64(first)
        else:
            k += one
        if k >= d:
            return len(x), count, used
        x[k] += step[k]
        step[k] = -step[k] - np.copysign(1.0, step[k])
    return int(np.int64(k)), count, used


@compiled
def _is_in_box(x: np.ndarray, columns: np.ndarray, low: np.ndarray, high: np.ndarray) -> bool:
    for j in range(len(low)):
        total = 0.0
        for i in range(np.uint64(len(x))):
            total += x[i] * columns[j, i]
        if not low[j] <= total <= high[j]:
            return False
    return True
