"""Gets the kernels ready before a clock starts."""

from functools import cache

import numpy as np

from lattice_regression.lattice.lll import start_reduction
from lattice_regression.lattice.strong import Ball


@cache
def compile_kernels() -> None:
    """Run each on a tiny lattice: many seconds the first time after installing, and a moment from the cache."""
    reduction = start_reduction([[1, 0, 23], [0, 1, 31]])
    for _ in reduction.feed(np.zeros(3)):
        pass
    Ball(reduction, np.ones(3), 200).search(np.zeros(1), np.ones(1), 100)
