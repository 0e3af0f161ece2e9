"""ELO and LBR."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import lattice_regression as lr
from lattice_regression.model.attempt import Budget
from lattice_regression.solvers.paper.lbr import default_truncation
from lattice_regression.solvers.registry import get_solver
from lattice_regression.synthetic import InstanceSpec, draw_instance
from tests.solvers.paper.cases import ENOUGH


def recovered(method, spec, trials, **options):
    instances = [draw_instance(spec, 0, trial) for trial in range(trials)]
    run = get_solver(method).run
    return sum(run(item.problem, Budget(seed), **options).candidate == item.beta for seed, item in enumerate(instances))


def window_spec(half_width):
    keys = {"design": "uniform", "signal": "half_zero", "noise": "uniform"}
    return InstanceSpec(n=10, p=30, R=100, N=120, sigma=f"{half_width}/sqrt(3)", **keys)


def test_elo_threshold():
    spec = InstanceSpec(n=1, p=30, R=100, design="uniform_int", signal="positive")
    assert recovered("elo", replace(spec, N=250), 10) == 0
    assert recovered("elo", replace(spec, N=400), 10) == 10


@pytest.mark.parametrize("p", [1, 2, 3])
def test_elo_with_few_unknowns_whose_shifts_share_a_factor(p):
    assert recovered("elo", InstanceSpec(n=1, p=p, R=3, N=60, design="uniform_int"), 30) == 30


@pytest.mark.parametrize("noise", ["gaussian", "adversarial"])
def test_elo_with_noise(noise):
    assert recovered("elo", InstanceSpec(n=3, p=10, N=100, sigma=1000, noise=noise, design="uniform_int"), 3) == 3


def test_elo_with_negative_and_zero_entries_and_a_zero_row():
    case = replace(ENOUGH["elo"], design="signed", n=3, p=10, N=150)
    X, beta = case.draw(0)
    X[0], X[1][4] = [0] * 10, 0
    assert case.recovers(X, beta)


def test_elo_on_huge_entries():
    assert recovered("elo", InstanceSpec(n=1, p=5, N=10_000, sigma="2^-4000", design="uniform_int"), 1) == 1


@pytest.mark.parametrize(("truncation", "expected"), [(20, 0), (38, 3), (None, 3), (55, 0)])
def test_lbr_works_inside_a_window_of_truncation_levels(truncation, expected):
    assert recovered("lbr", window_spec("exp(-20)"), 3, truncation=truncation) == expected


def test_default_truncation():
    def level(spec):
        return default_truncation(draw_instance(spec, 0, 0).problem)

    assert level(window_spec("2^-45")) == round(45 + math.log2(200 * math.sqrt(3)))
    assert level(InstanceSpec(N=70)) == 70
    assert level(InstanceSpec(N=70, y_bits=40, R=64)) == 47
    assert 200 < level(InstanceSpec(N=10_000, sigma="2^-4000")) < 600


@pytest.mark.parametrize("design", ["gaussian", "student_t", "uniform_int"])
def test_lbr_with_a_denominator(design):
    assert recovered("lbr", InstanceSpec(n=5, p=12, Q=4, R=50, sigma="2^-40", design=design), 3) == 3


@pytest.mark.parametrize("scale", [1e-30, 1.0, 1e30])
def test_lbr_on_doubles_of_any_size(scale):
    rng = np.random.default_rng(0)
    X, beta = scale * rng.normal(size=(6, 12)), rng.integers(0, 20, 12)
    solution = lr.solve(X, X @ beta, bound=[(0, 20 + j) for j in range(12)], method="lbr")
    assert (solution.status, solution.coef) == ("solved", tuple(beta))


def test_lbr_on_short_decimals_that_are_exact():
    rng = np.random.default_rng(1)
    cents, beta = rng.integers(1, 1000, (6, 8)), rng.integers(-9, 10, 8)
    X, y = [[f"{x / 100:.2f}" for x in row] for row in cents], [f"{total / 100:.2f}" for total in cents @ beta]
    assert lr.solve(X, y, bound=9, method="lbr").coef == tuple(beta)


def test_lbr_on_exact_fractions():
    X = [[Fraction(k**3 + i, 7**k + 3 * i + 1) for k in range(8, 13)] for i in range(2)]
    beta = (Fraction(1, 2), -3, Fraction(7, 2), 0, 4)
    y = [sum(x * b for x, b in zip(row, beta, strict=True)) for row in X]
    assert lr.solve(X, y, bound=4, denominator=6, method="lbr").coef == beta


def test_lbr_says_that_it_needs_the_noise_level():
    rng = np.random.default_rng(0)
    X, beta = rng.normal(size=(6, 12)), rng.integers(-9, 10, 12)
    y = X @ beta + 1e-6 * rng.normal(size=6)
    assert "needs sigma" in lr.solve(X, y, bound=9, method="lbr").reason
    assert lr.solve(X, y, bound=9, sigma=1e-6, method="lbr").coef == tuple(beta)


@pytest.mark.parametrize(
    ("method", "X", "arguments", "message"),
    [
        ("elo", [0.5, 2], {"bound": 5}, "needs an integer X"),
        ("elo", [1, 2], {"support": ["pi"]}, "no support"),
        ("lbr", [0.5, 2], {"bound": 5, "denominator": "auto"}, "denominator"),
        ("lbr", [0.5, 2], {"bound": 5, "options": {"truncation": 0}}, "truncation"),
        ("lbr", [0.5, 2], {"bound": 5, "options": {"truncation": 10**12}}, "up to 400,000"),
        ("subset_sum", [1, 2], {"bound": 5}, "binary"),
    ],
)
def test_objections(method, X, arguments, message):
    with pytest.raises(lr.InputError, match=message):
        lr.solve(X, 3, method=method, **arguments)
