"""Algorithm 5, Mixed Irrational-Rational Regression (Theorem 2.10): a mixed support and an integer X."""

import math
from fractions import Fraction

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._decoding import complete, filled
from lattice_regression.solvers.paper._harness import Halt, attempt
from lattice_regression.solvers.paper._reals import (
    ONE,
    integer_rows,
    measurements,
    remainders,
    support_reals,
    working_bits,
)
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Relation, Subroutines
from lattice_regression.solvers.paper.elo import elo
from lattice_regression.solvers.paper.jirss import jirss
from lattice_regression.solvers.solver import Solver


def mirr(problem: Problem, call: Subroutines) -> Candidate:
    support, Q, R = problem.prior.support, problem.prior.denominator or 1, problem.prior.largest
    X, Y = integer_rows(problem), measurements(problem)

    # 1, 2. The relation is over S and 1, and only the irrational values get a subset sum.
    S = [*support_reals(support, working_bits(problem)), ONE]
    beta_1 = jirss([y * Q for y in Y], S, [[Q * x for x in row] for row in X], support, call)
    if None not in beta_1:
        return complete(beta_1)
    # 3. This is Q̂Ỹ.
    Y_rest = [y * Q for y in remainders(problem, beta_1)]
    X_rest = [[x for x, entry in zip(row, beta_1, strict=True) if entry is None] for row in X]
    # 4.
    if any(abs(y.value - round(y.value)) > y.error for y in Y_rest):
        raise Halt("what the irrational entries leave of y is no multiple of 1/Q")
    # 5.
    beta_2 = elo([round(y.value) for y in Y_rest], X_rest, math.ceil(Q * R), 0, call)
    # 6.
    return filled(beta_1, (Fraction(K, Q) for K in beta_2))


def run(problem: Problem, budget: Budget, *, relation: Relation = "lll", reducer: Reducer = DEFAULT_REDUCER) -> Attempt:
    return attempt(problem, lambda data: mirr(data, Subroutines(budget, reducer, relation)))


def objection(problem: Problem) -> str | None:
    return (
        needs.linear(problem)
        or needs.mixed_entries(problem)
        or needs.integer_design(problem, otherwise="mirr_c")
        or needs.affordable(2 * problem.n + problem.p)
        or needs.independent_support(problem, with_one=True)
    )


SOLVER = Solver("mirr", run, objection, checks=CHECKS)
