"""The places at which a search may try its axis."""

import math
from dataclasses import dataclass
from fractions import Fraction

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.expression import Expression
from lattice_regression.exact.numbers import log2
from lattice_regression.sweep.values import compact, native

_COUNTS = ("n", "p", "N", "y_bits", "k", "Q", "R", "support_size", "told.R", "told.Q")
_PLACES = 100


def scale_of(axis: str) -> str:
    return "log2" if axis in ("sigma", "told.sigma") else "linear"


@dataclass(frozen=True)
class Ruler:
    """Even steps from `start`: whole numbers for a count, else a hundred or more round values, in log₂ for σ."""

    scale: str
    start: Fraction
    step: Fraction
    last: int

    @classmethod
    def of(cls, axis: str, low_text: str, high_text: str) -> "Ruler":
        scale = scale_of(axis)
        low, high = _end("search.low", low_text, scale), _end("search.high", high_text, scale)
        if not low < high:
            raise InputError(f"search.low must be below search.high, got {shown(low_text)} and {shown(high_text)}")
        base = Fraction(2 if scale == "log2" else 10)
        step = base ** math.floor(log2((high - low) / _PLACES) / log2(base))
        if axis in _COUNTS or (axis.startswith("solver.") and low.denominator == high.denominator == 1):
            step = Fraction(1)
        first, last = math.ceil(low / step), math.floor(high / step)
        if first >= last:
            raise InputError(f"{axis} has fewer than two whole values from {low_text} to {high_text}")
        return cls(scale, first * step, step, last - first)

    def position(self, place: int) -> float:
        return float(self.start + place * self.step)

    def label(self, place: int) -> str:
        text = compact(Expression.of(self.start + place * self.step))
        return (
            f"2**({text})" if self.scale == "log2" and "/" in text else f"2**{text}" if self.scale == "log2" else text
        )


def _end(key: str, text: str, scale: str) -> Fraction:
    value = native(key, text)
    if type(value) not in (int, Fraction):
        raise InputError(f"a search needs a number for {key}, got {shown(text)}")
    if scale == "log2" and value <= 0:
        raise InputError(f"{key} must be above 0, as σ is searched by its logarithm; try 2**-60")
    if scale == "linear" and abs(value) > 10**12:
        raise InputError(f"{key} must be within ±10**12; to go further, search an exponent, as in 'R=2**s'")
    return Fraction(log2(value) if scale == "log2" else value)
