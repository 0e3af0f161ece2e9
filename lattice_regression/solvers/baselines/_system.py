"""A problem in doubles, scaled so that data of any size fit. Every baseline starts from this view of it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import log2
from lattice_regression.model.prior import approximate
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines._alphabet import Alphabet

_MAX_STEPS = 2**53
_ROUNDOFF = 2.0**-50


def objection(problem: Problem) -> str | None:
    """What no baseline can do."""
    prior = problem.prior
    if problem.magnitude or problem.link is not None:
        return "needs y itself, not its magnitude"
    if prior.is_complex:
        return "needs a real β"
    if prior.bounds is None:
        return None
    if prior.denominator is None:
        return "needs the denominator"
    spans = [high - low for j, (low, high) in enumerate(prior.bounds) if j not in prior.real_columns]
    spans += [abs(approximate(value, 0)[0]) + prior.largest for value in prior.support]
    if max(spans) * prior.denominator > _MAX_STEPS:
        return "needs a range of at most 2^53 grid steps, since it works in doubles"
    return None


@dataclass(frozen=True)
class System:
    """b = Ax + noise, with x in the alphabet. Real columns are projected out."""

    A: np.ndarray
    b: np.ndarray
    alphabet: Alphabet
    sigma: float
    """The standard deviation of an entry of the noise, rounding included; of the rounding alone if none is stated."""
    tolerance: np.ndarray
    """A bound on each entry of the stated noise and the rounding, that of doubles included."""
    freedom: int
    """The number of equations, less those that real columns use up."""

    @classmethod
    def of(cls, problem: Problem) -> "System":
        alphabet = Alphabet.of(problem.prior)
        X = [problem.X[j] for j in problem.prior.discrete_columns]
        y = _less_origins(problem.y, X, alphabet.origins)
        largest = max(alphabet.step * max(map(_largest, X)), _largest(y), problem.noise.worst_case(problem.n))
        scale = Fraction(2) ** -math.ceil(log2(largest or 1))
        A, errors = _matrices(X, [alphabet.step * scale] * len(X))
        b, b_errors = (_doubles(part, scale / y.denominator) for part in (y.numerators, y.errors))

        reach = np.maximum(-alphabet.low, alphabet.high)
        mean_squares = (1 - alphabet.origin_share) * reach**2 / 3
        rounding = np.mean(errors**2 @ mean_squares + b_errors**2) / 3 + _ROUNDOFF**2 * np.mean(b**2)
        sigma = math.sqrt(float(problem.noise.level * scale) ** 2 + rounding)
        worst = float(problem.noise.worst_case(problem.n) * scale)
        tolerance = worst + b_errors + (errors + _ROUNDOFF * problem.p * np.abs(A)) @ reach + _ROUNDOFF * np.abs(b)
        system = cls(A, b, alphabet, max(sigma, 1e-100), tolerance, problem.n)
        free = [problem.X[j] for j in sorted(problem.prior.real_columns)]
        return system._without(*_matrices(free, [1 / (_largest(x) or Fraction(1)) for x in free])) if free else system

    def _without(self, F: np.ndarray, errors: np.ndarray) -> "System":
        """What is left of the equations once least squares has fitted the columns F, which have these errors."""
        inverse = np.linalg.pinv(F)

        def rest(values: np.ndarray) -> np.ndarray:
            return values - F @ (inverse @ values)

        # The second round removes the rounding of the first. A column that F explains must not live on as noise.
        A, b = rest(rest(self.A)), rest(rest(self.b))
        A[:, np.linalg.norm(A, axis=0) < 2**10 * _ROUNDOFF * self.norms] = 0
        reach = np.maximum(-self.alphabet.low, self.alphabet.high)
        rounding = errors @ (np.abs(inverse @ self.b) + np.abs(inverse @ self.A) @ reach)
        tolerance = self.tolerance + rounding
        return replace(
            self,
            A=A,
            b=b,
            sigma=math.sqrt(self.sigma**2 + np.mean(rounding**2) / 3),
            tolerance=tolerance + np.abs(F) @ (np.abs(inverse) @ tolerance),
            freedom=max(len(b) - int(np.linalg.matrix_rank(F)), 1),
        )

    @cached_property
    def norms(self) -> np.ndarray:
        """The length of each column; 1 for a column of zeros."""
        norms = np.linalg.norm(self.A, axis=0)
        return np.where(norms > 0, norms, 1.0)

    def balanced(self) -> "System":
        """The same equations, with their average scaled down to the weight of any other.

        Entries of non-zero mean make all columns nearly parallel. Centring would cure that, but cost an equation.
        """
        n = len(self.b)
        means = self.A.mean(axis=0)
        along, across = n * np.sum(means**2), np.sum((self.A - means) ** 2) / max(n - 1, 1)
        if not 0 < 2 * across < along:
            return self
        shrink = 1 - math.sqrt(across / along)
        return replace(
            self,
            A=self.A - shrink * means,
            b=self.b - shrink * self.b.mean(),
            tolerance=self.tolerance + self.tolerance.mean(),
        )

    def cost(self, x: np.ndarray) -> float:
        """−log posterior of an allowed x under Gaussian noise, at the stated level or x's own if that is larger."""
        mean_square = float(np.sum((self.b - self.A @ x) ** 2)) / self.freedom
        variance = max(mean_square, self.sigma**2)
        return self.freedom / 2 * (math.log(variance) + mean_square / variance) + self.alphabet.surprise(x)

    def best(self, estimates: Iterable[np.ndarray]) -> np.ndarray:
        """The most probable of the estimates once they are rounded.

        A rounded vector cannot interpolate noise as a real one can, so this rule works at any n and needs no folds.
        """
        return min(map(self.alphabet.nearest, estimates), key=self.cost)


def _less_origins(y: Column, X: Sequence[Column], origins: Sequence[Fraction]) -> Column:
    """y − X·origins, exactly."""
    terms = [(y, Fraction(1, y.denominator))]
    terms += [(x, -origin / x.denominator) for x, origin in zip(X, origins, strict=True) if origin]
    denominator = math.lcm(*(factor.denominator for _, factor in terms))
    numerators, errors = np.zeros((2, len(y)), dtype=object)
    for column, factor in terms:
        weight = int(factor * denominator)
        numerators += weight * np.array(column.numerators, dtype=object)
        errors += abs(weight) * np.array(column.errors, dtype=object)
    return Column(tuple(numerators), tuple(errors), denominator)


def _largest(column: Column) -> Fraction:
    return Fraction(max(max(column.numerators), -min(column.numerators), max(column.errors)), column.denominator)


def _matrices(columns: Sequence[Column], factors: Sequence[Fraction]) -> tuple[np.ndarray, np.ndarray]:
    """The columns and their errors in doubles, each times its factor."""
    scaled = [(x, factor / x.denominator) for x, factor in zip(columns, factors, strict=True)]
    return (
        np.column_stack([_doubles(x.numerators, factor) for x, factor in scaled]),
        np.column_stack([_doubles(x.errors, factor) for x, factor in scaled]),
    )


def _doubles(values: tuple[int, ...], factor: Fraction) -> np.ndarray:
    """Python divides integers of any size with one rounding."""
    above, below = factor.as_integer_ratio()
    return np.array([value * above / below for value in values])
