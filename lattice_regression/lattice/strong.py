"""BKZ and enumeration on fpylll, for a basis that the engine has reduced.

fpylll aborts or hangs on bases whose lengths are far apart. So it only sees the triangular factor of the rows that
matter, rounded to machine words, and its transform is applied to the exact basis.
"""

import math
from dataclasses import dataclass

import numpy as np

from lattice_regression.lattice import pruning
from lattice_regression.lattice.gradual import Reduction
from lattice_regression.lattice.isolation import LibraryFailure, call
from lattice_regression.lattice.threads import serial_blas
from lattice_regression.lattice.triangle import triangle

_WORD_BITS = 44
_WIDEST_SPREAD_BITS = 26
_MOST_ENUMERATED = 250
_SMALL_DIMENSION = 16
_SAFETY = 1.001


@dataclass(frozen=True)
class Harvest:
    coefficients: np.ndarray
    """One row for each vector found, over the rows of the basis."""
    vectors: np.ndarray
    """The same vectors, scaled, in doubles."""
    nodes: int = 0
    is_complete: bool = False
    """Every lattice vector in the ball is here."""


def relevant_rows(profile: np.ndarray, radius: float) -> int:
    """How many leading rows span all the vectors that are no longer than the radius."""
    return int(np.flatnonzero(profile <= math.log2(radius * _SAFETY)).max(initial=-1)) + 1


def improve(reduction: Reduction, block_size: int, tours: int, radius: float) -> None:
    """A few BKZ tours over the rows that vectors within the radius can use."""
    profile = reduction.profile()
    last = relevant_rows(profile, radius)
    first = _dense_rows(profile[:last])
    if last - first < 3 or np.ptp(profile[first:last]) > _WIDEST_SPREAD_BITS:
        return
    L, exponents = reduction.triangle()
    words, _ = _as_words(np.ldexp(L[first:last, first:last], (exponents[first:last] - exponents[first])[:, None]))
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
        last = relevant_rows(profile[:rows], float(np.linalg.norm(centre)) + math.sqrt(squared_radius))
        normalised, exponents = reduction.basis.floats(reduction.log_scales)
        self.rows = np.ldexp(normalised[:last], np.clip(exponents[:last], -500, 400)[:, None])
        with serial_blas(last):
            frame = triangle(np.vstack([self.rows, centre]))
        signs = np.where(frame.diagonal()[:last] < 0, -1, 1)
        self.L, self.centre = frame[:last, :last] * signs, frame[last, :last] * signs
        self.offset = float(frame[last, last] ** 2)
        """The squared distance from the point to the span of the rows."""
        self.squared_radius = squared_radius * _SAFETY - self.offset
        self.first = _dense_rows(profile[:last])
        self.profile = profile[self.first : last]

    @property
    def is_workable(self) -> bool:
        return len(self.profile) <= _MOST_ENUMERATED and (
            not len(self.profile) or np.ptp(self.profile) <= _WIDEST_SPREAD_BITS
        )

    def can_list(self, nodes: float, solutions: int) -> bool:
        """Whether a complete enumeration is likely to stay within these."""
        if self.squared_radius <= 0 or not len(self.L):
            return True
        if self.first or not self.is_workable:
            return False
        levels = pruning.log_unpruned_nodes(self.profile, self.squared_radius)
        return levels.max() + 2 < math.log2(nodes) and levels[-1] + 1 < math.log2(solutions)

    def bounds(self, nodes: float, solutions: int) -> np.ndarray:
        # Among very short rows the search finds enough at once, and its radius shrinks; they cost nothing.
        return pruning.affordable_bounds(np.maximum(self.profile, 0), self.squared_radius, nodes, solutions / 2)

    def search(self, solutions: int, bounds: np.ndarray | None = None) -> Harvest:
        """The closest vectors within the bounds; without bounds, unpruned."""
        last, first = len(self.L), self.first
        coefficients, nodes = np.zeros((int(self.squared_radius > 0), last)), 0
        if self.squared_radius > 0 and last > first:
            words, scale = _as_words(self.L[first:, first:])
            radii = np.full(last - first, self.squared_radius) if bounds is None else bounds[::-1]
            target = (self.centre / self.L.diagonal())[first:].tolist()
            try:
                found, nodes = call(
                    "close_vectors", words, target, (radii * scale**2).tolist(), solutions, deadline=self.deadline
                )
            except LibraryFailure:
                return Harvest(coefficients[:0], self.rows[:0])
            coefficients = np.pad(np.array(found).reshape(-1, last - first), ((0, 0), (first, 0)))
        for k in reversed(range(first)):  # Babai's rounding along the dense rows.
            if self.L[k, k] > 2.0**-30:
                coefficients[:, k] = np.rint((self.centre[k] - coefficients @ self.L[:, k]) / self.L[k, k])
        is_complete = bounds is None and len(coefficients) < solutions and (not first or self.squared_radius <= 0)
        return Harvest(coefficients, coefficients @ self.rows, nodes, is_complete)


def _dense_rows(profile: np.ndarray) -> int:
    """Leading rows so short that their multiples would swamp a search."""
    is_long = profile > (-12 if len(profile) <= _SMALL_DIMENSION else -2)
    return int(np.argmax(is_long)) if is_long.any() else len(profile)


def _as_words(L: np.ndarray) -> tuple[list[list[int]], float]:
    scale = 2.0 ** (_WORD_BITS - math.frexp(np.abs(L).max())[1])
    return np.rint(L * scale).astype(np.int64).tolist(), scale
