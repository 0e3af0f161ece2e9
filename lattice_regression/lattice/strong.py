"""BKZ and enumeration, for a basis that the engine has reduced.

fpylll's BKZ aborts or hangs on bases whose lengths are far apart. So it only sees the triangular factor of the rows
that matter, rounded to machine words, and its transform is applied to the exact basis.
"""

import math
from dataclasses import dataclass

import numpy as np

from lattice_regression.lattice import pruning
from lattice_regression.lattice.enumeration import Box, close_vectors
from lattice_regression.lattice.gradual import Reduction
from lattice_regression.lattice.isolation import LibraryFailure, call
from lattice_regression.lattice.threads import serial_blas
from lattice_regression.lattice.triangle import triangle

_WORD_BITS = 44
_WIDEST_SPREAD_BITS = 26
_WORKABLE_SPREAD_BITS = 36
_SMALL_DIMENSION = 16
_MOST_VECTORS = 2000
_SAFETY = 1.001


@dataclass(frozen=True)
class Harvest:
    coefficients: np.ndarray
    """One row for each vector found, over the rows of the basis."""
    vectors: np.ndarray
    """The same vectors, scaled, in doubles."""
    nodes: int = 0
    is_complete: bool = False
    """Every lattice vector in the ball and the box is here."""


def _relevant_rows(profile: np.ndarray, radius: float) -> int:
    """How many leading rows span all the vectors that are no longer than the radius."""
    return int(np.flatnonzero(profile <= math.log2(radius * _SAFETY)).max(initial=-1)) + 1


def is_first_row_alone(reduction: Reduction, radius: float) -> bool:
    """Whether every vector within the radius is a multiple of the first row."""
    # The lengths are far cheaper than the profile, and mostly settle it.
    return reduction.log_lengths()[1:].min() > math.log2(radius) and _relevant_rows(reduction.profile(), radius) <= 1


def improve(reduction: Reduction, block_size: int, tours: int, radius: float) -> None:
    """A few BKZ tours over the rows that vectors within the radius can use."""
    profile = reduction.profile()
    last = _relevant_rows(profile, radius)
    first = _dense_rows(profile[:last])
    if last - first < 3 or np.ptp(profile[first:last]) > _WIDEST_SPREAD_BITS:
        return
    L, exponents = reduction.triangle()
    words = _as_words(np.ldexp(L[first:last, first:last], (exponents[first:last] - exponents[first])[:, None]))
    transform = np.eye(reduction.dimension, dtype=int).astype(object)
    try:
        size = min(block_size, last - first)
        transform[first:last, first:last] = call("bkz_transform", words, size, tours, deadline=reduction.deadline)
    except LibraryFailure:
        return  # The basis is as good as before, and the next level tries again.
    reduction.basis = reduction.basis.transformed(transform)
    for _ in reduction.settle(deep=False):
        pass


class Ball:
    """The lattice vectors near a point, as a problem for enumeration. The scales must make 1 a modest distance."""

    def __init__(
        self, reduction: Reduction, centre: np.ndarray, squared_radius: float, rows: int | None = None
    ) -> None:
        """With `rows`, only the vectors that so many leading rows span."""
        self.deadline = reduction.deadline
        profile = reduction.profile()
        last = _relevant_rows(profile[:rows], float(np.linalg.norm(centre)) + math.sqrt(squared_radius))
        normalised, exponents = reduction.basis.floats(reduction.log_scales)
        self.rows = np.ldexp(normalised[:last], np.clip(exponents[:last], -500, 400)[:, None])
        with serial_blas(last):
            frame = triangle(np.vstack([self.rows, centre]))
        signs = np.where(frame.diagonal()[:last] < 0, -1, 1)
        L, centre = frame[:last, :last] * signs, frame[last, :last] * signs
        self.offset = float(frame[last, last] ** 2)
        """The part of the squared distance that no choice changes."""
        # Along a long last row only the nearest multiple can stay in the ball. Estimates would count it as a fraction.
        self.forced = np.zeros(last)
        while last and L[last - 1, last - 1] > 0:
            multiple = np.rint(centre[last - 1] / L[last - 1, last - 1])
            gap = abs(centre[last - 1] - multiple * L[last - 1, last - 1])
            if self.offset + (L[last - 1, last - 1] - gap) ** 2 <= squared_radius * _SAFETY:
                break
            last -= 1
            self.forced[last], self.offset, centre = multiple, self.offset + gap**2, centre - multiple * L[last]
        self.L, self.centre = L[:last, :last], centre[:last]
        self.squared_radius = squared_radius * _SAFETY - self.offset
        self.first = _dense_rows(profile[:last])
        self.profile = profile[self.first : last]

    @property
    def is_trivial(self) -> bool:
        """There is nothing to choose: the ball misses the span, or rounding finds the nearest point."""
        return self.squared_radius <= 0 or not len(self.profile)

    def can_list(self, nodes: float) -> bool:
        """Whether the Gaussian heuristic expects a complete enumeration to take no more nodes than these."""
        if self.squared_radius <= 0 or not len(self.L):
            return True
        if self.first or np.ptp(self.profile) > _WORKABLE_SPREAD_BITS:
            return False
        levels = pruning.log_unpruned_nodes(self.profile, self.squared_radius)
        return max(levels.max() + 3, levels[-1] + 4) < math.log2(nodes)

    def bounds(self, nodes: float, squared_radius: float) -> np.ndarray:
        """Pruning for about so many nodes, within a smaller ball."""
        free = min(self.squared_radius, max(squared_radius - self.offset, self.squared_radius / 8))
        # Among very short rows the search finds enough at once, and its radius shrinks; they cost nothing.
        return pruning.affordable_bounds(np.maximum(self.profile, 0), free, nodes, nodes / 20)

    def search(self, low: np.ndarray, high: np.ndarray, nodes: float, bounds: np.ndarray | None = None) -> Harvest:
        """The closest vectors whose leading coordinates lie between low and high. Without bounds, unpruned."""
        last = len(self.L)
        # Rows too short for doubles to place are left out; they move a vector by next to nothing.
        lost = int(np.flatnonzero(self.L.diagonal()[: self.first] < 2.0**-30).max(initial=-1)) + 1
        found, work, is_whole = np.zeros((int(self.squared_radius > 0), last - lost)), 0, True
        if self.squared_radius > 0 and lost < last:
            radii = np.full(len(self.profile), self.squared_radius) if bounds is None else bounds[::-1]
            limits = np.concatenate([np.full(self.first - lost, -1.0), radii])
            shift = self.forced @ self.rows[:, : len(low)]
            box = Box(self.rows[lost:last, : len(low)], low - shift, high - shift)
            found, work, is_whole = close_vectors(
                self.L[lost:, lost:], self.centre[lost:], limits, box, _MOST_VECTORS, nodes, self.deadline
            )
        coefficients = np.pad(found, ((0, 0), (lost, len(self.rows) - last))) + self.forced
        is_complete = self.squared_radius <= 0 or (is_whole and bounds is None and not self.first)
        return Harvest(coefficients, coefficients @ self.rows, work, is_complete)


def _dense_rows(profile: np.ndarray) -> int:
    """Leading rows so short that their multiples would swamp a search."""
    is_long = profile > (-12 if len(profile) <= _SMALL_DIMENSION else -2)
    return int(np.argmax(is_long)) if is_long.any() else len(profile)


def _as_words(L: np.ndarray) -> list[list[int]]:
    return np.rint(np.ldexp(L, _WORD_BITS - math.frexp(np.abs(L).max())[1])).astype(np.int64).tolist()
