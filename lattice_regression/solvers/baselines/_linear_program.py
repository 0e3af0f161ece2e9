"""HiGHS through SciPy, under a deadline."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, lsq_linear, milp

from lattice_regression.deadline import Deadline, OutOfTime
from lattice_regression.solvers.baselines._system import System

OUT_OF_TIME = 1


def equations(system: System) -> tuple[np.ndarray, np.ndarray, float]:
    """A and b times a gain, and that gain. HiGHS's tolerances are absolute, and suit entries of about 1."""
    gain = np.sqrt(len(system.b)) / np.median(system.norms)
    return gain * system.A, gain * system.b, gain


def highs(
    costs: np.ndarray,
    constraints: list[LinearConstraint],
    bounds: Bounds,
    deadline: Deadline,
    integrality: np.ndarray | None = None,
    **options: float,
) -> OptimizeResult:
    """The result has `x` None if the program is infeasible. A linear program that runs out of time raises."""
    deadline.check()
    options["time_limit"] = deadline.remaining
    result = milp(costs, constraints=constraints, bounds=bounds, integrality=integrality, options=options)
    if result.status == OUT_OF_TIME and (integrality is None or result.x is None):
        raise OutOfTime
    return result


def box_least_squares(system: System, deadline: Deadline) -> np.ndarray:
    """The point of the box that comes nearest to solving the equations."""
    deadline.check()
    low, high = system.alphabet.low, system.alphabet.high
    A, b, _ = equations(system)
    x, free = np.zeros(len(low)), low < high
    if free.any():
        # The interior method's steps are bounded in number; an active-set method's are not.
        x[free] = lsq_linear(A[:, free], b, (low[free], high[free]), method="trf", lsq_solver="exact").x
    return x
