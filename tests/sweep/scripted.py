"""A plug-in whose solvers do as they are told. The tests draw β* = (1, …, 1), so they need not search for it."""

import ctypes
import math
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from lattice_regression.model.attempt import Attempt
from lattice_regression.solvers.solver import Solver


def coin(problem, budget, *, chance=0.5, pause=0.0, slow_successes=False):
    succeeds = random.Random(budget.seed).random() < chance
    time.sleep(pause * (succeeds or not slow_successes))
    return Attempt(np.ones(problem.p, dtype=int) if succeeds else None)


def curve(problem, budget, *, first=-20.0, last=1000.0):
    """It succeeds half the time where log₂ σ is `first` or `last`, and more often between them."""
    x = math.log2(problem.noise.sigma)
    return coin(problem, budget, chance=(1 + math.tanh(min(x - first, last - x) / 2)) / 2)


def misbehave(problem, budget, *, how="well", flag="none"):
    """With a `flag`, it behaves well once that file exists, and only one trial hangs."""
    if os.path.exists(flag) or (how == "hang" and flag != "none" and not _is_first(f"{flag}.claim")):
        how = "well"
    if how == "segfault":
        ctypes.string_at(0)
    if how == "kill":
        os.kill(os.getpid(), signal.SIGKILL)
    if how == "exit":
        os._exit(7)
    if how == "raise":
        raise ValueError("no luck")
    if how == "chatter":
        print("x" * 300_000, file=sys.stderr)
    if how == "hog":
        subprocess.run([sys.executable, "-c", "import time; held = b'x' * 700_000_000; time.sleep(60)"], check=False)
    if how == "hang":
        helper = subprocess.Popen(["sleep", "600"])
        if flag != "none":
            Path(f"{flag}.draft").write_text(f"{os.getpid()} {helper.pid}")
            Path(f"{flag}.draft").rename(flag)
        ctypes.PyDLL(None).sleep(600)  # This holds the interpreter's lock, as fpylll does.
    return Attempt([1] * (problem.p - (how == "short")), timed_out=how == "late")


def _is_first(claim):
    """Two workers may ask at once."""
    try:
        os.mkdir(claim)
    except FileExistsError:
        return False
    return True


def guess(problem, budget):
    return Attempt([0] * problem.p, alternatives=([5] * problem.p, [1] * problem.p))


def threads(problem, budget):
    return coin(problem, budget, chance=os.environ["OPENBLAS_NUM_THREADS"] == os.environ["OMP_NUM_THREADS"] == "1")


COIN, CURVE, MISBEHAVE = Solver("coin", coin), Solver("curve", curve), Solver("misbehave", misbehave)
GUESS, ORACLE, THREADS = Solver("guess", guess), Solver("oracle", guess, oracle=True), Solver("threads", threads)
