import subprocess
import sys
from math import inf, log, log2, sqrt

import numpy as np
import pytest
from scipy.stats import norm

from lattice_regression.theory import limits


def uniform_signal(p, values, Q=1):
    return {"entropy": p * log2(values), "log2_var_beta": log2((values**2 - 1) / 12) - 2 * log2(Q)}


def channel(p, values, Q=1):
    signal = uniform_signal(p, values, Q)
    power = limits.log2_signal_power(p, log2_var_beta=signal["log2_var_beta"])
    return {"entropy": signal["entropy"], "log2_power": power}


@pytest.mark.parametrize(("Q", "expected"), [(1, -12.66), (4, -18.63)])
def test_capacity_line(Q, expected):
    known = channel(30, 100 * Q + 1, Q)
    log2_sigma = limits.capacity_log2_sigma(10, **known)
    assert log2_sigma == pytest.approx(expected, abs=0.005)
    assert limits.capacity_rows(log2_sigma=log2_sigma, **known) == pytest.approx(10)


@pytest.mark.parametrize(("p", "expected"), [(30, 190.8), (60, 389.6), (100, 655.0)])
def test_counting_limit(p, expected):
    N = limits.counting_bits(1, p, **uniform_signal(p, 100))
    assert pytest.approx(expected, abs=0.05) == N
    assert limits.counting_rows(N, p, **uniform_signal(p, 100)) == pytest.approx(1)


def test_extreme_noise_neither_overflows_nor_vanishes():
    known = channel(1000, 101)
    assert limits.capacity_rows(log2_sigma=-4000, **known) == pytest.approx(1.66, abs=0.01)
    assert limits.capacity_rows(log2_sigma=-inf, **known) == 0
    assert limits.capacity_rows(log2_sigma=4000, **known) == inf
    assert limits.neighbour_rows(30, log2_sigma=4000) == inf
    assert limits.capacity_log2_sigma(1, **known) == pytest.approx(-6648.4, abs=0.1)


def test_rounding_noise_matches_a_simulation():
    rng = np.random.default_rng(0)
    X, beta = rng.normal(size=(20_000, 5)), rng.integers(-3, 4, size=(20_000, 5))
    y = (X * beta).sum(axis=1) + rng.normal(scale=2**-8, size=20_000)
    residual = np.round(y * 2**6) / 2**6 - (np.round(X * 2**8) / 2**8 * beta).sum(axis=1)
    predicted = limits.rounding_log2_sigma(5, log2_beta_square=2, x_bits=8, y_bits=6, log2_sigma=-8)
    assert predicted == pytest.approx(log2(residual.std()), abs=0.03)


def test_capacity_over_bits_meets_capacity_over_noise():
    known = channel(30, 101)
    N = limits.capacity_bits(10, 30, log2_beta_square=9, log2_sigma=-14, **known)
    total = limits.rounding_log2_sigma(30, log2_beta_square=9, x_bits=N, y_bits=N, log2_sigma=-14)
    assert total == pytest.approx(limits.capacity_log2_sigma(10, **known))
    assert limits.capacity_bits(10, 30, log2_beta_square=9, log2_sigma=-12, **known) == inf


def test_neighbour_line_solves_its_equation():
    log2_sigma = limits.neighbour_log2_sigma(60, 30, log2_x_square=log2(3), log2_Q=2)
    assert 60 * norm.cdf(-sqrt(180) / (8 * 2**log2_sigma)) == pytest.approx(log(2))
    assert limits.neighbour_rows(30, log2_sigma=log2_sigma, log2_x_square=log2(3), log2_Q=2) == pytest.approx(60)


def test_the_planner_does_not_wait_for_scipy():
    script = "import sys; from lattice_regression.theory import classical, limits, theorems; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "scipy" not in loaded
