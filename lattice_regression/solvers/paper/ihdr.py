"""Algorithm 4, Irrational High-Dimensional Regression (Theorem 2.9): β* in a known support, one continuous row."""

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._decoding import complete, marked
from lattice_regression.solvers.paper._harness import attempt, one_row
from lattice_regression.solvers.paper._reals import features, measurements, support_reals, working_bits
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Relation, Subroutines
from lattice_regression.solvers.solver import Solver
from lattice_regression.theory.theorems import relation_terms


def ihdr(problem: Problem, call: Subroutines) -> Candidate:
    support = problem.prior.support
    S = support_reals(support, working_bits(problem))

    # 1.
    L = [x * a for x in features(problem, 0) for a in S]
    # 2, 3, 4. It halts if b_0 = 0.
    c = call.express(measurements(problem)[0], L)
    # 5, 6. Entry i is the first a_j with a non-zero coefficient.
    return complete(marked(support, c, problem.p))


def run(problem: Problem, budget: Budget, *, relation: Relation = "lll", reducer: Reducer = DEFAULT_REDUCER) -> Attempt:
    return attempt(problem, lambda data: ihdr(one_row(data), Subroutines(budget, reducer, relation)))


def objection(problem: Problem) -> str | None:
    return (
        needs.linear(problem)
        or needs.support_entries(problem)
        or needs.continuous_design(problem, otherwise="jirss")
        or needs.affordable(relation_terms("2.9", problem.p, len(problem.prior.support)))
        or needs.independent_support(problem)
    )


SOLVER = Solver("ihdr", run, objection, checks=CHECKS)
