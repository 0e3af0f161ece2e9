"""LASSO: scikit-learn's exact path, a refit at every knot, and the knot whose rounded refit is most probable."""

import warnings
from collections.abc import Iterator

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import lars_path

from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines._refit import refits
from lattice_regression.solvers.baselines._system import System, objection
from lattice_regression.solvers.solver import Solver

# scikit-learn ends a path at the absolute penalty 1e-7, so the penalty at which it starts sets its depth.
_FIRST_PENALTY = 1e5


def lasso(problem: Problem, budget: Budget) -> Attempt:
    system = System.of(problem)
    return Attempt(system.alphabet.candidate(system.best(estimates(system, budget.deadline))))


def estimates(system: System, deadline: Deadline) -> Iterator[np.ndarray]:
    """The solution at each knot of the path, and its refits."""
    for x in _path(system.balanced(), deadline):
        deadline.check()
        yield x
        yield from refits(system, x)


def _path(system: System, deadline: Deadline) -> np.ndarray:
    """A row for each knot. Columns have unit length, there is no intercept, and known signs are constraints."""
    n, p = system.A.shape
    rising, falling = system.alphabet.high > 0, system.alphabet.low < 0
    signs_known = not (rising & falling).all()
    # A column appears once for each sign that its coefficient may have.
    columns = np.r_[np.flatnonzero(rising), np.flatnonzero(falling)] if signs_known else np.arange(p)
    factors = np.where(np.arange(len(columns)) < rising.sum(), 1, -1) / system.norms[columns]
    design = system.A[:, columns] * factors
    correlations = design.T @ system.b / n
    top = np.max(correlations if signs_known else np.abs(correlations), initial=0)
    if top < 1e-200:
        return np.zeros((1, p))
    gain = _FIRST_PENALTY / top
    weights = _lars(design, gain * system.b, signs_known, deadline)
    path = np.zeros((p, weights.shape[1]))
    np.add.at(path, columns, weights * factors[:, None] / gain)
    return path.T


def _lars(design: np.ndarray, target: np.ndarray, positive: bool, deadline: Deadline) -> np.ndarray:
    """`lars_path` cannot be interrupted, so a large problem is run again with ever more steps."""
    most = 10 * min(design.shape) + 50
    steps = max(8, 2**28 // design.size)
    while True:
        deadline.check()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # Noiseless data always end in a degenerate step.
            *_, weights, taken = lars_path(
                design, target, method="lasso", positive=positive, max_iter=min(steps, most), return_n_iter=True
            )
        if taken < steps or steps >= most:
            return weights
        steps *= 3


SOLVER = Solver("lasso", lasso, objection)
