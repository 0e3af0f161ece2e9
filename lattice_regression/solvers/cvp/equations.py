"""The measurements as integer equations, with the sizes that their residuals may have."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from lattice_regression.exact.arrays import integers, log2_hypot, log2_norm
from lattice_regression.exact.numbers import log2
from lattice_regression.model.fit import noise_shapes
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import (
    LOG_SD_WITHIN_A_CELL,
    Region,
    log_cells,
    log_finest,
    stated_region,
    stays_on_grid,
)
from lattice_regression.model.residual import (
    log_arithmetic_error,
    log_largest_entries,
    log_worst_rounding,
    log_y_errors,
)

_LOG_SD_WITHIN_ONE = LOG_SD_WITHIN_A_CELL + 1


@dataclass(frozen=True)
class Scales:
    """Sizes of each row's residual, all as log₂."""

    shape: np.ndarray
    """The rows are revealed in step, as if the noise were proportional to this."""
    floors: tuple[np.ndarray, ...]
    """The typical residual under each belief about the rounding, from the coarsest to the finest."""
    finest: np.ndarray
    """As good as zero."""
    region: Region | None
    """What the stated noise allows."""

    def mapped(self, function: Callable[[np.ndarray], np.ndarray]) -> "Scales":
        region = self.region and replace(self.region, log_axes=function(self.region.log_axes))
        return Scales(function(self.shape), tuple(map(function, self.floors)), function(self.finest), region)


@dataclass(frozen=True)
class Equations:
    """A·β ≈ b, where a residual of 1 stands for 2^log_unit."""

    A: np.ndarray
    b: np.ndarray
    log_unit: float
    scales: Scales
    log_row_units: np.ndarray | None = None
    """If these equations are a rotation of the rows, the unit in which each of those was measured."""


def scale_tracks(problem: Problem) -> list[Scales]:
    """One way to reveal the rows if the noise is stated; otherwise one for each shape that it may have."""
    Q = problem.prior.denominator or 1
    worst = log_worst_rounding(problem)
    # Exact rows weigh enough for reduction to satisfy them, and no more.
    finest = (log_cells(problem, Q) if stays_on_grid(problem) else log_finest(problem)) - 5 - problem.p / 24
    base = log2_hypot(finest, log2(problem.residual_noise.level))
    floors = [log2_hypot(base, rounding) for rounding in _typical_roundings(problem, worst)]
    if problem.noise.is_stated:
        floors.insert(0, log2_hypot(floors[0], worst - 1.5))  # Cutting, unlike rounding, errs to one side.
    floors = [floor for k, floor in enumerate(floors) if k == len(floors) - 1 or (floor - floors[k + 1]).mean() > 0.4]
    if not problem.noise.is_stated:
        return [Scales(shape, tuple(floors), finest, None) for shape in noise_shapes(problem, worst)]
    region = stated_region(problem, worst)
    region = replace(region, log_axes=np.maximum(region.log_axes, finest))
    sizes = log2_hypot(log2_norm(problem.design.log_sizes, axis=1), floors[0])
    return [Scales(sizes, tuple(floors), finest, region)]


def plain_equations(problem: Problem, scales: Scales) -> Equations:
    design, y = problem.design, problem.y
    common = math.lcm(*design.denominators, y.denominator)
    A = design.numerators * (common // design.denominators)
    return Equations(A, integers(y.numerators) * (common // y.denominator), -log2(common), scales)


def _typical_roundings(problem: Problem, worst: np.ndarray) -> list[np.ndarray]:
    """With all columns rounded; then, if the digits may be exact, with X exact, and with y exact too."""
    design = problem.design
    log_beta = log_largest_entries(problem) + _LOG_SD_WITHIN_ONE
    is_irrational = problem.prior.is_irrational
    # The allowance for sums in floating point is a far tail; their typical error is a small part of it.
    arithmetic = log_arithmetic_error(problem, log_beta, is_irrational) - 3 - math.log2(problem.p) / 2
    terms = design.log_errors + log_beta + _LOG_SD_WITHIN_ONE
    from_y = log2_hypot(log_y_errors(problem) + _LOG_SD_WITHIN_ONE, arithmetic)
    roundings = [np.minimum(log2_hypot(from_y, log2_norm(terms, axis=1)), worst)]
    if problem.may_be_exact:
        from_X = log2_norm(terms[:, [not column.may_be_exact for column in problem.X]], axis=1)
        roundings.append(log2_hypot(from_y, from_X))
        if problem.y.may_be_exact and not (is_irrational or problem.link or problem.noise.level):
            roundings.append(from_X)
    return roundings
