"""How often cvp recovers β* close to the information limit, and how long it takes, on one core.

python benchmarks/solver_targets.py [NAME ...] [--trials T] [--market-split FOLDER]
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import statistics
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np

import lattice_regression as lr
from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Budget
from lattice_regression.model.symmetry import equivalent
from lattice_regression.solvers.pipeline import run_solver, warm_up
from lattice_regression.solvers.registry import get_solver
from lattice_regression.synthetic.instance import draw_instance
from lattice_regression.synthetic.spec import InstanceSpec, Told

CVP = get_solver("cvp")


def synthetic(time_limit, **keys):
    def trial(number):
        instance = draw_instance(InstanceSpec(**keys), 0, number)
        attempt, solution = run_solver(CVP, instance.problem, Budget(deadline=Deadline.after(time_limit)))
        found = attempt.candidate is not None and equivalent(instance.problem, attempt.candidate, instance.beta)
        return found, solution

    return trial


def doubles(n, p, draw_beta, bound):
    """As a user would: NumPy arrays, and no word on the noise."""

    def trial(number):
        random = np.random.default_rng(number)
        X, beta = random.standard_normal((n, p)), draw_beta(random, p)
        started = time.perf_counter()
        solution = lr.solve(X, X @ beta, bound=bound)
        return solution.coef == tuple(beta), lr.Solution(**{**vars(solution), "seconds": time.perf_counter() - started})

    return trial


def uniform(random, p):
    return random.integers(-100, 101, p)


def digit_image(random, p):
    from sklearn.datasets import load_digits

    return random.choice(load_digits().data.astype(int))


ONE_ROW = {"n": 1, "design": "uniform_int", "signal": "positive", "R": 100}
NOISY = {"n": 10, "p": 30, "R": 50}
SETTINGS = {
    "p30": ("n=1 p=30 N=195", synthetic(60, p=30, N=195, **ONE_ROW)),
    "p60": ("n=1 p=60 N=402, 10 s", synthetic(10, p=60, N=402, **ONE_ROW)),
    "p100": ("n=1 p=100 N=735, 60 s", synthetic(60, p=100, N=735, **ONE_ROW)),
    "noise": ("n=10 p=30 σ=2^-14, given", synthetic(60, sigma=Fraction(1, 2**14), **NOISY)),
    "unknown": (
        "n=10 p=30 σ=2^-15, not given",
        synthetic(60, sigma=Fraction(1, 2**15), told=Told(sigma=None), **NOISY),
    ),
    "float100": ("float64, n=20 p=100 R=100", doubles(20, 100, uniform, 100)),
    "float200": ("float64, n=60 p=200 R=100", doubles(60, 200, uniform, 100)),
    "digits": ("float64, digit images, n=7", doubles(7, 64, digit_image, (0, 16))),
    "phase": (
        "phase retrieval, p=60 N=160",
        synthetic(60, n=1, p=60, N=160, y_bits=2400, design="uniform_int", signal="complex"),
    ),
}


def market_split(folder):
    """Files in QOBLIB's format: comments, the numbers of rows and columns, then each row of A with its b."""
    for path in sorted(folder.glob("*.dat")):
        table = np.loadtxt(
            [line for line in path.read_text().splitlines() if len(line.split()) > 2], dtype=int, ndmin=2
        )
        A, b = table[:, :-1], table[:, -1]
        solution = lr.solve(A, b, bound=(0, 1), sigma=0, time_limit=300)
        holds = solution.coef is not None and bool((A @ solution.coef == b).all())
        print(f"{path.stem:32} Ax=b: {holds}  {solution.seconds:.2f} s  {solution.status}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=" ".join(SETTINGS))
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--market-split", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    warm_up()
    for name in arguments.names or ([] if arguments.market_split else SETTINGS):
        label, trial = SETTINGS[name]
        found, solutions = zip(*map(trial, range(arguments.trials)), strict=True)
        seconds = [solution.seconds for solution in solutions]
        print(
            f"{label:32} recovered {sum(found)}/{len(found)}  median {statistics.median(seconds):.2f} s",
            f"longest {max(seconds):.2f} s ",
            dict(Counter(solution.status for solution in solutions)),
            flush=True,
        )
    if arguments.market_split:
        market_split(arguments.market_split)


if __name__ == "__main__":
    main()
