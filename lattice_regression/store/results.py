"""A results folder as tables. They cover the cells of the latest command."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from lattice_regression.errors import InputError
from lattice_regression.store.database import reading
from lattice_regression.store.row import Row
from lattice_regression.store.study import Part
from lattice_regression.store.summary import STATISTICS, THRESHOLD, key_columns, statistics, threshold_lines


class Results:
    """In every table the keys are exact text, and `cell` is an index into the part's cells."""

    def __init__(self, out: Path) -> None:
        self.out = out
        with reading(out) as store:
            study = store.study()
        if study is None:
            raise InputError(f"{out} holds no results yet")
        self.study = study

    def summary(self, part: Part) -> pd.DataFrame:
        """A line for each cell, in order. One without trials has no rate."""
        lines = [
            {**cell.values, **counts, "not_applicable": cell.objection or "", "cell": index}
            for index, (cell, counts) in enumerate(zip(part.cells, self._statistics(part), strict=True))
        ]
        return _table(lines, part, STATISTICS)

    def thresholds(self, part: Part) -> pd.DataFrame:
        """A line for each crossing, whose `cell` is the nearest one. A search that found none has a line too."""
        lines = threshold_lines(part, part.search, self._statistics(part)) if part.search else ()
        return _table(list(lines), part, THRESHOLD)

    def rows(self, part: Part) -> pd.DataFrame:
        """A line for each trial."""
        with reading(self.out) as store:
            lines = [(i, row.trial_id, *row) for i, cell in enumerate(part.cells) for row in store.rows_of(cell)]
        rows = pd.DataFrame(lines, columns=["cell", "trial_id", *Row._fields])
        rows = rows.astype({"cell": int, "cut_short": bool, "support_recovered": bool, "relative_error": float})
        keys = pd.DataFrame([cell.values for cell in part.cells], columns=key_columns([part]))
        return rows.join(keys.drop(columns=rows.columns, errors="ignore"), on="cell")

    def _statistics(self, part: Part) -> list[dict[str, Any]]:
        with reading(self.out) as store:
            return [statistics(store.rows_of(cell), part.stops_early) for cell in part.cells]


def _table(lines: list[dict[str, Any]], part: Part, columns: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame(lines, columns=[*key_columns([part]), *columns, "cell"])
