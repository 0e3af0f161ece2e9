"""What a solver is given to spend, and what it hands back."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from lattice_regression.deadline import NEVER, Deadline
from lattice_regression.model.prior import Candidate


@dataclass(frozen=True)
class Budget:
    seed: int = 0
    deadline: Deadline = NEVER
    progress: Callable[[str], None] = lambda stage: None
    """Told, in a few words, what a long search is doing."""


@dataclass(frozen=True)
class Attempt:
    """A solver's answer before it is verified."""

    candidate: Candidate | None = None
    rivals: tuple[Candidate, ...] = ()
    """Other vectors that may fit as well."""
    sought_rivals: bool = False
    """The solver looked for rivals itself, so nobody else has to."""
    exhaustive: bool = False
    """An unpruned search of the whole prior saw every vector that fits the stated noise."""
    log2_crowding: float = -math.inf
    """log₂ of the chance fits that the densest part of the lattice suggests. Structure in X can make it exceed the
    verifier's own count."""
    timed_out: bool = False
    """The deadline cut the search short, with or without a candidate."""
    alternatives: tuple[Candidate, ...] = ()
    """For an oracle only: more candidates, of which the scorer may take the one nearest to β*."""
    note: str = ""
    """Why there is no candidate, as a clause: "step 2 found no integer relation"."""
    effort: Mapping[str, int] = field(default_factory=dict)
    """Counted work, such as the BKZ block size reached."""
