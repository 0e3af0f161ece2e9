import csv
import shutil
from fractions import Fraction
from operator import mul
from pathlib import Path

import pytest

import lattice_regression as lr
from lattice_regression.store.results import Results
from tests.sweep.running import ONES, SCRIPTED, outcomes, summary

STUDY = """
solver: coin
parts:
  grid: {N: [20, 30], trials: 7}
  narrow: {solver.chance: [0, 1], stop_width: 0.3, trials: 100}
  search: {solver: curve, solver.first: [-30, -10], search: {axis: sigma, low: 2^-40, high: 1}, trials: 25}
"""


def test_shards_merge_into_the_whole_and_merging_twice_changes_nothing(latreg):
    Path("study.yaml").write_text(STUDY)
    latreg("run", "study.yaml", *ONES, "out=whole")
    for shard in (1, 2, 3):
        latreg("run", "study.yaml", *ONES, f"shard={shard}/3", f"out={shard}")
    assert sum(len(outcomes(shard)) for shard in "123") == len(outcomes("whole"))
    assert "still missing" in latreg("merge", "merged", "1", "2").out
    assert "still missing" not in latreg("merge", "merged", "3").out
    assert outcomes("merged") == outcomes("whole")
    assert Path("merged/thresholds.csv").read_text() == Path("whole/thresholds.csv").read_text()
    before = Path("merged/summary.csv").read_text()
    assert "\n0 trials copied" in latreg("merge", "merged", "1", "2", "3", "merged").out
    assert Path("merged/summary.csv").read_text() == before
    assert "0 trials run" in latreg("run", "study.yaml", *ONES, "out=merged").out


def test_a_key_that_differs_between_merged_runs_becomes_an_axis(latreg):
    for N in (20, 30):
        latreg("run", *ONES, "solver=coin", "trials=2", f"N={N}", "y_bits=2*N", f"out={N}")
    latreg("merge", "merged", "20", "30")
    (part,) = Results(Path("merged")).study.parts
    assert part.axes == {"N": ["20", "30"]}
    assert [cell.point for cell in part.cells] == [{"N": "20"}, {"N": "30"}]
    assert list(summary(Path("merged"))["trials"]) == [2, 2]


def test_two_searches_of_the_same_instances_are_not_pooled(latreg):
    words = ("run", *ONES, "solver=curve", "search.axis=sigma", "search.high=1")
    latreg(*words, "search.low=2^-40", "trials=30", "out=long")
    latreg(*words, "search.low=2^-33", "trials=20", "out=short")
    for order in (("long", "short"), ("short", "long")):
        latreg("merge", f"{order[0]}-first", *order)
        assert Path(f"{order[0]}-first/thresholds.csv").read_text() == Path("long/thresholds.csv").read_text()


def test_merging_prefers_a_finished_trial_to_a_crash(latreg, tmp_path):
    words = ("run", *ONES, "solver=misbehave", "solver.how=raise", f"solver.flag={tmp_path / 'mended'}", "trials=1")
    latreg(*words, "out=bad", status=1)
    Path("mended").touch()
    latreg(*words, "out=good")
    for order in (("bad", "good"), ("good", "bad")):
        latreg("merge", f"{order[0]}-first", *order)
        assert list(outcomes(f"{order[0]}-first").values()) == ["recovered"]


def test_a_refused_merge_writes_nothing(latreg):
    shutil.copy(SCRIPTED, "mine.py")
    for out in ("old", "new"):
        latreg("run", *ONES, "plugins=mine.py", "solver=coin", "trials=1", f"out={out}")
        Path("mine.py").write_text(SCRIPTED.read_text() + "# edited\n")
    assert "different revisions" in latreg("merge", "merged", "old", "new", status=2).err
    assert "holds no results" in latreg("merge", "merged", "old", "absent", status=2).err
    assert not Path("merged").exists()


def test_replay_repeats_a_trial_traces_it_and_saves_its_data(latreg):
    latreg("run", "solver=lbr", "design=uniform_int", "N=200", "p=4", "n=2", "Q=4", "trials=2", "out=run")
    printed = latreg("replay", "run", lr.load_results("run")["trial_id"][1], "--save", "data").out
    assert all(word in printed for word in ("replayed  recovered", "latreg run solver=lbr", "fpylll", lr.__version__))
    X, y, beta = (
        [list(map(Fraction, line)) for line in csv.reader(Path(f"data/{name}.csv").read_text().splitlines())]
        for name in ("X", "y", "beta")
    )
    assert [[sum(map(mul, row, (entry for (entry,) in beta)))] for row in X] == y
    first, second = lr.load_results("run")["trial_id"]
    assert "overwrite data/X.csv" in latreg("replay", "run", first, "--save", "data", status=2).err
    latreg("replay", "run", second, "--save", "data")


def test_replay_runs_no_plugin_that_it_was_not_given(latreg):
    latreg("run", *ONES, "solver=guess", "trials=1", "out=run")
    (trial_id,) = outcomes("run")
    assert f"--plugin {SCRIPTED}" in latreg("replay", "run", trial_id, status=2).err
    assert "replayed  wrong" in latreg("replay", "run", trial_id, "--plugin", SCRIPTED).out
    assert "no trial" in latreg("replay", "run", "nonsense", status=2).err


@pytest.mark.parametrize("out", ["absent", 3])
def test_load_results_refuses_what_is_no_results_folder(out):
    with pytest.raises(lr.InputError):
        lr.load_results(out)
