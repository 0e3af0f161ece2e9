"""Weighs a candidate: how easily chance could have produced its fit, and which other vectors rival it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lattice_regression.exact.arrays import log2_hypot, log2_norm
from lattice_regression.exact.numbers import log2
from lattice_regression.model import reasons
from lattice_regression.model.chance import chance_at_own_residual, chance_at_stated_noise, chance_of_denominator
from lattice_regression.model.dependence import follows_a_column
from lattice_regression.model.fit import Fit, NoiseShape, check_fit, fit_of, plausible_shapes, with_residual
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import log_cells
from lattice_regression.model.resolution import log_resolution, log_unseen_rounding
from lattice_regression.model.symmetry import equivalent
from lattice_regression.risk import LOG2_RISK

_LOG_GAUSSIAN_WIDTH = math.log2(2 * math.pi * math.e) / 2


@dataclass(frozen=True)
class Evidence:
    """A fit, and how easily chance could have produced it."""

    fit: Fit
    log2_chance_fits: float
    shape: NoiseShape | None = None
    """If the count is of vectors that fit as well as this one, not within the stated noise: the noise it assumes."""
    doubt: str = ""
    """Why the residual may not be noise, so that the count means little."""
    reading: Problem | None = None
    """If the count is of the fits to a stricter reading of the data: that problem. A rival has to fit it too."""

    @property
    def is_beyond_chance(self) -> bool:
        return self.log2_chance_fits < LOG2_RISK and not self.doubt


def weigh(problem: Problem, candidate: Candidate) -> Evidence | None:
    """None if the candidate does not fit."""
    if len(candidate) != problem.p:
        return None
    key = "evidence", *(candidate[j] for j in problem.prior.discrete_columns)
    if key not in problem.memo:
        problem.memo[key] = _weigh(problem, candidate)
    return problem.memo[key]


def _weigh(problem: Problem, candidate: Candidate) -> Evidence | None:
    fit = check_fit(problem, candidate)
    if fit is None:
        return None
    if not problem.noise.is_stated:
        return _at_own_residual(problem, fit, fit.shapes)
    Q = problem.prior.denominator_of(fit.candidate)
    stated = Evidence(fit, _over_denominators(problem, fit, chance_at_stated_noise(problem, fit.residual, Q)))
    # A sharper reading sets aside the rivals of the plain one, so it has to be better by more than luck.
    wanted = LOG2_RISK + (stated.log2_chance_fits if stated.is_beyond_chance else 0)
    for sharper in _sharper_readings(problem, fit):
        sharper = replace(sharper, log2_chance_fits=sharper.log2_chance_fits + 1)
        if sharper.log2_chance_fits < wanted and not sharper.doubt:
            return sharper
    return stated


def _sharper_readings(problem: Problem, fit: Fit) -> Iterator[Evidence]:
    """Where the fit region is mostly the worst case of a rounding that the digits only suggest.

    The real rounding is far smaller, or none. If X is exact, the stated noise alone explains the residual. Either way
    the residual shows the rounding as it would unknown noise, unless a merely bounded noise may depend on X.
    """
    noise = problem.noise
    if not problem.may_be_exact or fit.residual.log_allowances.max() < log2(noise.level) - 2:
        return
    if noise.level and (reading := problem.with_exact_design) and (exact := weigh(reading, fit.candidate)):
        yield replace(exact, reading=reading)
    is_mostly_rounding = noise.is_zero or np.median(fit.residual.log_allowances) > log2(noise.level) + 2
    if is_mostly_rounding and not noise.bound and (shapes := plausible_shapes(problem, fit.residual)):
        yield _at_own_residual(problem, fit, shapes)


def _at_own_residual(problem: Problem, fit: Fit, shapes: tuple[NoiseShape, ...]) -> Evidence:
    chance, shape = chance_at_own_residual(problem, fit, shapes, problem.prior.denominator_of(fit.candidate))
    return Evidence(fit, _over_denominators(problem, fit, chance), shape, _doubt(problem, fit, shape))


def _over_denominators(problem: Problem, fit: Fit, chance: float) -> float:
    """If Q had to be found, every smaller one was a chance too, and Σ 1/(2Q²) < 1 shares the risk among all."""
    if problem.prior.denominator is not None:
        return chance
    return max(chance + 1 + 2 * log2(problem.prior.denominator_of(fit.candidate)), chance_of_denominator(problem, fit))


def _doubt(problem: Problem, fit: Fit, shape: NoiseShape) -> str:
    if follows_a_column(problem, fit.residual, shape.log_units):
        return reasons.FOLLOWS_A_COLUMN
    # Any y that is small enough, whatever made it, is closest to β = 0.
    return "" if fit.residual.is_rounding or problem.nonzero_columns(fit.candidate) else reasons.ALL_NOISE


def competes(problem: Problem, evidence: Evidence, other: Candidate) -> bool:
    """Whether the data leave room for `other` to be the truth instead."""
    problem, prior, candidate = evidence.reading or problem, problem.prior, evidence.fit.candidate
    if prior.denominator_of(other) > prior.denominator_of(candidate):
        # A fine enough grid fits anything, so such a rival needs evidence of its own.
        return (own := weigh(problem, other)) is not None and own.is_beyond_chance
    if equivalent(problem, candidate, other):
        return False
    other, left = with_residual(problem, other)
    if left is None:
        return False
    if evidence.shape is not None:
        unseen = np.logaddexp2(log_unseen_rounding(problem, evidence.fit), evidence.fit.residual.log_sizes)
        if (left.log_sizes <= unseen).all():
            return True
    rival = fit_of(problem, other, left)
    if rival is None or evidence.shape is None:
        return rival is not None
    if not problem.may_be_exact and rival.residual.is_rounding:
        return True
    # With the noise level unknown, the likelihood ratio is the ratio of the residuals to the power n.
    cells = log_cells(problem, prior.denominator_of(candidate)) - _LOG_GAUSSIAN_WIDTH
    cells = log2_hypot(cells, log_resolution(problem, evidence.fit))
    ours, theirs = (log2_hypot(fit.residual.log_sizes, cells) for fit in (evidence.fit, rival))
    ratio = log2_norm(ours - evidence.shape.log_units) - log2_norm(theirs - evidence.shape.log_units)
    return bool(max(problem.n - len(problem.prior.real_columns), 1) * ratio > LOG2_RISK)
