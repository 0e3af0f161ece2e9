"""What a sweep costs besides its solvers: the speed-up of two workers, the overhead a trial, a million-row store.

Run on an idle machine with two cores or more: python benchmarks/sweep_overhead.py [speedup] [overhead] [million]
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from lattice_regression.store.database import writing
from lattice_regression.store.row import Row
from lattice_regression.sweep.backends.local import LocalBackend
from lattice_regression.sweep.config.experiment import load_experiments
from lattice_regression.sweep.config.layers import read_overrides
from lattice_regression.sweep.plan import Plan
from lattice_regression.sweep.runner import run_plan
from lattice_regression.sweep.trial import Trial

PLUGIN = """
import time

from lattice_regression.model.attempt import Attempt
from lattice_regression.solvers.solver import Solver


def spin(problem, budget, *, seconds=0.0):
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass
    return Attempt([0] * problem.p)


SPIN = Solver("spin", spin)
"""


def words_for(folder: Path, *words: str) -> list[str]:
    (folder / "spin.py").write_text(PLUGIN)
    return [f"plugins={folder / 'spin.py'}", f"out={tempfile.mkdtemp(dir=folder)}", "solver=spin", "n=1", "p=2", *words]


def plan_of(words: list[str]) -> Plan:
    return Plan(load_experiments([None], read_overrides(words), False)[0])


def seconds_of(words: list[str], jobs: int) -> float:
    """From starting the workers to storing the last row."""
    plan, started = plan_of(words), time.perf_counter()
    with writing(plan.settings.out) as store, closing(LocalBackend(jobs)) as backend:
        run_plan(plan, store, backend, "benchmark")
    return time.perf_counter() - started


def speedup(folder: Path) -> None:
    one, two = (seconds_of(words_for(folder, "solver.seconds=0.1", "trials=200"), jobs) for jobs in (1, 2))
    print(f"200 trials of 0.1 s: {one:.1f} s on one worker, {two:.1f} s on two; speed-up {one / two:.2f} (target 1.8)")


def overhead(folder: Path) -> None:
    few, many = (seconds_of(words_for(folder, f"trials={trials}"), 1) for trials in (100, 5100))
    plan = plan_of(words_for(folder))
    (cell,) = plan.study("").parts[0].cells
    Trial(plan.task(cell, 0))
    started = time.perf_counter()
    for number in range(5000):
        trial = Trial(plan.task(cell, number))
        trial.row(*trial.solve())
    whole, bare = (many - few) / 5, (time.perf_counter() - started) / 5
    print(f"a trial that does nothing: {whole:.2f} ms (target 2), of which drawing and verifying take {bare:.2f} ms")


def million(folder: Path) -> None:
    words = words_for(folder, "n=range(1,41)", "N=range(10,35)", "trials=1000")
    plan = plan_of(words)
    with writing(plan.settings.out) as store:
        store.add_setups(plan.maker.take_setups())
        for cell in plan.study("").parts[0].cells:
            store.add_rows(
                Row(cell.setup, trial, cell.time_limit, "wrong", "not_found", trial / 1e4, False, False, 0.5, "x" * 100)
                for trial in cell.trials
            )
    load = f"import lattice_regression as lr; assert len(lr.load_results({str(plan.settings.out)!r})) == 10**6"
    for name, arguments in (
        ("resume, summary and figures (target 30 s, 1000 MB)", ["-m", "lattice_regression", "run", *words]),
        ("lr.load_results", ["-c", load]),
    ):
        started = time.perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
        print(f"a million rows, {name}: {time.perf_counter() - started:.1f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for benchmark in (speedup, overhead, million):
            if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
                benchmark(Path(scratch))
