"""The inferred error has to cover the truth however the digits were written, and should not be much wider."""

from decimal import Decimal
from fractions import Fraction as F

import mpmath
import numpy as np
import pytest

from lattice_regression import InputError
from lattice_regression.exact.decimals import StatedPrecision, digit_counts
from lattice_regression.exact.hidden_grid import as_simple_fractions
from lattice_regression.exact.precision import read_column


def read(values):
    return read_column(values, "entry {}".format)


def errors(column):
    return [column.error(i) for i in range(len(column))]


WRITERS = {
    "3 decimals": "{:.3f}".format,
    "3 decimals, zeros dropped": lambda x: f"{x:.3f}".rstrip("0").rstrip("."),
    "%g": "{:g}".format,
    "%.2e": "{:.2e}".format,
    "3 figures, written out": lambda x: f"{Decimal(f'{x:.3g}'):f}",
    "repr": repr,
    "%.18e": "{:.18e}".format,
    "rounded floats": lambda x: round(x, 4),
    "Decimal": lambda x: Decimal(f"{x:.5f}"),
    "float32": np.float32,
    "printed float32": lambda x: str(np.float32(x)),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
@pytest.mark.parametrize("decades", [0, 6])
def test_the_truth_is_within_the_error(write, decades):
    rng = np.random.default_rng(0)
    for _ in range(20):
        truths = (rng.standard_normal(40) * 10 ** rng.uniform(0, decades, 40)).tolist()
        column = read(list(map(write, truths)))
        shares = [abs(column.value(i) - F(truth)) / column.error(i) for i, truth in enumerate(truths)]
        assert max(shares) <= 1
        assert max(shares) > 0.2 or "float64" in column.assumption


@pytest.mark.parametrize(
    ("texts", "expected", "assumption"),
    [
        (["12.345", "0.5", "7"], ["0.0005"] * 3, "3 decimals"),
        (["123.4", "0.01234", "0"], ["0.05", "0.000005", "0.000005"], "4 significant figures"),
        (["12300", "1.23"], ["50", "0.005"], "3 significant figures"),
        (["1.5e10"], ["5e8"], "2 significant figures"),
    ],
)
def test_decimals_or_figures(texts, expected, assumption):
    column = read(texts)
    assert errors(column) == list(map(F, expected))
    assert (column.assumption, column.may_be_exact) == (f"{assumption}, exact or rounded", True)


@pytest.mark.parametrize(
    "values",
    [
        [10**400, -3],
        ["1200", "-7.0"],
        [F(1, 3), "−2/7", 4],
        np.array([2.0**52, 3.0]),
        np.array([2**64 - 1], dtype="u8"),
    ],
)
def test_whole_numbers_and_fractions_are_exact(values):
    column = read(values)
    assert column.is_exact
    assert column.values() == [F(str(value).replace("−", "-")) for value in values]


def test_floats_hold_to_their_own_precision():
    assert errors(read(np.array([1 / 3]))) == [F(1, 2**55)]
    assert errors(read(np.array([1 / 3], dtype=np.float32))) == [F(1, 2**26)]
    assert not read(np.array([2.0**80 / 3])).is_exact
    with mpmath.workprec(300):
        third = read([mpmath.mpf(1) / 3])
    assert abs(third.value(0) - F(1, 3)) <= third.error(0) < F(1, 2**298)


def test_floats_with_short_forms_count_as_that_text():
    assert read(np.array([0.1, 2.25, 3.0])).values() == [F(1, 10), F(9, 4), 3]


@pytest.mark.parametrize("bad", [None, "x", float("nan"), 1j, Decimal("Infinity"), mpmath.inf, "1e999999999"])
def test_a_bad_entry_is_named(bad):
    with pytest.raises(InputError, match="entry 1: "):
        read([1, bad])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exact", [0, 0, 0]),
        ("2dp", [F(1, 200)] * 3),
        ("0 decimals", [F(1, 2)] * 3),
        ("-2dp", [50] * 3),
        ("3sf", [5, F(1, 20000), 0]),
    ],
)
def test_stated_precision(text, expected):
    column = StatedPrecision.parse(text, "flag").apply(read(["1000", "-0.0999", "0"]))
    assert (column.values(), errors(column), column.may_be_exact) == ([1000, F("-0.0999"), 0], expected, False)


@pytest.mark.parametrize("text", ["3", "0sf", "999999dp", "roughly"])
def test_bad_stated_precision(text):
    with pytest.raises(InputError, match="flag must be exact"):
        StatedPrecision.parse(text, "flag")


def test_digits_are_counted_on_both_sides_of_every_power_of_ten():
    values = [sign * (10**k + step) for k in (*range(1, 40), 300, 4000) for step in (-1, 0, 1) for sign in (1, -1)]
    assert digit_counts([0, 1, *values]).tolist() == [0, 1, *(len(str(abs(value))) for value in values)]
    assert digit_counts(values[:200]).tolist() == [len(str(abs(value))) for value in values[:200]]


def test_a_few_long_decimals_are_text_if_others_beside_them_are_short():
    assert read(np.array([46060210.666667, 70438160.0, 3614218.666667])).may_be_exact
    assert not read(np.array([46060210.666667])).may_be_exact


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_simple_fractions_are_seen_through_their_rounding(kind):
    counts = np.r_[np.zeros(60, dtype=int), np.arange(-300, 300)]
    assert as_simple_fractions(read((counts / 255).astype(kind))).values() == [F(int(k), 255) for k in counts]
    draw = np.random.default_rng(0)
    assert not any(as_simple_fractions(read(draw.standard_normal(n).astype(kind))) for n in [1, 2, 100] * 100)
