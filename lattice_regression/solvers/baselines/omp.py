"""Orthogonal matching pursuit, stopped by the same rule as LASSO."""

import warnings
from collections.abc import Iterable, Iterator

import numpy as np
from scipy.optimize import nnls
from sklearn.linear_model import orthogonal_mp

from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines._paths import estimates, in_stages
from lattice_regression.solvers.baselines._system import System, objection
from lattice_regression.solvers.solver import Solver


def omp(problem: Problem, budget: Budget) -> Attempt:
    system = System.of(problem)
    return Attempt(system.alphabet.candidate(system.best(estimates(system, _pursuit, budget.deadline))))


def _pursuit(design: np.ndarray, target: np.ndarray, positive: bool, deadline: Deadline) -> Iterable[np.ndarray]:
    def steps_of(steps: int) -> np.ndarray:
        with warnings.catch_warnings():
            # It warns when nothing is left to explain, in a category that depends on its version.
            warnings.filterwarnings("ignore", "Orthogonal matching pursuit ended prematurely")
            path = orthogonal_mp(design, target, n_nonzero_coefs=steps, return_path=True)
        return path.reshape(design.shape[1], -1).T

    if positive:
        return _positive_pursuit(design, target)
    return in_stages(steps_of, design.size, min(design.shape), deadline)


def _positive_pursuit(design: np.ndarray, target: np.ndarray) -> Iterator[np.ndarray]:
    """The variant of Bruckstein, Elad and Zibulevsky (2008), which scikit-learn lacks."""
    weights = np.zeros(design.shape[1])
    for _ in range(2 * min(design.shape)):
        correlations = design.T @ (target - design @ weights)
        if correlations.max() <= 1e-13 * np.linalg.norm(target):
            return
        support = np.union1d(np.flatnonzero(weights), [np.argmax(correlations)])
        weights = np.zeros_like(weights)
        weights[support] = nnls(design[:, support], target, maxiter=30 * len(support))[0]
        yield weights


SOLVER = Solver("omp", omp, objection)
