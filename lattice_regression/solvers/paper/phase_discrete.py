"""Algorithm 7, JIRSS-based phase retrieval (Theorem 2.13): a complex β* from Y = |⟨X, β*⟩| with integer X."""

import math
from collections.abc import Sequence
from itertools import combinations

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._harness import Halt, attempt, one_row
from lattice_regression.solvers.paper._reals import integer_rows, measurements, support_products, working_bits
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Relation, Subroutines
from lattice_regression.solvers.paper.subset_sum import indicator, product_scale
from lattice_regression.solvers.solver import Solver

Pair = tuple[int, int]


def phase_discrete(problem: Problem, call: Subroutines) -> Candidate:
    support, p = problem.prior.support, problem.p
    (X,), Y = integer_rows(problem), measurements(problem)[0]

    # 1.
    S = support_products(support, working_bits(problem))
    # 2, 3. The relation is with Y².
    theta = call.express_in_integers(Y * Y, S)
    theta_squares, theta_pairs = theta[: len(support)], theta[len(support) :]
    # 4. The proof's m.
    m = product_scale(p)
    # 5.
    places = list(combinations(range(p), 2))
    products = [X[i] * X[j] for i, j in places]
    # 6, 7, 8. The places i < j at which {β_i, β_j} is each pair of values.
    meetings = {
        pair: [place for place, e in zip(places, indicator([sum_], [products], m, call), strict=True) if e]
        for pair, sum_ in zip(combinations(range(len(support)), 2), theta_pairs, strict=True)
        if sum_ and places
    }
    # 9.
    return tuple(support[k] for k in _decode(X, theta_squares, meetings))


def _decode(X: Sequence[int], theta_squares: Sequence[int], meetings: dict[Pair, list[Pair]]) -> list[int]:
    """Which value each entry takes. The box covers three or more distinct values, and the proof one and two as well."""
    present = {k for k, theta in enumerate(theta_squares) if theta}
    options = [set(present) for _ in X]
    for pair, places in meetings.items():
        for i, j in places:
            options[i] &= set(pair)
            options[j] &= set(pair)

    if len(present) == 2:
        # The entries that meet the first one hold the other value. Which is which shows in Y², whose coefficient
        # of |a_k|² is the square of the sum of the X_i with β_i = a_k.
        others = {j for places in meetings.values() for i, j in places if i == 0}
        square = sum(x for i, x in enumerate(X) if i not in others) ** 2
        first, second = sorted(present, key=lambda k: theta_squares[k] != square)
        return [second if i in others else first for i in range(len(X))]
    if any(len(values) != 1 for values in options):
        raise Halt("the subset sums do not agree on one value for each entry")
    return [min(values) for values in options]


def run(problem: Problem, budget: Budget, *, relation: Relation = "lll", reducer: Reducer = DEFAULT_REDUCER) -> Attempt:
    return attempt(problem, lambda data: phase_discrete(one_row(data), Subroutines(budget, reducer, relation)))


def objection(problem: Problem) -> str | None:
    return (
        needs.magnitudes(problem)
        or needs.support_entries(problem)
        or needs.integer_design(problem, otherwise="phase_continuous")
        or needs.affordable(math.comb(problem.p, 2) + 1)
        or needs.independent_products(problem)
    )


SOLVER = Solver("phase_discrete", run, objection, checks=CHECKS)
