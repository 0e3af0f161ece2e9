"""Ways for tests to call the command line."""

import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil

import lattice_regression as lr
from lattice_regression.store.database import has_store, reading

SCRIPTED = Path(__file__).with_name("scripted.py")
ONES = (f"plugins={SCRIPTED}", "signal=positive", "R=1", "p=2", "n=1", "design=uniform_int")
"""A setting for the scripted solvers."""


def summary(out):
    return pd.read_csv(out / "summary.csv", dtype={"sigma": str})


def outcomes(out):
    rows = lr.load_results(out)
    assert rows["trial_id"].is_unique
    return dict(zip(rows["trial_id"], rows["outcome"], strict=True))


def count_rows(out):
    if not has_store(out):
        return 0
    with reading(out) as store:
        return sum(1 for setup in store.setups() for _ in store.rows(setup))


def start(*words, **options):
    command = [sys.executable, "-m", "lattice_regression", "run", *map(str, words)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def wait_until(condition):
    end = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
