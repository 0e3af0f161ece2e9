"""The box relaxation: the solution of Ax = b that lies deepest in the prior's box (Mangasarian and Recht, 2011).

A vertex of the feasible set would now and then be β* by luck. The deepest point is a binary β* exactly when the box
holds no other solution, which is the event whose probability Donoho and Tanner give.
"""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint

from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines._linear_program import box_least_squares, equations, highs
from lattice_regression.solvers.baselines._system import System, objection
from lattice_regression.solvers.solver import Solver


def box_lp(problem: Problem, budget: Budget) -> Attempt:
    system = System.of(problem)
    x = _deepest(system.balanced(), budget.deadline)
    if x is None:  # Noise has moved every solution out of the box.
        x = box_least_squares(system, budget.deadline)
    return Attempt(system.alphabet.candidate(x))


def _deepest(system: System, deadline: Deadline) -> np.ndarray | None:
    """With x = centre + radius·u/t, maximise t subject to |u| ≤ 1; the box holds a solution if t reaches 1."""
    A, b, _ = equations(system)
    low, high = system.alphabet.low, system.alphabet.high
    centre, radius = (low + high) / 2, (high - low) / 2
    matrix = np.column_stack([A * radius, A @ centre - b]) / max(radius.max(), 1)
    ones = np.ones(len(low))
    bounds = Bounds(np.r_[-ones, 0], np.r_[ones, 1e6])
    result = highs(np.r_[0 * ones, -1], [LinearConstraint(matrix, 0, 0)], bounds, deadline, presolve=False).x
    if result is None or result[-1] < 1 - 1e-9:
        return None
    return centre + radius * result[:-1] / result[-1]


SOLVER = Solver("box_lp", box_lp, objection)
