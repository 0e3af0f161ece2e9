import shutil
from pathlib import Path

import pytest

import lattice_regression as lr
from lattice_regression.cli import _studies
from lattice_regression.report.build import build_report
from lattice_regression.store.database import writing
from lattice_regression.sweep.config import blocks
from tests.sweep.running import ONES, SCRIPTED, outcomes, summary

OUT = Path("results/sweep")
EXAMPLES = Path(__file__).parents[2] / "examples"


def test_elo_has_its_transition_and_the_summary_its_columns(latreg):
    words = "solver=elo design=uniform_int signal=positive R=100 p=30 n=1 N=250,400 sigma=0 trials=20"
    latreg("run", "-m", *words.split())
    table = summary(OUT)
    assert table["recovered"][0] <= 1
    assert table["recovered"][1] >= 19
    columns = (
        "solver design signal noise n p N Q R sigma trials recovered wrong gave_up timeout crashed solved "
        "solved_wrong rate rate_low rate_high seconds_median"
    )
    assert " ".join(table.columns).startswith(columns)


def test_outcomes_do_not_depend_on_the_workers(latreg):
    for jobs in (1, 2):
        latreg("run", "solver=lbr", "p=6", "n=2", "sigma=2^-22,2^-24", "trials=12", f"jobs={jobs}", f"out={jobs}")
    assert outcomes("1") == outcomes("2")
    assert len(set(outcomes("1").values())) > 1


def test_huge_and_tiny_numbers_pass_through(latreg):
    latreg("run", "solver=lbr", "p=3", "n=1", "N=10000", "sigma=2**-4000,1e-400", "trials=1")
    assert list(summary(OUT)["sigma"]) == ["2**-4000", "1e-400"]
    rows = lr.load_results(OUT)
    assert list(rows["outcome"]) == ["recovered"] * 2
    assert (rows["sigma"][1], rows["log2_sigma"][0], rows["N"][0]) == ("1e-400", -4000, 10000)


def test_only_what_is_missing_runs(latreg):
    def ran(*words):
        return int(latreg("run", *ONES, "solver=coin", "trials=4", *words).out.split(" trials run")[0].split()[-1])

    steps = [(), (), ("trials=6",), ("N=53,60",), ("solver=coin,guess",), ("time_limit=100",), ("k=1,2", "seed=1")]
    assert [ran(*words) for words in steps] == [4, 0, 2, 4, 4, 0, 4]
    assert list(summary(OUT)["trials"]) == [4, 4]
    assert lr.load_results(OUT)["trial_id"].nunique() == 18


def test_an_edited_plugin_retires_its_rows(latreg):
    shutil.copy(SCRIPTED, "mine.py")
    words = ("run", *ONES, "plugins=mine.py", "solver=guess", "trials=2")
    latreg(*words)
    Path("mine.py").write_text(SCRIPTED.read_text().replace("Attempt([0]", "Attempt([1]"))
    assert "2 trials run" in latreg(*words).out
    assert list(outcomes(OUT).values()) == ["recovered"] * 2


def test_scoring(latreg):
    latreg("run", *ONES, "solver=guess,oracle,threads,misbehave", "solver.how=late", "trials=1")
    rows = lr.load_results(OUT).set_index("solver")
    columns = ["outcome", "status", "support_recovered", "relative_error", "cut_short"]
    assert list(rows.loc["guess", columns]) == ["wrong", "not_found", False, 1, False]
    assert list(rows["outcome"][1:]) == ["recovered"] * 3
    assert rows.loc["misbehave", "cut_short"]


def test_a_row_cut_short_serves_under_its_own_limit_only(latreg):
    words = ("run", *ONES, "solver=misbehave", "solver.how=late", "trials=1")
    printed = [
        latreg(*words, more).out for more in ("time_limit=50", "time_limit=50", "time_limit=70", "time_limit=50")
    ]
    assert ["1 trials run" in text for text in printed] == [True, False, True, False]
    assert "1 trials run" in latreg(*words, "time_limit=50", "retry=timeout").out
    assert len(outcomes(OUT)) == 1


