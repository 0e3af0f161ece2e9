"""Least squares on the support that a sparse method has chosen, which undoes its shrinkage."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from lattice_regression.solvers.baselines._system import System


def refits(system: System, x: np.ndarray) -> list[np.ndarray]:
    """x refitted on its support, then again without the entries that round to zero."""
    fitted = _refit(system, x, x != 0)
    kept = system.alphabet.nearest(fitted) != 0
    return [fitted] if np.array_equal(kept, x != 0) else [fitted, _refit(system, fitted, kept)]


def _refit(system: System, start: np.ndarray, support: np.ndarray) -> np.ndarray:
    x = np.where(support, start, 0.0)
    if not support.any():
        return x
    norms = system.norms[support]
    columns = system.A[:, support] / norms
    # A path has hundreds of supports, and Cholesky is ten times quicker than an SVD. The ridge admits dependent
    # columns, and the second round wins back the accuracy that it and the normal equations lose.
    factor = cho_factor(columns.T @ columns + 1e-11 * np.eye(len(norms)), check_finite=False)
    for _ in range(2):
        x[support] += cho_solve(factor, columns.T @ (system.b - system.A @ x), check_finite=False) / norms
    return x
