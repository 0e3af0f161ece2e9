"""Looks for other vectors that fit as well as a given one.

The count of chance fits takes X to be generic. Equal columns, small columns among large ones, or a hidden common
factor break that, and all of them show as a dense part at the front of the reduced lattice.
"""

import math
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np

from lattice_regression.exact.arrays import integers, log2_abs, log2_hypot, log2_norm
from lattice_regression.lattice.gradual import Reduction
from lattice_regression.lattice.strong import Ball, is_first_row_alone
from lattice_regression.model.attempt import Attempt
from lattice_regression.model.evidence import Evidence, competes
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import Region, log_cells
from lattice_regression.model.resolution import log_resolution, log_unseen_rounding
from lattice_regression.risk import LOG2_RISK
from lattice_regression.solvers.cvp.embedding import Embedding
from lattice_regression.solvers.cvp.search import push_target_out

_NODES = 1e5
_MOST_LISTED_ROWS = 30
_MOST_CHECKED = 50


@dataclass(frozen=True)
class Neighbourhood:
    rivals: tuple[Candidate, ...] = ()
    log2_crowding: float = -math.inf
    is_listed: bool = False
    """Every vector of the embedding that fits the stated noise was seen."""

    def added_to(self, attempt: Attempt) -> Attempt:
        return replace(
            attempt,
            rivals=attempt.rivals + self.rivals,
            sought_rivals=True,
            exhaustive=attempt.exhaustive or self.is_listed,
            log2_crowding=max(attempt.log2_crowding, self.log2_crowding),
        )


