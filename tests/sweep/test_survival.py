import resource
import signal
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import lattice_regression as lr
from lattice_regression.sweep.backends import child
from tests.sweep.running import ONES, count_rows, is_gone, outcomes, start, summary, wait_until

OUT = Path("results/sweep")
MISBEHAVE = (*ONES, "solver=misbehave", "trials=1")


def alarming_lines(complaint):
    return [line for line in complaint.splitlines() if "Traceback" in line or "Warning" in line]


def test_crashes_become_rows_with_their_causes(latreg):
    printed = latreg("run", *MISBEHAVE, "solver.how=segfault,kill,exit,raise,short,chatter,well", status=1)
    assert "retry=crashed" in printed.err
    rows = lr.load_results(OUT)
    assert list(rows["outcome"]) == ["crashed"] * 5 + ["recovered"] * 2
    causes = ["SIGSEGV", "SIGKILL", "status 7", "ValueError: no luck (scripted.py", "must have 2 entries"]
    assert all(cause in reason for cause, reason in zip(causes, rows["reason"], strict=False))


def test_crashed_rows_stay_until_they_are_retried(latreg, tmp_path):
    words = ("run", *MISBEHAVE, "solver.how=raise", f"solver.flag={tmp_path / 'mended'}")
    latreg(*words, status=1)
    assert "1 trials run" in latreg(*words, "retry=crashed", status=1).out
    Path("mended").touch()
    assert "0 trials run" in latreg(*words, status=1).out
    latreg(*words, "retry=crashed", "time_limit=70")
    latreg(*words)
    assert list(outcomes(OUT).values()) == ["recovered"]


def test_the_time_limit_is_hard_and_ends_a_solvers_helpers(latreg, monkeypatch, tmp_path):
    graces = iter([0, 300])

    def grace(limit):
        """The first trial is stopped once it hangs, and the second has all the time that it needs."""
        wait_until(Path("pids").exists)
        return next(graces)

    monkeypatch.setattr(child, "grace", grace)
    latreg(
        "run", *MISBEHAVE, "solver.how=hang", f"solver.flag={tmp_path / 'pids'}", "time_limit=0.1", "trials=2", "jobs=1"
    )
    assert list(lr.load_results(OUT)["outcome"]) == ["timeout", "recovered"]
    wait_until(lambda: all(is_gone(int(pid)) for pid in Path("pids").read_text().split()))


def test_the_time_limit_holds_inside_fpylll(latreg):
    words = "solver=elo solver.reducer=fpylll design=uniform_int n=1 p=200 N=9000 trials=1 time_limit=0.2"
    latreg("run", *words.split())
    assert list(summary(OUT)["timeout"]) == [1]


def test_the_memory_limit_counts_a_solvers_helpers(latreg):
    latreg("run", *MISBEHAVE, "solver.how=hog,well", "memory_limit=600MB", status=1)
    rows = lr.load_results(OUT)
    assert list(rows["outcome"]) == ["crashed", "recovered"]
    assert "out of memory" in rows["reason"][0]


def test_a_helper_that_is_just_starting_is_not_counted_as_a_second_worker():
    def process(rss, *helpers):
        return SimpleNamespace(memory_info=lambda: SimpleNamespace(rss=rss), children=lambda recursive: helpers)

    assert child.resident_bytes(process(300, process(300), process(50), process(50))) == 400


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_a_stopped_run_leaves_no_process_and_resumes(number, status, latreg, tmp_path):
    # One worker hangs in native code, so the run cannot end before the signal comes.
    words = (*ONES, "solver=misbehave,coin", "solver.how=hang", f"solver.flag={tmp_path / 'pids'}", "trials=30")
    words += ("time_limit=500",)
    run = start(*words, "jobs=2", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        wait_until(lambda: Path("pids").exists() and count_rows(OUT) >= 5)
        family = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(number)
        _, complaint = run.communicate(timeout=300)
    finally:
        run.kill()
    assert run.returncode == status
    # From Python 3.14 on, its resource tracker says that it removes the semaphores of a process that was killed.
    assert [line for line in alarming_lines(complaint) if status > 0 or "resource_tracker" not in line] == []
    wait_until(lambda: all(is_gone(process.pid) for process in family))
    stored = outcomes(OUT)
    assert "crashed" not in stored.values()
    assert f"{60 - len(stored)} trials run" in latreg("run", *words).out
    latreg("run", *words, "out=undisturbed")
    assert outcomes(OUT) == outcomes("undisturbed")


def test_a_full_disk_pauses_the_run(latreg):
    words = (*ONES, "solver=coin", "trials=150")
    latreg("run", *words, "trials=1", "out=first")  # Under the limit, a worker could not cache its compiled code.
    run = start(*words, "jobs=1", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000)))
    _, complaint = run.communicate(timeout=300)
    assert run.returncode == 1
    assert "cannot write results" in complaint
    assert alarming_lines(complaint) == []
    stored = len(outcomes(OUT))
    assert 0 < stored < 150
    assert f"{150 - stored} trials run" in latreg("run", *words).out
