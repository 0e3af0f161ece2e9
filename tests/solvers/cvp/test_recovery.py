import cmath
import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import lattice_regression as lr
from tests.problems import float_data, integer_data, times

pytestmark = pytest.mark.filterwarnings("error")
both_ways = pytest.mark.parametrize("sigma", [0, None])
COMPLEX = ["sqrt(2)+I*log(3)", "pi+I*sqrt(5)", "log(2)-I*e"]


def assert_solved(solution, beta):
    assert (solution.status, solution.coef) == ("solved", tuple(beta))


def choices(values, count, seed=0):
    return random.Random(seed).choices(values, k=count)


@both_ways
@pytest.mark.parametrize(("n", "p", "bits"), [(1, 1, 400), (1, 30, 220), (1, 60, 430), (3, 40, 100), (50, 8, 12)])
def test_integer_data(n, p, bits, sigma):
    X, y, beta = integer_data(n, p, bits)
    assert_solved(lr.solve(X, y, bound=(1, 100), sigma=sigma), beta)


def test_most_are_recovered_four_bits_from_the_limit_but_none_is_called_solved():
    results = [
        (lr.solve(X, y, bound=(1, 100)), beta) for X, y, beta in (integer_data(1, 30, 195, s) for s in range(10))
    ]
    assert sum(solution.coef == beta for solution, beta in results) >= 7
    assert {solution.status for solution, _ in results} == {"ambiguous"}


@pytest.mark.parametrize(("noise", "told"), [(2**-14, 2**-14), (2**-15, None)])
def test_noise_close_to_capacity(noise, told):
    data = [float_data(10, 30, noise, seed, R=50) for seed in range(6)]
    assert sum(lr.solve(X, y, bound=50, sigma=told).coef == beta for X, y, beta in data) >= 5


@pytest.mark.parametrize("n", [8, 20, 500])
@pytest.mark.parametrize("noise", [1e-12, 1e-8])
def test_unknown_noise_is_found(n, noise):
    X, y, beta = float_data(n, 20, noise)
    solution = lr.solve(X, y, bound=100)
    assert_solved(solution, beta)
    assert 0.4 < solution.sigma / noise < 2


def test_bounded_noise_may_depend_on_X():
    X, y, beta = float_data(300, 6)
    assert_solved(lr.solve(X, y + 0.3 * np.sign(X[:, 0]), bound=100, noise_bound=0.3), beta)


@both_ways
def test_doubles_and_singles(sigma):
    X, y, beta = float_data(20, 100)
    assert_solved(lr.solve(X, y, bound=100, sigma=sigma), beta)
    X, _, beta = float_data(8, 20, R=3)
    assert_solved(lr.solve(X.astype("f4"), X.astype("f4") @ np.array(beta, "f4"), bound=3, sigma=sigma), beta)


@both_ways
@pytest.mark.parametrize("is_exact", [True, False])
def test_decimals_may_be_exact_or_rounded(is_exact, sigma):
    X, _, beta = float_data(8, 20, R=3)
    shown = X.round(3 if is_exact else 6)
    y = ((shown if is_exact else X) @ beta).round(3 if is_exact else 6)
    assert_solved(lr.solve(shown, y, bound=3, sigma=sigma), beta)


@both_ways
@pytest.mark.parametrize("shape", ["row scales", "column scales", "dependent rows", "repeated rows"])
def test_awkward_designs(shape, sigma):
    X, _, beta = float_data(8, 20)
    X = {
        "row scales": X * 10.0 ** np.arange(-70, 90, 20)[:, None],
        "column scales": X * np.logspace(-3, 3, 20),
        "dependent rows": np.vstack([X, X[:4] + X[4:]]),
        "repeated rows": np.vstack([X] * 4),
    }[shape]
    assert_solved(lr.solve(X, X @ beta, bound=100, sigma=sigma), beta)


def test_unknown_noise_may_scale_with_the_rows():
    X, y, beta = float_data(8, 20, 1e-10)
    scales = 10.0 ** np.arange(-70, 90, 20)
    assert_solved(lr.solve(X * scales[:, None], y * scales, bound=100), beta)


def test_a_shared_offset_does_not_hide_the_bits_below_it():
    rows, _, beta = integer_data(2, 6, 80, low=-20, high=20)
    X = [[2**600 + x for x in row] for row in rows]
    assert_solved(lr.solve(X, times(X, beta), bound=20), beta)


