"""From the coefficients of a relation or a subset sum to the entries of β."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from lattice_regression.model.prior import Candidate, Entry, SupportValue
from lattice_regression.solvers.paper._harness import Halt


def marked(support: Sequence[SupportValue], marks: Sequence[Fraction | int], p: int) -> list[SupportValue | None]:
    """For each of p entries, the first value with a non-zero mark. `marks` starts with len(support) for each entry."""
    size = len(support)
    blocks = (marks[j * size : (j + 1) * size] for j in range(p))
    return [next((value for value, mark in zip(support, block, strict=True) if mark), None) for block in blocks]


def complete(entries: Sequence[Entry | None]) -> Candidate:
    if None in entries:
        raise Halt("an entry of β matches no value of the support")
    return tuple(entry for entry in entries if entry is not None)


def filled(entries: Sequence[SupportValue | None], rest: Iterable[Entry]) -> Candidate:
    """The entries, with the gaps among them filled in order."""
    gaps = iter(rest)
    return tuple(next(gaps) if entry is None else entry for entry in entries)
