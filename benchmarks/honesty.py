"""Seeded trials across the thresholds, with every design, noise and signal. Exits 1 if any is solved with a wrong β.

python benchmarks/honesty.py [--trials 10000] [--written 3000] [--counted 3000] [--jobs 2] [--first 0]

The written trials have digits that are exact or rounded, and nobody says which. The counted ones have small integers
for X and for the unknown noise, so that a wrong β can fit exactly.
"""

import argparse
import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
from joblib import Parallel, delayed

import lattice_regression as lr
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


def written(values, style, digits):
    """As decimal text with so many decimals or significant figures, or as singles cast back to doubles."""
    if style == "single":
        return values.astype(np.float32).astype(float)
    return np.vectorize(lambda value: f"{value:.{digits}{style}}")(values)


def written_trial(number):
    """As `trial`, for data in the forms that people have them."""
    choose, draw = random.Random(number), np.random.default_rng(number)
    p, R = choose.choice([1, 2, 3, 5, 8, 12, 20]), choose.choice([1, 10, 100])
    n = max(1, round(p * choose.choice([0.2, 0.5, 0.9, 1, 1.2, 3, 20])))
    digits = math.ceil((p * math.log2(2 * R + 1) + choose.uniform(-15, 50)) / min(n, p) * math.log10(2))
    digits = min(max(digits, 1), 12)
    X = choose.choice([draw.standard_normal, draw.random, draw.standard_exponential])((n, p))
    is_exact = choose.random() < 0.5
    shown = written(X, choose.choice(["f", "f", "g", "single"]), choose.randint(1, digits) if is_exact else digits)
    beta, sigma = draw.integers(-R, R + 1, p), choose.choice([0, 0.3, 3]) * 10.0**-digits
    noise = draw.uniform(-1, 1, n) * sigma * math.sqrt(3)
    has_intercept = n > 1 and choose.random() < 0.2
    y = (shown.astype(float) if is_exact else X) @ beta + noise + has_intercept * draw.normal(0, 10)
    y = written(y, choose.choice(["f", "f", "g"]), digits + choose.choice([0, 2]))
    # Whole numbers count as exact, so the manual asks for their rounding to be stated.
    looks_exact = all(float(text).is_integer() and "e" not in text for text in y)
    solution = lr.solve(
        np.hstack([shown.astype(object), np.ones((n, int(has_intercept)), dtype=int)]),
        y,
        bound=R,
        precision=(None, 1 if looks_exact else None),
        real_columns=[p] * has_intercept,
        time_limit=1,
        **choose.choice([{}, {"sigma": sigma}, {"sigma": sigma}, {"noise_bound": sigma * math.sqrt(3)}]),
    )
    return "cvp", solution.status, solution.coef is not None and solution.coef[:p] == tuple(beta)


def counted_trial(number):
    """As `trial`, for noise that lies on the grid of X, under every kind of prior."""
    choose, draw = random.Random(number), np.random.default_rng(number)
    p, R, size = choose.randint(1, 5), choose.choice([2, 5, 30]), choose.choice([1, 3, 10, 100, 1000])
    n = choose.randint(1, p + 3)
    X, beta = draw.integers(-size, size + 1, (n, p)), draw.integers(-R, R + 1, p).tolist()
    noise = np.rint(draw.standard_normal(n) * choose.choice([0, 1, size]))
    keys, y = {"bound": R}, X @ beta
    match choose.choice(["plain", "intercept", "real", "mixed", "irrational", "link", "magnitude", "auto"]):
        case "intercept" | "real" as kind:
            real = np.ones(n) if kind == "intercept" else draw.standard_normal(n).round(3)
            X, y, keys["real_columns"] = np.c_[X, real], y + choose.choice([0, 7, math.pi]) * real, [p]
        case "mixed":
            keys["support"] = ["sqrt(2)"]
        case "irrational":
            y, beta[0], keys["support"] = y + X[:, 0] * (math.sqrt(2) - beta[0]), "sqrt(2)", ["sqrt(2)"]
        case "link":
            y, keys["link"] = y**2, [0, 0, 1]
        case "magnitude":
            y, keys["magnitude"] = abs(y), True
        case "auto":
            keys["denominator"] = "auto"
    solution = lr.solve(X, y + noise, time_limit=1, **keys)
    truths = [beta, [-entry for entry in beta]] if {"link", "magnitude"} & keys.keys() else [beta]
    return "cvp", solution.status, solution.coef is not None and list(solution.coef[:p]) in truths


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
    parser.add_argument("--written", type=int, default=3000)
    parser.add_argument("--counted", type=int, default=3000)
    parser.add_argument("--first", type=int, default=0, help="the first trial's seed")
    parser.add_argument("--jobs", type=int, default=-1)
    arguments = parser.parse_args()
    counts = {trial: arguments.trials, written_trial: arguments.written, counted_trial: arguments.counted}
    first = arguments.first
    return max(campaign(run, range(first, first + count), arguments.jobs) for run, count in counts.items())


if __name__ == "__main__":
    raise SystemExit(main())