def test_ranges_beyond_doubles_and_ranges_by_column():
    X, y, beta = integer_data(1, 4, 4200, low=-(2**1000), high=2**1000)
    assert_solved(lr.solve(X, y, bound=2**1000), beta)
    X, _, _ = integer_data(1, 4, 150)
    beta = (7, -(10**20), 1, 10**6 + 3)
    assert_solved(lr.solve(X, times(X, beta), bound=[(7, 7), (-(10**21), 0), (0, 1), (10**6, 10**6 + 9)]), beta)


@both_ways
@pytest.mark.parametrize(("Q", "n"), [(1, 6), (12, 6), (997, 10), (12, 100)])
def test_the_denominator_is_found(Q, n, sigma):
    X, y, beta = float_data(n, 20)
    solution = lr.solve(X, y / Q, bound=Fraction(100, Q), denominator="auto", sigma=sigma)
    assert_solved(solution, [Fraction(entry, Q) for entry in beta])
    assert solution.denominator == Q


@both_ways
@pytest.mark.parametrize(
    "support",
    [
        {-3: -3, -1: -1, 1: 1, 3: 3},
        {0: 0, 1: 1, 2: 2, 1000: 1000},
        {"sqrt(2)": 2**0.5, "pi": math.pi, "sqrt(8)": 8**0.5},
    ],
)
def test_known_supports(support, sigma):
    X, beta = float_data(3, 20)[0], choices(list(support), 20)
    assert_solved(lr.solve(X, X @ [support[entry] for entry in beta], support=list(support), sigma=sigma), beta)


@both_ways
@pytest.mark.parametrize("support", [{"sqrt(2)": 2**0.5, "pi": math.pi}, {"1/2": 0.5}, {"100": 100}])
def test_mixed_supports(support, sigma):
    X, beta = float_data(5, 16)[0], [*choices(list(support), 8), *(Fraction(k, 3) for k in range(-4, 4))]
    y = X @ [float(support.get(entry, entry)) for entry in beta]
    assert_solved(lr.solve(X, y, bound=10, denominator=3, support=list(support), sigma=sigma), beta)


@pytest.mark.parametrize(("n", "noise", "sigma"), [(8, 0, 0), (8, 0, None), (200, 0.01, 0.01), (200, 0.01, None)])
def test_real_columns_are_refitted(n, noise, sigma):
    X, y, beta = float_data(n, 14, noise)
    free = float_data(n, 2, seed=1)[0]
    solution = lr.solve(np.hstack([free, X]), y + free @ [math.pi, -1e4], bound=100, real_columns=[0, 1], sigma=sigma)
    assert (solution.status, solution.coef[2:]) == ("solved", beta)
    assert solution.coef[:2] == pytest.approx((math.pi, -1e4), abs=noise + 1e-8)


@both_ways
@pytest.mark.parametrize("n", [4, 12, 100])
def test_magnitudes_give_beta_up_to_sign(n, sigma):
    X, y, beta = float_data(n, 12)
    solution = lr.solve(X, abs(y), bound=100, magnitude=True, sigma=sigma)
    assert_solved(solution, beta if solution.coef[0] == beta[0] else [-entry for entry in beta])
    assert "up to sign" in solution.reason


@pytest.mark.parametrize("sign", [1, -1])
def test_a_one_sided_prior_has_no_twin(sign):
    X, _, beta = float_data(4, 12)
    solution = lr.solve(sign * X, abs(X @ np.abs(beta)), bound=(0, 100), magnitude=True)
    assert_solved(solution, np.abs(beta))
    assert "up to" not in solution.reason


@pytest.mark.parametrize(
    ("link", "f"),
    [([4, -5, 1], lambda t: t * t - 5 * t + 4), *((log, np.exp) for log in (mpmath.log, math.log, np.log, "log(y)"))],
)
def test_links(link, f):
    X, _, beta = float_data(5, 10)
    X, beta = X / 100, np.abs(beta)
    assert_solved(lr.solve(X, f(abs(X @ beta)), bound=(0, 100), link=link), beta)


@pytest.mark.parametrize("offset", [0, -(2**159)])
def test_a_complex_support_with_an_integer_X(offset):
    row, beta = [x + offset for x in integer_data(1, 40, 160)[0][0]], choices(range(3), 40)
    with mpmath.workprec(2600):
        values = [mpmath.sqrt(2) + 1j * mpmath.log(3), mpmath.pi + 1j * mpmath.sqrt(5), mpmath.log(2) - 1j * mpmath.e]
        y = abs(mpmath.fdot(row, [values[k] for k in beta]))
    assert_solved(lr.solve(row, y, support=COMPLEX, magnitude=True), [COMPLEX[k] for k in beta])


