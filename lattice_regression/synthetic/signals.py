"""The laws of β* whose entries are rational."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from lattice_regression.exact.numbers import log2
from lattice_regression.model.prior import Entry, SupportValue
from lattice_regression.synthetic.law import Law, require
from lattice_regression.synthetic.stream import Stream

if TYPE_CHECKING:
    from lattice_regression.synthetic.spec import InstanceSpec


class Signal(Law):
    """A subclass gives `draw`. A bound whose entropy or variance a signal does not give is not drawn."""

    kind = "signal"
    uses: ClassVar[tuple[str, ...]] = ("R", "Q")
    """The keys among R, Q, k and support that the draw depends on."""
    implies_magnitude: ClassVar[bool] = False

    def draw(self, stream: Stream, spec: "InstanceSpec") -> Sequence[Entry | int]:
        """`spec.columns` entries: multiples of 1/Q within `bounds`, or elements of `spec.support_values`."""
        raise NotImplementedError

    def bounds(self, spec: "InstanceSpec") -> tuple[Fraction, Fraction] | None:
        """The range of the rational entries; None if there are none."""
        return -spec.R, spec.R

    def support(self, spec: "InstanceSpec") -> tuple[SupportValue, ...]:
        return ()

    def check(self, spec: "InstanceSpec") -> None:
        """Raise InputError unless the spec suits this signal."""
        if "R" in self.uses:
            require(_steps(spec) >= 1, "R", "at least 1/Q", spec.R)

    def zero_share(self, spec: "InstanceSpec") -> Fraction | None:
        """The expected share of zeros, if solvers are to be told."""
        return None

    def entropy(self, spec: "InstanceSpec") -> float | None:
        """Of the whole vector, in bits."""
        return None

    def variance(self, spec: "InstanceSpec") -> Fraction | float | None:
        """Of one entry."""
        return None

    def squared_mean(self, spec: "InstanceSpec") -> Fraction | float:
        """|E β_j|² of one entry."""
        return 0


class UniformSignal(Signal):
    """Uniform on the multiples of 1/Q in [−R, R]."""

    name = "uniform"

    def draw(self, stream: Stream, spec: "InstanceSpec") -> Sequence[Entry]:
        return [Fraction(K, spec.denominator) for K in stream.integers(*self._numerators(spec), spec.columns)]

    def entropy(self, spec: "InstanceSpec") -> float:
        low, high = self._numerators(spec)
        return spec.columns * log2(high - low + 1)

    def variance(self, spec: "InstanceSpec") -> Fraction:
        low, high = self._numerators(spec)
        return Fraction((high - low + 1) ** 2 - 1, 12 * spec.denominator**2)

    def squared_mean(self, spec: "InstanceSpec") -> Fraction:
        return Fraction(sum(self._numerators(spec)), 2 * spec.denominator) ** 2

    def _numerators(self, spec: "InstanceSpec") -> tuple[int, int]:
        return -_steps(spec), _steps(spec)


class Positive(UniformSignal):
    """Uniform on the multiples of 1/Q in (0, R]."""

    name = "positive"

    def bounds(self, spec: "InstanceSpec") -> tuple[Fraction, Fraction]:
        return Fraction(1, spec.Q), spec.R

    def _numerators(self, spec: "InstanceSpec") -> tuple[int, int]:
        return 1, _steps(spec)


class Binary(UniformSignal):
    """0 or 1, evenly."""

    name = "binary"
    uses = ()

    def bounds(self, spec: "InstanceSpec") -> tuple[Fraction, Fraction]:
        return Fraction(0), Fraction(1)

    def _numerators(self, spec: "InstanceSpec") -> tuple[int, int]:
        return 0, 1


class HalfZero(Signal):
    """0 or `positive`, evenly."""

    name = "half_zero"

    def draw(self, stream: Stream, spec: "InstanceSpec") -> Sequence[Entry]:
        return [Fraction(max(K, 0), spec.Q) for K in stream.integers(1 - _steps(spec), _steps(spec), spec.columns)]

    def bounds(self, spec: "InstanceSpec") -> tuple[Fraction, Fraction]:
        return Fraction(0), spec.R

    def zero_share(self, spec: "InstanceSpec") -> Fraction:
        return Fraction(1, 2)

    def entropy(self, spec: "InstanceSpec") -> float:
        return spec.columns * (1 + log2(_steps(spec)) / 2)

    def variance(self, spec: "InstanceSpec") -> Fraction:
        return _positive_mean_square(spec) / 2 - self.squared_mean(spec)

    def squared_mean(self, spec: "InstanceSpec") -> Fraction:
        return Fraction(_steps(spec) + 1, 4 * spec.Q) ** 2


class Sparse(Signal):
    """k non-zero entries of `uniform`, at random places."""

    name = "sparse"
    uses = ("R", "Q", "k")

    def draw(self, stream: Stream, spec: "InstanceSpec") -> Sequence[Entry]:
        beta = [Fraction(0)] * spec.columns
        numerators = stream.integers(1 - _steps(spec), _steps(spec), spec.k)
        for j, K in zip(stream.subset(spec.columns, spec.k), numerators, strict=True):
            beta[j] = Fraction(K if K > 0 else K - 1, spec.Q)
        return beta

    def check(self, spec: "InstanceSpec") -> None:
        super().check(spec)
        require(spec.k <= spec.columns, "k", f"at most the number of columns, {spec.columns}", spec.k)

    def zero_share(self, spec: "InstanceSpec") -> Fraction:
        return 1 - Fraction(spec.k, spec.columns)

    def entropy(self, spec: "InstanceSpec") -> float:
        return log2(math.comb(spec.columns, spec.k)) + spec.k * log2(2 * _steps(spec))

    def variance(self, spec: "InstanceSpec") -> Fraction:
        return Fraction(spec.k, spec.columns) * _positive_mean_square(spec)


class Digits(Signal):
    """One of scikit-learn's 8×8 images of handwritten digits, with grey levels 0..16."""

    name = "digits"
    uses = ()

    def draw(self, stream: Stream, spec: "InstanceSpec") -> Sequence[int]:
        (index,) = stream.integers(0, len(_images()) - 1, 1)
        return _images()[index].tolist()

    def bounds(self, spec: "InstanceSpec") -> tuple[Fraction, Fraction]:
        return Fraction(0), Fraction(16)

    def check(self, spec: "InstanceSpec") -> None:
        require(spec.columns == 64, "p", "64 for signal digits, whose images are 8×8", spec.p)

    def entropy(self, spec: "InstanceSpec") -> float:
        """As if pixels were independent draws from the histogram of grey levels."""
        shares = np.bincount(_images().ravel()) / _images().size
        return -spec.columns * float(shares @ np.log2(shares))

    def variance(self, spec: "InstanceSpec") -> float:
        return float(_images().var())

    def squared_mean(self, spec: "InstanceSpec") -> float:
        return float(_images().mean() ** 2)


def _steps(spec: "InstanceSpec") -> int:
    """How many multiples of 1/Q lie in (0, R]."""
    return spec.R.numerator * spec.Q // spec.R.denominator


def _positive_mean_square(spec: "InstanceSpec") -> Fraction:
    return Fraction((_steps(spec) + 1) * (2 * _steps(spec) + 1), 6 * spec.Q**2)


@cache
def _images() -> np.ndarray:
    from sklearn.datasets import load_digits

    return load_digits().data.astype(np.int64)


RATIONAL_SIGNALS = (UniformSignal(), Positive(), Binary(), Sparse(), HalfZero(), Digits())
