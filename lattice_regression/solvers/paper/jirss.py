"""Algorithm 3, Joint Integer Relation and Subset Sum (Theorem 2.8): β* in a known irrational support, integer X."""

import math
from collections.abc import Sequence

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate, SupportValue
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._decoding import complete, marked
from lattice_regression.solvers.paper._harness import attempt
from lattice_regression.solvers.paper._reals import Real, integer_rows, measurements, support_reals, working_bits
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Relation, Subroutines
from lattice_regression.solvers.paper.subset_sum import indicator
from lattice_regression.solvers.solver import Solver


def jirss(
    Y: Sequence[Real], S: Sequence[Real], X: Sequence[Sequence[int]], support: Sequence[SupportValue], call: Subroutines
) -> list[SupportValue | None]:
    """S holds the values of the support, then any further terms that Y may have. None marks an entry outside it."""
    n, p = len(X), len(X[0])

    # 1, 2.
    theta = [call.express_in_integers(y, S) for y in Y]
    # 3.
    m = p * 2 ** math.ceil((p + n) / 2)
    # 4.
    Theta = [[row[j] for row in theta] for j in range(len(support))]
    # 5, 6, 7. A value that does not occur has Θ_j = 0, and is skipped.
    e = [indicator(Theta_j, X, m, call) for Theta_j in Theta]
    # 8.
    return marked(support, [e_j[i] for i in range(p) for e_j in e], p)


def _on_support(problem: Problem, call: Subroutines) -> Candidate:
    support = problem.prior.support
    Y = measurements(problem)
    return complete(jirss(Y, support_reals(support, working_bits(problem)), integer_rows(problem), support, call))


def run(problem: Problem, budget: Budget, *, relation: Relation = "lll", reducer: Reducer = DEFAULT_REDUCER) -> Attempt:
    return attempt(problem, lambda data: _on_support(data, Subroutines(budget, reducer, relation)))


def objection(problem: Problem) -> str | None:
    return (
        needs.linear(problem)
        or needs.support_entries(problem)
        or needs.integer_design(problem, otherwise="ihdr")
        or needs.affordable(problem.n + problem.p)
        or needs.independent_support(problem)
    )


SOLVER = Solver("jirss", run, objection, checks=CHECKS)
