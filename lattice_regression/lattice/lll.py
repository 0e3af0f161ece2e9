"""LLL reduction of an integer basis, by fpylll or by the fast engine."""

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from lattice_regression.deadline import NEVER, Deadline
from lattice_regression.exact.arrays import integers
from lattice_regression.lattice.isolation import call

if TYPE_CHECKING:
    from lattice_regression.lattice.gradual import Reduction

REDUCERS = ("fpylll", "fast")
_SIZE_REDUCED_DIMENSION = 220


def lll(rows: Sequence[Sequence[int]], *, reducer: str = "fpylll", deadline: Deadline = NEVER) -> list[list[int]]:
    """A reduced basis, with δ = 0.99, of the lattice that the rows span.

    Above dimension 220 the fast reducer leaves it size-reduced in Seysen's sense, not in Lovász's.
    """
    basis = [list(map(int, row)) for row in rows]
    if reducer == "fpylll" or not 1 < len(basis) <= len(basis[0]):
        return call("lll", basis, deadline=deadline)
    reduction = start_reduction(basis, deadline)
    for _ in chain(reduction.feed(np.zeros(len(basis[0]))), reduction.settle()):
        pass
    if reduction.dimension > _SIZE_REDUCED_DIMENSION or reduction.size_reduce():
        return reduction.basis.integers().tolist()
    return call("lll", reduction.basis.integers().tolist(), deadline=deadline)


def start_reduction(rows: Sequence[Sequence[int]], deadline: Deadline = NEVER) -> "Reduction":
    """The engine on these rows, with every column scaled down to the size of the smallest."""
    # Imported here, so that those who only use fpylll do not wait for Numba.
    from lattice_regression.lattice.gradual import Reduction
    from lattice_regression.lattice.limbs import LimbMatrix

    basis = LimbMatrix.of(integers(rows))
    sizes = np.maximum(np.floor(basis.log_sizes()), 0)
    return Reduction(basis, sizes.min() - sizes, deadline)
