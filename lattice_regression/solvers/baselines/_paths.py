"""What LASSO and matching pursuit share: each yields a path of ever larger supports, of which one has to be chosen."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from lattice_regression.deadline import Deadline
from lattice_regression.solvers.baselines._refit import refits
from lattice_regression.solvers.baselines._system import System

Path = Callable[[np.ndarray, np.ndarray, bool, Deadline], Iterable[np.ndarray]]
"""Takes a design with columns of unit length, a target, and whether coefficients must be positive; yields weights."""

# scikit-learn ends a path at an absolute threshold of about 1e-7, so the size of the target sets the path's depth.
_FIRST_CORRELATION = 1e5


def estimates(system: System, path: Path, deadline: Deadline) -> Iterator[np.ndarray]:
    """Zero, then each point of the path and its refits. Known signs are constraints."""
    balanced = system.balanced()
    n, p = system.A.shape
    rising, falling = system.alphabet.high > 0, system.alphabet.low < 0
    signs_known = not (rising & falling).all()
    # If any sign is known, a column appears once for each sign that its coefficient may have.
    columns = np.r_[np.flatnonzero(rising), np.flatnonzero(falling)] if signs_known else np.arange(p)
    factors = np.where(np.arange(len(columns)) < rising.sum(), 1, -1) / balanced.norms[columns]
    design = balanced.A[:, columns] * factors
    correlations = design.T @ balanced.b / n
    top = np.max(correlations if signs_known else np.abs(correlations), initial=0)
    yield np.zeros(p)
    if top < 1e-200:
        return
    gain = _FIRST_CORRELATION / top
    for weights in path(design, gain * balanced.b, signs_known, deadline):
        deadline.check()
        x = np.bincount(columns, weights * factors / gain, minlength=p)
        yield x
        yield from refits(system, x)


def in_stages(steps_of: Callable[[int], np.ndarray], size: int, most: int, deadline: Deadline) -> np.ndarray:
    """Up to `most` steps of a path, a row each.

    scikit-learn cannot be interrupted, so on a design of many entries it is run again with ever more steps.
    """
    steps = max(8, 2**28 // size)
    while True:
        deadline.check()
        points = steps_of(min(steps, most))
        if len(points) < steps or steps >= most:
            return points
        steps *= 3
