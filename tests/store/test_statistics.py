import math

import numpy as np
import pytest
from scipy.stats import binomtest

from lattice_regression.store.crossings import find_crossings
from lattice_regression.store.intervals import anytime, wilson
from lattice_regression.store.row import Row
from lattice_regression.store.summary import statistics


@pytest.mark.parametrize(("successes", "trials"), [(0, 1), (0, 20), (7, 20), (20, 20), (499, 1000)])
def test_wilson_agrees_with_scipy(successes, trials):
    assert wilson(successes, trials) == pytest.approx(binomtest(successes, trials).proportion_ci(method="wilson"))


@pytest.mark.parametrize("rate", [0.03, 0.5, 0.8])
def test_the_anytime_interval_survives_endless_peeking_and_wilsons_does_not(rate):
    def chance_of_ever_missing(interval):
        """Exact: the mass of the paths that have not missed yet is carried forward."""
        alive = np.ones(1)
        for trials in range(1, 81):
            alive = np.convolve(alive, [1 - rate, rate])
            alive *= [low <= rate <= high for low, high in (interval(k, trials) for k in range(trials + 1))]
        return 1 - alive.sum()

    assert chance_of_ever_missing(anytime) <= 0.05 < chance_of_ever_missing(wilson)


def test_a_crossing_agrees_with_the_curve_and_its_fisher_information():
    x = np.linspace(-6, 6, 25)
    rates = 1 / (1 + np.exp(0.7 - x))
    (crossing,) = find_crossings(x, np.round(1000 * rates), [1000] * 25)
    assert crossing.rising
    assert (crossing.estimate, crossing.scale) == pytest.approx((0.7, 1), abs=0.2)
    assert crossing.high - crossing.low == pytest.approx(2 * 1.96 / math.sqrt(1000 * rates @ (1 - rates)), rel=0.2)
    (higher,) = find_crossings(x, np.round(1000 * rates), [1000] * 25, level=0.9)
    assert higher.estimate == pytest.approx(0.7 + math.log(9), abs=0.1)


@pytest.mark.parametrize(
    ("successes", "rising"),
    [
        ([0, 0, 0, 0, 0], []),
        ([20, 20, 19, 20, 20], []),
        ([9, 11, 10, 9, 11], []),
        ([20, 18, 9, 1, 0], [False]),
        ([0, 15, 20, 16, 1], [True, False]),
        ([0, 0, 20, 0, 0], [True, False]),
        ([20, 2, 0, 1, 19], [False, True]),
    ],
)
def test_shapes(successes, rising):
    assert [crossing.rising for crossing in find_crossings(range(5), successes, [20] * 5)] == rising


def test_every_trial_stays_in_the_denominator():
    rows = [
        Row("a", 0, 9, "recovered", "solved", 1, support_recovered=True, relative_error=0),
        Row("a", 1, 9, "wrong", "solved", 2, support_recovered=True, relative_error=0.5),
        Row("a", 2, 9, "gave_up", "not_found", 3),
        Row("a", 3, 9, "timeout", "timeout", 9, cut_short=True),
        Row("a", 4, 9, "crashed", None, 4),
    ]
    expected = {"rate": 0.2, "support_rate": 0.4, "solved": 2, "solved_wrong": 1, "seconds_median": 3, "cut_short": 1}
    assert statistics(rows).items() >= (expected | {"error_median": math.inf}).items()
