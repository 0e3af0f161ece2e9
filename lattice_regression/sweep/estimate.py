"""What a plan has left to do, and about how long it will take."""

import time
from dataclasses import dataclass, replace
from itertools import zip_longest
from math import inf
from statistics import fmean

from lattice_regression.store.database import Store
from lattice_regression.store.study import Cell
from lattice_regression.sweep.plan import Plan
from lattice_regression.sweep.runner import Backend
from lattice_regression.sweep.schedules import Fixed, Schedule

PILOT_SECONDS = 8
"""No pilot trial starts after this long."""
_PILOT_LIMIT = 2.0


@dataclass
class Outlook:
    """Of one cell, or one search."""

    part: str
    cell: Cell
    stored: int
    left: int
    """At most, if the cell may stop early."""
    seconds: float | None
    """The mean of one trial."""
    is_lower_bound: bool = False
    """A pilot trial was cut off before the cell's own time limit."""


def outlooks(plan: Plan, store: Store) -> list[Outlook]:
    mine = set(plan.schedules)
    return [
        _outlook(plan, store, part, one) for part, schedules in plan.parts.items() for one in schedules if one in mine
    ]


def _outlook(plan: Plan, store: Store, part: str, schedule: Schedule) -> Outlook:
    while not (missing := plan.missing(store, schedule)) and schedule.extend(store.recovered):
        pass
    asked = sum(len(plan.share(schedule, cell)) for cell in schedule.cells)
    stored = asked - sum(len(trials) for _, trials in missing)
    left = (asked if isinstance(schedule, Fixed) or not missing else schedule.budget) - stored
    seconds = [row.seconds for cell in schedule.cells for row in store.rows(cell.setup)]
    cell = next((cell for cell in schedule.cells if cell.objection), schedule.cells[len(schedule.cells) // 2])
    return Outlook(part, cell, stored, left, fmean(seconds) if seconds else None)


def fill_in_times(plan: Plan, outlooks: list[Outlook], backend: Backend) -> None:
    """Time a few trials, which are not stored; every other cell takes after its solver's nearest timed one."""
    families: dict[tuple[str, str], list[Outlook]] = {}
    for outlook in outlooks:
        if outlook.stored or outlook.left:
            families.setdefault((outlook.part, outlook.cell.values["solver"]), []).append(outlook)
    end = inf  # The first pilot waits for its worker to start, which may take longer than them all.
    for turn in zip_longest(*map(_pilots, families.values())):
        for outlook in turn:
            if outlook and outlook.seconds is None and time.monotonic() < end:
                limit = min(outlook.cell.time_limit, _PILOT_LIMIT)
                (row,) = backend.run([replace(plan.task(outlook.cell, 0), time_limit=limit)])
                outlook.seconds, outlook.is_lower_bound = row.seconds, row.cut_short and limit < outlook.cell.time_limit
                end = min(end, time.monotonic() + PILOT_SECONDS)
    for family in families.values():
        timed = [index for index, outlook in enumerate(family) if outlook.seconds is not None]
        for index, outlook in enumerate(family):
            if timed and outlook.seconds is None:
                nearest = family[min(timed, key=lambda other: abs(other - index))]
                outlook.seconds, outlook.is_lower_bound = nearest.seconds, nearest.is_lower_bound


def _pilots(family: list[Outlook]) -> list[Outlook]:
    untimed = [outlook for outlook in family if outlook.seconds is None]
    return [untimed[round(share * (len(untimed) - 1))] for share in (0.5, 1, 0, 0.75, 0.25) if untimed]
