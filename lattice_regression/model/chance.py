"""How many vectors of the prior are expected to fit by chance: the size of the prior times the odds of one."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from lattice_regression.exact.arrays import integers, log2_abs, log2_hypot, log2_norm, powers_of_two, to_flint
from lattice_regression.exact.numbers import log2
from lattice_regression.model.fit import Fit, NoiseShape, is_tall
from lattice_regression.model.least_squares import Weights
from lattice_regression.model.prior import log_spreads
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import (
    LOG_SD_WITHIN_A_CELL,
    Region,
    log_cells,
    log_finest,
    stated_region,
    stays_on_grid,
)
from lattice_regression.model.residual import Residual, log_worst_rounding
from lattice_regression.model.resolution import log_resolution

_FREE_COLUMN_BITS = 20
_FEW_ENTRIES = 6


def chance_at_stated_noise(problem: Problem, residual: Residual | None, Q: int) -> float:
    """log₂ of the number of vectors whose residual falls where the stated noise and rounding may.

    The region is that of Gaussian noise, unless the candidate's residual needs the heavier tails.
    """
    allowances = log_worst_rounding(problem) if residual is None else residual.log_allowances
    region = stated_region(problem, allowances, heavy_tails=False)
    if residual is not None and problem.noise.sigma and log2_norm(residual.log_sizes - region.log_axes) > 0:
        region = stated_region(problem, allowances)
    return _count(problem, region, Q, problem.n < problem.p)


def chance_at_own_residual(
    problem: Problem, fit: Fit, shapes: tuple[NoiseShape, ...], Q: int
) -> tuple[float, NoiseShape]:
    """log₂ of the number of vectors that leave as small a residual, over every shape of noise; and the best shape."""
    floor = log_resolution(problem, fit) + math.log2(min(problem.n, problem.p)) / 2
    radii = (log2_hypot(shape.log_units + log2(shape.projected) / 2, floor) for shape in shapes)
    # A real or irrational term, or rounded thirds, give y many digits, behind which noise may be whole cells of X.
    hides_grid = not stays_on_grid(problem) and log2_norm(fit.residual.log_sizes) <= log2_norm(_rounding(problem)) + 1
    counts = [_count(problem, Region(axes), Q, hides_grid or problem.n < problem.p) for axes in radii]
    is_exact = fit.residual.is_zero and np.isfinite(floor).mean() < 0.5
    is_exact |= bool(hides_grid and (_rounding(problem) + 2 < log_cells(problem, Q, with_y=False)).all())
    redundant = _redundant_bits(problem, Q) if is_exact and is_tall(problem) else 0.0
    return min(counts) + math.log2(len(counts)) - redundant, shapes[int(np.argmin(counts))]


def chance_of_denominator(problem: Problem, fit: Fit) -> float:
    """log₂ of the odds that a denominator was found only because any few real numbers are close to some fractions.

    Entries on a coarser grid say nothing of that, however many they are, so the few that need it are counted alone.
    """
    prior, residual = problem.prior, fit.residual
    entries = {j: entry for j in prior.discrete_columns if isinstance(entry := fit.candidate[j], Fraction)}
    order = sorted(entries, key=lambda j: -entries[j].denominator)
    Q = prior.denominator_of(fit.candidate)
    sizes = log2_hypot(log2_hypot(residual.log_sizes, residual.log_allowances), log2(problem.residual_noise.level))
    sizes = log2_hypot(sizes, log_cells(problem, Q))
    if residual.is_zero and problem.may_be_exact:
        sizes = log_cells(problem, Q)
    # How many steps of 1/Q an entry could move before the residual showed it.
    log_slacks = log2(Q) + 1 - log2_norm(problem.design.log_sizes[:, order] - sizes[:, None], axis=0)
    odds = -math.inf
    for k in range(1, min(_FEW_ENTRIES, len(order)) + 1):
        if math.lcm(*(entries[j].denominator for j in order[k:])) < Q:
            unmeasured = sum(log2(prior.choices(j, Q)) for j in order[problem.n : k])
            odds = max(odds, log2(Q) + unmeasured + float(log_slacks[: min(k, problem.n)].sum()))
    return odds


def _rounding(problem: Problem) -> np.ndarray:
    """log₂ of the rounding that is left if X is as exact as it may be."""
    return log_worst_rounding(problem.with_exact_design or problem)


def _count(problem: Problem, region: Region, Q: int, on_grid_of_X: bool) -> float:
    """The prior's size times a Chernoff bound on P(Xβ is in the region), for a Gaussian β of the same spread.

    A residual cannot be told more finely than its grid. With fewer rows than unknowns, that is X's own.
    """
    prior = problem.prior
    free = sorted(prior.real_columns)
    dimensions = min(problem.n, problem.p) - len(free)
    if dimensions <= 0:
        return prior.bits(Q)
    cells = log_cells(problem, Q, with_y=prior.is_irrational or not on_grid_of_X) + LOG_SD_WITHIN_A_CELL
    log_units = log2_hypot(region.log_axes + math.log2(region.projected / math.sqrt(dimensions)), cells)
    if np.ptp(log_units) < 1:
        log_units = np.full(problem.n, log_units.max())
    spreads = log_spreads(prior, Q)
    information = 0.0
    if free:
        # A free column is one whose coefficient spreads far more widely than anything else.
        columns = log2_norm(problem.design.log_sizes - log_units[:, None], axis=0)
        spreads[free] = max((columns + spreads).max(), 0) + _FREE_COLUMN_BITS - np.nan_to_num(columns[free], neginf=0)
        information -= _log_determinant(problem, log_units, np.where(np.isin(range(prior.p), free), spreads, -np.inf))
    information += _log_determinant(problem, log_units, spreads)
    if on_grid_of_X and prior.is_irrational:
        information = min(information, _subset_sum_information(problem) + dimensions * math.log2(math.e))
    branches = (
        sum(math.log2(2 * max(len(row), 1)) for row in problem.magnitudes[: problem.p]) if problem.magnitude else 0
    )
    return prior.bits(Q) + min(0.0, branches + (dimensions * math.log2(math.e) - information) / 2)


def _subset_sum_information(problem: Problem) -> float:
    """However precise y is, it only tells the sum of the X_j that go with each value, and those can coincide."""
    prior = problem.prior
    grids, common = problem.design.row_grids(prior.discrete_columns)
    cells = np.maximum(log2_abs(integers(grids)) - log2(common), log_finest(problem)) - math.log2(2 * math.pi) / 2
    values = len(prior.support) + (prior.bounds is not None)
    spreads = np.where(np.isin(range(prior.p), prior.discrete_columns), -math.log2(max(values, 2)) / 2, -np.inf)
    indicators = (values - 1) * _log_determinant(problem, cells, spreads)
    if prior.bounds is None:
        return indicators
    Q = prior.denominator or 1
    return indicators + _log_determinant(problem, cells - log2(Q), log_spreads(replace(prior, support=()), Q))


def _log_determinant(problem: Problem, log_units: np.ndarray, spreads: np.ndarray) -> float:
    """log₂ det(I + AᵀA), where A is X with its rows divided by the units and its columns multiplied by the spreads."""
    design = problem.design
    kept = np.flatnonzero(np.isfinite(spreads))
    if not len(kept):
        return 0.0
    logs, signs = design.log_sizes[:, kept] + spreads[kept] - log_units[:, None], design.signs[:, kept]
    if problem.n > len(kept):
        logs, signs = logs.T, signs.T
    scales = np.maximum(log2_norm(logs, axis=1), 0)
    vectors = signs * np.exp2(logs - scales[:, None])
    eigenvalues = np.linalg.eigvalsh(vectors @ vectors.T + np.diag(np.exp2(-2 * scales)))
    if eigenvalues[0] > 1e-9:
        return float(2 * scales.sum() + np.log2(eigenvalues).sum())
    return _exact_log_determinant(problem, log_units, spreads, kept)


def _exact_log_determinant(problem: Problem, log_units: np.ndarray, spreads: np.ndarray, kept: np.ndarray) -> float:
    """The same, for rows or columns so nearly dependent that doubles would count their rounding as information."""
    design = problem.design
    weights = Weights.for_units(log_units)
    column_logs = spreads[kept] - log2_abs(design.denominators[kept]) - log2(weights.scale)
    shift = max(math.ceil(20 - column_logs.min()), 0)
    factors = powers_of_two(column_logs + shift)
    if problem.n > len(kept):
        product = to_flint(design.gram(weights.integers)[np.ix_(kept, kept)] * factors * factors[:, None])
    else:
        scaled = to_flint(design.numerators[:, kept] * weights.integers[:, None] * factors)
        product = scaled * scaled.transpose()
    for i in range(product.nrows()):
        product[i, i] += 1 << 2 * shift
    return log2(int(product.det())) - 2 * shift * product.nrows()


def _redundant_bits(problem: Problem, Q: int) -> float:
    """What it says that spare rows hold exactly: noise would have had to be a whole column of X, to the last digit."""
    distinct = len({tuple(row) for row in problem.design.numerators[: 50 * problem.p + 50].tolist()})
    sizes = problem.design.log_sizes[:, problem.prior.discrete_columns]
    in_cells = sizes - log2(Q) - log_cells(problem, Q, with_y=False)[:, None]
    narrowest = float(log2_norm(in_cells, axis=0).min()) - math.log2(problem.n) / 2
    # Noise with deviation s hits a given integer with probability 1/(√(2πe)·s) at best.
    return max(distinct - problem.p, 0) * min(max(narrowest + math.log2(2 * math.pi * math.e) / 2, 0), 8)
