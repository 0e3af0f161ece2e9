"""The paper's exact real numbers, as data really hold them: a value and a bound on its error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from lattice_regression.exact.numbers import exp2, log2
from lattice_regression.model.prior import SupportValue, approximate
from lattice_regression.model.problem import Problem
from lattice_regression.model.residual import log_arithmetic_error, log_largest_entries


@dataclass(frozen=True)
class Real:
    value: Fraction
    error: Fraction = Fraction(0)

    def __add__(self, other: "Real") -> "Real":
        return Real(self.value + other.value, self.error + other.error)

    def __sub__(self, other: "Real") -> "Real":
        return Real(self.value - other.value, self.error + other.error)

    def __mul__(self, other: "Real | int") -> "Real":
        if isinstance(other, int):
            return Real(self.value * other, self.error * abs(other))
        error = abs(self.value) * other.error + (abs(other.value) + other.error) * self.error
        return Real(self.value * other.value, error)


ONE = Real(Fraction(1))


def measurements(problem: Problem) -> list[Real]:
    """Y. Any noise that was stated counts as error, and so does that of summing Xβ in the floats that y came in."""
    y, noise = problem.y, problem.noise.worst_case(problem.n)
    logs = log_arithmetic_error(problem, log_largest_entries(problem), False) if y.roundoff else [-math.inf] * problem.n
    return [Real(y.value(i), y.error(i) + noise + exp2(log)) for i, log in enumerate(logs)]


def features(problem: Problem, i: int) -> list[Real]:
    """Row i of X."""
    return [Real(column.value(i), column.error(i)) for column in problem.X]


def integer_rows(problem: Problem) -> list[list[int]]:
    columns = ([x // column.denominator for x in column.numerators] for column in problem.X)
    return [list(row) for row in zip(*columns, strict=True)]


def remainders(problem: Problem, known: Sequence[SupportValue | None]) -> list[Real]:
    """Y less the part of Xβ that comes from the known entries of β."""
    support = problem.prior.support
    a = dict(zip(support, support_reals(support, working_bits(problem)), strict=True))
    rests = []
    for i, rest in enumerate(measurements(problem)):
        for x, entry in zip(features(problem, i), known, strict=True):
            if entry is not None:
                rest -= x * a[entry]
        rests.append(rest)
    return rests


def support_reals(support: Sequence[SupportValue], bits: int) -> list[Real]:
    """The set S, if it is real."""
    return [_parts(value, bits)[0] for value in support]


def support_products(support: Sequence[SupportValue], bits: int) -> list[Real]:
    """The set S′: every |a_k|², then a_k^H a_l + a_k a_l^H for k < l in lexicographic order."""
    parts = [_parts(value, bits) for value in support]
    squares = [a * a + b * b for a, b in parts]
    return squares + [(a * c + b * d) * 2 for (a, b), (c, d) in combinations(parts, 2)]


def working_bits(problem: Problem) -> int:
    """A precision for the support at which its error is lost in that of the data."""
    prior, columns = problem.prior, (*problem.X, problem.y)
    held = max(column.denominator.bit_length() for column in columns)
    largest = max(max(map(abs, column.numerators)) // column.denominator for column in columns)
    coefficient = ((largest + 2) * problem.p * (prior.denominator or 1) * math.ceil(prior.largest + 1)).bit_length()
    # An exact y sets no limit, so the support has to hold every coefficient of a relation with room to spare.
    terms = (len(prior.support) + 2) ** (2 if problem.magnitude else 1) if problem.y.is_exact else 1
    return held + terms * (coefficient + 64)


def _parts(value: SupportValue, bits: int) -> tuple[Real, Real]:
    if (rational := value.expression.rational) is not None:
        return Real(rational), Real(Fraction(0))
    # Values far from 1 keep as many bits in proportion, and so do their products.
    size = max(map(abs, approximate(value, 2048)))
    bits += 2 * math.ceil(abs(log2(size))) if size > Fraction(1, 2**2048) else 0
    real, imaginary = approximate(value, bits)
    return Real(real, Fraction(1, 2**bits)), Real(imaginary, Fraction(1, 2**bits))
