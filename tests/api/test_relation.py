import math
import random
from fractions import Fraction

import mpmath
import pytest

import lattice_regression as lr
from lattice_regression.lattice.relation import integer_relation

METHODS = ["lll", "pslq"]


def reals(draw, count, bits):
    return [mpmath.ldexp(draw.getrandbits(bits) | 1, -bits) for _ in range(count)]


def test_baileys_relation_of_degree_30():
    with mpmath.workdps(250):
        a = mpmath.root(3, 5) - mpmath.root(2, 6)
        relation = lr.find_relation([a**k for k in range(31)])
    assert relation[:7] == (697, -1440, -20520, -98280, -102060, -1458, 80)
    assert relation[-1] == 1


@pytest.mark.parametrize("seed", range(15))
def test_every_method_finds_a_planted_relation(seed):
    draw = random.Random(seed)
    m = [draw.randint(-(10 ** draw.randint(1, 5)), 1000) for _ in range(draw.randint(1, 6))]
    with mpmath.workprec(300):
        values = reals(draw, len(m), 300)
        values.insert(0, -mpmath.fdot(m, values))
    assert lr.find_relation(values) == lr.find_relation(values, "pslq") == (1, *m)
    exact = [Fraction(int(mpmath.ldexp(value, 400)), 2**400) for value in values]
    assert integer_relation(exact, [Fraction(1, 2**270)] * len(exact), reducer="fpylll") == (1, *m)


@pytest.mark.parametrize("method", METHODS)
def test_independent_doubles_have_none(method):
    draw = random.Random(0)
    for _ in range(40):
        values = [draw.random() * 10 ** draw.choice([0, 0, 3, -20]) for _ in range(draw.randint(2, 9))]
        assert lr.find_relation(values, method) is None


@pytest.mark.parametrize("method", METHODS)
def test_independent_constants_have_none_at_1000_digits(method):
    with mpmath.workdps(1000):
        assert lr.find_relation([+mpmath.pi, mpmath.sqrt(2), mpmath.log(2), mpmath.mpf(1)], method) is None


def test_doubles_are_not_taken_for_exact_at_a_high_working_precision():
    with mpmath.workdps(100):
        assert lr.find_relation([mpmath.mpf(math.pi), mpmath.mpf(math.e), mpmath.mpf(1)]) is None


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("values", "relation"),
    [
        ([math.log(2), math.log(3), math.log(12)], (2, 1, -1)),
        (["sqrt(2)", "pi", "sqrt(8)"], (2, 0, -1)),
        (["pi", "atan(1/5)", "atan(1/239)"], (1, -16, 4)),
        (["exp(-500)", "pi*exp(-500)", "exp(-500)*(2+pi)"], (2, 1, -1)),
        (["sqrt(2)^2-2", "pi"], (1, 0)),
        ([math.pi, 0.0], (0, 1)),
        ([Fraction(1, 3), Fraction(1, 7)], (3, -7)),
        ([0.5, 0.25], (1, -2)),
        ([0.125, "sqrt(2)", 3.375], (27, 0, -1)),
        ([0.001, 2.5], (2500, -1)),
        ([1e300, 2e300], (2, -1)),
        ([1.414, 1.732], None),
        (["1.41421", "1.73205"], None),
    ],
)
def test_known_relations(values, relation, method):
    assert lr.find_relation(values, method) == relation


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1.5],), "at least two"),
        (([1, math.nan],), r"values\[1\]"),
        (([1, 2], "psql"), "'pslq'"),
        (([1, 2], None), "method must be a string"),
        ((["I", 1],), "real"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(lr.InputError, match=message):
        lr.find_relation(*arguments)
