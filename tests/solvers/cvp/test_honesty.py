import random
from fractions import Fraction
from itertools import product

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lattice_regression as lr
from benchmarks import honesty, users_data
from tests.problems import float_data, integer_data, times

both_ways = pytest.mark.parametrize("sigma", [0, None])
X, y, BETA = float_data(8, 20)


@settings(max_examples=250)
@given(st.integers(0, 10**6), st.integers(1, 4), st.integers(1, 5), st.sampled_from([0, 0, 1, 3]), st.booleans())
def test_small_problems_get_the_verdict_of_brute_force(seed, n, p, noise, magnitude):
    draw = random.Random(seed)
    size, low = draw.choice([1, 5, 40, 1000]), draw.choice([-2, 0])
    rows = [[draw.randint(-size, size) for _ in range(p)] for _ in range(n)]
    observe = abs if magnitude else int
    exact = times(rows, [draw.randint(low, draw.choice([2, 2, 3])) for _ in range(p)])
    targets = [observe(value) + draw.randint(-noise, noise) for value in exact]
    fits = {
        beta
        for beta in product(range(low, 3), repeat=p)
        if all(abs(observe(a) - b) <= noise for a, b in zip(times(rows, beta), targets, strict=True))
    }
    distinct = {max(beta, tuple(-entry for entry in beta)) for beta in fits} if magnitude else fits
    solution = lr.solve(rows, targets, bound=(low, 2), noise_bound=noise, magnitude=magnitude)
    assert solution.status == {0: "not_found", 1: "solved"}.get(len(distinct), "ambiguous")
    assert solution.coef is None or solution.coef in fits


@pytest.mark.parametrize("number", [*range(60), 718, 1756, 7420])
def test_a_slice_of_the_campaign(number):
    assert honesty.trial(number)[1:] != ("solved", False)


@pytest.mark.parametrize("trial", users_data.TRIALS)
def test_a_slice_of_the_campaigns_on_users_data(trial):
    results = [trial(number)[1:] for number in range(40)]
    assert ("solved", False) not in results
    assert ("solved", True) in results


@both_ways
@pytest.mark.parametrize("flaw", ["equal", "zero", "sum", "all zero"])
def test_columns_that_cannot_be_told_apart(flaw, sigma):
    flawed = X * (flaw != "all zero")
    flawed[:, 3] = {"equal": flawed[:, 4], "sum": flawed[:, 4] + flawed[:, 5]}.get(flaw, 0)
    solution = lr.solve(flawed, flawed @ BETA, bound=100, sigma=sigma)
    assert solution.status == "ambiguous"
    assert "cannot determine" in solution.reason


@pytest.mark.parametrize("method", ["cvp", "elo", "lbr"])
def test_every_method_is_checked_for_rivals(method):
    (row,), _, beta = integer_data(1, 8, 400, low=-1, high=1)
    row[1], beta = row[0], (1, 0, *beta[2:])
    assert lr.solve([row], times([row], beta), bound=1, sigma=0, method=method).status != "solved"


def test_a_baseline_is_checked_for_rivals():
    tall, _, beta = float_data(40, 6)
    tall[:, 0] = 0
    solution = lr.solve(tall, tall @ beta, bound=100, sigma=0, method="lasso")
    assert (solution.status, solution.coef[1:]) == ("ambiguous", beta[1:])


def test_equal_columns_whose_weight_cannot_shift_are_no_obstacle():
    (row,), _, beta = integer_data(1, 8, 100, low=0, high=1)
    row[1], beta = row[0], (1, 1, *beta[2:])
    solution = lr.solve([row], times([row], beta), bound=(0, 1), sigma=0)
    assert (solution.status, solution.coef) == ("solved", beta)


@both_ways
def test_too_few_bits(sigma):
    rows, targets, _ = integer_data(1, 30, 120)
    solution = lr.solve(rows, targets, bound=(1, 100), sigma=sigma)
    assert solution.status == "ambiguous"
    assert times(rows, solution.coef) == times(rows, solution.rival) == targets
    assert "cannot determine" in solution.reason
    assert "1 more row" in solution.reason


