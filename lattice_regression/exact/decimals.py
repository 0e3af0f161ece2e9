"""How precise a column of decimal numbers is: inferred from the digits written, or stated by the user."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from operator import mul
from typing import Literal

import numpy as np

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.arrays import integers, log2_abs
from lattice_regression.exact.column import Column, check_size
from lattice_regression.exact.numbers import MAX_DIGITS, format_rational, log2

_SAMPLE = 50
_SHORT_DECIMALS = re.compile(r"(?:[+-]?+(?=\.?[0-9])[0-9]{0,250}+\.?+[0-9]{0,250}+(?:e[+-]?+[0-9]{1,4}+)?+\n)*+")
_STATED = re.compile(r"(-?[0-9]{1,6}) ?(?:(dp?|decimals?)|sf?|(?:significant )?figures?)")


def split_decimals(texts: Sequence[str]) -> tuple[list[int], list[int]] | None:
    """`split_decimal` for a whole column, many times quicker. None unless every entry is a short, bare decimal."""
    joined = "\n".join(texts).replace("E", "e") + "\n"
    if joined.count("\n") != len(texts) or not _SHORT_DECIMALS.fullmatch(joined):
        return None
    characters = np.frombuffer(joined.encode(), dtype=np.uint8)
    ends, points, es = (np.flatnonzero(characters == ord(mark)) for mark in "\n.e")
    with_point, with_exponent = np.searchsorted(ends, points), np.searchsorted(ends, es)
    ends[with_exponent] = es
    powers = np.zeros(len(texts), dtype=np.int64)
    powers[with_point] = points + 1 - ends[with_point]
    # Each entry leaves its digits, and then its exponent if it has one.
    parts = integers(map(int, joined.replace(".", "").replace("e", "\n").split()))
    exponents_at = with_exponent + np.arange(1, len(es) + 1)
    powers[with_exponent] += parts[exponents_at].astype(np.int64)
    return np.delete(parts, exponents_at).tolist(), powers.tolist()


def decimal_column(digits: Sequence[int], powers: Sequence[int]) -> Column:
    """The values digits·10^powers as they were written, which may be exact or rounded.

    A writer keeps a fixed number of decimals or of significant figures, and may drop trailing zeros. Each entry gets
    the larger of the two errors, which holds whichever it was.
    """
    written = set(powers)
    finest = min(0, *written)
    check_size(len(digits), 4 * (max(written) - finest))
    # The denominator is even, so that half a unit in the last place is a whole number.
    denominator = 2 * 10**-finest
    factors = {power: 2 * 10 ** (power - finest) for power in written}
    numerators = list(map(mul, digits, map(factors.__getitem__, powers)))
    if max(written) <= 0 and not any(numerator % denominator for numerator in numerators):
        return Column.exact(numerator // denominator for numerator in numerators)

    lengths, exponents = digit_counts(digits), np.array(powers)
    figures = _most_figures(digits, exponents, lengths)
    last_places = np.where(lengths > 0, np.maximum(exponents + lengths - figures, finest), finest).tolist()
    units = {place: 10 ** (place - finest) for place in set(last_places)}
    errors = [units[place] for place in last_places]
    assumption = _counted(-finest, "decimal") if set(units) == {finest} else _counted(figures, "significant figure")
    roundoff = Fraction(1, 2**53) if 13 <= figures <= 17 else Fraction(0)
    if (kind := _printed_float(digits, powers, lengths)) is not None:
        bits = np.finfo(kind).nmant + 1
        # Half a binary unit was lost in rounding, and the shortest printout may be as far off again.
        errors = [error + (abs(value) >> (bits - 1)) + 1 for error, value in zip(errors, numerators, strict=True)]
        assumption, roundoff = f"printed {kind.__name__} values", Fraction(1, 2**bits)
    return Column(
        tuple(numerators),
        tuple(errors),
        denominator,
        may_be_exact=True,
        roundoff=roundoff,
        assumption=f"{assumption}, exact or rounded",
    )


def digit_counts(values: Sequence[int]) -> np.ndarray:
    """How many decimal digits each integer has; zero has none."""
    exact = integers(values)
    logs = np.maximum(log2_abs(exact) / math.log2(10), -0.5)
    counts = np.floor(logs).astype(np.int64) + 1
    # Close to a power of ten, the logarithm cannot tell on which side a value lies.
    close = np.flatnonzero(np.abs(logs - np.rint(logs)) < 1e-9)
    powers = np.rint(logs[close]).astype(np.int64)
    counts[close] = powers + (np.abs(exact[close]) >= 10 ** powers.astype(object))
    return counts


def _most_figures(digits: Sequence[int], powers: np.ndarray, lengths: np.ndarray) -> int:
    """The zeros that end a whole number, as in 12300, may only hold places."""
    figures = int(lengths[powers != 0].max(initial=1))
    longer = np.flatnonzero((powers == 0) & (lengths > figures)).tolist()
    return max([figures, *(len(format_rational(abs(digits[i])).rstrip("0")) for i in longer)])


def _printed_float(digits: Sequence[int], powers: Sequence[int], lengths: np.ndarray) -> type[np.floating] | None:
    """The binary type of which the longest entries are printouts, if they show more digits than it holds."""
    longest = lengths.max()
    kind, held, fewest = (np.float64, 15, 1) if longest > 9 else (np.float32, 7, 4)
    sample = np.flatnonzero(lengths > held)[:_SAMPLE].tolist()
    if len(sample) < fewest or longest > 60:
        return None
    for i in sample:
        text = f"{digits[i]}e{powers[i]}"
        with np.errstate(over="ignore"):
            value = kind(text)
        shortest, padded = str(value), f"{float(value):.{lengths[i] - 1}e}"
        if Decimal(text) not in (Decimal(shortest), Decimal(padded)):
            return None
    return kind


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


@dataclass(frozen=True)
class StatedPrecision:
    """A user's word on how a column was rounded, which overrules what its digits suggest."""

    unit: Literal["exact", "decimal", "significant figure"]
    count: int = 0

    @classmethod
    def parse(cls, text: str, name: str) -> "StatedPrecision":
        if text.strip().lower() == "exact":
            return cls("exact")
        match = _STATED.fullmatch(text.strip().lower())
        if match is None or not (-MAX_DIGITS if match[2] else 1) <= int(match[1]) <= MAX_DIGITS:
            raise InputError(
                f"{name} must be exact, decimals such as 3dp, or significant figures such as 6sf, got {shown(text)}"
            )
        return cls("decimal" if match[2] else "significant figure", int(match[1]))

    def apply(self, column: Column) -> Column:
        if self.unit == "exact":
            return replace(Column.exact(column.numerators, column.denominator), assumption="exact, as stated")
        assumption = f"rounded to {_counted(self.count, self.unit)}, as stated"
        if self.unit == "decimal":
            stated = column.within(Fraction(10) ** -self.count / 2, assumption)
        else:
            check_size(len(column), 4 * self.count)
            values = column.values()
            places = [_leading_place(abs(value)) if value else None for value in values]
            halves = {place: Fraction(10) ** (place + 1 - self.count) / 2 for place in set(places) if place is not None}
            stated = Column.of(values, [0 if place is None else halves[place] for place in places])
        return replace(stated, roundoff=column.roundoff, assumption=assumption)


def _leading_place(value: Fraction) -> int:
    """⌊log₁₀ value⌋, exactly."""
    estimate = log2(value) / math.log2(10)
    nearest = round(estimate)
    if abs(estimate - nearest) > 1e-6:
        return math.floor(estimate)
    return nearest if value >= Fraction(10) ** nearest else nearest - 1
