"""Whether a candidate fits the data. Every comparison is exact; floats only set the tolerances."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import scipy

from lattice_regression.exact.arrays import log2_hypot, log2_norm
from lattice_regression.exact.numbers import ceil_sqrt, exp2
from lattice_regression.model.least_squares import Weights, projected_squared_norm, refit_real_columns
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import log_finest, log_projected_noise, squared_noise_radius, stated_region
from lattice_regression.model.residual import Residual, residual_of
from lattice_regression.risk import RISK


@dataclass(frozen=True)
class NoiseShape:
    """A guess at how unknown noise compares across rows, and a candidate's residual on that scale."""

    log_units: np.ndarray
    total: Fraction
    """The weighted sum of squares."""
    projected: Fraction
    """Its part in the column space of X."""


@dataclass(frozen=True)
class Fit:
    candidate: Candidate
    """With its real columns refitted."""
    residual: Residual
    shapes: tuple[NoiseShape, ...]
    """Without stated noise, the shapes under which it fits."""


def fits(problem: Problem, candidate: Candidate) -> bool:
    return check_fit(problem, candidate) is not None


def check_fit(problem: Problem, candidate: Candidate) -> Fit | None:
    """None unless the candidate obeys the prior and leaves a residual that rounding and noise explain."""
    candidate, residual = with_residual(problem, candidate)
    return None if residual is None else fit_of(problem, candidate, residual)


def with_residual(problem: Problem, candidate: Candidate) -> tuple[Candidate, Residual | None]:
    """The candidate with its real columns refitted, and what it leaves; None if it is not allowed."""
    residual = residual_of(problem, candidate) if problem.prior.allows(candidate) else None
    if residual is None or not problem.prior.real_columns:
        return candidate, residual
    return _refitted(problem, candidate, residual)


def fit_of(problem: Problem, candidate: Candidate, residual: Residual) -> Fit | None:
    if problem.noise.is_stated:
        return Fit(candidate, residual, ()) if _within_stated_noise(problem, residual) else None
    shapes = plausible_shapes(problem, residual)
    return Fit(candidate, residual, shapes) if shapes else None


def is_tall(problem: Problem) -> bool:
    """Whether there are rows to spare, which show the noise whatever β is."""
    return problem.n > problem.p and not problem.prior.is_complex


def noise_shapes(problem: Problem, log_allowances: np.ndarray) -> list[np.ndarray]:
    """log₂ of row units in which unknown noise may be even: the same everywhere, as the rounding, or as the row."""
    shapes = [np.zeros(problem.n)]
    for logs in (log_allowances, log2_norm(problem.design.log_sizes, axis=1)):
        if np.isfinite(logs).any():
            shape = np.where(np.isfinite(logs), logs, logs[np.isfinite(logs)].min())
            if all(np.std(shape - other) > 1 for other in shapes):
                shapes.append(shape - shape.max())
    return shapes


def plausible_shapes(problem: Problem, residual: Residual) -> tuple[NoiseShape, ...]:
    """The shapes of unknown noise under which the residual is about as small as least squares could make it."""
    shapes = []
    rounding = residual.log_allowances
    if np.median(residual.log_sizes) > rounding.max():  # Far above the rounding, whose shape then means nothing.
        rounding = np.full(problem.n, -np.inf)
    for log_units in noise_shapes(problem, rounding):
        weights = Weights.for_units(log_units)
        total = projected = weights.squared_norm(residual.values, residual.denominator)
        if is_tall(problem) and total:
            projected = projected_squared_norm(problem, residual, weights)
            spare = problem.n - problem.p
            f_test = Fraction(scipy.special.fdtri(problem.p, spare, 1 - RISK) * problem.p / spare) * (total - projected)
            if not _within_sum(projected, f_test, weights.squared_norm(residual.allowances, residual.denominator)):
                continue
        shapes.append(NoiseShape(log_units, total, projected))
    return tuple(shapes)


def _within_stated_noise(problem: Problem, residual: Residual) -> bool:
    noise = problem.residual_noise
    if problem.prior.real_columns:
        # Least squares minimises a norm, not each row, so the rows can only be held to the enclosing ellipsoid.
        if _refit_weights(problem, residual).squared_norm(residual.values, residual.denominator) > 1:
            return False
    else:
        excess = np.maximum(abs(residual.values) - residual.allowances, 0)
        if noise.bound is not None and excess.max() > noise.bound * residual.denominator:
            return False
        radius = Fraction(squared_noise_radius(problem.n))
        if noise.sigma is not None and excess @ excess > radius * (noise.sigma * residual.denominator) ** 2:
            return False
    if not (noise.sigma and is_tall(problem)):
        return True
    even = Weights.for_units(np.zeros(problem.n))
    rounding = even.squared_norm(residual.allowances, residual.denominator)
    return _within_sum(
        projected_squared_norm(problem, residual, even), exp2(2 * log_projected_noise(problem)), rounding
    )


def _within_sum(squared: Fraction, first: Fraction, second: Fraction) -> bool:
    """√squared ≤ √first + √second."""
    product = first * second
    return squared <= first + second + 2 * Fraction(
        ceil_sqrt(product.numerator * product.denominator), product.denominator
    )


def _refit_weights(problem: Problem, residual: Residual) -> Weights:
    if problem.noise.is_stated:
        return Weights.for_units(
            np.maximum(stated_region(problem, residual.log_allowances).log_axes, log_finest(problem))
        )
    rounding = np.maximum(residual.log_allowances, log_finest(problem))
    return Weights.for_units(log2_hypot(rounding, float(np.median(residual.log_sizes))))


def _refitted(problem: Problem, candidate: Candidate, residual: Residual) -> tuple[Candidate, Residual | None]:
    # The weights depend on the rounding and the noise, which a first, unweighted fit brings out.
    first = refit_real_columns(problem, candidate, residual, Weights.for_units(np.zeros(problem.n)))
    left = residual_of(problem, first)
    if left is None or left.is_zero:
        return first, left
    second = refit_real_columns(problem, first, left, _refit_weights(problem, left))
    return second, residual_of(problem, second)
