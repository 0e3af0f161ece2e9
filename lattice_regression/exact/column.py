"""A column of data, held exactly, with a bound on how far each entry is from the truth."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from lattice_regression.errors import InputError

MAX_COLUMN_BITS = 2**30


@dataclass(frozen=True)
class Column:
    """Entry i is numerators[i]/denominator, and the true value is within errors[i]/denominator of it."""

    numerators: tuple[int, ...]
    errors: tuple[int, ...]
    denominator: int = 1
    may_be_exact: bool = False
    """The errors were guessed from the digits written, and may really be zero."""
    roundoff: Fraction = Fraction(0)
    """The relative error of one operation in the floating-point arithmetic that may have computed the column."""
    assumption: str = field(default="exact", compare=False)
    """The precision in words, for a person."""

    @classmethod
    def exact(cls, numerators: Iterable[int], denominator: int = 1) -> "Column":
        values = tuple(numerators)
        return cls(values, (0,) * len(values), denominator)

    @classmethod
    def fixed_point(cls, numerators: Iterable[int], bits: int) -> "Column":
        """The values numerators/2**bits, each within 2**-bits of the truth."""
        values = tuple(numerators)
        return cls(values, (1,) * len(values), 1 << bits, assumption=f"{bits} bits after the point")

    @classmethod
    def of(cls, values: Sequence[Fraction | int], errors: Sequence[Fraction | int] | None = None) -> "Column":
        """Rationals and their error bounds, put over one denominator. Without errors they are exact."""
        errors = errors or [0] * len(values)
        denominator = 1
        for other in {value.denominator for value in (*values, *errors)}:
            denominator = math.lcm(denominator, other)
            check_size(len(values), denominator.bit_length())
        numerators, bounds = (
            tuple(value.numerator * (denominator // value.denominator) for value in part) for part in (values, errors)
        )
        return cls(numerators, bounds, denominator, assumption="rounded" if any(bounds) else "exact")

    def __len__(self) -> int:
        return len(self.numerators)

    @property
    def is_exact(self) -> bool:
        return not any(self.errors)

    @property
    def is_integer(self) -> bool:
        return self.is_exact and all(numerator % self.denominator == 0 for numerator in self.numerators)

    def value(self, i: int) -> Fraction:
        return Fraction(self.numerators[i], self.denominator)

    def error(self, i: int) -> Fraction:
        return Fraction(self.errors[i], self.denominator)

    def values(self) -> list[Fraction]:
        return [Fraction(numerator, self.denominator) for numerator in self.numerators]

    def take(self, rows: Sequence[int]) -> "Column":
        return replace(
            self, numerators=tuple(self.numerators[i] for i in rows), errors=tuple(self.errors[i] for i in rows)
        )

    def within(self, error: Fraction, assumption: str) -> "Column":
        """The same values, each stated to be within `error` of the truth."""
        denominator = math.lcm(self.denominator, error.denominator)
        factor = denominator // self.denominator
        check_size(len(self), factor.bit_length())
        numerators = self.numerators if factor == 1 else tuple(factor * value for value in self.numerators)
        return Column(numerators, (int(error * denominator),) * len(self), denominator, assumption=assumption)


def check_size(rows: int, bits: int) -> None:
    """Refuse a column before a few extreme entries blow all the others up to their scale."""
    if rows * bits > MAX_COLUMN_BITS or bits > 2**22:
        raise InputError(f"a column of {rows} entries needs {bits} bits each on a common scale, which is too many")
