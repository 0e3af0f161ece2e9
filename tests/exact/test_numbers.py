import math
from decimal import Decimal
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lattice_regression import InputError
from lattice_regression.exact.column import Column
from lattice_regression.exact.decimals import split_decimals
from lattice_regression.exact.numbers import (
    ceil_sqrt,
    cut,
    exp2,
    format_rational,
    format_rounded,
    log2,
    parse_rational,
    split_decimal,
)

SEEDED = settings(deadline=None, derandomize=True, database=None)
decimals = st.from_regex(r"[+-]?([0-9]{1,25}\.?[0-9]{0,25}|\.[0-9]{1,9})([eE][+-]?[0-9]{1,3})?", fullmatch=True)


@SEEDED
@given(st.lists(decimals, min_size=1, max_size=5))
def test_decimal_text_is_read_as_the_decimal_module_reads_it(texts):
    assert list(map(parse_rational, texts)) == [F(Decimal(text)) for text in texts]
    assert list(zip(*split_decimals(texts), strict=True)) == list(map(split_decimal, texts))


@pytest.mark.parametrize(
    "text", ["", ".", "-", "1e", "e5", "1_000", "0x10", "nan", "1/0", "1/-2", "1\n2", "٣", "1e999999999"]
)
def test_what_is_no_number(text):
    assert split_decimals(["1", text]) is None
    with pytest.raises(InputError):
        parse_rational(text)


def test_text_of_any_size_comes_back():
    value = F(-(7**20_000), 3**11_000)
    assert parse_rational(format_rational(value)) == value


@pytest.mark.parametrize(("value", "text"), [(F(1, 3), "0.333"), (1200, "1200"), (F(3, 10**4000), "3e-4000"), (0, "0")])
def test_rounded_text(value, text):
    assert format_rounded(value) == text


def test_logarithms_beyond_doubles():
    assert (log2(F(1, 2**4000)), log2(0)) == (-4000, -math.inf)
    assert (exp2(-4000), exp2(-math.inf)) == (F(1, 2**4000), 0)


def test_integer_roundings():
    assert [ceil_sqrt(value) for value in (0, 1, 2, 4, 5)] == [0, 1, 2, 2, 3]
    assert (cut(F(7, 10), 2), cut(F(-7, 10), 2)) == (2, -2)


def test_a_column_keeps_its_values_on_one_scale():
    column = Column.of([F(1, 2), F(2, 3), 5], [0, F(1, 10), 0])
    assert (column.values(), column.error(1)) == ([F(1, 2), F(2, 3), 5], F(1, 10))
    assert column.take([2]).is_integer
    assert column.within(F(1, 7), "").values() == column.values()
    with pytest.raises(InputError, match="too many"):
        Column.of([F(1, 2**100_000), *range(20_000)])
