"""The function f in y = f(|Xβ|), as the magnitudes that could have given a measurement."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from numbers import Number, Real
from typing import Any

import mpmath
import numpy as np
from flint import ctx, fmpq, fmpq_poly

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.expression import PRECISION_LOCK, Expression, midpoint
from lattice_regression.exact.numbers import format_rounded, log2
from lattice_regression.exact.precision import read_column

Interval = tuple[Fraction, Fraction]
"""A value and a bound on its error."""


@dataclass(frozen=True)
class PolynomialLink:
    coefficients: tuple[Fraction, ...]
    """The constant comes first."""

    def magnitudes(self, y: Fraction, error: Fraction, bits: int) -> list[Interval]:
        """Every stretch of t ≥ 0 on which f(t) is within `error` of y, resolved to 2**-bits or better."""
        slack = Fraction(1, 2**bits)
        if error == 0:
            return [(root, slack) for root in self._roots(y, bits)]
        ends = sorted({Fraction(0), *self._roots(y - error, bits), *self._roots(y + error, bits)})
        inside = [(low, high) for low, high in pairwise(ends) if abs(self((low + high) / 2) - y) <= error]
        return [((low + high) / 2, (high - low) / 2 + slack) for low, high in inside]

    def __call__(self, t: Fraction) -> Fraction:
        return sum((coefficient * t**k for k, coefficient in enumerate(self.coefficients)), Fraction(0))

    def _roots(self, level: Fraction, bits: int) -> list[Fraction]:
        shifted = (self.coefficients[0] - level, *self.coefficients[1:])
        polynomial = fmpq_poly([fmpq(*coefficient.as_integer_ratio()) for coefficient in shifted])
        cauchy_bound = 1 + max(map(abs, shifted)) / abs(shifted[-1])
        with PRECISION_LOCK, ctx.workprec(bits + math.ceil(log2(cauchy_bound)) + 16):
            found: list[Any] = polynomial.complex_roots()  # Pairs of a root and its multiplicity.
            roots = [midpoint(root.real) for root, _ in found if root.imag.is_zero()]
        return [root for root in roots if root >= 0]


@dataclass(frozen=True)
class MonotoneLink:
    inverse: Callable[[Any], Any] | str
    """f⁻¹, as an expression in `y` or a function of an mpmath number."""

    def magnitudes(self, y: Fraction, error: Fraction, bits: int) -> list[Interval]:
        """The stretch of t ≥ 0 on which f(t) is within `error` of y; none if y is outside the range of f."""
        ends = [end for point in {y - error, y, y + error} if (end := self._invert(point, bits)) is not None]
        if not ends:
            return []
        low, high = min(t - slack for t, slack in ends), max(t + slack for t, slack in ends)
        return [((low + high) / 2, (high - low) / 2)] if high >= 0 else []

    def _invert(self, y: Fraction, bits: int) -> Interval | None:
        if isinstance(self.inverse, str):
            try:
                value = Expression.parse(self.inverse, {"y": Expression.of(y)})
            except InputError:
                return None
            return (value.approximate(bits)[0], Fraction(1, 2**bits)) if value.is_real else None
        with mpmath.workprec(bits + y.numerator.bit_length() + 64):
            try:
                t = _called(self.inverse, y)
            except (ArithmeticError, ValueError):
                return None
            except TypeError as error:
                raise InputError(f"link must accept a number, but {shown(self.inverse)}: {error}") from None
        if not isinstance(t, Number):
            raise InputError(f"link must return a number, got {shown(t)}")
        if not isinstance(t, Real) or not mpmath.isfinite(t):
            return None
        # A function that works in doubles, such as math.log, gives only their precision.
        result = read_column([t], lambda _: f"link({format_rounded(y)})")
        return result.value(0), 8 * result.roundoff * (1 + abs(result.value(0))) + Fraction(1, 2**bits)


def _called(function: Callable[[Any], Any], y: Fraction) -> Any:
    with np.errstate(all="ignore"):
        try:
            return function(mpmath.mpf(y.numerator) / y.denominator)
        except TypeError:  # NumPy's functions take doubles only.
            return function(float(y))


Link = PolynomialLink | MonotoneLink
