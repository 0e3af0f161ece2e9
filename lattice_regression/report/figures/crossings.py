"""Where the bounds that apply cross an axis."""

from collections.abc import Iterator, Mapping, Sequence
from math import isnan

import numpy as np

from lattice_regression.report.bounds import BOUNDS, Bound
from lattice_regression.report.dataset import Point, grouped
from lattice_regression.report.figures.style import INK, Style, look_of
from lattice_regression.report.setting import Model, Sizes, interpolate, is_linear


def applicable(points: Sequence[Point], names: Sequence[str] | None) -> Iterator[tuple[Bound, list[Point]]]:
    """Each bound with the cells that it covers: those of one solver, since all meet the same instances."""
    for bound in BOUNDS:
        if bound.name in names if names is not None else bound.unasked:
            covered = [point for point in points if bound.covers(point.model)]
            covered = [point for point in covered if not (bound.solver and point.cell.objection)]
            if covered:
                yield bound, max(grouped(covered, ["solver"]).values(), key=len)


def bound_style(bound: Bound) -> Style:
    colour = look_of(bound.solver).colour if bound.solver else INK
    return {"color": colour, "linewidth": 1.0, "linestyle": (0, bound.dashes) if bound.dashes[1] else "-"}


def crossings(bound: Bound, cells: Mapping[float, Point]) -> list[float]:
    """The positions at which a bound's margin changes sign. Beyond the cells, only where that is sure to be right."""
    positions = sorted(cells)
    if len(positions) < 2:
        return []
    sizes = np.array([cells[position].sizes for position in positions])
    model = cells[positions[-1]].model
    first, last = positions[0], positions[-1]
    places = np.linspace(first, last, 49)
    if is_linear(positions, sizes):
        beyond = (last - first) * np.geomspace(1e-3, 1e6, 60)
        towards_zero = first * np.geomspace(1e-3, 0.99, 20)
        places = np.unique([*(first - beyond), *towards_zero, *places, *(last + beyond)])

    def margins(at: np.ndarray) -> np.ndarray:
        return margins_at(bound, model, interpolate(positions, sizes, at))

    found = []
    for low, high in _sign_changes(places, margins(places)):
        for _ in range(4):
            finer = np.linspace(low, high, 13)
            low, high = next(_sign_changes(finer, margins(finer)), (low, high))
        found.append((low + high) / 2)
    inside = [position for position in found if first <= position <= last]
    return inside or sorted(found, key=lambda position: abs(position - (first + last) / 2))[:1]


def margins_at(bound: Bound, model: Model, sizes: np.ndarray) -> np.ndarray:
    """The bound's margin at each of an array of Sizes, which run along its last axis."""
    rows = sizes.reshape(-1, len(Sizes._fields)).tolist()
    return np.reshape([bound.margin(model, Sizes(*row)) for row in rows], sizes.shape[:-1])


def _sign_changes(places: np.ndarray, margins: np.ndarray) -> Iterator[tuple[float, float]]:
    for i in range(len(places) - 1):
        if not isnan(margins[i]) and not isnan(margins[i + 1]) and (margins[i] > 0) != (margins[i + 1] > 0):
            yield places[i], places[i + 1]
