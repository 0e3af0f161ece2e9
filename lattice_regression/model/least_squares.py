"""Weighted least squares in exact arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpz_mat

from lattice_regression.exact.arrays import integers, log2_norm, powers_of_two, to_flint
from lattice_regression.exact.numbers import exp2
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.model.residual import Residual

_STEPS_PER_BIT = 8
_WEIGHT_BITS = 12


@dataclass(frozen=True)
class Weights:
    """Row i is measured in the unit `scale`/integers[i]."""

    integers: np.ndarray
    scale: Fraction

    @classmethod
    def for_units(cls, log_units: np.ndarray) -> "Weights":
        """Weights for units of 2^log_units, or up to a tenth more."""
        top = float(log_units.max())
        ratios = np.floor((top - log_units) * _STEPS_PER_BIT) / _STEPS_PER_BIT
        if not ratios.any():
            return cls(np.ones(len(ratios), dtype=object), exp2(top))
        return cls(powers_of_two(ratios + _WEIGHT_BITS) - 1, exp2(top + _WEIGHT_BITS))

    def squared_norm(self, values: np.ndarray, denominator: int) -> Fraction:
        weighted = self.integers * values
        return weighted @ weighted / (self.scale * denominator) ** 2


def projected_squared_norm(problem: Problem, residual: Residual, weights: Weights) -> Fraction:
    """The part of the weighted sum of squares that a free, real β could remove."""
    correlations = (weights.integers**2 * residual.values) @ problem.design.numerators
    step = _solve(to_flint(problem.design.gram(weights.integers)), correlations)
    return correlations @ integers(step) / (weights.scale * residual.denominator) ** 2


def refit_real_columns(problem: Problem, candidate: Candidate, residual: Residual, weights: Weights) -> Candidate:
    """The candidate with its real coefficients moved to where the weighted residual is least."""
    columns = sorted(problem.prior.real_columns)
    block = problem.design.numerators[:, columns] * weights.integers[:, None]
    step = _solve(to_flint(block.T @ block), (weights.integers * residual.values) @ block)
    entries: list[Any] = list(candidate)
    for j, change in zip(columns, step, strict=True):
        entries[j] += change * problem.X[j].denominator / residual.denominator
    return tuple(entries)


def has_dependent_real_columns(problem: Problem) -> bool:
    """Whether some combination of them is zero, exactly or to within a rounding that they are known to have."""
    columns, design = sorted(problem.prior.real_columns), problem.design
    if not columns:
        return False
    if to_flint(design.numerators[:, columns]).rank() < len(columns):
        return True
    log_norms = log2_norm(design.log_sizes[:, columns], axis=0)
    is_rounded = [not problem.X[j].may_be_exact for j in columns]
    log_rounding = log2_norm((design.log_errors[:, columns] - log_norms)[:, is_rounded])
    units = design.signs[:, columns] * np.exp2(design.log_sizes[:, columns] - log_norms)
    # A column that was computed from others is off by several roundings, and doubles see no finer than 2⁻⁴⁶ here.
    return bool(np.isfinite(log_rounding) and np.linalg.svdvals(units)[-1] < 2 ** max(log_rounding + 2, -46))


def _solve(gram: fmpz_mat, right: Sequence[int] | np.ndarray) -> list[Fraction]:
    """A solution of the normal equations, with zeros for the columns that depend on earlier ones."""
    size = len(right)
    try:
        solution = gram.solve(fmpz_mat(size, 1, list(right)))
        return [Fraction(int(entry.p), int(entry.q)) for entry in solution.entries()]
    except ZeroDivisionError:
        echelon, denominator, rank = fmpz_mat(
            [[*row, value] for row, value in zip(gram.tolist(), right, strict=True)]
        ).rref()
    step = [Fraction(0)] * size
    for row in echelon.tolist()[:rank]:
        step[next(j for j, entry in enumerate(row) if entry)] = Fraction(int(row[-1]), int(denominator))
    return step
