"""Small problems drawn with NumPy alone, so that the baselines are tested apart from the generator."""

from fractions import Fraction

import numpy as np

from lattice_regression.exact.column import Column
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Prior
from lattice_regression.model.problem import Noise, Problem
from lattice_regression.solvers.registry import get_solver

BITS = 40


def make(rng, beta, n, bound, *, sigma=0.0, mean=0.0, zero_share=None, told=True) -> Problem:
    """A Gaussian design, exact to BITS bits after the point, and Gaussian noise."""
    X = np.rint((rng.standard_normal((n, len(beta))) + mean) * 2**BITS).astype(np.int64).astype(object)
    noise = [int(value) for value in sigma * 2**BITS * rng.standard_normal(n)]
    y = X @ np.asarray(beta).astype(object) + noise
    prior = Prior(len(beta), (tuple(map(Fraction, bound)),) * len(beta), zero_share=zero_share)
    columns = tuple(Column.exact(column, 2**BITS) for column in X.T)
    return Problem(columns, Column.exact(y, 2**BITS), prior, Noise(Fraction(sigma) if told else None))


def sparse(rng, p, k, R=100, signed=True) -> np.ndarray:
    beta = np.zeros(p, dtype=int)
    beta[rng.choice(p, k, replace=False)] = rng.integers(1, R + 1, k) * (rng.choice([-1, 1], k) if signed else 1)
    return beta


def attempt(method: str, problem: Problem) -> Attempt:
    solver = get_solver(method)
    assert solver.objection(problem) is None
    return solver.run(problem, Budget())


def sparse_rate(method, *, n, p, k, trials, R=100, signed=True, **settings) -> float:
    """The share of k-sparse vectors recovered. Every method meets the same instances."""
    recovered = 0
    for trial in range(trials):
        rng = np.random.default_rng(trial)
        beta = sparse(rng, p, k, R, signed)
        problem = make(rng, beta, n, (-R * signed, R), zero_share=Fraction(p - k, p), **settings)
        result = attempt(method, problem)
        recovered += tuple(beta) in (result.candidate, *result.alternatives)
    return recovered / trials
