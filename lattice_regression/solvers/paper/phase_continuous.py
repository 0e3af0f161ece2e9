"""Theorem 2.15: a complex β* from Y = |⟨X, β*⟩| with one continuous row, by a single integer relation."""

from itertools import combinations

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._decoding import complete, marked
from lattice_regression.solvers.paper._harness import attempt, one_row
from lattice_regression.solvers.paper._reals import features, measurements, support_products, working_bits
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Relation, Subroutines
from lattice_regression.solvers.solver import Solver
from lattice_regression.theory.theorems import relation_terms


def phase_continuous(problem: Problem, call: Subroutines) -> Candidate:
    support = problem.prior.support
    X, Y = features(problem, 0), measurements(problem)[0]
    S = support_products(support, working_bits(problem))

    # Y² is an integer combination of the set L: first S₁, the X_i²·|a_k|²,
    L = [x * x * square for x in X for square in S[: len(support)]]
    # then S₂ and S₃, the products X_i·X_j with every element of S′.
    L += [x_i * x_j * s for x_i, x_j in combinations(X, 2) for s in S]
    theta = call.express(Y * Y, L)
    # Entry i is the a_k for which X_i²·|a_k|² has a coefficient.
    return complete(marked(support, theta, problem.p))


def run(problem: Problem, budget: Budget, *, relation: Relation = "lll", reducer: Reducer = DEFAULT_REDUCER) -> Attempt:
    return attempt(problem, lambda data: phase_continuous(one_row(data), Subroutines(budget, reducer, relation)))


def objection(problem: Problem) -> str | None:
    return (
        needs.magnitudes(problem)
        or needs.support_entries(problem)
        or needs.continuous_design(problem, otherwise="phase_discrete")
        or needs.affordable(relation_terms("2.15", problem.p, len(problem.prior.support)))
        or needs.independent_products(problem)
    )


SOLVER = Solver("phase_continuous", run, objection, checks=CHECKS)
