"""Algorithm 6, Mixed Irrational-Rational Regression for a continuous X (Theorem 2.11)."""

from fractions import Fraction

from lattice_regression.exact.column import Column
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate, Prior
from lattice_regression.model.problem import Noise, Problem
from lattice_regression.solvers.paper import _objections as needs
from lattice_regression.solvers.paper._decoding import complete, filled, marked
from lattice_regression.solvers.paper._harness import attempt, one_row
from lattice_regression.solvers.paper._reals import remainders
from lattice_regression.solvers.paper._subroutines import CHECKS, DEFAULT_REDUCER, Reducer, Relation, Subroutines
from lattice_regression.solvers.paper.ira import mixed_relation
from lattice_regression.solvers.paper.lbr import lbr
from lattice_regression.solvers.solver import Solver
from lattice_regression.theory.theorems import relation_terms


def mirr_c(problem: Problem, N: int | None, call: Subroutines) -> Candidate:
    """N is LBR's truncation level."""
    prior = problem.prior

    # 1, 2, 3. One row is enough.
    c = mixed_relation(one_row(problem), call)
    # 4.
    beta_1 = marked(prior.support, c, problem.p)
    if None not in beta_1:
        return complete(beta_1)
    # 5. Ỹ is not tested for being rational: with a continuous X it never is.
    rests = remainders(problem, beta_1)
    Y_rest = Column.of([y.value for y in rests], [y.error for y in rests])
    # 6.
    X_rest = tuple(column for column, entry in zip(problem.X, beta_1, strict=True) if entry is None)
    # 7.
    rational = Prior(len(X_rest), ((-prior.largest, prior.largest),) * len(X_rest), prior.denominator)
    beta_2 = lbr(Problem(X_rest, Y_rest, rational, Noise(Fraction(0))), N, call)
    # 8, 9.
    return filled(beta_1, beta_2)


def run(
    problem: Problem,
    budget: Budget,
    *,
    truncation: int | None = None,
    relation: Relation = "lll",
    reducer: Reducer = DEFAULT_REDUCER,
) -> Attempt:
    return attempt(problem, lambda data: mirr_c(data, truncation, Subroutines(budget, reducer, relation)))


def objection(problem: Problem) -> str | None:
    relation_length = relation_terms("2.12", problem.p, len(problem.prior.support))
    return (
        needs.linear(problem)
        or needs.mixed_entries(problem)
        or needs.continuous_design(problem, otherwise="mirr")
        or needs.affordable(max(relation_length, 2 * problem.n + problem.p))
        or needs.independent_support(problem, with_one=True)
    )


SOLVER = Solver("mirr_c", run, objection, checks=CHECKS)