def test_a_complex_support_with_doubles():
    values = [2**0.5 + 1j * math.log(3), math.pi + 1j * 5**0.5, math.log(2) - 1j * math.e]
    X, beta = float_data(4, 5)[0], choices(range(3), 5)
    solution = lr.solve(X, abs(X @ [values[k] for k in beta]), support=COMPLEX, magnitude=True)
    assert_solved(solution, [COMPLEX[k] for k in beta])


def test_a_rotation_that_keeps_the_support_is_a_rival():
    X, beta = float_data(4, 5)[0], np.array([1, 1j, -1, 1, -1j])
    solution = lr.solve(X, abs(X @ beta), support=[1, 1j, -1, -1j], magnitude=True)
    assert solution.status == "ambiguous"
    assert "turned in the complex plane" in solution.reason
    ratios = [np.array(solution.coef) / other for other in (beta, beta.conj())]
    assert any(all(cmath.isclose(entry, ratio[0]) for entry in ratio) for ratio in ratios)


@both_ways
def test_the_denominator_of_exact_data_is_found(sigma):
    X, _, _ = integer_data(1, 5, 200)
    beta = [Fraction(1, 6), 2, -3, 0, 5]
    assert_solved(lr.solve(X, times(X, beta), bound=5, denominator="auto", sigma=sigma), beta)


@pytest.mark.parametrize("seed", range(3))
def test_a_beta_at_the_ends_of_its_range_is_found_without_knowing_the_noise(seed):
    X, beta = float_data(7, 64, seed=seed)[0], choices([0, 0, 0, 16, 16, 5, 12], 64, seed)
    assert_solved(lr.solve(X, X @ beta, bound=(0, 16)), beta)


@pytest.mark.parametrize("n", [15, 22])
@pytest.mark.parametrize("told", [{}, {"sigma": 1e-3}, {"noise_bound": 5e-3}])
@pytest.mark.parametrize("denominator", [1, "auto"])
def test_exact_decimals_under_noise_far_below_their_last_place(n, told, denominator):
    X, _, beta = float_data(n, 20)
    X = (10 * X).round(1)
    y = X @ beta + 1e-3 * np.random.default_rng(1).standard_normal(n)
    solution = lr.solve(X, y, bound=100, denominator=denominator, **told)
    assert_solved(solution, beta)
    assert not solution.proved


@both_ways
@pytest.mark.parametrize("summed_in", ["f4", "f8"])
def test_singles_that_were_cast_to_doubles(summed_in, sigma):
    X, _, beta = float_data(8 if summed_in == "f4" else 4, 20, R=3)
    X = X.astype("f4").astype(summed_in)
    assert_solved(lr.solve(X.astype("f8"), (X @ np.array(beta, summed_in)).astype("f8"), bound=3, sigma=sigma), beta)


def test_a_link_has_to_return_a_number():
    with pytest.raises(lr.InputError, match="link must return a number, got None"):
        lr.solve([2, 3], 4, bound=9, link=lambda y: None)


@pytest.mark.parametrize("keys", [{"magnitude": True, "sigma": 0.1}, {"link": [0, 0, 1]}])
def test_a_value_that_no_magnitude_gives_is_named(keys):
    solution = lr.solve([[2, 3], [1, 7]], [4, -9], bound=9, **keys)
    assert solution.status == "not_found"
    assert "value 2 of y" in solution.reason


@pytest.mark.parametrize("sigma", [0, 3e-4, None])
def test_many_rows_average_out_the_rounding_of_X(sigma):
    X, y, beta = float_data(400, 20, sigma=sigma or 0)
    assert_solved(lr.solve(X.round(3), y.round(5), bound=100, sigma=sigma), beta)


def test_one_spare_row_that_shows_too_little_rounding_does_not_end_the_search():
    for seed in range(40):
        X, y, _ = float_data(6, 5, seed=seed)
        assert lr.solve((X / 4).round(2), (y / 4).round(4), bound=100, sigma=0).coef is not None


@pytest.mark.parametrize("n", [5, 100])
@pytest.mark.parametrize("sigma", [0, 1e-9, None])
def test_a_small_exact_column_below_the_last_place_of_the_others(n, sigma):
    draw = np.random.default_rng(0)
    X = np.c_[draw.integers(1, 10**9, (n, 5)) / 100, draw.integers(1, 99, n) / 10**6]
    beta = (9, -24, 38, 33, -40, 61)
    y = (X @ beta).round(6) if not sigma else X @ beta + sigma * draw.standard_normal(n)
    assert_solved(lr.solve(X, y, bound=100, sigma=sigma), beta)
