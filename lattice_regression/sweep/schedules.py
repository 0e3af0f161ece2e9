"""Which trials to run. A schedule asks for more only when all that it has asked for are in, so speed cannot bias it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Protocol

from lattice_regression.errors import InputError
from lattice_regression.store.intervals import anytime
from lattice_regression.store.study import Cell
from lattice_regression.sweep.cells import CellMaker
from lattice_regression.sweep.config.grid import Grid
from lattice_regression.sweep.placement import next_places
from lattice_regression.sweep.ruler import Ruler
from lattice_regression.sweep.setup import Setup
from lattice_regression.sweep.values import between, whole

CELL_TRIALS = 20
SEARCH_TRIALS = 200
STOPPING_TRIALS = 1000
MAX_TRIALS = 10**7

Recovered = Callable[[Cell], int]
"""How many of a cell's trials recovered β*."""


class Schedule(Protocol):
    cells: list[Cell]
    """With the trials asked for so far."""
    budget: int
    """The most trials that it may ask for."""

    def extend(self, recovered: Recovered) -> bool:
        """Ask for more trials; False if there is no need."""


class Fixed:
    def __init__(self, cell: Cell, budget: int) -> None:
        self.budget = 0 if cell.objection else budget
        self.cells = [replace(cell, trials=range(self.budget))]

    def extend(self, recovered: Recovered) -> bool:
        return False


class UntilNarrow:
    """Trials 0, 1, 2, … of a cell, until an interval that is valid at any stopping time is narrow enough."""

    def __init__(self, cell: Cell, budget: int, width: float) -> None:
        self.cells, self.budget, self._width = [replace(cell, trials=range(0))], budget, width

    def extend(self, recovered: Recovered) -> bool:
        (cell,) = self.cells
        spent = len(cell.trials)
        low, high = anytime(recovered(cell), spent)
        if spent == self.budget or high - low <= self._width:
            return False
        self.cells = [replace(cell, trials=range(min(spent + max(8, spent // 8), self.budget)))]
        return True


class ThresholdSearch:
    """Every trial has a number of its own. Along σ, two with one number would share X and β*, and be dependent."""

    def __init__(self, cell_at: Callable[[int], Cell], last: int, budget: int, level: float) -> None:
        self._cell_at, self._last, self._level = cell_at, last, level
        self._visited = {place: cell_at(place) for place in (0, last)}
        self.cells = list(self._visited.values())
        self.budget = 0 if any(cell.objection for cell in self.cells) else budget

    def extend(self, recovered: Recovered) -> bool:
        counts = {place: (recovered(cell), len(cell.trials)) for place, cell in self._visited.items() if cell.trials}
        spent = sum(trials for _, trials in counts.values())
        if spent == self.budget or any(cell.objection for cell in self.cells):
            return False
        for trial, place in zip(range(spent, self.budget), next_places(counts, self._last, self._level), strict=False):
            cell = self._visited.get(place) or self._cell_at(place)
            self._visited[place] = cell if cell.objection else replace(cell, trials=(*cell.trials, trial))
        self.cells = [self._visited[place] for place in sorted(self._visited)]
        return True


def schedule_at(grid: Grid, point: Mapping[str, str], maker: CellMaker) -> Schedule:
    keys = grid.values(point, ["trials", "stop_width"])
    default = SEARCH_TRIALS if grid.searched else CELL_TRIALS if keys["stop_width"] == "null" else STOPPING_TRIALS
    budget = default if keys["trials"] == "null" else whole("trials", keys["trials"], 1, MAX_TRIALS)
    width = None if keys["stop_width"] == "null" else between("stop_width", keys["stop_width"], 0, 1)
    if grid.searched:
        return _search(grid, grid.searched, point, maker, budget)
    cell = maker.cell(grid, point)
    return Fixed(cell, budget) if width is None or cell.objection else UntilNarrow(cell, budget, width)


def search_level(grid: Grid) -> float:
    return between("search.level", grid.labels["search.level"][0], 0, 1)


def _search(grid: Grid, axis: str, point: Mapping[str, str], maker: CellMaker, budget: int) -> ThresholdSearch:
    ruler = Ruler.of(axis, *grid.values(point, ["search.low", "search.high"]).values())

    def cell_at(place: int) -> Cell:
        cell = maker.cell(grid, {**point, axis: ruler.label(place)}, ruler.position(place))
        if axis not in cell.values:
            group = axis.partition(".")[0]
            raise InputError(f"search.axis={axis} does not suit the {group} {cell.values[group]}, which lacks it")
        return cell

    search = ThresholdSearch(cell_at, ruler.last, budget, search_level(grid))
    if search.budget and len({(cell.setup, cell.time_limit) for cell in search.cells}) == 1:
        raise InputError(f"search.axis={axis} changes nothing here: neither the instances nor the solver use it")
    for place in (1, ruler.last // 2, ruler.last - 1):  # Sound ends do not show that a count is whole between them.
        try:
            Setup.of(grid.values({**point, axis: ruler.label(place)}), grid.catalog)
        except InputError as error:
            raise InputError(
                f"the search may try {axis}={ruler.label(place)}, where {error}; ceil() or round() makes a count whole"
            ) from None
    return search
