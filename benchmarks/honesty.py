"""Seeded trials across the thresholds, with every design, noise and signal. Exits 1 if any is solved with a wrong β.

python -m benchmarks.honesty [--trials 10000] [--users 3000] [--jobs 2] [--first 0]
"""

import argparse
import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

from joblib import Parallel, delayed

from benchmarks import users_data
from lattice_regression.deadline import Deadline
from lattice_regression.exact.numbers import exp2
from lattice_regression.model.attempt import Budget
from lattice_regression.model.symmetry import equivalent
from lattice_regression.solvers.pipeline import run_solver
from lattice_regression.solvers.registry import get_solver
from lattice_regression.synthetic.description import describe
from lattice_regression.synthetic.instance import draw_instance
from lattice_regression.synthetic.spec import InstanceSpec, Told

DESIGNS = ["uniform_int", "gaussian", "uniform", "rademacher", "laplace", "student_t", "correlated"]
NOISES = ["gaussian", "uniform", "laplace", "adversarial"]
SIGNALS = ["uniform", "uniform", "positive", "binary", "sparse", "half_zero", "irrational", "mixed", "complex"]
OTHER_SOLVERS = ["elo", "lbr", "lasso", "box_lp", "ihdr", "ira"]


def setting(choose):
    """An instance's keys, with the bits or the noise between 15 bits short of the limit and 60 past it."""
    signal = choose.choice(SIGNALS)
    p = choose.choice([2, 3, 4] if signal == "complex" else [1, 2, 3, 5, 8, 12, 16, 20])
    spec = InstanceSpec(
        p=p,
        n=max(1, round(p * choose.choice([0, 0, 0.2, 0.5, 0.9, 1, 1.2, 3, 20]))),
        R=choose.choice([1, 3, 10, 100]),
        Q=choose.choice([1, 1, 1, 4, 6]),
        k=max(1, p // 4),
        design=choose.choice(DESIGNS),
        noise=choose.choice(NOISES),
        signal=signal,
        magnitude=choose.random() < 0.1 and p <= 8,
    )
    facts = describe(replace(spec, N=1))
    per_row = (facts.entropy + choose.uniform(-15, 60)) / min(spec.n, p)
    log2_signal = (math.log2(p) + (facts.log2_variance or 0)) / 2
    told = Told(sigma=choose.choice(["truth", None]), Q=choose.choice(["truth"] * 5 + [None]))
    if choose.random() < 0.35:
        return replace(
            spec, N=max(1, round(per_row - (log2_signal if spec.design.name == "uniform_int" else -1))), told=told
        )
    bits = max(8, round(per_row)) if spec.design.name == "uniform_int" else 0
    sigma = exp2(bits + log2_signal - per_row) * Fraction(math.isqrt(max(spec.n // p, 1)))
    return replace(spec, N=bits or max(round(per_row), 0) + 30, sigma=sigma, told=told)


def trial(number):
    """The solver's name, its status, and whether its β was right."""
    choose = random.Random(number)
    spec = setting(choose)
    instance = draw_instance(spec, 0, number)
    solver = get_solver(choose.choice(OTHER_SOLVERS) if choose.random() < 0.2 else "cvp")
    if solver.objection(instance.problem):
        solver = get_solver("cvp")
    attempt, solution = run_solver(solver, instance.problem, Budget(number, Deadline.after(1)))
    is_right = solution.coef is not None and equivalent(instance.problem, attempt.candidate, instance.beta)
    return solver.name, solution.status, is_right


def campaign(run, numbers, jobs):
    """Print the tally, and say whether any wrong β was called solved."""
    results = dict(zip(numbers, Parallel(jobs)(map(delayed(run), numbers)), strict=True))
    counts = Counter(result[1:] for result in results.values())
    print(f"{counts.total()} of {run.__name__}")
    for (status, is_right), count in sorted(counts.items()):
        print(f"{status:10} {'right' if is_right else 'wrong or no β':14} {count}")
    failures = [number for number, result in results.items() if result[1:] == ("solved", False)]
    for number in failures:
        print(f"SOLVED WITH A WRONG β: {run.__name__}({number}), by {results[number][0]}")
    return bool(failures)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--trials", type=int, default=10_000)
    parser.add_argument("--users", type=int, default=3000, help="trials of each kind in users_data.py")
    parser.add_argument("--first", type=int, default=0, help="the first trial's seed")
    parser.add_argument("--jobs", type=int, default=-1)
    arguments = parser.parse_args()
    counts = {trial: arguments.trials, **dict.fromkeys(users_data.TRIALS, arguments.users)}
    first = arguments.first
    return max(campaign(run, range(first, first + count), arguments.jobs) for run, count in counts.items())


if __name__ == "__main__":
    raise SystemExit(main())
