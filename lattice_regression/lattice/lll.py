"""LLL reduction of an integer basis, by fpylll or by the fast engine."""

from collections.abc import Sequence

from lattice_regression.deadline import NEVER, Deadline
from lattice_regression.lattice.isolation import call

REDUCERS = ("fpylll", "fast")


def lll(rows: Sequence[Sequence[int]], *, reducer: str = "fpylll", deadline: Deadline = NEVER) -> list[list[int]]:
    """A reduced basis, with δ = 0.99, of the lattice that the rows span."""
    return call("lll", [[int(entry) for entry in row] for row in rows], deadline=deadline)
