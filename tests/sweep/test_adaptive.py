import random
from pathlib import Path

import pandas as pd
import pytest

import lattice_regression as lr
from benchmarks.threshold_search import CASES, measure, search
from lattice_regression.store.intervals import anytime
from tests.sweep.running import ONES, outcomes, summary

OUT = Path("results/sweep")
SEARCH = ("run", *ONES, "solver=curve", "search.axis=sigma", "search.low=2^-40", "search.high=1")


def thresholds(out=OUT):
    return pd.read_csv(out / "thresholds.csv")


def test_a_search_finds_the_threshold_for_each_value_of_the_other_axes(latreg):
    latreg(*SEARCH, "solver.first=-30,-12", "trials=100")
    for line in thresholds().to_dict("records"):
        assert (line["crossing"], line["scale"], line["trials"]) == ("rising", "log2", 100)
        assert line["threshold_low"] - 0.5 < line["solver.first"] < line["threshold_high"] + 0.5
        assert line["threshold_high"] - line["threshold_low"] < 2
    # No two trials of a search share an instance.
    assert sorted(lr.load_results(OUT)["trial"]) == sorted([*range(100)] * 2)


def test_a_search_says_when_there_is_no_crossing_or_two(latreg):
    latreg(*SEARCH, "solver.first=-30,30", "solver.last=-10", "trials=80")
    found = thresholds()
    assert list(found["crossing"]) == ["rising", "falling", "none"]
    assert list(found["threshold"][:2]) == pytest.approx([-30, -10], abs=1.5)
    assert "two crossings" in found["note"][0]
    assert "stays below" in found["note"][2]


def test_a_search_resumes_and_grows(latreg):
    latreg(*SEARCH, "trials=30")
    assert "30 trials already stored in results/sweep, 20 to run" in latreg(*SEARCH, "trials=50", "--dry-run").out
    assert "20 trials run" in latreg(*SEARCH, "trials=50").out
    latreg(*SEARCH, "trials=50", "out=afresh")
    assert thresholds().equals(thresholds(Path("afresh")))


def test_a_search_along_a_key_of_ones_own_with_ends_that_are_expressions(latreg):
    latreg(
        "run", *ONES, "solver=curve", "sigma=2**-s", "search.axis=s", "search.low=p", "search.high=20*p", "trials=60"
    )
    (line,) = thresholds().itertuples()
    assert (line.crossing, line.range_low, line.range_high) == ("falling", 2, 40)
    assert line.threshold == pytest.approx(20, abs=1.5)


def test_a_search_by_a_solver_that_does_not_apply(latreg):
    latreg("run", "solver=elo", "p=3", "search.axis=N", "search.low=5", "search.high=50")
    assert "needs an integer X" in thresholds()["note"][0]


def test_the_search_matches_a_grid_with_five_times_the_trials_and_covers_the_truth():
    figures = measure(*CASES["logistic, 10%"], repeats=40)
    assert figures["count right"] == 1
    assert figures["coverage"] >= 0.85
    assert figures["ratio"] < 1


def test_a_step_between_whole_numbers_is_pinned_between_them():
    (crossing,) = search(lambda place: float(place >= 8), 0.5, 60, random.Random(0), last=30)
    assert 7 <= crossing.low < crossing.high <= 8


def test_cells_stop_once_their_interval_is_narrow(latreg):
    latreg("run", *ONES, "solver=coin", "solver.chance=0,0.5", "stop_width=0.3")
    sure, even = summary(OUT).itertuples()
    assert sure.trials <= 24 < even.trials < 400
    assert even.rate_high - even.rate_low <= 0.3
    assert (even.rate_low, even.rate_high) == pytest.approx(anytime(even.recovered, even.trials))


def test_stopping_does_not_favour_quick_trials(latreg):
    words = ("run", *ONES, "solver=coin", "stop_width=0.5", "trials=400")
    latreg(*words, "out=even")
    latreg(*words, "solver.pause=0.02", "solver.slow_successes=true", "out=uneven")
    assert list(outcomes("uneven").values()) == list(outcomes("even").values())
