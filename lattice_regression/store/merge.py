"""Joins stores. Rows are named by their content, so this is only a matter of copying those that are missing."""

from collections.abc import Sequence
from dataclasses import replace

from lattice_regression.errors import InputError
from lattice_regression.store.database import Store
from lattice_regression.store.study import Cell, Part, Study


def copy_missing(source: Store, target: Store) -> int:
    """Copy the rows that the target lacks, or has only as crashes or cut short; say how many."""
    runs, setups, known = source.runs(), source.setups(), target.setups()
    target.add_runs(runs)
    target.add_setups({key: setup for key, setup in setups.items() if key not in known})
    copied = 0
    for setup in setups:
        present = {(row.trial, row.time_limit): row.completeness for row in target.rows(setup)}
        rows = [row for row in source.rows(setup) if row.completeness > present.get((row.trial, row.time_limit), -1)]
        target.add_rows(rows)
        copied += len(rows)
    return copied


def joined_study(studies: Sequence[Study]) -> Study:
    """The first study, with the cells of them all."""
    parts: dict[str, Part] = {}
    for part in (part for study in studies for part in study.parts):
        parts[part.name] = _joined_part(parts[part.name], part) if part.name in parts else part
    return replace(studies[0], parts=list(parts.values()))


def _joined_part(first: Part, second: Part) -> Part:
    if first.search != second.search:
        raise InputError(f"cannot merge: the part {first.name} is not the same search in every folder")
    cells: dict[frozenset, Cell] = {}
    for cell in (*first.cells, *second.cells):
        # A different time limit leaves a cell the same cell, unless the limit is an axis.
        values = {key: value for key, value in cell.values.items() if key != "time_limit" or key in cell.point}
        known = cells.setdefault(name := frozenset(values.items()), cell)
        if known.setup != cell.setup:
            raise InputError(
                f"cannot merge: the folders have different revisions of {cell.values['solver']} or its data"
            )
        cells[name] = replace(known, trials=_union(known, cell), time_limit=max(known.time_limit, cell.time_limit))
    axes = _axes(first, second)
    return replace(
        first,
        axes=axes,
        derived=[key for key in dict.fromkeys([*first.derived, *second.derived]) if key not in axes],
        cells=[
            replace(cell, point={**{key: cell.values[key] for key in axes if key in cell.values}, **cell.point})
            for cell in cells.values()
        ],
        stops_early=first.stops_early or second.stops_early,
    )


def _union(first: Cell, second: Cell) -> Sequence[int]:
    if first.position is None:
        return max(first.trials, second.trials, key=len)
    return sorted({*first.trials, *second.trials})


def _axes(first: Part, second: Part) -> dict[str, list[str]]:
    """The axes of both, and each key that was held at one value in one and at another in the other."""
    labels: dict[str, dict[str, None]] = {}
    for part in (first, second):
        for cell in part.cells:
            for key, value in cell.values.items():
                if key in cell.point or key != "time_limit":
                    labels.setdefault(key, {})[cell.point.get(key, value)] = None
    axes = {*first.axes, *second.axes}

    def is_axis(key: str) -> bool:
        is_searched = first.search is not None and key == first.search.axis
        differs = first.config.get(key) != second.config.get(key) and len(labels[key]) > 1
        return key in axes or (differs and not is_searched)

    return {key: list(labels[key]) for key in labels if is_axis(key)}