@both_ways
@pytest.mark.parametrize("bits", [100, 250, 262])
def test_large_columns_do_not_vouch_for_small_ones(bits, sigma):
    (small,), _, beta = integer_data(1, 40, bits)
    row, beta = small + integer_data(1, 10, 2000, seed=1)[0][0], beta + beta[:10]
    assert lr.solve([row], times([row], beta), bound=(1, 100), sigma=sigma).status == "ambiguous"


@both_ways
def test_mixing_the_rows_adds_no_information(sigma):
    rows, _, beta = integer_data(2, 30, 90)
    mixed = (np.array(integer_data(2, 2, 300)[0], dtype=object) @ np.array(rows, dtype=object)).tolist()
    assert lr.solve(mixed, times(mixed, beta), bound=(1, 100), sigma=sigma).status == "ambiguous"


@both_ways
@pytest.mark.parametrize("n", [8, 20, 2000])
@pytest.mark.parametrize("flaw", ["unrelated", "outside", "off the grid", "real"])
def test_a_beta_outside_the_prior_is_never_solved(flaw, n, sigma):
    rows, _, beta = float_data(n, 12)
    draw = np.random.default_rng(1)
    wrong = {"outside": np.r_[140, beta[1:]], "off the grid": np.r_[0.5, beta[1:]], "real": draw.uniform(-99, 99, 12)}
    targets = 100 * draw.standard_normal(n) if flaw == "unrelated" else rows @ wrong[flaw]
    solution = lr.solve(rows, targets, bound=100, sigma=sigma)
    assert solution.status != "solved"
    assert sigma is None or (solution.status, solution.proved) == ("not_found", True)


@pytest.mark.parametrize("sigma", [0.1, None])
def test_a_real_beta_under_noise_is_not_rounded_into_an_answer(sigma):
    rows, noise, _ = float_data(2000, 5, 0.1, R=0)
    assert lr.solve(rows, rows @ [3.05, -7, 2, 0, 1] + noise, bound=100, sigma=sigma).status == "not_found"


@pytest.mark.parametrize("seed", range(5))
def test_noise_far_above_what_was_stated(seed):
    rows, targets, _ = float_data(8, 12, 1e-3, seed)
    assert lr.solve(rows, targets, bound=100, sigma=1e-8).status == "not_found"


@pytest.mark.parametrize("sigma", [1, None])
def test_the_textbook_gnss_case(sigma):
    covariance = [[6.290, 5.978, 0.544], [5.978, 6.292, 2.340], [0.544, 2.340, 6.288]]
    whitening = np.linalg.inv(np.linalg.cholesky(covariance))
    solution = lr.solve(whitening, whitening @ [5.45, 3.10, 2.97], bound=100, sigma=sigma)
    assert (solution.status, solution.coef) == ("ambiguous", (5, 3, 4))
    assert sigma is None or solution.rival == (6, 4, 4)
    assert 3 * solution.sigma**2 == pytest.approx(0.2183, abs=1e-4)


def test_a_proof_holds_whether_the_decimals_are_exact_or_rounded():
    rows = [["0.31", "0.32", "0.75"]]
    assert lr.solve(rows, ["0.31"], bound=(0, 1), sigma=0).status == "ambiguous"
    exact = lr.solve([[Fraction(x) for x in rows[0]]], [Fraction("0.31")], bound=(0, 1), sigma=0)
    assert (exact.status, exact.proved) == ("solved", True)
    assert "rests on the stated range and noise" in exact.reason


def test_a_zero_residual_says_no_more_than_the_precision_of_y():
    assert lr.solve([0.31234567891, 0.6234567891], 0, bound=(0, 1), precision=(30, 0)).status == "ambiguous"


@both_ways
@pytest.mark.parametrize("n", [8, 40])
@pytest.mark.parametrize("reals", [[2**0.5], [2**0.5, np.pi]])
def test_whole_entries_do_not_vouch_for_a_fraction_that_mimics_a_real_one(reals, n, sigma):
    rows, _, beta = float_data(n, 6)
    assert (
        lr.solve(rows, rows @ [*reals, *beta[len(reals) :]], bound=100, denominator="auto", sigma=sigma).status
        != "solved"
    )
    solution = lr.solve(rows, rows @ [1 / 7, *beta[1:]], bound=100, denominator="auto", sigma=sigma)
    assert (solution.status, solution.denominator) == ("solved", 7)


