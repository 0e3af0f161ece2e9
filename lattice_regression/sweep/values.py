"""A key's value travels as exact text, from the config to the worker and into the store."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.expression import Expression, variables_in
from lattice_regression.exact.numbers import format_rational, format_rounded

_WORDS = {"null": None, "true": True, "false": False}


def as_text(value: Any) -> str:
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(map(as_text, value))}]"
    return format_rational(value) if isinstance(value, (int, Fraction)) else str(value).strip()


def split_list(text: str) -> list[str]:
    """The items of "a, f(b, c)" or "[a, f(b, c)]", without their quotes."""
    items = _split(text)
    return _split(items[0][1:-1]) if len(items) == 1 and re.fullmatch(r"\[.*\]", items[0], re.DOTALL) else items


def _split(text: str) -> list[str]:
    items, depth, start = [], 0, 0
    for mark in re.finditer(r"[][(),]", text):
        depth += (mark[0] in "[(") - (mark[0] in "])")
        if mark[0] == "," and depth == 0:
            items.append(text[start : mark.start()])
            start = mark.end()
    return [item.strip().strip("'\"") for item in [*items, text[start:]]]


def compact(expression: Expression, written: str | None = None) -> str:
    """Short, exact text: an integer's digits, else the constant as it was written, else 2**-30, 0.25 or 1/3."""
    value = expression.rational
    if value is not None and value.denominator == 1 and abs(value) < 10**15:
        return str(value)
    if written or value is None:
        return written or expression.canonical
    if 10**6 % value.denominator == 0 and abs(value) < 10**15:
        return f"{Decimal(value.numerator) / value.denominator:f}"
    if value > 0 and (value.numerator * value.denominator).bit_count() == 1:
        return f"2**{value.numerator.bit_length() - value.denominator.bit_length()}"
    rounded = format_rounded(value, 15)
    return rounded if _is_exactly(rounded, value) else expression.canonical


def _is_exactly(text: str, value: Fraction) -> bool:
    try:
        return Expression.parse(text).rational == value
    except InputError:  # Its exponent is past those that may be written.
        return False


@lru_cache(maxsize=4096)
def is_word(text: str) -> bool:
    """A name such as "fast" or "null", and not a constant such as "pi"."""
    return text.isidentifier() and text.isascii() and bool(variables_in(text))


def native(key: str, text: str, default: Any = None) -> Any:
    """The Python value of a key, whose default says whether it is text or a float."""
    if text in _WORDS:
        return _WORDS[text]
    if is_word(text) or (isinstance(default, str) and not re.fullmatch(r"-?[0-9]{1,18}", text)):
        return text
    number = _number(key, text)
    if isinstance(default, float):
        if number and not 1e-300 < abs(number) < 1e300:
            raise InputError(f"{key} is a float, and {shown(text)} is beyond their range")
        return float(number)
    return int(number) if number.denominator == 1 else number


def whole(key: str, text: str, least: int, most: int = 2**63 - 1) -> int:
    value = native(key, text)
    if type(value) is not int or not least <= value <= most:
        raise InputError(f"{key} must be an integer from {least} to {most:,}, got {shown(text)}")
    return value


def between(key: str, text: str, low: float, high: float) -> float:
    value = native(key, text)
    if type(value) not in (int, Fraction) or not (low < value < high and low < float(value) < high):
        raise InputError(f"{key} must be a number above {low} and below {high:,}, got {shown(text)}")
    return float(value)


@lru_cache(maxsize=4096)
def _number(key: str, text: str) -> Fraction:
    try:
        return Expression.parse(text).to_fraction()
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
