"""Integer programming by HiGHS's branch and cut."""

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines import _system
from lattice_regression.solvers.baselines._linear_program import OUT_OF_TIME, equations, highs
from lattice_regression.solvers.baselines._system import System
from lattice_regression.solvers.solver import Solver

_HIGHS_TOLERANCE = 1e-6


def milp(problem: Problem, budget: Budget) -> Attempt:
    """The grid point of least ‖b − Ax‖₁ among those within the stated noise; without noise, the first solution."""
    system = System.of(problem)
    A, b, gain = equations(system)
    n, p = A.shape
    slack = gain * system.tolerance if problem.noise.is_stated else np.full(n, np.inf)
    noiseless = slack.max() < _HIGHS_TOLERANCE
    # Without noise any solution will do, and the ℓ1 norm only steers the search towards a sparse one.
    steers = noiseless and problem.prior.zero_share is not None
    costs = np.r_[np.zeros(p), np.full(2 * p, float(steers)), np.full(2 * n, float(not noiseless))]
    # The unknowns are x, its positive and negative parts, and those of the residual.
    ps, ns = sparse.eye_array(p), sparse.eye_array(n)
    matrix = sparse.block_array([[sparse.csc_array(A), None, None, ns, -ns], [-ps, ps, -ps, None, None]])
    low, high, sides = system.alphabet.low, system.alphabet.high, np.r_[b, np.zeros(p)]
    result = highs(
        costs,
        [LinearConstraint(matrix, sides, sides)],
        Bounds(np.r_[low, np.zeros(2 * p + 2 * n)], np.r_[high, high, -low, slack, slack]),
        budget.deadline,
        integrality=np.arange(len(costs)) < p,
        mip_rel_gap=np.inf if noiseless else 1e-4,
    )
    if result.x is None:
        return Attempt(note="HiGHS found no grid point within the stated noise")
    return Attempt(
        system.alphabet.candidate(result.x[:p]),
        timed_out=result.status == OUT_OF_TIME,
        effort={"nodes": int(result.mip_node_count)},
    )


def objection(problem: Problem) -> str | None:
    return "needs a range of β, not a support" if problem.prior.support else _system.objection(problem)


SOLVER = Solver("milp", milp, objection)
