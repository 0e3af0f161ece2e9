"""The most likely vector of the whole prior, by meeting in the middle.

Every choice for one half of β goes into a k-d tree, in which every choice for the other half looks up its neighbours.
"""

import math

import numpy as np
from scipy.spatial import KDTree

from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines import _system
from lattice_regression.solvers.baselines._alphabet import Alphabet
from lattice_regression.solvers.baselines._system import System
from lattice_regression.solvers.solver import Solver

_MAX_HALF_BITS = 20
_KEPT = 8
_BATCH = 256


def exhaustive(problem: Problem, budget: Budget) -> Attempt:
    system = System.of(problem)
    ranked = sorted(_nearest(system, _halves(system.alphabet), budget.deadline), key=system.cost)
    best, *others = map(system.alphabet.candidate, ranked)
    return Attempt(best, rivals=tuple(others))


def _nearest(system: System, halves: tuple[list[int], list[int]], deadline: Deadline) -> np.ndarray:
    """The _KEPT vectors of least residual, a row each."""
    # A rotation leaves distances as they are, and at most p + 1 dimensions.
    rotated = np.asarray(np.linalg.qr(np.column_stack([system.A, system.b]), mode="r"))
    left, right = (_choices(system, half) for half in halves)
    tree = KDTree(left @ rotated[:, halves[0]].T)
    best = np.empty((0, 3))
    for start in range(0, len(right), _BATCH):
        deadline.check()
        targets = rotated[:, -1] - right[start : start + _BATCH] @ rotated[:, halves[1]].T
        reach = best[-1, 0] if len(best) == _KEPT else np.inf
        distances, neighbours = tree.query(targets, _KEPT, distance_upper_bound=reach)
        found = np.nonzero(np.isfinite(distances))
        best = np.vstack([best, np.column_stack([distances[found], neighbours[found], start + found[0]])])
        best = best[np.argsort(best[:, 0], kind="stable")[:_KEPT]]
    vectors = np.zeros((len(best), system.A.shape[1]))
    vectors[:, halves[0]], vectors[:, halves[1]] = left[best[:, 1].astype(int)], right[best[:, 2].astype(int)]
    return vectors


def _choices(system: System, columns: list[int]) -> np.ndarray:
    rows = np.zeros((1, 0))
    for j in columns:
        values = system.alphabet.values(j)
        rows = np.column_stack([np.repeat(rows, len(values), axis=0), np.tile(values, len(rows))])
    return rows


def _halves(alphabet: Alphabet) -> tuple[list[int], list[int]]:
    """Two sets of columns with about as many choices each. A column with one value only is in neither."""
    halves: tuple[list[int], list[int]] = ([], [])
    for j in sorted(range(len(alphabet.sizes)), key=lambda j: -alphabet.sizes[j]):
        if alphabet.sizes[j] > 1:
            min(halves, key=lambda half: _bits(alphabet, half)).append(j)
    return halves


def _bits(alphabet: Alphabet, columns: list[int]) -> float:
    return sum(math.log2(alphabet.sizes[j]) for j in columns)


def objection(problem: Problem) -> str | None:
    if (common := _system.objection(problem)) is not None:
        return common
    total, alphabet = problem.prior.bits(problem.prior.denominator or 1), Alphabet.of(problem.prior)
    if total > 2 * _MAX_HALF_BITS or max(_bits(alphabet, half) for half in _halves(alphabet)) > _MAX_HALF_BITS:
        return f"needs at most 2^{_MAX_HALF_BITS} choices for each half of β, and the whole has 2^{total:.0f}"
    return None


SOLVER = Solver("exhaustive", exhaustive, objection)
