import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from lattice_regression.api.problem import make_problem, read_data
from lattice_regression.model.attempt import Attempt
from lattice_regression.model.chance import chance_at_stated_noise
from lattice_regression.model.fit import fits
from lattice_regression.model.region import squared_noise_radius
from lattice_regression.model.verifier import verify
from tests.problems import float_data, integer_data


def problem_of(X, y, **knowledge):
    return make_problem(*read_data(X, y), **knowledge)


def candidate(*entries):
    return tuple(map(Fraction, entries))


def test_one_unit_in_ten_thousand_bits_is_a_misfit():
    X, (y,), beta = integer_data(1, 5, 10_000)
    assert fits(problem_of(X, [y], bound=100, sigma=0), candidate(*beta))
    assert not fits(problem_of(X, [y + 1], bound=100, sigma=0), candidate(*beta))


@pytest.mark.parametrize(
    "knowledge", [{"sigma": "2^-4000"}, {"noise_bound": "2^-4000"}, {"sigma": 0, "precision": 4002}]
)
def test_tolerances_far_below_doubles(knowledge):
    tiny = Fraction(1, 2**4000)
    assert fits(problem_of([1], 3 + tiny, bound=5, **knowledge), candidate(3))
    assert not fits(problem_of([1], 3 + 20 * tiny, bound=5, **knowledge), candidate(3))


@pytest.mark.parametrize("entries", [(4, -1), (Fraction(3, 2), Fraction(3, 2)), (3,)])
def test_a_candidate_outside_the_prior_is_rejected_however_well_it_fits(entries):
    solution = verify(problem_of([1, 1], 3, bound=3, sigma=0), Attempt(candidate(*entries), sought_rivals=True))
    assert (solution.status, solution.coef) == ("not_found", None)


def test_solved_takes_a_search_for_rivals_and_only_real_rivals_count():
    X, y, beta = integer_data(1, 5, 200)
    problem, answer = problem_of(X, y, bound=100, sigma=0), candidate(*beta)
    assert verify(problem, Attempt(answer)).status == "ambiguous"
    assert (
        verify(problem, Attempt(answer, rivals=(candidate(0, 0, 0, 0, 1), answer), sought_rivals=True)).status
        == "solved"
    )
    assert verify(problem, Attempt(answer, sought_rivals=True, log2_crowding=-3)).status == "ambiguous"


@pytest.mark.parametrize("n", [1, 10, 100])
def test_the_noise_radius_holds_for_laplace_noise(n):
    """The tail is dominated by one large entry, whose probability is known in closed form."""
    rest = (np.random.default_rng(0).laplace(scale=0.5**0.5, size=(20_000, n - 1)) ** 2).sum(axis=1)
    assert n * np.exp(-np.sqrt(2 * np.maximum(squared_noise_radius(n) - rest, 0))).mean() < 1e-6


@pytest.mark.parametrize("seed", range(5))
def test_sums_in_floating_point_count_as_rounding(seed):
    X, _, beta = float_data(20, 300, seed=seed)
    X, beta = abs(X), np.abs(beta)
    assert fits(problem_of(X, np.cumsum(X * beta, axis=1)[:, -1], bound=100, sigma=0), candidate(*beta.tolist()))


@pytest.mark.parametrize(("n", "bits", "noise"), [(1, 7, 0), (2, 3, 0), (1, 14, 100), (2, 12, 1000)])
def test_the_count_of_chance_fits_is_a_close_upper_bound(n, bits, noise):
    X = np.array(integer_data(n, 8, bits)[0])
    values = np.array(list(product(range(4), repeat=8))) @ X.T
    sample = values[np.random.default_rng(0).integers(len(values), size=50)]
    counted = np.mean([(abs(values - y) <= noise).all(axis=1).sum() for y in sample])
    problem = problem_of(X, sample[0], bound=(0, 3), noise_bound=noise)
    assert 0 < chance_at_stated_noise(problem, None, 1) - math.log2(counted) < 3.5
