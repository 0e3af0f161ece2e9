"""Runs one of the paper's boxes on a user's problem, and turns its output into an Attempt."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from lattice_regression.exact.column import Column
from lattice_regression.model.attempt import Attempt
from lattice_regression.model.fit import fits
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Noise, Problem
from lattice_regression.solvers.paper._reals import working_bits


class Halt(Exception):
    """A step cannot go on. The message is a clause that says which, and why."""


def attempt(problem: Problem, algorithm: Callable[[Problem], Candidate]) -> Attempt:
    """The algorithm's answer on the first reading of the data that gives a fit, trying every root of a link."""
    candidates: list[Candidate] = []
    notes = []
    for reading in _readings(problem):
        for version in _unlinked(reading):
            try:
                candidates.append(algorithm(version))
            except Halt as halt:
                notes.append(str(halt))
        if fitting := [candidate for candidate in dict.fromkeys(candidates) if fits(problem, candidate)]:
            return Attempt(fitting[0], rivals=tuple(fitting[1:]))
    if candidates:
        return Attempt(candidates[0])
    return Attempt(note=notes[0] if notes else "the link maps no magnitude to y")


def one_row(problem: Problem) -> Problem:
    """The measurement that a single-sample algorithm uses: the first in which X has fewest zeros."""
    i = min(range(problem.n), key=lambda i: sum(column.numerators[i] == 0 for column in problem.X))
    return replace(problem, X=tuple(column.take([i]) for column in problem.X), y=problem.y.take([i]))


def _readings(problem: Problem) -> Iterator[Problem]:
    """Decimal text may be rounded or exact, and read as exact it holds far more bits."""
    yield problem
    X, y = tuple(map(_as_exact, problem.X)), _as_exact(problem.y)
    if X != problem.X:
        yield replace(problem, X=X)
    if y != problem.y:
        yield replace(problem, X=X, y=y)


def _as_exact(column: Column) -> Column:
    return Column.of(column.values()) if column.may_be_exact else column


def _unlinked(problem: Problem) -> Iterator[Problem]:
    """One problem y = |⟨X, β⟩| for each magnitude that could have given the measurement."""
    if problem.link is None:
        yield problem
        return
    row = one_row(problem)
    y, roundoff = row.y.value(0), row.y.roundoff
    error = row.y.error(0) + row.noise.worst_case(1) + 8 * roundoff * abs(y)
    for t, t_error in problem.link.magnitudes(y, error, working_bits(row)):
        magnitude = replace(Column.of([t], [t_error]), roundoff=roundoff)
        yield replace(row, y=magnitude, noise=Noise(Fraction(0)), link=None)
