"""Seeded data, made without the package's own generator."""

import random

import numpy as np


def times(X, beta):
    return [sum(x * b for x, b in zip(row, beta, strict=True)) for row in X]


def integer_data(n, p, bits, seed=0, low=1, high=100):
    draw = random.Random(seed)
    X = [[draw.getrandbits(bits) + 1 for _ in range(p)] for _ in range(n)]
    beta = tuple(draw.randint(low, high) for _ in range(p))
    return X, times(X, beta), beta


def float_data(n, p, sigma=0.0, seed=0, R=100):
    draw = np.random.default_rng(seed)
    X, beta = draw.standard_normal((n, p)), draw.integers(-R, R + 1, p)
    return X, X @ beta + sigma * draw.standard_normal(n), tuple(beta.tolist())


def knapsack(p, bits, seed=0, high=100):
    """The rows of [I | X] and (0 | −y), and the short vector among their combinations."""
    (X,), (y,), beta = integer_data(1, p, bits, seed, high=high)
    return [*([*(int(i == j) for j in range(p)), x] for i, x in enumerate(X)), [0] * p + [-y]], [*beta, 0]
