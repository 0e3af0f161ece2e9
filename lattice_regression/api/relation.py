"""Find an integer relation among a user's numbers."""

import math
from fractions import Fraction
from typing import Any

from lattice_regression.api.arguments import constant, is_sequence, real_number, text
from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.exact.numbers import log2, split_decimal
from lattice_regression.exact.precision import read_column
from lattice_regression.lattice.relation import RELATION_METHODS, integer_relation

_EXPRESSION_BITS_PER_VALUE = 100


def find_relation(values: Any, method: str = "lll") -> tuple[int, ...] | None:
    """Integers m with gcd 1 and Σ m_i·values[i] = 0, or None if all that were found could be chance.

    The values are taken at the precision that they have. Exact expressions, such as "sqrt(2)", are evaluated far
    enough for coefficients of 25 digits. `method` is "lll" or "pslq".

    >>> find_relation([1, (1 + 5**0.5) / 2, ((1 + 5**0.5) / 2) ** 2])
    (1, 1, -1)
    """
    if text("method", method) not in RELATION_METHODS:
        raise unknown_name("method", method, RELATION_METHODS)
    if not is_sequence(values) or len(values) < 2:
        raise InputError(f"values must be a sequence of at least two numbers, got {shown(values)}")
    given = list(values)
    formulas = {
        i: value for i, value in enumerate(given) if isinstance(value, str) and not split_decimal(value.strip())
    }
    column = read_column([0 if i in formulas else value for i, value in enumerate(given)], "values[{}]".format)
    # Computed values are off by more than their last place, and long ones can afford to allow for much more.
    slack = 1 if not column.roundoff else 16 if column.roundoff > 2**-100 else 4096
    numbers, errors = column.values(), [slack * column.error(i) for i in range(len(column))]
    bits = _EXPRESSION_BITS_PER_VALUE * len(given)
    for i, formula in formulas.items():
        numbers[i], errors[i] = _evaluated(f"values[{i}]", formula, bits)
    if column.may_be_exact and all(_is_plain(column.value(i)) for i in range(len(column)) if column.errors[i]):
        errors = [error if i in formulas else Fraction(0) for i, error in enumerate(errors)]
    return integer_relation(numbers, errors, method=method)


def _evaluated(name: str, formula: str, bits: int) -> tuple[Fraction, Fraction]:
    """The value to at least this many significant bits, and its error."""
    rough, expression = real_number(name, formula), constant(name, formula)
    if not rough or expression.rational is not None:
        return rough, Fraction(0)
    bits += max(0, -math.floor(log2(abs(rough))))
    return expression.approximate(bits)[0], Fraction(1, 2**bits)


def _is_plain(value: Fraction) -> bool:
    """Decimals as short as 0.25 or 1e300 are meant exactly, and so are eighths and the like, such as 3.375."""
    if abs(value) < 1000 and 64 % value.denominator == 0:
        return True
    return (value / Fraction(10) ** math.floor(log2(abs(value)) / math.log2(10) - 2 + 1e-9)).denominator == 1
