"""Algorithm 1, Extended Lagarias-Odlyzko (Theorem 2.1): an integer β* from integer X and Y = Xβ* + W."""

import math
import random
from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from lattice_regression.exact.numbers import ceil_sqrt
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._harness import Halt, attempt
from lattice_regression.solvers.paper._reals import integer_rows, measurements
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Subroutines, unit
from lattice_regression.solvers.solver import Solver


def elo(Y: Sequence[int], X: Sequence[Sequence[int]], R: int, W: int, call: Subroutines) -> list[int]:
    """R and W are the paper's R̂ and Ŵ, which bound the entries of β* and of the noise."""
    # A row of zeros says nothing of β*, and would put a stray vector of length 3 into the lattice.
    Y, X = [y for y, row in zip(Y, X, strict=True) if any(row)], [row for row in X if any(row)]
    if not X:
        raise Halt("X is zero, at the precision that was used")
    n, p = len(X), len(X[0])
    R, W = max(R, 1), max(W, 1)

    # 1. A random shift, with log p rounded down.
    generator = random.Random(call.budget.seed)
    Z = [generator.randint(R + 1, 2 * R + p.bit_length() - 1) for _ in range(p)]
    # 2.
    Y1 = [y + sum(map(mul, row, Z)) for y, row in zip(Y, X, strict=True)]
    # 3.
    Y2 = [3 if abs(y) < 3 else y for y in Y1]
    # 4.
    m = 2 ** (n + math.ceil(p / 2) + 3) * p * (R * ceil_sqrt(p) + W * ceil_sqrt(n))
    # 5. The three blocks of columns of A_m.
    z = call.short_vector(
        [[m * row[j] for row in X] + unit(j, p + n) for j in range(p)]
        + [unit(i, n, -m * Y2[i]) + [0] * (p + n) for i in range(n)]
        + [unit(i, n, m) + unit(p + i, p + n) for i in range(n)]
    )
    # 6. The middle of z is λ(β* + Z). Its gcd would lose the sign of λ, and exceed λ when there are few unknowns,
    #    so λ is read off as z's coefficient of a Y₂ column.
    middle, i = z[n : n + p], max(range(n), key=lambda i: abs(Y2[i]))
    g = (sum(map(mul, X[i], middle)) + z[n + p + i] - z[i] // m) // Y2[i]
    # 7.
    if g == 0 or any(entry % g for entry in middle):
        raise Halt("the short vector of ELO's lattice is no multiple of a solution")
    return [entry // g - shift for entry, shift in zip(middle, Z, strict=True)]


def _on_grid(problem: Problem, call: Subroutines) -> Candidate:
    """ELO for the integer vector Q̂β*, with Q̂Y rounded to whole numbers."""
    Q = problem.prior.denominator or 1
    Y = [y * Q for y in measurements(problem)]
    W = max(y.error + abs(y.value - round(y.value)) for y in Y)
    R = Q * problem.prior.largest
    numerators = elo([round(y.value) for y in Y], integer_rows(problem), math.ceil(R), math.ceil(W), call)
    return tuple(Fraction(K, Q) for K in numerators)


def run(problem: Problem, budget: Budget, *, reducer: Reducer = DEFAULT_REDUCER) -> Attempt:
    return attempt(problem, lambda data: _on_grid(data, Subroutines(budget, reducer)))


def objection(problem: Problem) -> str | None:
    return (
        needs.linear(problem)
        or needs.rational_entries(problem)
        or needs.integer_design(problem, otherwise="lbr")
        or needs.affordable(2 * problem.n + problem.p)
    )


SOLVER = Solver("elo", run, objection, checks=CHECKS)
