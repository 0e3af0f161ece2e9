import contextlib
from fractions import Fraction as F

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lattice_regression import InputError
from lattice_regression.exact.expression import Expression, variables_in

FUZZ = settings(max_examples=300, deadline=None, derandomize=True, database=None)
FUNCTIONS = ["sqrt", "exp", "log", "sin", "tan", "atan", "log2", "abs", "ceil", "round", "min"]
ATOMS = ["0", "1", "9", "0.5", "-1", "pi", "e", "I", "1e400", "1e-400"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e-400", F(1, 10**400)),
        ("2**-400", F(1, 2**400)),
        ("2^-400", F(1, 2**400)),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("1-2-3", -4),
        ("8/4/2", 1),
        ("−0.1+0.3", F(1, 5)),
        ("sqrt(9/4)+27^(2/3)", F(21, 2)),
        ("ceil(log(8)/log(2))", 3),
        ("max(1, pi/4, 1/2)", 1),
        ("log10(1e-30)", -30),
    ],
)
def test_rational_values_are_exact(text, value):
    assert Expression.parse(text).rational == value


def test_irrational_values_agree_with_mpmath():
    real, imaginary = Expression.parse("exp(-20)+atan(1/3)*pi+I*sqrt(3)").approximate(3000)
    with mpmath.workprec(3100):
        truths = mpmath.exp(-20) + mpmath.atan(mpmath.mpf(1) / 3) * mpmath.pi, mpmath.sqrt(3)
        for part, truth in zip((real, imaginary), truths, strict=True):
            assert abs(mpmath.mpf(part.numerator) / part.denominator - truth) < mpmath.ldexp(1, -3000)


def test_variables():
    assert variables_in("ceil(p^2/(2*alpha))*pi") == {"p", "alpha"}
    assert Expression.parse("p^2", {"p": Expression.of(30)}).rational == 900


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9**9**9", "beyond"),
        ("exp(exp(100))", "beyond"),
        ("1e999999999", "exponent"),
        ("(" * 60 + "1" + ")" * 60, "nested"),
        ("1+" * 300 + "1", "terms"),
        ("+".join(["3^-200000*7^100000"] * 50), "too many steps"),
        ("+".join(["1e99999"] * 200), "digits in all"),
        ("1/0", "divides by zero"),
        ("log(0)", "undefined"),
        ("floor(I)", "no order"),
        ("sqr(2)", "Did you mean 'sqrt'"),
        ("sqrt(1, 2)", "one argument"),
        ("__import__('os')", "unexpected"),
        ("2 pi", "unexpected 'pi'"),
        ("", "ends too soon"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        Expression.parse(text)


def test_a_value_that_fails_only_at_high_precision_is_bad_input():
    with pytest.raises(InputError, match="cannot evaluate"):
        Expression.parse("sqrt(sin(pi))").approximate(200_000)


formulas = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(FUNCTIONS), inner)
    ),
    max_leaves=6,
)
noise = st.lists(st.sampled_from([*FUNCTIONS, *ATOMS, *"()+-*/^,. "]), max_size=12).map("".join)


@FUZZ
@given(formulas | noise | st.text(max_size=20))
def test_any_text_is_a_value_or_an_input_error(text):
    with contextlib.suppress(InputError):
        expression = Expression.parse(text)
        assert Expression.parse(expression.canonical) == expression
        assert isinstance(expression.to_fraction(), F)