def test_images_are_kept(latreg):
    latreg("run", "solver=omp", "signal=digits", "p=64", "n=70", "trials=1")
    (row,) = lr.load_results(OUT).itertuples()
    assert row.candidate == row.beta
    assert len(row.beta.split(",")) == 64


def test_a_solver_that_does_not_apply_is_announced_and_skipped(latreg):
    assert "elo needs an integer X" in latreg("run", "solver=elo,lbr", "p=3", "trials=2").err
    assert list(summary(OUT)["trials"]) == [0, 2]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("sigam=1", "Did you mean 'sigma'"),
        ("P=3", "Did you mean 'p'"),
        ("experiment=lbr_truncation", "named first"),
        ("claims=coster,theorem2_1", "Did you mean 'theorem_2_1'"),
        ("solver=laso", "Did you mean 'lasso'"),
        ("design=gausian", "Did you mean 'gaussian'"),
        ("solver.reducr=fast", "Did you mean 'solver.reducer'"),
        ("solver.reducer=quick", "reducer"),
        ("solver=omp solver.truncation=3", "no solver of this run has it"),
        ("p=3,0", "p must be"),
        ("p=2.5", "p must be"),
        ("p=null", "p must be"),
        ("p=3,", "empty value"),
        ("p=3 4", "expected key=value"),
        ("sigma=-1", "sigma must be"),
        ("sigma=nan", "sigma"),
        ("sigma=I", "real number"),
        ("sigma=9**9**9", "sigma"),
        ("n=p p=n", "defined by each other"),
        ("N=2*alpa +alpha=1", "Did you mean 'alpha'"),
        ("+rate=1", "taken"),
        ("trials=0", "trials must be"),
        ("trials=1,2", "one value"),
        ("time_limit=1e-400", "time_limit must be"),
        ("seed=-1", "seed must be"),
        ("jobs=0", "jobs must be"),
        ("shard=3/2", "shard must be"),
        ("memory_limit=4", "with its unit"),
        ("retry=crash", "Did you mean 'crashed'"),
        ("backend=dsk", "Did you mean 'dask'"),
        ("backend.address=tcp://127.0.0.1:1", "needs backend=dask"),
        ("stop_width=2", "stop_width must be"),
        ("plot.x=sigam", "sigam"),
        ("part=other", "unknown part"),
        ("plugins=absent.py", "absent.py"),
        ("p=range(1,10**12)", "100,000"),
        ("p=range(1,1000) n=range(1,1000)", "998,001 cells"),
        ("p=3,4 trials=10**7", "20,000,000 trials"),
        ("p=range(1,5,0)", "step"),
        ("search.low=1", "needs search.axis"),
        ("search.axis=N", "search.low"),
        ("search.axis=sigam search.low=1 search.high=2", "Did you mean 'sigma'"),
        ("search.axis=sigma search.low=0 search.high=1", "above 0"),
        ("search.axis=N search.low=9 search.high=5", "below search.high"),
        ("search.axis=N search.low=5 search.high=9 N=7", "is searched"),
        ("search.axis=k search.low=1 search.high=9", "changes nothing"),
        ("search.axis=N search.low=5 search.high=9 search.level=50", "search.level must be"),
        ("search.axis=m search.low=1 search.high=9 n=m", "may try m=1.01"),
        ("search.axis=N search.low=5 search.high=9 stop_width=0.1", "cells of a grid"),
        ("out=results/sweep/summary.csv/below", "cannot write"),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(words, cause, latreg):
    latreg("run", *ONES, "solver=coin", "trials=1")
    before = {path: path.read_bytes() for path in OUT.iterdir()}
    message = latreg("run", "solver=lbr", *words.split(), status=2).err
    assert cause in message
    assert message.count("\n") == 1
    assert {path: path.read_bytes() for path in OUT.iterdir()} == before


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def broken(:", "SyntaxError"),
        ("import absent_module", "line 1"),
        ("x = 1", "defines no Solver"),
        ("from lattice_regression.solvers.solver import Solver\nS = Solver('lbr', print)", "two of solver 'lbr'"),
    ],
)
def test_bad_plugins(source, cause, latreg):
    Path("mine.py").write_text(source)
    assert cause in latreg("run", "solver=lbr", "plugins=mine.py", status=2).err