@pytest.mark.parametrize("n", [8, 20])
def test_one_entry_slightly_off_the_grid_is_not_taken_for_noise(n):
    rows, targets, _ = float_data(n, 20, R=3)
    solution = lr.solve(rows, targets + 0.003 * rows[:, 5], bound=3)
    assert solution.status == "ambiguous"
    assert "follows a column" in solution.reason


def test_noise_that_shifts_a_coefficient_by_a_whole_step():
    rows, targets, _ = float_data(2000, 5)
    assert lr.solve(rows, targets + 1.25 * np.sign(rows[:, 0]), bound=200).status == "ambiguous"


def test_a_tiny_beta_is_not_taken_for_zero_and_noise():
    assert lr.solve(X, y / 1000003, bound=1, denominator="auto").status == "ambiguous"


@both_ways
def test_magnitudes_that_other_signs_explain(sigma):
    diagonal = np.diag(X[0, :4])
    assert lr.solve(diagonal, abs(diagonal @ BETA[:4]), bound=100, magnitude=True, sigma=sigma).status == "ambiguous"
    centred, beta = X - X.mean(axis=1)[:, None], np.array(BETA) > 0
    assert lr.solve(centred, abs(centred @ beta), bound=(0, 1), magnitude=True, sigma=sigma).status == "ambiguous"


@pytest.mark.parametrize("method", ["cvp", "phase_discrete"])
def test_many_digits_of_y_do_not_rule_out_equal_subset_sums(method):
    with mpmath.workprec(900):
        gap = abs(mpmath.sqrt(2) + 1j * mpmath.log(3) - mpmath.pi - 1j * mpmath.sqrt(5))
    support = ["sqrt(2)+I*log(3)", "pi+I*sqrt(5)"]
    assert lr.solve([1, -1], gap, support=support, magnitude=True, sigma=0, method=method).status == "ambiguous"


@pytest.mark.parametrize("method", ["cvp", "lbr"])
def test_equal_columns_of_exact_decimals_under_stated_noise(method):
    X, _, beta = float_data(10, 6)
    X = (100 * X).round(1)
    X[:, 1] = X[:, 0]
    y = X @ beta + 1e-9 * np.random.default_rng(1).standard_normal(10)
    assert lr.solve(X, y, bound=100, sigma=1e-9, method=method).status != "solved"


def test_a_baselines_miss_is_not_blamed_on_the_data():
    solution = lr.solve(X, y, bound=100, method="omp")
    assert solution.status == "ambiguous"
    assert "try cvp" in solution.reason


@both_ways
def test_real_columns_that_depend_on_one_another(sigma):
    X, y, _ = float_data(12, 4)
    groups, t = np.eye(2)[np.arange(12) % 2], np.random.default_rng(1).standard_normal((12, 2))
    for real, status in [
        (groups, "solved"),
        (t, "solved"),
        (np.c_[groups, np.ones(12)], "ambiguous"),
        (np.zeros((12, 1)), "ambiguous"),
        (np.c_[t, t @ [1 / 3, 0.7]], "ambiguous"),
    ]:
        free = range(4, 4 + real.shape[1])
        solution = lr.solve(np.c_[X, real], y + 0.3 * real[:, 0], bound=100, sigma=sigma, real_columns=free)
        assert (solution.status, "leave one of them out" in solution.reason) == (status, status == "ambiguous")


@pytest.mark.parametrize(
    ("X", "y", "keys"),
    [
        ([[4, 1], [0, 1]], [-11, -3], {"bound": 5, "real_columns": [1]}),
        ([[4, 1], [0, 1]], [np.pi - 18, np.pi - 10], {"bound": 5, "real_columns": [1]}),
        ([[3, 1, -1, -0.151], [1, 2, 3, -0.814]], [0, 10], {"bound": 2, "real_columns": [3]}),
        ([[-3, 0, -2], [2, -3, -1], [-1, 0, -1]], [51, 65, 20], {"bound": 30, "support": ["sqrt(2)"]}),
        ([[-524, 290, 589]], [-1039], {"support": ["sqrt(2)", 0, 1, -1, 2, -2]}),
    ],
)
def test_whole_noise_can_leave_no_residual_under_any_prior(X, y, keys):
    # Each y is another β's, plus a few whole units of noise.
    solution = lr.solve(X, y, **keys)
    assert (solution.status, solution.residual < 1e-14) == ("ambiguous", True)


