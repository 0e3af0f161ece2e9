"""What is known of β before the data are seen."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.expression import Expression
from lattice_regression.exact.numbers import log2


@dataclass(frozen=True)
class SupportValue:
    """One of the values that an entry of β is known to take."""

    expression: Expression
    given: object = field(compare=False)
    """The element as the user wrote it, which is how it is handed back."""

    @classmethod
    def parse(cls, text: str) -> "SupportValue":
        return cls(Expression.parse(text), text)


Entry = Fraction | SupportValue
Candidate = tuple[Entry, ...]
"""A value for β. A support's element is always its SupportValue, even if it is rational."""


@dataclass(frozen=True)
class Prior:
    """Each entry of β is in the support, or a multiple of 1/denominator within its bounds, or a free real."""

    p: int
    bounds: tuple[tuple[Fraction, Fraction], ...] | None = None
    denominator: int | None = 1
    """None when it has to be found."""
    support: tuple[SupportValue, ...] = ()
    real_columns: frozenset[int] = frozenset()
    zero_share: Fraction | None = None
    """The expected share of zeros, if known; the other allowed values are then equally likely. It only steers."""

    @cached_property
    def discrete_columns(self) -> tuple[int, ...]:
        return tuple(j for j in range(self.p) if j not in self.real_columns)

    @property
    def is_complex(self) -> bool:
        return not all(value.expression.is_real for value in self.support)

    @property
    def is_irrational(self) -> bool:
        """Whether some allowed value is."""
        return any(value.expression.rational is None for value in self.support)

    @property
    def largest(self) -> Fraction:
        """The paper's R: a bound on the magnitude of the rational entries."""
        bounds = self.bounds
        return max(abs(end) for j in self.discrete_columns for end in bounds[j]) if bounds else Fraction(0)

    def numerator_range(self, j: int, Q: int) -> tuple[int, int]:
        """The least and greatest K for which K/Q is within the bounds of column j; (1, 0) without bounds."""
        if self.bounds is None:
            return 1, 0
        low, high = self.bounds[j]
        return math.ceil(low * Q), math.floor(high * Q)

    def choices(self, j: int, Q: int) -> int:
        """How many values column j may take."""
        low, high = self.numerator_range(j, Q)
        return max(high - low + 1, 0) + len(self.support)

    def bits(self, Q: int) -> float:
        """log₂ of the number of allowed vectors."""
        return sum(log2(max(self.choices(j, Q), 1)) for j in self.discrete_columns)

    def allows(self, candidate: Candidate) -> bool:
        return len(candidate) == self.p and all(self.allows_entry(j, entry) for j, entry in enumerate(candidate))

    def allows_entry(self, j: int, entry: Entry) -> bool:
        if isinstance(entry, SupportValue):
            return entry in self.support
        if j in self.real_columns:
            return True
        on_grid = self.denominator is None or self.denominator % entry.denominator == 0
        return on_grid and self.bounds is not None and self.bounds[j][0] <= entry <= self.bounds[j][1]

    def denominator_of(self, candidate: Candidate) -> int:
        """The stated denominator, or else the least one that the candidate needs."""
        entries = (candidate[j] for j in self.discrete_columns)
        return self.denominator or math.lcm(*(entry.denominator for entry in entries if isinstance(entry, Fraction)))


def approximate(entry: Entry, bits: int) -> tuple[Fraction, Fraction]:
    """The real and imaginary parts of an entry, each within 2**-bits."""
    return entry.expression.approximate(bits) if isinstance(entry, SupportValue) else (entry, Fraction(0))


def log_spreads(prior: Prior, Q: int) -> np.ndarray:
    """log₂ of the standard deviation of each entry of β, were it uniform on what is allowed; −∞ for a real column."""
    points = [approximate(value, 64) for value in prior.support]
    cache: dict[tuple[int, int], float] = {}
    logs = np.full(prior.p, -np.inf)
    for j in prior.discrete_columns:
        low, high = ends = prior.numerator_range(j, Q)
        if ends not in cache:
            count = max(high - low + 1, 0)
            middle = Fraction(low + high, 2 * Q)
            total = max(count + len(points), 1)
            mean = ((count * middle + sum(a for a, _ in points)) / total, sum(b for _, b in points) / Fraction(total))
            scatter = count * (Fraction(count**2 - 1, 12 * Q**2) + (middle - mean[0]) ** 2 + mean[1] ** 2)
            cache[ends] = log2((scatter + sum((a - mean[0]) ** 2 + (b - mean[1]) ** 2 for a, b in points)) / total) / 2
        logs[j] = cache[ends]
    return logs


def rational_value(entry: Entry) -> Fraction | None:
    return entry.expression.rational if isinstance(entry, SupportValue) else entry


def check_distinct(support: Sequence[SupportValue]) -> None:
    """Values are told apart far below the scale of the finest rational among them."""
    bits = 1000 + max((value.expression.rational or 1).denominator.bit_length() for value in support)
    seen: dict[tuple[int, ...], SupportValue] = {}
    for value in support:
        twin = seen.setdefault(tuple(round(part * 2**bits) for part in approximate(value, bits + 100)), value)
        if twin is not value:
            raise InputError(f"support must hold distinct values, but {shown(twin.given)} equals {shown(value.given)}")
