"""Algorithm 2, Lattice-Based Regression (Theorem 2.4): a Q-rational β* from real X and noisy Y."""

import math
from dataclasses import replace
from fractions import Fraction

from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import cut, log2
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._harness import attempt
from lattice_regression.solvers.paper._reals import measurements
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Subroutines
from lattice_regression.solvers.paper.elo import elo
from lattice_regression.solvers.solver import Solver
from lattice_regression.theory.theorems import elo_bits


def lbr(problem: Problem, N: int | None, call: Subroutines) -> Candidate:
    """N is the truncation level; None takes `default_truncation`."""
    n, p, Q, R = problem.n, problem.p, problem.prior.denominator or 1, problem.prior.largest
    W = max(y.error for y in measurements(problem))
    N = default_truncation(problem) if N is None else N

    # 1. These are 2^N·Y_N and 2^N·X_N.
    Y = [cut(y, N) for y in problem.y.values()]
    X = [[cut(x, N) for x in problem.row(i)] for i in range(n)]
    # 2. Ŵ is real, so the scaled bound is rounded up.
    noise = math.ceil(2 * Q * (Fraction(2) ** N * W + R * p))
    numerators = elo([Q * y for y in Y], X, math.ceil(Q * R), noise, call)
    # 3.
    return tuple(Fraction(K, Q) for K in numerators)


def default_truncation(problem: Problem) -> int:
    """The least of three levels: where noise starts to hurt, the bits that X holds, and all that could be needed.

    ELO's hidden vector holds Q̂β* + Z, with entries near 2Q̂R̂, beside the scaled noise 2^N·Q̂W. Until the two are of a
    size, at N = log(2R̂/σ), a further bit enlarges the lattice for free. From there on it lengthens the hidden vector
    faster than the lattice's others. The rounding of y counts as noise.
    """
    n, p, Q = problem.n, problem.p, problem.prior.denominator or 1
    R = max(problem.prior.largest, Fraction(1, Q))
    balanced = log2(2 * R) - log2(max(problem.noise.level, _largest_error(problem.y)))
    supplied = -log2(max(map(_largest_error, problem.X)))

    sizes = (Fraction(max(map(abs, column.numerators)), column.denominator) for column in problem.X)
    leading_zeros = -log2(min((size for size in sizes if 0 < size < 1), default=Fraction(1)))
    guaranteed = elo_bits(n, p, log2_R=log2(Q * R), log2_W=log2(2 * Q * R * p)) + leading_zeros
    return round(min(balanced, supplied, guaranteed))


def _largest_error(column: Column) -> Fraction:
    return Fraction(max(column.errors), column.denominator)


def run(
    problem: Problem, budget: Budget, *, truncation: int | None = None, reducer: Reducer = DEFAULT_REDUCER
) -> Attempt:
    result = attempt(problem, lambda data: lbr(data, truncation, Subroutines(budget, reducer)))
    if result.note and truncation is None and not problem.noise.is_stated:
        return replace(result, note=f"{result.note} (LBR needs sigma or a truncation level if there is noise)")
    return result


def objection(problem: Problem) -> str | None:
    return needs.linear(problem) or needs.rational_entries(problem) or needs.affordable(2 * problem.n + problem.p)


SOLVER = Solver("lbr", run, objection, checks=CHECKS)
