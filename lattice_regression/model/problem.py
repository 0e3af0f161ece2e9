"""The data, and what is known of β and the noise. A solver sees this and nothing else."""

import math
from dataclasses import dataclass
from fractions import Fraction

from lattice_regression.exact.column import Column
from lattice_regression.model.link import Link
from lattice_regression.model.prior import Prior

RISK = 1e-6
"""The probability with which the truth may miss the fit region, or a wrong vector be called solved."""


@dataclass(frozen=True)
class Noise:
    """What is stated about W. With neither field, its level is unknown."""

    sigma: Fraction | None = None
    """The standard deviation of noise that is independent of X, with tails no heavier than Laplace's."""
    bound: Fraction | None = None
    """A bound on every |W_i|. Alone, it allows noise that depends on X."""

    @property
    def is_stated(self) -> bool:
        return self.sigma is not None or self.bound is not None

    @property
    def is_zero(self) -> bool:
        return self.sigma == 0 or self.bound == 0

    @property
    def level(self) -> Fraction:
        """The typical size of an entry of W; zero if it is unknown."""
        return self.sigma if self.sigma is not None else self.bound or Fraction(0)

    def worst_case(self, n: int) -> Fraction:
        """A bound on n entries of W that fails with probability RISK at most; zero if the level is unknown."""
        if self.bound is not None:
            return self.bound
        return self.level * math.ceil(math.log(n / RISK) / math.sqrt(2))


@dataclass(frozen=True)
class Problem:
    """y = Xβ + W; with `magnitude`, y = |Xβ| + W; with a `link` f too, y = f(|Xβ|) + W."""

    X: tuple[Column, ...]
    """The p columns."""
    y: Column
    prior: Prior
    noise: Noise = Noise()
    magnitude: bool = False
    link: Link | None = None

    @property
    def n(self) -> int:
        return len(self.y)

    @property
    def p(self) -> int:
        return len(self.X)

    @property
    def has_integer_design(self) -> bool:
        return all(column.is_integer for column in self.X)

    def row(self, i: int) -> list[Fraction]:
        return [column.value(i) for column in self.X]
