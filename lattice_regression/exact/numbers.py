"""Rationals of any size to and from text, without a double in between."""

import math
import re
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction

from flint import fmpz

from lattice_regression.errors import InputError, shown

MAX_DIGITS = 100_000
MAX_EXPONENT = 100_000

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+)\s*/\s*([0-9]+)")


def parse_integer(text: str) -> int:
    """`int(text)` for a sign and digits, past Python's limit of 4300 of them."""
    if len(text) < 600:
        return int(text)
    if len(text) > MAX_DIGITS:
        raise InputError(f"{shown(text)} has more than {MAX_DIGITS} digits")
    return int(fmpz(text.lstrip("+")))


def split_decimal(text: str) -> tuple[int, int] | None:
    """The digits and power of ten as written: "1.50" gives (150, -2). None if the text is no decimal number."""
    match = _DECIMAL.fullmatch(text)
    if match is None:
        return None
    sign, whole, decimals, exponent = match.groups("")
    power = parse_integer(exponent) if exponent else 0
    if abs(power) > MAX_EXPONENT:
        raise InputError(f"the exponent of {shown(text)} is beyond ±{MAX_EXPONENT}")
    return parse_integer(sign + whole + decimals), power - len(decimals)


def parse_rational(text: str) -> Fraction:
    """The exact value of an integer, a decimal with or without an exponent, or a fraction such as "-7/2"."""
    text = text.strip().replace("−", "-")
    if (decimal := split_decimal(text)) is not None:
        return decimal[0] * Fraction(10) ** decimal[1]
    if (match := _FRACTION.fullmatch(text)) and (denominator := parse_integer(match[2])):
        return Fraction(parse_integer(match[1]), denominator)
    raise InputError(f"{shown(text)} is not a number")


def format_rational(value: Fraction | int) -> str:
    """`str(value)` at any size; `parse_rational` reads it back."""
    numerator = str(fmpz(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{fmpz(value.denominator)}"


def format_rounded(value: Fraction | int, digits: int = 3) -> str:
    """A few significant figures for a person to read, also outside the range of doubles."""
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    rounded = context.divide(value.numerator, value.denominator).normalize(context)
    return f"{rounded:f}" if -5 < rounded.adjusted() < 6 else f"{rounded:e}"


def log2(value: Fraction | int) -> float:
    """The logarithm of a non-negative rational of any size; −∞ at zero."""
    return math.log2(value.numerator) - math.log2(value.denominator) if value else -math.inf


def exp2(power: float) -> Fraction:
    """2**power to the accuracy of a double, at any size; zero at −∞."""
    if power == -math.inf:
        return Fraction(0)
    whole = math.floor(power)
    return Fraction(2.0 ** (power - whole)) * Fraction(2) ** whole


def to_float(value: Fraction) -> float:
    """The nearest double, or an infinity beyond their range."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def ceil_sqrt(value: int) -> int:
    return math.isqrt(value - 1) + 1 if value else 0


def cut(value: Fraction, bits: int) -> int:
    """2^N·x_N in the paper's notation: the value scaled by 2**bits and cut towards zero."""
    return math.trunc(value * Fraction(2) ** bits)
