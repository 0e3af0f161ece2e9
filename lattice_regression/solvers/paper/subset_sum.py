"""Proposition 2.14: a binary ξ from θ = Σ Y_k·ξ_k, where the weights Y_k may be dependent, as products X_i·X_j are.

The same lattice, with a row for each measurement, is the subset sum inside JIRSS and phase retrieval.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._harness import Halt, attempt
from lattice_regression.solvers.paper._reals import integer_rows
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Subroutines, unit
from lattice_regression.solvers.solver import Solver


def indicator(theta: Sequence[int], weights: Sequence[Sequence[int]], m: int, call: Subroutines) -> list[int]:
    """The ξ in {0, 1}^L with θ_i = ⟨weights_i, ξ⟩, from the lattice [[m·diag(θ), −m·weights], [0, I]]."""
    n, L = len(weights), len(weights[0])
    # The matrix is singular where θ_i = 0. That column generates nothing, and if all are zero the subset is empty.
    if not any(theta):
        return [0] * L
    gamma = call.short_vector(
        [unit(i, n, m * theta[i]) + [0] * L for i in range(n) if theta[i]]
        + [[-m * row[k] for row in weights] + unit(k, L) for k in range(L)]
    )
    # A gcd is positive, but LLL may return the negative vector.
    g = math.gcd(*gamma) * (-1 if sum(gamma) < 0 else 1)
    xi = [entry // g for entry in gamma[n:]]
    if any(gamma[:n]) or not set(xi) <= {0, 1}:
        raise Halt("the short vector of the subset-sum lattice is no multiple of a 0/1 vector")
    return xi


def product_scale(p: int) -> int:
    """The proof's m for the p(p−1)/2 products of p numbers."""
    return p**2 * 2 ** math.ceil(p**2 / 4)


def _subset_sum(problem: Problem, call: Subroutines) -> Candidate:
    # The least p with as many products as there are weights.
    p = math.ceil((1 + math.sqrt(1 + 8 * problem.p)) / 2)
    theta = [round(y) for y in problem.y.values()]
    return tuple(map(Fraction, indicator(theta, integer_rows(problem), product_scale(p), call)))


def run(problem: Problem, budget: Budget, *, reducer: Reducer = DEFAULT_REDUCER) -> Attempt:
    return attempt(problem, lambda data: _subset_sum(data, Subroutines(budget, reducer)))


def _binary_entries(problem: Problem) -> str | None:
    prior = problem.prior
    is_binary = all(prior.numerator_range(j, 1) == (0, 1) for j in range(problem.p))
    return None if is_binary and prior.denominator == 1 and not prior.support else "needs a binary β: the bound (0, 1)"


def objection(problem: Problem) -> str | None:
    return (
        needs.linear(problem)
        or _binary_entries(problem)
        or needs.integer_design(problem, otherwise="lbr")
        or needs.affordable(problem.n + problem.p)
    )


SOLVER = Solver("subset_sum", run, objection, checks=CHECKS)
