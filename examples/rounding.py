"""A plug-in: one solver and one design. rounding.yaml runs them."""

import numpy as np

from lattice_regression.model.attempt import Attempt
from lattice_regression.solvers.solver import Solver
from lattice_regression.synthetic import ContinuousDesign


def round_ridge(problem, budget, *, penalty=1e-9):
    X = np.array([problem.row(i) for i in range(problem.n)], dtype=float)
    y = np.array(problem.y.values(), dtype=float)
    estimate = np.linalg.solve(X.T @ X + penalty * np.eye(problem.p), X.T @ y)
    return Attempt(tuple(round(entry) for entry in estimate))


RIDGE = Solver("ridge", round_ridge)


class Exponential(ContinuousDesign):
    name = "exponential"

    def sample(self, stream, n, p):
        return -np.log(stream.uniform(n, p))
