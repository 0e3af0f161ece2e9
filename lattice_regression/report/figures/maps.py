"""A metric over two axes, or the solvers that win there, with the bounds as contours."""

from collections.abc import Iterator, Sequence
from math import ceil, nan

import numpy as np
from matplotlib import colormaps, patheffects
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PatchCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from lattice_regression.report.bounds import Bound
from lattice_regression.report.dataset import Point, Section, distinct
from lattice_regression.report.figures.crossings import applicable, bound_style, margins_at
from lattice_regression.report.figures.metrics import METRICS
from lattice_regression.report.figures.scale import Scale, ticks_between
from lattice_regression.report.figures.sheet import Panel, Sheet
from lattice_regression.report.figures.style import SLANTED, look_of
from lattice_regression.report.labels import solver_label
from lattice_regression.report.plot import Plot
from lattice_regression.report.setting import interpolate

# Light throughout, so that lines and marks show on every cell.
_COLOURS = ListedColormap(colormaps["GnBu"](np.linspace(0.02, 0.8, 128)))
_HALO: list[patheffects.AbstractPathEffect] = [patheffects.withStroke(linewidth=2.2, foreground="white")]
_GREY = "#dddddd"


class _Grid:
    """Cells are equally large, whatever the steps between their values. Cell (i, j) is centred on that point."""

    def __init__(self, section: Section, plot: Plot, panel: Panel) -> None:
        self.x, self.y = (
            Scale.of(key, distinct(panel.points, key) or distinct(section.points, key))
            for key in (plot.x, plot.y or "solver")
        )
        self.shape = len(self.x.positions), len(self.y.positions)
        self._indices = [{text: i for i, text in enumerate(scale.positions)} for scale in (self.x, self.y)]

    def cells(self, points: Sequence[Point]) -> Iterator[tuple[int, int, Point]]:
        """A solver that lacks the option on an axis fills that whole line."""
        for point in points:
            columns, rows = (
                [indices[point.values[scale.key]]] if scale.key in point.values else indices.values()
                for scale, indices in zip((self.x, self.y), self._indices, strict=True)
            )
            yield from ((i, j, point) for i in columns for j in rows)


def draw_map(section: Section, plot: Plot, panels: Sequence[Panel]) -> Figure:
    sheet = Sheet(panels, panel_height=2.5)
    norm = None if plot.metric == "winner" else _colour_bar(sheet, section, plot)
    for ax, panel in sheet:
        grid = _Grid(section, plot, panel)
        if norm is None:
            _paint_winners(sheet, ax, grid, panel)
        else:
            values = np.full(grid.shape, nan)
            for i, j, point in grid.cells([point for point in panel.points if point.trials]):
                values[i, j] = METRICS[plot.metric].read(point, False).value
            edges = (np.arange(size + 1) - 0.5 for size in grid.shape)
            ax.pcolormesh(*edges, values.T, cmap=_COLOURS, norm=norm, shading="flat")
        _annotate(sheet, ax, grid, panel)
        for bound, points in applicable(panel.points, plot.bounds):
            _draw_contour(sheet, ax, grid, bound, points)
        ax.set(xlim=(-0.5, grid.shape[0] - 0.5), ylim=(-0.5, grid.shape[1] - 0.5), facecolor=_GREY)
        _label(ax.xaxis, grid.x, room=int(11 * sheet.width / sheet.columns))
        _label(ax.yaxis, grid.y)
    return sheet.finish(grid.x.title, grid.y.title, omit=plot.facets)


def _colour_bar(sheet: Sheet, section: Section, plot: Plot) -> Normalize:
    metric = METRICS[plot.metric]
    values = [metric.read(point, False).value for point in section.points if point.trials] or [0]
    low, high = (0, 1) if metric.is_rate else (min(values) - 0.1, max(values) + 0.1)
    norm = Normalize(low, high)
    bar = sheet.figure.colorbar(ScalarMappable(norm, _COLOURS), ax=sheet.axes, label=metric.title, aspect=30, pad=0.02)
    ticks = ticks_between("linear" if metric.is_rate else "log", low, high)
    bar.set_ticks(list(ticks), labels=list(ticks.values()))
    return norm


