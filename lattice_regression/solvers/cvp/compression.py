"""Rotates many rows into at most p, and projects out the real columns, by a Cholesky factorisation in big integers."""

import math
from dataclasses import replace

import numpy as np

from lattice_regression.deadline import Deadline
from lattice_regression.exact.arrays import integers, log2_abs, log2_hypot, log2_norm
from lattice_regression.exact.numbers import log2
from lattice_regression.model.least_squares import Weights
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import Region
from lattice_regression.model.residual import log_largest_entries
from lattice_regression.solvers.cvp.equations import Equations, Scales

_GUARD_BITS = 96


def compressed_equations(problem: Problem, scales: Scales, deadline: Deadline) -> Equations:
    """Equations in the discrete columns whose squared residual is the rows' weighted one, less a constant."""
    prior = problem.prior
    log_units = scales.shape if scales.region is None else scales.region.log_axes
    weights = Weights.for_units(log_units)
    free = len(prior.real_columns)
    gram, common = _gram(problem, weights, [*sorted(prior.real_columns), *prior.discrete_columns])
    log_unit = -log2(common * weights.scale)
    finest = float((scales.finest - log_units).min())
    log_beta = max(log_largest_entries(problem).max(), 0)
    # Rounding perturbs the quadratic form by about ‖β‖² times the largest entry of the factor.
    excess = 2 * log_beta + max(log2(max(gram.diagonal())), 0) / 2 - 2 * (finest - log_unit)
    shift = max(math.ceil(excess), 0) + _GUARD_BITS
    R = _cholesky(gram << 2 * shift, deadline)
    log_unit -= shift
    rest = log2(R[-1, -1]) + log_unit
    # A row that says next to nothing about β, as happens when columns are dependent, joins the constant.
    R = R[free:-1, free:]
    is_telling = log2_abs(R[:, :-1]).max(axis=1) + log_unit + log_beta > finest - 8
    is_telling[0] = True
    rest = float(log2_norm(np.append(log2_abs(R[~is_telling, -1]) + log_unit, rest)))
    R = R[is_telling]
    spare = max(math.floor(finest - log_unit - log_beta - _GUARD_BITS), 0)
    rotated = _rotated(scales, log_units, len(R), rest, problem.n - free - len(R))
    return Equations(R[:, :-1] >> spare, R[:, -1] >> spare, log_unit + spare, rotated, log_units)


def _gram(problem: Problem, weights: Weights, order: list[int]) -> tuple[np.ndarray, int]:
    design, y = problem.design, integers(problem.y.numerators)
    weighted = weights.integers**2 * y
    gram = np.empty((problem.p + 1, problem.p + 1), dtype=object)
    gram[:-1, :-1] = design.gram(weights.integers)
    gram[-1, :-1] = gram[:-1, -1] = weighted @ design.numerators
    gram[-1, -1] = weighted @ y
    denominators = np.append(design.denominators, integers([problem.y.denominator]))
    common = math.lcm(*denominators)
    factors = common // denominators
    indices = [*order, problem.p]
    return (gram * factors * factors[:, None])[np.ix_(indices, indices)], common


def _cholesky(gram: np.ndarray, deadline: Deadline) -> np.ndarray:
    """An upper-triangular R with RᵀR ≈ gram. A ridge as large as the rounding keeps every pivot positive."""
    size = len(gram)
    ridge = 4 * size * (math.isqrt(max(gram.diagonal())) + size)
    R = np.zeros((size, size), dtype=object)
    for k in range(size):
        deadline.check()
        row = gram[k, k:] - R[:k, k] @ R[:k, k:]
        R[k, k] = math.isqrt(max(row[0], 0) + ridge)
        R[k, k + 1 :] = row[1:] // R[k, k]
    return R


def _rotated(scales: Scales, log_units: np.ndarray, rows: int, rest: float, spare_rows: int) -> Scales:
    """The scales of the new equations. `rest` is log₂ of the residual that no β can remove."""
    half_log_n = math.log2(len(log_units)) / 2
    rotated = scales.mapped(lambda logs: np.full(rows, log2_norm(logs - log_units) - half_log_n))
    rotated = replace(rotated, shape=np.zeros(rows), finest=np.full(rows, (scales.finest - log_units).min()))
    if scales.region is not None:
        left = math.sqrt(max(1 - 4.0 ** min(rest, 1), 0) + 1e-9)
        rotated = replace(rotated, region=Region(np.full(rows, math.log2(min(scales.region.projected, left)))))
    if spare_rows <= 0 or (scales.region is not None and (len(scales.floors) == 1 or rest > 0)):
        return rotated
    # The spare rows show the noise; a few of them may overstate it, or by luck fall far short of what was stated.
    shown = log2_hypot(rotated.floors[-1], rest - math.log2(spare_rows) / 2 - 2 / math.sqrt(spare_rows))
    is_short = scales.region is not None and (rotated.floors[0] - shown).mean() > 1
    return replace(rotated, floors=(rotated.floors[0], shown) if is_short else (shown,))
