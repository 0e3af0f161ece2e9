"""The record of a command: its parts, and the cells of each."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Cell:
    """One solver at one point of a grid or a search."""

    setup: str
    """The hash of all that decides a trial's outcome but its number. Cells with the same one share their rows."""
    point: Mapping[str, str]
    """The label of each axis, as it was written. An option that this solver lacks is left out."""
    values: Mapping[str, str]
    """Every key worked out, as an exact expression, a name or "null": `solver`, `N`, `solver.reducer`, `alpha`."""
    numbers: Mapping[str, Any]
    """The instance in plain numbers, for the bounds."""
    trials: Sequence[int]
    """The numbers of the trials that count."""
    time_limit: float
    objection: str | None = None
    """Why the solver does not apply here, as a clause that follows its name."""
    position: float | None = None
    """In a search, the place on its axis."""

    def point_without(self, axis: str) -> frozenset[tuple[str, str]]:
        """What the cells of one search along this axis have in common."""
        return frozenset(item for item in self.point.items() if item[0] != axis)


@dataclass(frozen=True)
class Search:
    axis: str
    level: float
    scale: str
    """"linear", or "log2" if positions and thresholds are logarithms of the axis."""


@dataclass(frozen=True)
class Part:
    """A grid, or a threshold search at each point of a grid."""

    name: str
    axes: Mapping[str, Sequence[str]]
    """The keys with several values, and their labels in the order given. A searched key is not among them."""
    config: Mapping[str, Any]
    """The resolved keys, flat, with `title`, `caption`, `claims` and `plot` as they were written."""
    cells: Sequence[Cell] = ()
    derived: Sequence[str] = ()
    """The keys that are expressions of others, and the user's own."""
    search: Search | None = None
    stops_early: bool = False
    """Cells stop once their interval is narrow, so it has to be one that holds at any stopping time."""


@dataclass(frozen=True)
class Study:
    name: str
    command: str
    config: Mapping[str, Any]
    """What was written outside the parts, such as the experiment's `title`, `caption` and `claims`."""
    parts: Sequence[Part]
    provenance: Mapping[str, Any] = field(default_factory=dict)

    def to_json(self) -> str:
        return json.dumps(self, default=_plain, ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> "Study":
        study = json.loads(text)
        return cls(**{**study, "parts": [_part(part) for part in study["parts"]]})


def _plain(value: Any) -> Any:
    return len(value) if isinstance(value, range) else vars(value)


def _part(part: dict[str, Any]) -> Part:
    cells = [
        Cell(**{**cell, "trials": range(cell["trials"]) if isinstance(cell["trials"], int) else cell["trials"]})
        for cell in part["cells"]
    ]
    return Part(**{**part, "cells": cells, "search": part["search"] and Search(**part["search"])})
