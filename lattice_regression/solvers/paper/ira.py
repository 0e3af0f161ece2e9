"""Theorem 2.12: a mixed support from one continuous row, by a single integer relation."""

from fractions import Fraction

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._decoding import marked
from lattice_regression.solvers.paper._harness import attempt, one_row
from lattice_regression.solvers.paper._reals import features, measurements, support_reals, working_bits
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Relation, Subroutines
from lattice_regression.solvers.solver import Solver
from lattice_regression.theory.theorems import relation_terms


def mixed_relation(problem: Problem, call: Subroutines) -> list[Fraction]:
    """The coefficients of Q̂Y over every X_j·a_k and then every X_j, for a problem of one row."""
    X, S = features(problem, 0), support_reals(problem.prior.support, working_bits(problem))
    Q = problem.prior.denominator or 1
    return call.express(measurements(problem)[0] * Q, [x * a for x in X for a in S] + X)


def ira(problem: Problem, call: Subroutines) -> Candidate:
    """If Q is unknown, the relation's coefficient of Y supplies it."""
    p, Q = problem.p, problem.prior.denominator or 1
    c = mixed_relation(problem, call)
    # Entry j is a_k if X_j·a_k has a coefficient, and otherwise Q̂ times it is the coefficient of X_j.
    irrational = marked(problem.prior.support, c, p)
    return tuple(c_j / Q if value is None else value for value, c_j in zip(irrational, c[-p:], strict=True))


def run(problem: Problem, budget: Budget, *, relation: Relation = "lll", reducer: Reducer = DEFAULT_REDUCER) -> Attempt:
    return attempt(problem, lambda data: ira(one_row(data), Subroutines(budget, reducer, relation)))


def objection(problem: Problem) -> str | None:
    return (
        needs.linear(problem)
        or needs.continuous_design(problem, otherwise="mirr")
        or needs.affordable(relation_terms("2.12", problem.p, len(problem.prior.support)))
        or needs.independent_support(problem, with_one=True)
    )


SOLVER = Solver("ira", run, objection, checks=CHECKS)
