"""The laws of β* whose entries come from a known support."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice
from typing import TYPE_CHECKING, ClassVar

from flint import fmpz

from lattice_regression.errors import InputError, shown
from lattice_regression.model.prior import Entry, SupportValue, approximate, check_distinct
from lattice_regression.synthetic.law import require
from lattice_regression.synthetic.signals import Signal, UniformSignal
from lattice_regression.synthetic.stream import Stream

if TYPE_CHECKING:
    from lattice_regression.synthetic.spec import InstanceSpec

DEFAULT_SUPPORT_SIZE = 3


class Irrational(Signal):
    """Uniform on the support: the first `support_size` values of `support`, or of √2, √3, π, √5, √7, √11, …"""

    name = "irrational"
    uses: ClassVar[tuple[str, ...]] = ("support",)

    def draw(self, stream: Stream, spec: "InstanceSpec") -> Sequence[Entry]:
        support = spec.support_values
        return [support[k] for k in stream.integers(0, len(support) - 1, spec.columns)]

    def bounds(self, spec: "InstanceSpec") -> tuple[Fraction, Fraction] | None:
        return None

    def support(self, spec: "InstanceSpec") -> tuple[SupportValue, ...]:
        size = spec.support_size or len(spec.support or ()) or DEFAULT_SUPPORT_SIZE
        values = tuple(map(SupportValue.parse, islice(spec.support or self._default_support(), size)))
        require(len(values) == size, "support_size", f"at most the {len(values)} values in support", size)
        return values

    def check(self, spec: "InstanceSpec") -> None:
        super().check(spec)
        for value in spec.support_values:
            if not (value.expression.is_real or self.implies_magnitude):
                raise InputError(f"support value {shown(value.given)} is not real, which needs signal=complex")
        check_distinct(spec.support_values)

    def entropy(self, spec: "InstanceSpec") -> float:
        return spec.columns * math.log2(len(spec.support_values))

    def variance(self, spec: "InstanceSpec") -> Fraction:
        mean_square, squared_mean = _moments(spec.support_values)
        return mean_square - squared_mean

    def squared_mean(self, spec: "InstanceSpec") -> Fraction:
        return _moments(spec.support_values)[1]

    def _default_support(self) -> Iterator[str]:
        yield from ("sqrt(2)", "sqrt(3)", "pi")
        yield from (f"sqrt({q})" for q in _primes_from(5))


class Complex(Irrational):
    """Uniform on a complex support, seen through y = |Xβ*|."""

    name = "complex"
    implies_magnitude = True

    def _default_support(self) -> Iterator[str]:
        # Square roots alone would easily break the independence that phase retrieval assumes.
        yield from ("sqrt(2)+I*log(3)", "pi+I*sqrt(5)", "log(2)-I*e")
        yield from (f"log({q})+I*sqrt({q})" for q in _primes_from(7))


@dataclass(frozen=True)
class Mixed(Irrational):
    """Each entry is `uniform` with probability `rational_share`, and otherwise `irrational`."""

    name = "mixed"
    uses = ("R", "Q", "support")
    rational_share: Fraction = Fraction(1, 2)

    def __post_init__(self) -> None:
        require(0 <= self.rational_share <= 1, "signal.rational_share", "between 0 and 1", self.rational_share)

    def draw(self, stream: Stream, spec: "InstanceSpec") -> Sequence[Entry]:
        is_rational = (stream.uniform(spec.columns) < float(self.rational_share)).tolist()
        choices = zip(super().draw(stream, spec), UniformSignal().draw(stream, spec), strict=True)
        return [pair[choice] for pair, choice in zip(choices, is_rational, strict=True)]

    def bounds(self, spec: "InstanceSpec") -> tuple[Fraction, Fraction]:
        return -spec.R, spec.R

    def check(self, spec: "InstanceSpec") -> None:
        super().check(spec)
        for value in spec.support_values:
            if value.expression.rational is not None:
                raise InputError(f"support values of signal mixed must be irrational, got {shown(value.given)}")

    def entropy(self, spec: "InstanceSpec") -> float:
        share = float(self.rational_share)
        parts = ((share, UniformSignal().entropy(spec)), (1 - share, super().entropy(spec)))
        return sum(weight * (bits - spec.columns * math.log2(weight)) for weight, bits in parts if weight)

    def variance(self, spec: "InstanceSpec") -> Fraction:
        share = self.rational_share
        mean_square = share * UniformSignal().variance(spec) + (1 - share) * _moments(spec.support_values)[0]
        return mean_square - self.squared_mean(spec)

    def squared_mean(self, spec: "InstanceSpec") -> Fraction:
        return (1 - self.rational_share) ** 2 * super().squared_mean(spec)


def _moments(support: Sequence[SupportValue]) -> tuple[Fraction, Fraction]:
    """E|a|² and |E a|²."""
    parts = list(zip(*(approximate(value, 128) for value in support), strict=True))
    size = Fraction(len(support))
    return sum(x**2 for part in parts for x in part) / size, sum(sum(part) ** 2 for part in parts) / size**2


def _primes_from(start: int) -> Iterator[int]:
    return (q for q in count(start) if fmpz(q).is_prime())


SUPPORT_SIGNALS = (Irrational(), Mixed(), Complex())
