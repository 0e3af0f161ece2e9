"""The laws of X."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import ClassVar

import numpy as np

from lattice_regression.synthetic.law import Law, require
from lattice_regression.synthetic.stream import Stream


class Design(Law):
    """Subclass ContinuousDesign or IntegerDesign. A bound whose moments a design does not give is not drawn."""

    kind = "design"
    iid: ClassVar[bool] = True

    def columns(self, p: int) -> int:
        return p

    def mean_square(self, N: int) -> Fraction | float | None:
        """E[X²]."""
        return None

    def density(self, N: int) -> Fraction | float | None:
        """A bound on an entry's density, or for an integer design on the probability of any one value."""
        return None


class ContinuousDesign(Design):
    def sample(self, stream: Stream, n: int, p: int) -> np.ndarray:
        """An n × p array of doubles, of order 1. Their bits beyond the 24th after the point are drawn afresh."""
        raise NotImplementedError


class IntegerDesign(Design):
    uses_N: ClassVar[bool] = True

    def row(self, stream: Stream, p: int, N: int) -> list[int]:
        raise NotImplementedError


class UniformInt(IntegerDesign):
    """Uniform on 1..2^N."""

    name = "uniform_int"

    def row(self, stream: Stream, p: int, N: int) -> list[int]:
        return stream.integers(1, 1 << N, p)

    def mean_square(self, N: int) -> Fraction:
        return Fraction((2**N + 1) * (2 ** (N + 1) + 1), 6)

    def density(self, N: int) -> Fraction:
        return Fraction(1, 2**N)


class Products(UniformInt):
    """The p(p−1)/2 products X_i·X_j of Proposition 2.14, in lexicographic order, with X uniform on 1..2^N."""

    name = "products"
    iid = False

    def columns(self, p: int) -> int:
        require(p >= 2, "p", "at least 2 for design products", p)
        return math.comb(p, 2)

    def row(self, stream: Stream, p: int, N: int) -> list[int]:
        return [a * b for a, b in combinations(super().row(stream, p, N), 2)]

    def mean_square(self, N: int) -> Fraction:
        return super().mean_square(N) ** 2


class Rademacher(IntegerDesign):
    """±1."""

    name = "rademacher"
    uses_N = False

    def row(self, stream: Stream, p: int, N: int) -> list[int]:
        return np.where(stream.uniform(p) < 0.5, -1, 1).tolist()

    def mean_square(self, N: int) -> float:
        return 1

    def density(self, N: int) -> float:
        return 1 / 2


class Uniform(ContinuousDesign):
    """Uniform on (0, 1)."""

    name = "uniform"

    def sample(self, stream: Stream, n: int, p: int) -> np.ndarray:
        return stream.uniform(n, p)

    def mean_square(self, N: int) -> float:
        return 1 / 3

    def density(self, N: int) -> float:
        return 1


class _Standardised(ContinuousDesign):
    """Mean 0 and variance 1."""

    def mean_square(self, N: int) -> float:
        return 1


class Gaussian(_Standardised):
    name = "gaussian"

    def sample(self, stream: Stream, n: int, p: int) -> np.ndarray:
        return stream.normal(n, p)

    def density(self, N: int) -> float:
        return 1 / math.sqrt(2 * math.pi)


class Laplace(_Standardised):
    name = "laplace"

    def sample(self, stream: Stream, n: int, p: int) -> np.ndarray:
        return stream.laplace(n, p)

    def density(self, N: int) -> float:
        return 1 / math.sqrt(2)


@dataclass(frozen=True)
class StudentT(_Standardised):
    name = "student_t"
    df: Fraction = Fraction(3)

    def __post_init__(self) -> None:
        require(2 < self.df <= 10**6, "design.df", "above 2, for a finite variance, and at most a million", self.df)

    def sample(self, stream: Stream, n: int, p: int) -> np.ndarray:
        # Bailey's polar method, "Polar generation of random variates with the t-distribution" (1994).
        radius = np.sqrt(float(self.df - 2) * (stream.uniform(n, p) ** float(-2 / self.df) - 1))
        return radius * np.cos(2 * np.pi * stream.uniform(n, p))

    def density(self, N: int) -> float:
        return math.exp(math.lgamma((self.df + 1) / 2) - math.lgamma(self.df / 2)) / math.sqrt(math.pi * (self.df - 2))


@dataclass(frozen=True)
class Correlated(_Standardised):
    """Gaussian rows in which columns j and k have correlation rho^|j−k|."""

    name = "correlated"
    iid = False
    rho: Fraction = Fraction(1, 2)

    def __post_init__(self) -> None:
        require(abs(self.rho) < 1, "design.rho", "strictly between -1 and 1", self.rho)

    def sample(self, stream: Stream, n: int, p: int) -> np.ndarray:
        X, rho, fresh = stream.normal(n, p), float(self.rho), math.sqrt(1 - self.rho**2)
        for j in range(1, p):
            X[:, j] = rho * X[:, j - 1] + fresh * X[:, j]
        return X

    def density(self, N: int) -> float:
        """That of an entry given all the others."""
        return math.sqrt((1 + self.rho**2) / (1 - self.rho**2) / (2 * math.pi))


DESIGNS = (UniformInt(), Gaussian(), Uniform(), Rademacher(), Laplace(), StudentT(), Correlated(), Products())