def winners(points: Sequence[Point]) -> list[Point]:
    """The solvers that recover at least half the instances, and whose interval is wholly below no other's."""
    able = [point for point in points if point.trials and point.line["rate"] >= 0.5]
    return [point for point in able if point.line["rate_high"] >= max(other.line["rate_low"] for other in able)]


def _paint_winners(sheet: Sheet, ax: Axes, grid: _Grid, panel: Panel) -> None:
    for solver in distinct(panel.points, "solver"):
        sheet.explain(solver_label(solver), Patch(color=look_of(solver).colour))
    sheet.explain("none recovers half", Patch(facecolor="white", edgecolor=_GREY))
    patches = []
    for (i, j), points in _by_cell(grid, panel).items():
        if not any(point.trials for point in points):
            continue
        colours = [look_of(point.solver).colour for point in winners(points)] or ["white"]
        width = 0.94 / len(colours)
        for rank, colour in enumerate(colours):
            patches.append(Rectangle((i - 0.47 + rank * width, j - 0.47), width, 0.94, facecolor=colour, linewidth=0))
    ax.add_collection(PatchCollection(patches, match_original=True))


def _by_cell(grid: _Grid, panel: Panel) -> dict[tuple[int, int], list[Point]]:
    cells: dict[tuple[int, int], list[Point]] = {}
    for i, j, point in grid.cells(panel.points):
        cells.setdefault((i, j), []).append(point)
    return cells


def _annotate(sheet: Sheet, ax: Axes, grid: _Grid, panel: Panel) -> None:
    cells = _by_cell(grid, panel)
    skipped: list[tuple[float, float]] = [
        place for place, points in cells.items() if all(point.cell.objection for point in points)
    ]
    if len(skipped) == len(cells):
        skipped = [((grid.shape[0] - 1) / 2, (grid.shape[1] - 1) / 2)]
    for place in skipped[:400]:
        ax.text(*place, "n/a", ha="center", va="center", fontsize=6)
    for place, points in cells.items():
        for point in points:
            sheet.mark_troubles(ax, point, *place)
        if not any(point.trials for point in points):
            is_skipped = all(point.cell.objection for point in points)
            sheet.explain("n/a: the solver does not apply" if is_skipped else "not run", Patch(color=_GREY))


def _draw_contour(sheet: Sheet, ax: Axes, grid: _Grid, bound: Bound, points: Sequence[Point]) -> None:
    first = len(grid.x.apart), len(grid.y.apart)
    cells = {(i, j): point for i, j, point in grid.cells(points) if i >= first[0] and j >= first[1]}
    columns, rows = (sorted({place[side] for place in cells}) for side in (0, 1))
    if not cells or len(cells) < len(columns) * len(rows):
        return
    sizes = np.array([[cells[i, j].sizes for j in rows] for i in columns])
    xs, ys = (np.linspace(indices[0] - 0.5, indices[-1] + 0.5, 41) for indices in (columns, rows))
    fine = interpolate(rows, interpolate(columns, sizes, xs).swapaxes(0, 1), ys)
    margins = np.clip(margins_at(bound, cells[columns[-1], rows[-1]].model, fine), -1e9, 1e9)
    style = bound_style(bound)
    if (margins > 0).any() and (margins <= 0).any():
        lines = ax.contour(xs, ys, margins, [0], colors=style["color"], linewidths=1.1, linestyles=[style["linestyle"]])
        lines.set_path_effects(_HALO)
        sheet.explain(bound.label, **style)
    elif bound.solver and (margins <= 0).any():
        sheet.note_out_of_view(bound.label)


def _label(axis: Axis, scale: Scale, room: int | None = None) -> None:
    """Label as many cells as fit into `room` characters, or into twelve lines."""
    labels = [scale.tick_label(text) for text in scale.positions]
    needed = sum(len(label) + 1 for label in labels) / room if room else len(labels) / 12
    step = ceil(needed) if scale.along else 1
    axis.set_ticks(range(0, len(labels), step), labels[::step], **(SLANTED if needed > step else {}))