def neighbourhood(
    problem: Problem,
    evidence: Evidence,
    embedding: Embedding,
    reduction: Reduction,
    vector: np.ndarray,
    passes: int | None = None,
) -> Neighbourhood:
    """Around a candidate that is `vector` in a lattice under reduction."""
    region, log_units, discount = _rival_region(problem, evidence, embedding, vector)
    is_stated = region is embedding.scales.region
    steps = chain(reduction.feed(embedding.log_scales(log_units)), reduction.settle(deep=False))
    for _ in islice(steps, passes):
        reach = math.sqrt(
            embedding.squared_reach(region, embedding.log_units(reduction)) + 4 ** reduction.log_scales[-1]
        )
        if is_first_row_alone(reduction, reach):
            return Neighbourhood(is_listed=is_stated)
    if rival := _rival_among(
        problem, evidence, embedding, reduction, _steps_from(embedding, reduction, vector), vector
    ):
        return Neighbourhood((rival,))
    if passes is not None and reduction.passes >= passes:
        return Neighbourhood()

    squared_reach = embedding.squared_reach(region, log_units)
    weight = push_target_out(embedding, reduction, squared_reach)
    centre = -_scaled(vector, reduction)
    centre[-1] += weight
    rows = reduction.dimension
    while not (ball := Ball(reduction, centre, squared_reach, rows)).can_list(_NODES) and rows > 1:
        rows = min(rows - 1, _MOST_LISTED_ROWS, rows * 7 // 8)
    forms = -centre[embedding.forms]
    harvest = ball.search(embedding.low - forms, embedding.high - forms, 10 * _NODES)
    steps_found = np.pad(harvest.coefficients, ((0, 0), (0, reduction.dimension - harvest.coefficients.shape[1])))
    fitting = _fitting(embedding, reduction, region, harvest.vectors + _scaled(vector, reduction))
    if rival := _rival_among(problem, evidence, embedding, reduction, steps_found[fitting], vector):
        return Neighbourhood((rival,))
    if len(fitting) > _MOST_CHECKED:  # Any of those that were not checked may be a rival.
        return Neighbourhood(log2_crowding=0.0)
    if rows == reduction.dimension and harvest.is_complete:
        return Neighbourhood(is_listed=is_stated)
    return Neighbourhood(log2_crowding=_log_crowding(embedding, reduction, rows * harvest.is_complete) + discount)


def _rival_region(
    problem: Problem, evidence: Evidence, embedding: Embedding, vector: np.ndarray
) -> tuple[Region, np.ndarray, float]:
    """Where a rival's residual lies, units to match, and log₂ of the share of that region which the count is about."""
    scales = embedding.scales
    if evidence.shape is None:
        assert scales.region is not None
        return scales.region, scales.floors[0], 0.0
    # A rival is any vector whose likelihood, at its own best noise level, is within the risk of the candidate's.
    rows = max(problem.n - len(problem.prior.real_columns), 1)
    shape = evidence.shape.log_units if embedding.log_row_units is None else embedding.log_row_units
    cells = log_cells(problem, problem.prior.denominator_of(evidence.fit.candidate)) - 2
    cells = log2_hypot(cells, log_resolution(problem, evidence.fit))
    total = float(log2_norm(log2_hypot(evidence.fit.residual.log_sizes, cells) - shape))
    unseen = float(log2_norm(log_unseen_rounding(problem, evidence.fit) - shape))
    if embedding.log_row_units is not None or problem.magnitude:  # Its rows are not the problem's own.
        shape = scales.shape
    own = float(log2_norm(log2_hypot(embedding.log_residuals(vector), scales.finest) - shape))
    radius = float(log2_hypot(own, max(total + math.log2(2 ** (-2 * LOG2_RISK / rows) - 1) / 2, unseen)))
    discount = max(embedding.rows * (own - radius), LOG2_RISK)
    return Region(shape + radius), shape + radius - math.log2(embedding.rows) / 2, discount


def _scaled(vector: np.ndarray, reduction: Reduction) -> np.ndarray:
    return np.where(vector < 0, -1, 1) * np.exp2(np.minimum(log2_abs(vector) + reduction.log_scales, 400))


def _steps_from(embedding: Embedding, reduction: Reduction, vector: np.ndarray) -> np.ndarray:
    """Single rows of the basis, either way, that lead from the vector to another allowed one."""
    rows, exponents = reduction.basis.floats(reduction.log_scales)
    scaled = np.ldexp(rows, np.clip(exponents, -900, 400)[:, None])
    steps = np.vstack([np.eye(len(rows)), -np.eye(len(rows))])
    kept, _ = embedding.in_prior(np.vstack([scaled, -scaled]) + _scaled(vector, reduction), reduction.log_scales[-1])
    return steps[sorted(kept, key=lambda k: k % len(rows))][:4]


def _fitting(embedding: Embedding, reduction: Reduction, region: Region, vectors: np.ndarray) -> np.ndarray:
    kept, _ = embedding.in_prior(vectors, reduction.log_scales[-1])
    axes = np.exp2(np.clip(region.log_axes - embedding.log_units(reduction), -20, 400))
    sizes = np.linalg.norm(vectors[kept, embedding.residuals] / axes, axis=1)
    return kept[np.argsort(sizes, kind="stable")][: int((sizes < 1.01).sum())]


def _rival_among(
    problem: Problem,
    evidence: Evidence,
    embedding: Embedding,
    reduction: Reduction,
    steps: np.ndarray,
    vector: np.ndarray,
) -> Candidate | None:
    for step in steps[:_MOST_CHECKED]:
        used = np.flatnonzero(step)
        if len(used):
            moved = vector + integers(map(int, step[used])) @ reduction.basis.integers(used)
            for other in embedding.decode(moved):
                if competes(problem, evidence, other):
                    return other
    return None


def _log_crowding(embedding: Embedding, reduction: Reduction, listed_rows: int) -> float:
    """log₂ of the most fits that the Gaussian heuristic expects in a leading sublattice that was not listed."""
    counts = np.cumsum(embedding.log_width - reduction.profile())[: embedding.unknowns]
    return float(counts[listed_rows:].max(initial=-math.inf))