@both_ways
@pytest.mark.parametrize("n", [3, 30, 3000])
def test_a_column_that_the_rounding_of_y_hides_is_not_taken_for_unused(n, sigma):
    draw = np.random.default_rng(n)
    X = np.c_[draw.integers(-999, 999, n) / 10, draw.integers(1, 999, n) / 10**6]
    assert lr.solve(X, (X @ [7, 3]).round(1), bound=9, sigma=sigma).status == "ambiguous"


def test_a_y_rounded_to_one_value_is_not_all_intercept():
    assert users_data.written_trial(1149)[1] == "ambiguous"


@pytest.mark.parametrize("unit", [1, 1000])
def test_rounding_to_whole_numbers_may_be_the_unknown_noise(unit):
    draw = np.random.default_rng(0)
    X = np.c_[draw.integers(-999, 999, 30), draw.integers(1, 999, 30) / 10**5]
    assert lr.solve(unit * X, unit * (X @ [7, 3]).round(), bound=9).status == "ambiguous"


@pytest.mark.parametrize("unit", [1, 10, 3, 60, 7**10])
def test_a_change_of_units_is_no_evidence(unit):
    X, noise = np.triu(np.ones((20, 20), dtype=int)), np.arange(20) % 3
    assert lr.solve(unit * X, unit * (X @ np.arange(20) + noise), bound=100).status == "ambiguous"


@pytest.mark.parametrize("n", [15, 200])
def test_a_small_unrelated_y_is_zero_and_noise_only_if_that_noise_was_stated(n):
    X, noise, zeros = float_data(n, 20, sigma=1e-3, R=0)
    assert "no dependence on X" in lr.solve(X, noise, bound=100).reason
    for solution in (lr.solve(X, noise, bound=100, sigma=1e-3), lr.solve(X, 0 * noise, bound=100)):
        assert (solution.status, solution.coef) == ("solved", zeros)


@both_ways
def test_a_round_coefficient_that_mimics_the_rounding_of_y(sigma):
    X = np.arange(1, 41).reshape(-1, 1) / 100
    assert lr.solve(X, (99 * X).round() / 10, bound=10, denominator=10, sigma=sigma).status == "ambiguous"


@pytest.mark.parametrize("scale", [1e-3, np.array([1e-3, 9, 9, 9])])
def test_a_y_of_zeros_may_be_a_small_one_rounded(scale):
    X = float_data(12, 4)[0] * scale
    assert lr.solve(X, (X @ [3, 0, 0, 0]).round(), bound=9).status == "ambiguous"


@pytest.mark.parametrize("divisor", [3, 255])
@pytest.mark.parametrize("form", [float, str])
def test_fractions_in_disguise_hold_no_more_bits_than_their_numerators(divisor, form):
    X, noise = np.triu(np.ones((8, 8))) + 3 * np.eye(8, k=1), np.arange(8) % 3
    y = X @ np.arange(8) + noise
    assert lr.solve((X / divisor).astype(form), (y / divisor).astype(form), bound=9999).status == "ambiguous"


def test_a_rival_that_rounds_to_the_same_y_need_not_fit_as_well_as_least_squares():
    draw = np.random.default_rng(0)
    X = np.c_[draw.integers(1, 99, 12) / 10**6, draw.integers(1, 10**5, (12, 4))]
    solution = lr.solve(X, (X @ np.ones(5)).round(), bound=(0, 1))
    assert (solution.status, solution.rival) == ("ambiguous", (1, 1, 1, 1, 1))


@pytest.mark.parametrize("other", [0, 4])
def test_exactly_half_a_unit_may_have_been_rounded_away(other):
    draw = np.random.default_rng(0)
    X = np.c_[draw.integers(0, 2, 40), draw.integers(1, 999, 40)]
    solution = lr.solve(X, (X @ [0.5, other]).round(), bound=4, denominator=2)
    assert (solution.status, solution.rival[1]) == ("ambiguous", other)
