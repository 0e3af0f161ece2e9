"""Floats that are simple fractions in disguise, such as thirds, or counts divided by 255."""

import math
from itertools import islice

from lattice_regression.exact.arrays import integers, log2_abs
from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import log2
from lattice_regression.risk import LOG2_RISK

_LARGEST_DENOMINATOR = 100_000
_SAMPLE = 50


def as_simple_fractions(column: Column) -> Column | None:
    """The fractions of one small denominator that every entry rounds from, unless chance could explain them."""
    # A look at a few spares most columns a pass over all.
    if not column.roundoff or column.is_exact or not _denominator(column.take(_sample(column))):
        return None
    D = _denominator(column)
    return Column.exact((2 * D * integers(column.numerators) // column.denominator + 1) // 2, D) if D else None


def _sample(column: Column) -> list[int]:
    return list(islice((i for i, numerator in enumerate(column.numerators) if numerator), _SAMPLE))


def _denominator(column: Column) -> int | None:
    numerators, errors, unit = integers(column.numerators), 2 * integers(column.errors), column.denominator
    D = 1
    while (is_off := abs((D * numerators + unit // 2) % unit - unit // 2) > D * errors).any():
        wider = math.lcm(D, column.value(int(is_off.argmax())).limit_denominator(_LARGEST_DENOMINATOR).denominator)
        if not D < wider <= _LARGEST_DENOMINATOR:
            return None
        D = wider
    log_odds = (log2_abs(errors[errors > 0]) + log2(2 * D) - log2(unit)).clip(max=0).sum()
    return D if log_odds + log2(D) < LOG2_RISK else None
