"""LASSO: scikit-learn's exact path, a refit at every knot, and the knot whose rounded refit is most probable."""

import warnings

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import lars_path

from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines._paths import estimates, in_stages
from lattice_regression.solvers.baselines._system import System, objection
from lattice_regression.solvers.solver import Solver


def lasso(problem: Problem, budget: Budget) -> Attempt:
    system = System.of(problem)
    return Attempt(system.alphabet.candidate(system.best(estimates(system, knots, budget.deadline))))


def knots(design: np.ndarray, target: np.ndarray, positive: bool, deadline: Deadline) -> np.ndarray:
    def steps_of(steps: int) -> np.ndarray:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # Noiseless data always end in a degenerate step.
            return lars_path(design, target, method="lasso", positive=positive, max_iter=steps)[2].T

    return in_stages(steps_of, design.size, 10 * min(design.shape) + 50, deadline)


SOLVER = Solver("lasso", lasso, objection)
