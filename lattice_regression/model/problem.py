"""The data, and what is known of β and the noise. A solver sees this and nothing else."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import log2
from lattice_regression.model.design import Design
from lattice_regression.model.link import Interval, Link
from lattice_regression.model.prior import Candidate, Prior, approximate
from lattice_regression.risk import RISK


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

    @property
    def columns(self) -> tuple[Column, ...]:
        return (*self.X, self.y)

    @property
    def may_be_exact(self) -> bool:
        return any(column.may_be_exact for column in self.columns)

    @cached_property
    def with_exact_design(self) -> "Problem | None":
        """The reading in which the digits of X that may be exact are; None if there are no such."""
        if not any(column.may_be_exact for column in self.X):
            return None
        X = (
            Column.exact(column.numerators, column.denominator) if column.may_be_exact else column for column in self.X
        )
        return replace(self, X=tuple(X))

    def nonzero_columns(self, candidate: Candidate) -> tuple[int, ...]:
        """Among the discrete ones."""
        return tuple(j for j in self.prior.discrete_columns if any(approximate(candidate[j], self.working_bits)))

    def but(self, **changes: Any) -> "Problem":
        """The same X with other knowledge or another y. What is costly to derive from X carries over."""
        problem = replace(self, **changes)
        vars(problem).update(design=self.design, working_bits=self.working_bits)
        return problem

    @cached_property
    def design(self) -> Design:
        return Design(self.X)

    @cached_property
    def memo(self) -> dict:
        """For results that both a solver and the verifier ask for, and that are costly on many rows."""
        return {}

    @cached_property
    def working_bits(self) -> int:
        """Bits after the point at which an irrational number adds no error that these data could show."""
        size = max(0.0, self.design.log_sizes.max()) + math.log2(self.p)
        finest = max(log2(column.denominator) for column in self.columns)
        return math.ceil(size + finest) + (192 if self.y.is_exact else 48)

    @cached_property
    def magnitudes(self) -> list[list[Interval]]:
        """For each row, the values that |Xβ| may have. A link absorbs the stated noise into their errors."""
        y = self.y
        rows = [(y.value(i), y.error(i)) for i in range(self.n)]
        if self.link is None:
            return [[row] for row in rows]
        noise = self.noise.worst_case(self.n)
        evaluation = 8 * y.roundoff
        return [self.link.magnitudes(v, error + noise + evaluation * abs(v), self.working_bits) for v, error in rows]

    @property
    def residual_noise(self) -> Noise:
        """The noise that is left in a residual."""
        return Noise(sigma=Fraction(0)) if self.link and self.noise.is_stated else self.noise
