"""Reads single arguments, with errors that name the argument, what is allowed and what came."""

from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.expression import Expression
from lattice_regression.exact.precision import read_column


def is_sequence(value: object) -> bool:
    return hasattr(value, "__len__") and not isinstance(value, (str, bytes, dict)) and getattr(value, "ndim", 1) > 0


def constant(name: str, value: Any) -> Expression:
    """A number or an exact expression. A float means what was typed to get it: 0.1 is 1/10, and 2/3 is 2/3."""
    try:
        if isinstance(value, (bool, np.bool_)):
            raise InputError("a truth value is no number")
        if isinstance(value, (float, np.floating)) and (fraction := _simple_fraction(value)):
            return Expression.of(fraction)
        if isinstance(value, (str, Decimal, float, np.floating)):
            return Expression.parse(str(value))
        if isinstance(value, Rational):
            return Expression.of(Fraction(int(value.numerator), int(value.denominator)))
        if isinstance(value, (complex, np.complexfloating)) or hasattr(value, "_mpc_"):
            return Expression.of(real_number(name, value.real), real_number(name, value.imag))
        return Expression.of(read_column([value], lambda _: "it").value(0))
    except InputError as error:
        detail = f": {error}" if isinstance(value, str) else ""
        raise InputError(f"{name} must be a finite number or an exact expression, got {shown(value)}{detail}") from None


def _simple_fraction(value: float | np.floating) -> Fraction | None:
    """The fraction that rounds to a float with no short decimal form, if it is too simple to do so by chance."""
    info = np.finfo(type(value))
    if not np.isfinite(value) or len(Decimal(str(value)).as_tuple().digits) <= info.precision:
        return None
    fraction = Fraction(*value.as_integer_ratio()).limit_denominator(2 ** (info.nmant // 3))
    above, below = fraction.as_integer_ratio()
    is_simple = abs(above) * below < 2 ** (2 * info.nmant // 3)
    return fraction if is_simple and type(value)(above) / type(value)(below) == value else None


def real_number(name: str, value: Any) -> Fraction:
    expression = constant(name, value)
    if not expression.is_real:
        raise InputError(f"{name} must be real, got {shown(value)}")
    return expression.to_fraction()


def non_negative(name: str, value: Any) -> Fraction | None:
    if value is None:
        return None
    number = real_number(name, value)
    if number < 0:
        raise InputError(f"{name} must be at least 0, got {shown(value)}")
    return number


def whole_number(name: str, value: Any, least: int | None = None, most: int | None = None) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if (least is None or number >= least) and (most is None or number <= most):
            return number
    limits = ("" if least is None else f" from {least}") + ("" if most is None else f" to {most}")
    raise InputError(f"{name} must be an integer{limits}, got {shown(value)}")


def seconds(name: str, value: Any) -> float:
    """A positive time; None is no limit."""
    if value is None:
        return float("inf")
    if isinstance(value, bool) or not isinstance(value, Real) or value <= 0 or value != value:
        raise InputError(f"{name} must be a positive number of seconds, got {shown(value)}")
    return float(value) if value < 10**9 else float("inf")


def text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name} must be a string, got {shown(value)}")
    return value


def value_range(name: str, value: Any) -> tuple[Fraction, Fraction]:
    """R, meaning −R to R, or a pair."""
    if not is_sequence(value):
        R = real_number(name, value)
        if R < 0:
            raise InputError(f"{name} must be at least 0, or a pair (low, high), got {shown(value)}")
        return -R, R
    if len(value) != 2:
        raise InputError(f"{name} must be R, (low, high), or one such pair per column, got {shown(value)}")
    low, high = (real_number(name, end) for end in value)
    if low > high:
        raise InputError(f"{name} must have low ≤ high, got {shown(value)}")
    return low, high
