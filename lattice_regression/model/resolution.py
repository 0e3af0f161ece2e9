"""How finely y speaks of Xβ, when its digits may be exact or rounded."""

import math
from fractions import Fraction

import numpy as np

from lattice_regression.exact.arrays import integers, log2_abs, log2_norm
from lattice_regression.exact.numbers import log2
from lattice_regression.model.fit import Fit
from lattice_regression.model.prior import log_spreads, rational_value
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import LOG_SD_WITHIN_A_CELL, log_cells
from lattice_regression.model.residual import log_y_errors
from lattice_regression.risk import LOG2_RISK

_TIE = 1e-9
"""In log₂. Exactly half a unit may round either way."""


def log_resolution(problem: Problem, fit: Fit) -> np.ndarray:
    """log₂ of the typical rounding that y is known to have. A residual below it is luck, and says nothing more.

    Digits of y that may be exact are so as far as the terms X_ij·β_j have finer digits that cancel. Terms without
    any, such as zeros, would match a rounded y just as exactly.
    """
    y, logs = problem.y, log_y_errors(problem) + LOG_SD_WITHIN_A_CELL
    used, Q = problem.nonzero_columns(fit.candidate), problem.prior.denominator_of(fit.candidate)
    if y.is_integer and not problem.link and (used or _may_round_to_zeros(problem, Q)):
        # Unknown noise may be a rounding to whole numbers, or to thousands.
        units = integers(math.gcd(value // y.denominator or 1, 10**20) for value in y.numerators)
        logs = log2_abs(units) - 1 + LOG_SD_WITHIN_A_CELL
    elif not y.may_be_exact or problem.link:
        return logs
    cells = log_cells(problem, Q) + LOG_SD_WITHIN_A_CELL
    rows = np.flatnonzero(logs + _TIE > np.maximum(fit.residual.log_sizes, cells))
    factors = {j: rational_value(fit.candidate[j]) or Fraction(1) for j in used}
    steps = problem.design.log_term_grids(rows, factors) + LOG_SD_WITHIN_A_CELL
    resolution = np.full(problem.n, -np.inf)
    resolution[rows] = np.where(steps > cells[rows] + 0.5, np.minimum(logs[rows], steps), -np.inf)
    return resolution


def log_unseen_rounding(problem: Problem, fit: Fit) -> np.ndarray:
    """log₂ of how far each row of Xβ could move and still round to y, if the residual shows no sign of that rounding.

    A rounding that leaves no residual is not random, so no number of rows averages it out.
    """
    resolution = log_resolution(problem, fit)
    is_unseen = log2_norm(fit.residual.log_sizes) < log2_norm(resolution)
    return resolution - LOG_SD_WITHIN_A_CELL + _TIE if is_unseen else np.full(problem.n, -np.inf)


def _may_round_to_zeros(problem: Problem, Q: int) -> bool:
    """Whether X is so small that another β than zero could well leave every entry of Xβ within a half."""
    prior, sizes = problem.prior, problem.design.log_sizes
    if (sizes[:, prior.discrete_columns].max(axis=0) - log2(Q) < -1 + _TIE).any():
        return True
    signals = np.sort(log2_norm(sizes + log_spreads(prior, Q), axis=1))[-len(prior.discrete_columns) :]
    return bool(np.maximum(signals, 0).sum() < -LOG2_RISK)