@pytest.mark.parametrize(
    ("study", "cause"),
    [
        ("parts: {a: {}, a-seconds: {}}", "share a figure's file name"),
        ("parts: {a: {}, A: {}}", "share a figure's file name"),
        ("solver: [{name: lbr, truncation: 20}, lasso]", "plain values"),
    ],
)
def test_bad_studies(study, cause, latreg):
    Path("study.yaml").write_text(study)
    assert cause in latreg("run", "study.yaml", status=2).err


def test_a_users_own_config_is_not_overwritten(latreg):
    Path("config.yaml").write_text("solver: lbr\n")
    assert "overwrite" in latreg("run", "config.yaml", "out=.", status=2).err


@pytest.mark.parametrize("name", ["report.html", "claims.csv", "claims.tex", "figures/main.pdf", "tables/main.tex"])
def test_a_users_own_files_are_not_overwritten_by_the_report(name, latreg):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text("mine")
    assert f"overwrite your {name}" in latreg("run", "solver=lbr", "out=.", status=2).err
    assert not Path("store.sqlite").exists()


def test_a_second_run_on_one_folder_is_refused(latreg):
    with writing(OUT):
        assert "another run" in latreg("run", *ONES, "solver=coin", status=2).err


def test_dry_run_counts_and_stores_nothing(latreg):
    words = ("run", *ONES, "design=gaussian", "solver=coin,elo", "N=20,30")
    printed = latreg(*words, "trials=3", "--dry-run").out
    assert "4 cells: 0 trials already stored in results/sweep, 6 to run" in printed
    assert "elo needs an integer X" in printed
    assert "Estimated time" in printed
    assert not Path("results").exists()
    latreg(*words, "trials=3")
    assert "6 trials already stored in results/sweep, 4 to run" in latreg(*words, "trials=5", "--dry-run").out
    assert len(outcomes(OUT)) == 6


def test_the_plugin_example_runs_and_is_drawn(latreg, monkeypatch):
    monkeypatch.setattr(_studies, "build_report", build_report)
    latreg("run", EXAMPLES / "rounding.yaml")
    ridge = summary(Path("results/rounding")).query("solver == 'ridge'")
    assert list(ridge["recovered"]) == [0, 0, 0, 10, 10]
    assert list(Path("results/rounding/figures").glob("*.png"))


def test_the_docs_show_the_plugin_example():
    manual = (EXAMPLES.parent / "docs" / "studies.md").read_text()
    source = (EXAMPLES / "rounding.py").read_text()
    assert source in manual
    assert (EXAMPLES / "rounding.yaml").read_text() in manual
    assert source.count("\n") < 30


def test_reproduce_runs_each_experiment_in_its_folder(latreg, monkeypatch):
    for name, solver in (("one", "lbr"), ("two", "omp")):
        Path(f"{name}.yaml").write_text(f"solver: {solver}\np: 3\ntrials: 9")
    monkeypatch.setattr(blocks, "experiment_files", lambda: {name: Path(f"{name}.yaml") for name in ("one", "two")})
    printed = latreg("reproduce", "out=all", "trials=2", "solver.truncation=30").out
    assert printed.splitlines()[-1] == "Figures: all/*/figures"
    assert [len(outcomes(f"all/{name}")) for name in ("one", "two")] == [2, 2]
    assert list(lr.load_results("all/one")["solver.truncation"]) == [30, 30]


def test_a_plugin_may_give_a_signal_and_a_noise_with_parameters(latreg):
    Path("laws.py").write_text(
        "from dataclasses import dataclass\n"
        "from lattice_regression.synthetic import NoiseLaw, Signal\n"
        "@dataclass(frozen=True)\n"
        "class Level(Signal):\n"
        "    name = 'level'\n"
        "    height: int = 0\n"
        "    def draw(self, stream, spec): return [self.height] * spec.p\n"
        "class Small(NoiseLaw):\n"
        "    name = 'small'\n"
        "    def sample(self, stream, n): return stream.uniform(n)\n"
    )
    words = ("solver=guess", "signal=level", "signal.height=0,2", "noise=small", "sigma=1/9", "trials=1")
    latreg("run", *ONES, f"plugins={SCRIPTED},laws.py", *words)
    assert list(summary(OUT)["recovered"]) == [1, 0]
