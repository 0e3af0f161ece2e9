"""How large a residual rounding and the stated noise can leave."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from lattice_regression.exact.arrays import integers, log2_abs, log2_hypot, log2_norm, log2_sum
from lattice_regression.exact.numbers import log2
from lattice_regression.model.problem import Problem
from lattice_regression.risk import RISK

LOG_SD_WITHIN_A_CELL = -math.log2(12) / 2
_UNITS = 2**64 * 10**20


def squared_noise_radius(dimensions: int, leverage: float = 1.0) -> float:
    """A bound on ‖W‖²/σ² within a subspace, which fails with probability RISK at most.

    It is the χ² quantile, widened to hold for Laplace noise too. A subspace that averages over many rows, so that its
    largest leverage is small, sees nearly Gaussian noise.
    """
    return float(scipy.special.chdtri(dimensions, RISK / 2)) + leverage * (80 + 6 * math.sqrt(dimensions))


def log_projected_noise(problem: Problem) -> float:
    """log₂ of a bound on the part of W that lies in the column space of a tall X."""
    design = problem.design
    tops = design.log_sizes.max(axis=0)
    basis = np.linalg.qr(design.signs * np.exp2(design.log_sizes - np.where(np.isfinite(tops), tops, 0)))[0]
    radius = squared_noise_radius(problem.p, float((basis**2).sum(axis=1).max()))
    return log2(problem.residual_noise.level) + math.log2(radius) / 2


@dataclass(frozen=True)
class Region:
    """The ellipsoid Σ (r_i/2^log_axes[i])² ≤ 1, which holds every residual that fits."""

    log_axes: np.ndarray
    projected: float = 1.0
    """The radius, on the same scale, of the part in the column space of X."""


def stated_region(problem: Problem, log_allowances: np.ndarray, heavy_tails: bool = True) -> Region:
    """The region for the stated noise and the given worst-case rounding. An exact row has the axis −∞."""
    n, noise = problem.n, problem.residual_noise
    rounding = log_allowances + math.log2(n) / 2
    if noise.is_zero:
        return Region(rounding)
    radii = [] if noise.bound is None else [log2(noise.bound) + math.log2(n) / 2]
    if noise.sigma is not None:
        radii.append(log2(noise.sigma) + math.log2(squared_noise_radius(n, float(heavy_tails))) / 2)
    radius = min(radii)
    if rounding.max() > radius:
        return Region(log2_hypot(rounding, radius) + 0.5)
    total = float(np.logaddexp2(radius, log2_norm(log_allowances)))
    projected = total
    if noise.sigma is not None and n > problem.p and not problem.prior.is_complex:
        projected = min(total, np.logaddexp2(log_projected_noise(problem), log2_norm(log_allowances)))
    return Region(np.full(n, total), 2.0 ** (projected - total))


def stays_on_grid(problem: Problem) -> bool:
    """Whether every residual is a whole number of cells. Otherwise only some are, which chance can still hit."""
    return not (
        problem.prior.real_columns or problem.link or problem.prior.is_irrational or problem.design.hidden_grids
    )


def log_cells(problem: Problem, denominator: int, with_y: bool = True) -> np.ndarray:
    """log₂ of the steps in which each row's residual moves with the rational entries of a β with this denominator."""
    key = "cells", denominator, with_y
    if key not in problem.memo:
        problem.memo[key] = _log_cells(problem, denominator, with_y)
    return problem.memo[key]


def _log_cells(problem: Problem, denominator: int, with_y: bool) -> np.ndarray:
    rationals = [value.expression.rational for value in problem.prior.support]
    grids, common = problem.design.row_grids(problem.prior.discrete_columns)
    common *= math.lcm(denominator, *(value.denominator for value in rationals if value is not None))
    if with_y:
        y = problem.y
        # That y shares a factor with its row is no accident, unless the factor is a change of units:
        # a power of two or ten, or one that runs through all of X.
        units = _UNITS * (math.gcd(*grids) or 1 if problem.n * len(problem.prior.discrete_columns) > 1 else 1)
        shared = (
            math.gcd(grid * y.denominator, value * common) for grid, value in zip(grids, y.numerators, strict=True)
        )
        grids = [math.gcd(factor, common * y.denominator * units) if factor else 0 for factor in shared]
        common *= y.denominator
    logs = log2_abs(integers(grids)) - log2(common)
    return logs if np.isfinite(logs).all() else np.where(np.isfinite(logs), logs, log_finest(problem))


def log_finest(problem: Problem) -> np.ndarray:
    """log₂ of a residual that is as good as zero."""
    return np.maximum(log2_sum(problem.design.log_sizes, axis=1), 0) - problem.working_bits
