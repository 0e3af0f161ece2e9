"""Joins stores. Rows are named by their content, so this is only a matter of copying those that are missing."""

from collections.abc import Iterable, Sequence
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
    axes = _axes(first, second)
    ours, theirs = ([_placed(cell, axes) for cell in part.cells] for part in (first, second))
    cells: dict[frozenset, Cell] = {}
    for cell in (*ours, *theirs):
        known = cells.setdefault(name := _name(cell), cell)
        if known.setup != cell.setup:
            raise InputError(
                f"cannot merge: the folders have different revisions of {cell.values['solver']} or its data"
            )
        trials = max(known.trials, cell.trials, key=len)
        cells[name] = replace(known, trials=trials, time_limit=max(known.time_limit, cell.time_limit))
    return replace(
        first,
        axes=axes,
        derived=[key for key in dict.fromkeys([*first.derived, *second.derived]) if key not in axes],
        cells=_longer_searches(ours, theirs, first.search.axis) if first.search else list(cells.values()),
        stops_early=first.stops_early or second.stops_early,
    )


def _placed(cell: Cell, axes: Iterable[str]) -> Cell:
    return replace(cell, point={**{key: cell.values[key] for key in axes if key in cell.values}, **cell.point})


def _name(cell: Cell) -> frozenset:
    """A different time limit leaves a cell the same cell, unless the limit is an axis."""
    return frozenset(item for item in cell.values.items() if item[0] != "time_limit" or item[0] in cell.point)


def _longer_searches(first: Sequence[Cell], second: Sequence[Cell], axis: str) -> list[Cell]:
    """Two searches at one point draw the same instances, so pooling them would give too narrow an interval."""
    searches: dict[frozenset, tuple[list[Cell], list[Cell]]] = {}
    for side, cells in enumerate((first, second)):
        for cell in cells:
            searches.setdefault(cell.point_without(axis), ([], []))[side].append(cell)

    def length(cells: list[Cell]) -> tuple[int, bool]:
        return sum(len(cell.trials) for cell in cells), bool(cells)

    # A tie goes to the later folder, which may have retried trials of the earlier one.
    return [cell for earlier, later in searches.values() for cell in max(later, earlier, key=length)]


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
