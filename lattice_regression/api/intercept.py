"""A free constant term."""

from dataclasses import replace
from fractions import Fraction

from lattice_regression.errors import InputError
from lattice_regression.exact.column import Column
from lattice_regression.model.problem import Problem


def with_intercept(problem: Problem) -> Problem:
    """The problem with one more column, the last, of exact ones whose coefficient is a free real number."""
    if problem.magnitude:
        raise InputError("an intercept cannot be combined with magnitude or link")
    if problem.n < 2:
        raise InputError("an intercept explains 1 sample by itself, so it needs at least 2 rows")
    prior = problem.prior
    bounds = prior.bounds and (*prior.bounds, (Fraction(0), Fraction(0)))
    prior = replace(prior, p=prior.p + 1, bounds=bounds, real_columns=prior.real_columns | {prior.p})
    return replace(problem, X=(*problem.X, Column.exact([1] * problem.n)), prior=prior)
