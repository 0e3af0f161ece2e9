"""Each baseline against what is known of it from theory, or from brute force."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy.stats import binom

from lattice_regression.model.prior import Prior
from lattice_regression.solvers.baselines._alphabet import Alphabet
from lattice_regression.solvers.baselines.amp import posterior
from tests.solvers.baselines.instances import attempt, make, sparse, sparse_rate


def binary_rate(method, n, p, trials, **settings):
    generators = map(np.random.default_rng, range(trials))
    drawn = ((rng, rng.integers(0, 2, p)) for rng in generators)
    return np.mean([attempt(method, make(rng, b, n, (0, 1), **settings)).candidate == tuple(b) for rng, b in drawn])


@pytest.mark.parametrize("method", ["basis_pursuit", "lasso"])
@pytest.mark.parametrize("mean", [0, 3])
def test_donoho_tanner_threshold(method, mean):
    """At n/p = 1/2 it is k/n = 0.386, whatever the mean of the design."""
    assert sparse_rate(method, n=50, p=100, k=13, trials=8, mean=mean) == 1
    assert sparse_rate(method, n=50, p=100, k=27, trials=8, mean=mean) <= 1 / 8


@pytest.mark.parametrize("method", ["basis_pursuit", "lasso", "omp", "amp"])
def test_known_signs_help(method):
    """For ℓ1 they move the threshold at n/p = 1/2 to k/n = 0.558."""
    settings = {"n": 50, "p": 100, "k": 27 if method == "amp" else 23, "trials": 10}
    assert sparse_rate(method, signed=False, **settings) >= sparse_rate(method, **settings) + 0.3


@pytest.mark.parametrize("n", [12, 15, 18])
def test_box_lp_follows_the_binomial_formula(n):
    trials, expected = 200, binom.cdf(n - 1, 29, 0.5)
    low, high = binom.interval(0.999, trials, expected)
    assert low <= trials * binary_rate("box_lp", n, 30, trials) <= high


@pytest.mark.parametrize("mean", [0, 2])
def test_amp_has_its_threshold_for_binary_signals(mean):
    """State evolution puts it at n/p = 0.49."""
    assert binary_rate("amp", 120, 200, 5, mean=mean) == 1
    assert binary_rate("amp", 76, 200, 5, mean=mean) == 0


def test_amp_learns_an_unknown_share_of_zeros():
    rng = np.random.default_rng(0)
    beta = sparse(rng, 100, 12)
    assert attempt("amp", make(rng, beta, 45, (-100, 100))).candidate == tuple(beta)


def test_the_prior_takes_amp_past_l1():
    settings = {"n": 100, "p": 200, "k": 46, "trials": 5}
    assert sparse_rate("amp", **settings) >= sparse_rate("basis_pursuit", **settings) + 0.6


@pytest.mark.parametrize("deviation", [0.05, 0.7, 9, 300])
def test_amp_denoiser_is_the_posterior_mean(deviation):
    seen, values = np.array([-130, -3.4, 0.2, 55.5]), np.arange(-100, 101)
    alphabet = Alphabet.of(Prior(4, ((Fraction(-100), Fraction(100)),) * 4, zero_share=Fraction(9, 10)))
    logs = np.log(np.where(values == 0, 0.9, 0.1 / 200)) - (values - seen[:, None]) ** 2 / (2 * deviation**2)
    weights = np.exp(logs - logs.max(axis=1, keepdims=True))
    means, *_ = posterior(alphabet, alphabet.origin_share, seen, np.full(4, deviation**2))
    assert means == pytest.approx(weights @ values / weights.sum(axis=1), abs=0.02 * deviation)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("method", "norm"), [("exhaustive", 2), ("milp", 1)])
def test_searches_agree_with_brute_force(method, norm, seed):
    rng = np.random.default_rng(seed)
    problem = make(rng, rng.integers(1, 5, 5), 3, (1, 4), sigma=0.5, told=False)
    X, y = np.array([problem.row(i) for i in range(3)], dtype=float), np.array(problem.y.values(), dtype=float)
    best = min(itertools.product(range(1, 5), repeat=5), key=lambda beta: np.linalg.norm(y - X @ beta, norm))
    result = attempt(method, problem)
    # Exhaustive search ranks its nearest few by the prior too.
    assert best in (result.candidate, *result.rivals)


@pytest.mark.parametrize("method", ["lasso", "basis_pursuit", "omp", "amp"])
@pytest.mark.parametrize("told", [True, False])
def test_sparse_methods_withstand_noise(method, told):
    assert sparse_rate(method, n=60, p=100, k=6, trials=5, sigma=0.7, told=told) == 1


def test_the_oracle_is_a_ceiling_for_lasso():
    settings = {"n": 20, "p": 40, "k": 4, "R": 5, "trials": 15, "sigma": 1.2}
    assert sparse_rate("lasso_oracle", **settings) > sparse_rate("lasso", **settings) > 0
