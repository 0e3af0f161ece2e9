import math
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest

import lattice_regression as lr
from lattice_regression.api.arguments import real_number
from tests.problems import float_data, integer_data, times

X, y, BETA = float_data(4, 8)


@pytest.mark.parametrize("convert", [str, Decimal, Fraction, mpmath.mpf, np.longdouble, float])
def test_every_kind_of_number(convert):
    exact = Fraction(0) if convert is Fraction else None
    targets = times([[Fraction(x) for x in row] for row in X], BETA) if exact == 0 else [convert(float(v)) for v in y]
    assert lr.solve([[convert(float(x)) for x in row] for row in X], targets, bound=100).coef == BETA


def test_large_integers_in_a_data_frame_never_become_floats():
    rows, targets, beta = integer_data(2, 6, 55, high=20)
    frame = pd.DataFrame(rows).assign(ones=1.0)
    solution = lr.solve(frame, pd.Series([value + 3 for value in targets]), bound=20, sigma=0)
    assert solution.coef == (*beta, 3)
    assert solution.residual == 0


@pytest.mark.parametrize("dtype", ["float32", "Float32"])
def test_single_precision_in_pandas_counts_as_24_bits(dtype):
    solution = lr.solve(pd.DataFrame(X, dtype=dtype), pd.Series(y, dtype=dtype), bound=100, sigma=0)
    assert (solution.status, solution.coef) == ("solved", BETA)


@pytest.mark.parametrize("kind", [float, np.float32])
def test_a_float_argument_means_the_fraction_that_was_typed(kind):
    thirds = (kind(1 / 3), kind(2 / 3))
    assert lr.solve([1, 10], Fraction(21, 3), bound=thirds, denominator=3, sigma=0).coef == (
        Fraction(1, 3),
        Fraction(2, 3),
    )
    assert lr.solve([1, 10], Fraction(21, 3), support=thirds, sigma=0).coef == thirds


@pytest.mark.parametrize("value", [0.1, 0.333333, math.pi, 1e-300, 123456789012.34567])
def test_any_other_float_argument_is_its_decimal(value):
    assert real_number("it", value) == Fraction(str(value))


def test_a_support_of_tiny_values():
    assert lr.solve([1, 2], "2e-400", support=[0, "1e-400"], precision=1400, sigma=0).coef == (0, "1e-400")


def test_bounds_in_a_data_frame():
    assert lr.solve([1, 100], 705, bound=pd.DataFrame([[0, 9], [3, 8]]), sigma=0).coef == (5, 7)


@pytest.mark.parametrize(
    "link", [np.polynomial.Polynomial([1, 0, 2]), np.polynomial.Chebyshev([2, 0, 1]), np.poly1d([2, 0, 1])]
)
def test_a_numpy_polynomial_is_the_link_and_not_its_inverse(link):
    assert lr.solve(X[:, :2], link(X[:, :2] @ [3, 5]), bound=(0, 9), link=link).coef == (3, 5)


def test_numpy_numbers_as_options_and_an_endless_time_limit():
    solution = lr.solve(X, y, 100, method="lbr", options={"truncation": np.int64(45)}, time_limit=10**400)
    assert solution.coef == BETA


def test_a_flat_X_is_one_measurement():
    (row,), (value,), beta = integer_data(1, 10, 10_000)
    solution = lr.solve(row, value, bound=(1, 100))
    assert (solution.status, solution.coef, solution.denominator) == ("solved", beta, 1)
    assert all(type(entry) is Fraction for entry in solution.coef)
    assert solution.bits_needed == pytest.approx(10 * math.log2(100))
    assert solution.bits_supplied == pytest.approx(10_008, abs=3)


def test_a_solution_prints_pickles_and_keeps_text_as_text():
    solution = lr.solve([math.pi, math.e], math.pi + math.e / 2, support=["1", "1/2"])
    assert solution.coef == ("1", "1/2")
    assert "coef=(1, 1/2)" in repr(solution)
    assert pickle.loads(pickle.dumps(solution)) == solution
    assert "&lt;b&gt;" in lr.Solution(status="solved", reason="<b>")._repr_html_()


def test_the_time_limit_gives_a_timeout_and_advice():
    rows, targets, _ = integer_data(1, 150, 1050)
    solution = lr.solve(rows, targets, bound=(1, 100), time_limit=0.3)
    assert (solution.status, solution.coef) == ("timeout", None)
    assert "ran out of time" in solution.reason
    assert "1 more row" in solution.reason


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bound": None}, "give bound"),
        ({"bound": -1}, "bound must be at least 0"),
        ({"bound": (2, 1)}, "low ≤ high"),
        ({"bound": (0.2, 0.8)}, "is denominator missing"),
        ({"bound": [(0, 1)] * 3}, "each of the 8 columns"),
        ({"bound": math.inf}, "bound must be a finite"),
        ({"denominator": 0}, "denominator must be an integer from 1"),
        ({"denominator": "atuo"}, "'auto'"),
        ({"sigma": -1}, "sigma must be at least 0"),
        ({"sigma": math.nan}, "sigma must be a finite"),
        ({"sigma": 1, "noise_bound": 1}, "not both"),
        ({"support": []}, "non-empty"),
        ({"support": ["sqrt(8)", "2*sqrt(2)"]}, "distinct"),
        ({"support": ["__import__('os')"]}, "support"),
        ({"support": ["I"]}, "magnitude=True"),
        ({"precision": 1.5}, "precision"),
        ({"link": [3]}, "constant"),
        ({"link": "sqr(y)"}, "Did you mean 'sqrt'"),
        ({"real_columns": [8]}, "real_columns must be an integer from -8 to 7"),
        ({"real_columns": range(8)}, "least squares"),
        ({"method": "cpv"}, "Did you mean 'cvp'"),
        ({"method": "LBR"}, "Did you mean 'lbr'"),
        ({"method": np.array([1, 2])}, "method must be a string"),
        ({"method": "lbr", "options": {"truncaton": 3}}, "Did you mean 'truncation'"),
        ({"method": "lasso_oracle"}, "sweeps only"),
        ({"time_limit": 0}, "time_limit"),
        ({"time_limit": math.nan}, "time_limit"),
        ({"X": X.T}, "transposed"),
        ({"y": y[:3]}, "4 rows, but y has 3"),
        ({"y": [1, 2, math.nan, 4]}, r"y\[2\]"),
        ({"y": []}, "y must be"),
        ({"X": [[1, 2], [3], [4], [5]]}, "differ in length"),
        ({"X": [[1], [2], ["x"], [None]]}, r"X\[2, 0\]"),
        ({"X": X + 1j}, "real number"),
        ({"X": None}, "X must be"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(lr.InputError, match=message):
        lr.solve(**{"X": X, "y": y, "bound": 100, **changes})


@pytest.mark.parametrize(
    "code", ["import lattice_regression", "from lattice_regression.cli.main import main; main([])"]
)
def test_starting_loads_no_heavy_library(code):
    check = "; import sys; assert not {'numba', 'sklearn', 'pandas', 'matplotlib', 'numpy'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code + check], capture_output=True).returncode == 0
