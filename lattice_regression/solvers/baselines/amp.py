"""Approximate message passing with the posterior mean under the discrete prior as its denoiser.

This is the form of Krzakala, Mézard, Sausset, Sun and Zdeborová (2012), with damping. It assumes a design of
independent entries.
"""

from collections.abc import Iterator

import numpy as np

from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines._alphabet import Alphabet
from lattice_regression.solvers.baselines._system import System, objection
from lattice_regression.solvers.solver import Solver

_ROUNDS = 400
_DAMPING = 0.3
_NODES = 33


def amp(problem: Problem, budget: Budget) -> Attempt:
    system = System.of(problem)
    # If the share of zeros is unknown, a second run learns it, as LASSO adapts to it through its penalty.
    learning = (False, True) if problem.prior.zero_share is None else (False,)
    means = (x for learns in learning for x in _means(system.balanced(), learns, budget.deadline))
    return Attempt(system.alphabet.candidate(system.best(means)))


def _means(system: System, learns: bool, deadline: Deadline) -> Iterator[np.ndarray]:
    """The estimate after each round, until it settles."""
    A, b, alphabet = system.A, system.b, system.alphabet
    squares = A**2
    shares = np.full(A.shape[1], 0.5) if learns else alphabet.origin_share
    x, variances, _ = posterior(alphabet, shares, np.zeros(A.shape[1]), np.full(A.shape[1], 1e100))
    scores = np.zeros(len(b))
    for _ in range(_ROUNDS):
        deadline.check()
        spread = squares @ variances
        residual = b - A @ x + spread * scores  # The last term is Onsager's.
        # The residual shows the real spread, which at finite size or with unstated noise exceeds the predicted one.
        total = spread + max(system.sigma**2, np.mean(residual**2 - spread))
        scores += (1 - _DAMPING) * (residual / total - scores)
        noise = 1 / np.maximum(squares.T @ (1 / total), 1e-100)
        means, new_variances, zeros = posterior(alphabet, shares, x + noise * (A.T @ scores), noise)
        if learns:
            shares = np.full_like(shares, np.clip(zeros.mean(), 1e-3, 1 - 1e-3))
        yield means
        if np.abs(means - x).max() < 1e-4:
            return
        x = x + (1 - _DAMPING) * (means - x)
        variances = variances + (1 - _DAMPING) * (new_variances - variances)


def posterior(
    alphabet: Alphabet, zero_shares: np.ndarray, seen: np.ndarray, noise: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Each entry's mean, variance and chance of being 0, once seen through Gaussian noise of the given variance."""
    points, counts = _grid_nodes(alphabet, seen, np.sqrt(noise))
    points = np.column_stack([points, alphabet.atoms])
    counts = np.column_stack([counts, np.ones_like(alphabet.atoms)])
    other_share = (1 - zero_shares) / np.maximum(alphabet.sizes - 1, 1)
    shares = np.where(points == 0, counts - 1, counts) * other_share[:, None]
    points = np.column_stack([points, np.zeros(len(seen))])
    shares = np.column_stack([shares, zero_shares])

    with np.errstate(divide="ignore"):
        logs = np.log(np.maximum(shares, 0)) - (points - seen[:, None]) ** 2 / (2 * noise[:, None])
    weights = np.exp(logs - logs.max(axis=1, keepdims=True))
    weights /= weights.sum(axis=1, keepdims=True)
    means = np.sum(weights * points, axis=1)
    return means, np.sum(weights * (points - means[:, None]) ** 2, axis=1), weights[:, -1]


def _grid_nodes(alphabet: Alphabet, seen: np.ndarray, deviation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Nodes within six deviations, and how many grid points each stands for, so that a wide range costs no more."""
    centre = np.clip(seen, alphabet.first, alphabet.last)
    first = np.maximum(np.floor(centre - 6 * deviation), alphabet.first)[:, None]
    last = np.minimum(np.ceil(centre + 6 * deviation), alphabet.last)[:, None]
    nodes = int(min(_NODES, max(alphabet.grid_sizes.max(), 1)))
    edges = first + np.floor(np.maximum(last - first + 1, 0) * np.arange(nodes + 1) / nodes)
    return (edges[:, :-1] + edges[:, 1:] - 1) / 2, np.diff(edges)


SOLVER = Solver("amp", amp, objection)
