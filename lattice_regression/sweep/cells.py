"""Turns points into checked cells, and remembers the setups behind them."""

from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from lattice_regression.errors import InputError
from lattice_regression.model.problem import Problem
from lattice_regression.store.study import Cell
from lattice_regression.sweep.config.grid import Grid
from lattice_regression.sweep.plugin import describe_error
from lattice_regression.sweep.setup import Setup
from lattice_regression.sweep.values import between
from lattice_regression.synthetic import InstanceSpec, describe, draw_instance

MAX_TIME_LIMIT = 10**7
_DRAWS = 3
"""A solver does not apply to a cell if it objects to this many instances running, and not just to an odd one."""


class CellMaker:
    def __init__(self, stored: Collection[str] = ()) -> None:
        self._setups: dict[str, dict[str, Any]] = {}
        # A setup that has rows needs no draw to show that its solver applies.
        self._objections: dict[str, str | None] = dict.fromkeys(stored)

    def cell(self, grid: Grid, point: Mapping[str, str], position: float | None = None) -> Cell:
        """The cell at a point, as yet without trials."""
        values = grid.values(point)
        time_limit = between("time_limit", values["time_limit"], 0, MAX_TIME_LIMIT)
        try:
            setup = Setup.of(values, grid.catalog)
            if setup.key not in self._objections:
                self._objections[setup.key] = _objection(setup)
            numbers = vars(describe(setup.spec))
        except InputError:
            raise
        except Exception as error:
            if not grid.catalog.plugins:
                raise
            raise InputError(f"a plug-in failed: {describe_error(error)}") from None
        self._setups[setup.key] = setup.record(values, grid.catalog)
        return Cell(setup.key, point, values, numbers, (), time_limit, self._objections[setup.key], position)

    def take_setups(self) -> dict[str, dict[str, Any]]:
        """The store's record of each setup that was made since the last call."""
        setups, self._setups = self._setups, {}
        return setups


def _objection(setup: Setup) -> str | None:
    objection = None
    for trial in range(_DRAWS):
        objection = setup.solver.objection(_problem(setup.spec, setup.seed, trial))
        if objection is None:
            break
    return objection


@lru_cache(maxsize=_DRAWS)
def _problem(spec: InstanceSpec, seed: int, trial: int) -> Problem:
    return draw_instance(spec, seed, trial).problem
