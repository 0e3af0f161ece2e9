"""Whether a residual looks like noise that is independent of X, as the count of chance fits assumes."""

import numpy as np
import scipy

from lattice_regression.exact.arrays import log2_norm
from lattice_regression.model.problem import Problem
from lattice_regression.model.residual import Residual
from lattice_regression.risk import RISK


def follows_a_column(problem: Problem, residual: Residual, log_units: np.ndarray) -> bool:
    """Whether it is aligned beyond chance with a column of X, or with a column's signs.

    The first is what a coefficient off the grid leaves. The second is the bounded noise that shifts one the most.
    """
    logs = residual.log_sizes - log_units
    if problem.n < 2 or log2_norm(logs) <= log2_norm(residual.log_allowances - log_units) + 1:
        return False
    design = problem.design
    direction = np.where(residual.values < 0, -1, 1) * np.exp2(logs - log2_norm(logs))
    columns = design.log_sizes - log_units[:, None]
    used = np.isfinite(columns).any(axis=0)
    for pattern in (columns[:, used], np.where(np.isfinite(columns[:, used]), -log_units[:, None], -np.inf)):
        units = design.signs[:, used] * np.exp2(pattern - log2_norm(pattern, axis=0))
        squared_sines = ((direction[:, None] - units * (direction @ units)) ** 2).sum(axis=0)
        if scipy.special.betainc((problem.n - 1) / 2, 0.5, squared_sines.min(initial=1)) < RISK / problem.p:
            return True
    return False
