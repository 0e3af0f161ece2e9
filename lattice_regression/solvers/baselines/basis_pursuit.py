"""Basis pursuit: the x of least ℓ1 norm that lies in the prior's box and explains the data."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines._linear_program import box_least_squares, equations, highs
from lattice_regression.solvers.baselines._refit import refits
from lattice_regression.solvers.baselines._system import System, objection
from lattice_regression.solvers.solver import Solver


def basis_pursuit(problem: Problem, budget: Budget) -> Attempt:
    system = System.of(problem)
    x = _least_l1(system.balanced(), budget.deadline)
    if x is None:  # There is more noise than was stated.
        x = box_least_squares(system, budget.deadline)
    return Attempt(system.alphabet.candidate(system.best([x, *refits(system, x)])))


def _least_l1(system: System, deadline: Deadline) -> np.ndarray | None:
    """Minimise ‖x‖₁, in units of the columns' lengths, subject to ‖b − Ax‖₁ ≤ nσ."""
    A, b, gain = equations(system)
    n, p = A.shape
    weights = system.norms / np.median(system.norms)
    costs = np.r_[weights, weights, np.zeros(2 * n)]
    # The unknowns are the positive and negative parts of x and of the residual.
    matrix = sparse.hstack([sparse.csc_array(A), sparse.csc_array(-A), sparse.eye_array(n), -sparse.eye_array(n)])
    constraints = [
        LinearConstraint(matrix, b, b),
        LinearConstraint(np.r_[np.zeros(2 * p), np.ones(2 * n)], ub=n * gain * system.sigma),
    ]
    bounds = Bounds(0, np.r_[system.alphabet.high, -system.alphabet.low, np.full(2 * n, np.inf)])
    parts = highs(costs, constraints, bounds, deadline, presolve=False).x
    return None if parts is None else parts[:p] - parts[p : 2 * p]


SOLVER = Solver("basis_pursuit", basis_pursuit, objection)
