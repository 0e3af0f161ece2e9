"""An experiment as schedules of trials. Making one checks every cell, and writes nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, zip_longest

from tqdm import tqdm

from lattice_regression.errors import InputError
from lattice_regression.store.database import Store, has_store, reading
from lattice_regression.store.study import Cell, Part, Search, Study
from lattice_regression.sweep.cells import CellMaker
from lattice_regression.sweep.config.experiment import Experiment
from lattice_regression.sweep.config.grid import Grid
from lattice_regression.sweep.provenance import environment
from lattice_regression.sweep.ruler import scale_of
from lattice_regression.sweep.schedules import MAX_TRIALS, Fixed, Schedule, UntilNarrow, schedule_at, search_level
from lattice_regression.sweep.trial import Task


class Plan:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment, self.settings = experiment, experiment.settings
        self.maker = CellMaker(self._stored_setups())
        self.parts: dict[str, list[Schedule]] = {}
        for grid in experiment.grids:
            points = tqdm(grid.points(), f"checking {grid.name}", grid.size, leave=False, delay=2, disable=None)
            self.parts[grid.name] = [schedule_at(grid, point, self.maker) for point in points]
        if (trials := sum(schedule.budget for schedule in chain(*self.parts.values()))) > MAX_TRIALS:
            raise InputError(f"the grid has {trials:,} trials, and a run may have {MAX_TRIALS:,}; split it")

    @property
    def schedules(self) -> list[Schedule]:
        """This shard's. One that adapts needs all of its own outcomes, so it goes to a single shard."""
        shard, shards = self.settings.shard
        everything = list(chain(*self.parts.values()))
        adaptive = [schedule for schedule in everything if not isinstance(schedule, Fixed)]
        return [schedule for schedule in everything if isinstance(schedule, Fixed)] + adaptive[shard - 1 :: shards]

    def share(self, schedule: Schedule, cell: Cell) -> Sequence[int]:
        """This shard's trials of a cell."""
        shard, shards = self.settings.shard
        offset = (int(cell.setup, 16) + shard) % shards
        return cell.trials[offset::shards] if isinstance(schedule, Fixed) else cell.trials

    def missing(self, store: Store, schedule: Schedule, run: str | None = None) -> list[tuple[Cell, list[int]]]:
        """The trials asked for that have no row, or one from before this run that is to be retried."""
        retry, missing = self.settings.retry, []
        for cell in schedule.cells:
            done = {
                row.trial
                for row in store.rows_of(cell)
                if row.run == run or not (row.outcome in retry or (row.cut_short and "timeout" in retry))
            }
            if trials := [trial for trial in self.share(schedule, cell) if trial not in done]:
                missing.append((cell, trials))
        return missing

    def task(self, cell: Cell, trial: int) -> Task:
        return Task(
            cell.setup, cell.values, self.experiment.catalog, trial, cell.time_limit, self.settings.memory_limit
        )

    def tasks(self, missing: Iterable[tuple[Cell, list[int]]]) -> tuple[int, Iterator[Task]]:
        """How many distinct trials these are, and a task for each. Cells take turns, so all fill evenly."""
        cells = {}
        trials: dict[tuple[str, float], list[int]] = defaultdict(list)
        for cell, numbers in missing:
            key = cell.setup, cell.time_limit
            cells[key], trials[key] = cell, sorted({*trials[key], *numbers})
        turns = (zip(cells.values(), turn, strict=True) for turn in zip_longest(*trials.values()))
        tasks = (self.task(cell, trial) for turn in turns for cell, trial in turn if trial is not None)
        return sum(map(len, trials.values())), tasks

    def study(self, command: str) -> Study:
        experiment = self.experiment
        return Study(
            experiment.name, command, experiment.config, list(map(self._part, experiment.grids)), environment()
        )

    def _part(self, grid: Grid) -> Part:
        schedules = self.parts[grid.name]
        return Part(
            grid.name,
            grid.axes,
            grid.config,
            cells=[cell for schedule in schedules for cell in schedule.cells],
            derived=grid.derived,
            search=Search(grid.searched, search_level(grid), scale_of(grid.searched)) if grid.searched else None,
            stops_early=any(isinstance(schedule, UntilNarrow) for schedule in schedules),
        )

    def _stored_setups(self) -> list[str]:
        if not has_store(self.settings.out):
            return []
        with reading(self.settings.out) as store:
            return store.setups_with_rows()
