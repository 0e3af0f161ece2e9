import os
import signal
import threading
from pathlib import Path

import psutil
import pytest

import lattice_regression as lr
from tests.sweep.running import ONES, count_rows, is_gone, outcomes, wait_until

cluster = pytest.importorskip("lattice_regression.sweep.backends.cluster")


def test_a_scheduler_that_loses_a_worker_gives_the_local_outcomes(latreg, tmp_path):
    # The trial that hangs can end only by its worker's death, after which Dask must run it again.
    words = ("run", *ONES, "solver=misbehave,coin", "solver.how=hang", f"solver.flag={tmp_path / 'pids'}", "trials=20")
    words += ("time_limit=500",)
    orphans = []

    def kill_the_hung_worker():
        wait_until(lambda: (tmp_path / "pids").exists() and count_rows(tmp_path / "dask") >= 3)
        orphans.extend(map(int, (tmp_path / "pids").read_text().split()))
        os.kill(psutil.Process(orphans[0]).ppid(), signal.SIGKILL)

    with cluster.loopback_cluster(2) as local:
        killer = threading.Thread(target=kill_the_hung_worker)
        killer.start()
        latreg(*words, "backend=dask", f"backend.address={local.scheduler_address}", "out=dask")
        killer.join()
    latreg(*words, "out=local")
    assert outcomes("dask") == outcomes("local")
    assert len(orphans) == 2
    wait_until(lambda: all(map(is_gone, orphans)))


def test_limits_and_crashes_hold_on_a_cluster_that_the_run_starts(latreg):
    Path("study.yaml").write_text("parts: {a: {solver.how: hang, time_limit: 0.1}, b: {solver.how: [segfault, well]}}")
    words = ("run", "study.yaml", *ONES, "solver=misbehave", "trials=1")
    latreg(*words, "backend=dask", "jobs=2", "out=dask", status=1)
    assert list(lr.load_results("dask")["outcome"]) == ["timeout", "crashed", "recovered"]


def test_a_bad_address_is_refused(latreg):
    assert "backend.address" in latreg("run", "solver=lbr", "backend=dask", "backend.address=no://x", status=2).err
    assert not Path("results").exists()
