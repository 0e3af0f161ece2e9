"""Trials for the honesty campaign that go through `lr.solve`, on data in the forms that people have them.

Each returns the solver's name, its status, and whether its β was right.
"""

import math
import random
from fractions import Fraction

import numpy as np

import lattice_regression as lr


def written(values, style, digits):
    """As decimal text with so many decimals or significant figures, or as singles cast back to doubles."""
    if style == "single":
        return values.astype(np.float32).astype(float)
    return np.vectorize(lambda value: f"{value:.{digits}{style}}")(values)


def written_trial(number):
    """Digits that are exact or rounded, and nobody says which."""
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
    return judged(solution, beta)


def counted_trial(number):
    """Small integers for X and for the unknown noise, so that a wrong β can fit exactly, under every kind of prior."""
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
    return judged(lr.solve(X, y + noise, time_limit=1, **keys), beta, "link" in keys or "magnitude" in keys)


def ragged_column(choose, draw, n):
    return choose.choice(
        [
            draw.standard_normal(n),
            draw.integers(0, choose.choice([2, 3, 20, 999]), n),
            draw.uniform(0, 50, n).round(choose.randint(1, 4)),
            draw.uniform(0, 9, n).round(2) * (draw.random(n) < 0.3),
            draw.integers(1, 99, n) / 10 ** choose.randint(3, 7),
            draw.integers(1, 99, n) * 1000,
            draw.integers(0, 30, n) / choose.choice([2, 3, 4]),
            np.arange(n) / 10,
        ]
    )


def ragged_trial(number):
    """Columns of unlike kinds and sizes, repeated rows, a sparse β, and a y so coarse that it may hide some of them."""
    choose, draw = random.Random(number), np.random.default_rng(number)
    p, R, Q = choose.choice([1, 2, 3, 4, 6, 10]), choose.choice([1, 3, 10, 100, 1000]), choose.choice([1, 1, 2, 3, 10])
    n = max(1, round(p * choose.choice([0.3, 0.7, 1, 1.3, 2, 5, 30])))
    X = np.column_stack([ragged_column(choose, draw, n) for _ in range(p)]).astype(float)
    if choose.random() < 0.15:
        X = X[draw.integers(0, max(n // 3, 1), n)]
    numerators = draw.integers(-R * Q, R * Q + 1, p) * (draw.random(p) < choose.choice([1, 1, 0.4]))
    beta, y = [Fraction(int(K), Q) for K in numerators], X @ (numerators / Q)
    keys = {"bound": R, "denominator": Q if choose.random() < 0.85 else "auto"}
    match choose.choice(["plain", "plain", "intercept", "magnitude", "mixed"]):
        case "intercept":
            X, y, keys["real_columns"] = np.c_[X, np.ones(n)], y + choose.choice([0, 2.5, math.e]), [p]
        case "magnitude":
            y, keys["magnitude"] = abs(y), True
        case "mixed":
            keys["support"] = ["pi"]
    sigma = choose.choice([0, 0, 10 ** choose.uniform(-7, 1)])
    y = y + sigma * math.sqrt(3) * draw.uniform(-1, 1, n)
    style, digits = choose.choice([("g", 17), ("g", 17), ("g", 3), *(("f", digits) for digits in (0, 1, 2, 3, 6))])
    y = written(y, style, digits).astype(float)
    if (y % 1).any():  # Whole numbers count as exact, so their rounding is left to the unknown noise.
        keys |= choose.choice([{}, {}, {"sigma": sigma}, {"noise_bound": sigma * math.sqrt(3)}])
    return judged(lr.solve(X, y, time_limit=1, **keys), beta, "magnitude" in keys)


def judged(solution, beta, up_to_sign=False):
    truths = [list(beta), [-entry for entry in beta]] if up_to_sign else [list(beta)]
    return "cvp", solution.status, solution.coef is not None and list(solution.coef[: len(beta)]) in truths


TRIALS = (written_trial, counted_trial, ragged_trial)
