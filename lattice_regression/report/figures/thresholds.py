"""Thresholds from a search, with their 95% intervals, against the bounds."""

from collections.abc import Callable, Iterator, Sequence
from math import isfinite, log2, nan

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lattice_regression.report.bounds import Bound
from lattice_regression.report.dataset import Point, Section, Threshold, distinct, grouped
from lattice_regression.report.figures.crossings import applicable, bound_style, crossings
from lattice_regression.report.figures.scale import Kind, Scale, ticks_between
from lattice_regression.report.figures.sheet import Panel, Series, Sheet, series_of
from lattice_regression.report.figures.style import FAINT, Style
from lattice_regression.report.labels import axis_title
from lattice_regression.report.plot import Plot
from lattice_regression.store.study import Search

_MORE_HELPS = {"n": True, "N": True, "y_bits": True, "sigma": False, "k": False, "p": False, "R": False}

Height = Callable[[Point, float], float]
"""Where a place on the searched axis is drawn, for one search."""
BoundLine = dict[str, tuple[float, Point]]
"""For each value on the horizontal axis, the bound's place on the searched axis, and a cell of that search."""


def draw_thresholds(section: Section, plot: Plot, panels: Sequence[Panel]) -> Figure:
    search = section.part.search
    assert search is not None
    sheet = Sheet(panels, panel_height=2.5)
    scale = Scale.of(plot.x, distinct(section.thresholds, plot.x))
    lines = [list(_bound_lines(panel, scale, plot.bounds)) for panel in panels]
    kind = _kind(search, plot, section.thresholds, [line for panel in lines for _, line in panel])

    def height(point: Point, place: float) -> float:
        if plot.metric == "sharpness":
            return point.sharpness(place)
        return place if kind != "log" else log2(place) if place > 0 else nan

    for ax, panel in sheet:
        every = list(series_of(panel.points, plot.series))
        for rank, series in enumerate(every):
            shift = 0 if scale.along or plot.x == "solver" else 0.3 * ((rank + 0.5) / len(every) - 0.5)
            sheet.name_series(series)
            _draw_series(sheet, ax, scale, series, height, shift)
    low, high = min(ax.get_ylim()[0] for ax in sheet.axes), max(ax.get_ylim()[1] for ax in sheet.axes)
    reach = max(high - low, 3)
    for ax, panel_lines in zip(sheet.axes, lines, strict=True):
        for bound, line in panel_lines:
            heights = {text: height(point, place) for text, (place, point) in line.items()}
            if plot.bounds is not None or any(low - reach <= y <= high + reach for y in heights.values()):
                _draw_bound(sheet, ax, scale, bound, heights)
            else:
                sheet.note_out_of_view(bound.label)
    _label_axes(sheet.axes, scale, kind)
    title = "log σ / log σ₀" if plot.metric == "sharpness" else axis_title(search.axis, search.scale == "log2")
    return sheet.finish(scale.title, f"{title} at {search.level:.0%} recovery", omit=(*plot.facets, search.axis))


def _kind(search: Search, plot: Plot, thresholds: Sequence[Threshold], lines: Sequence[BoundLine]) -> Kind:
    places = [threshold.line["threshold"] for threshold in thresholds if threshold.is_found]
    if search.scale == "log2" or not places or min(places) <= 0:
        return "linear"
    places += [place for line in lines for place, _ in line.values() if place > 0]
    return "log" if max(places) > 30 * min(places) else "linear"


def _bound_lines(panel: Panel, scale: Scale, names: Sequence[str] | None) -> Iterator[tuple[Bound, BoundLine]]:
    probes = [probe for threshold in panel.points for probe in threshold.probes]
    is_moving = any(scale.key in threshold.moving for threshold in panel.points)
    for bound, points in applicable(probes, names):
        line: BoundLine = {}
        for (text,), search in grouped(points, [scale.key], by_label=is_moving).items():
            places = crossings(bound, {p.cell.position: p for p in search if p.cell.position is not None})
            texts = scale.positions if text is None or scale.key == "solver" else [text]
            line |= {text: (places[0], search[0]) for text in texts if places}
        if line:
            yield bound, line


def _draw_series(sheet: Sheet, ax: Axes, scale: Scale, series: Series, height: Height, shift: float) -> None:
    colour = series.style["color"]
    joined: dict[str, dict[str, float]] = {}
    for threshold in series.points:
        text = threshold.values.get(scale.key)
        for place in scale.positions if text is None else [text]:
            x = scale.positions[place] + shift
            if not threshold.is_found:
                _draw_missing(sheet, ax, threshold, x, height, colour)
                continue
            y, low, high = (height(threshold, threshold.line[f"threshold{end}"]) for end in ("", "_low", "_high"))
            ax.plot([x, x], [low, high], color=colour, linewidth=0.9)
            ax.plot(x, y, zorder=4, **series.style)
            sheet.mark_troubles(ax, threshold, x, y)
            joined.setdefault(threshold.line["crossing"], {})[place] = y
    for heights in joined.values():  # The two sides of a window are two lines.
        ys = [heights.get(text, nan) for text in scale.along]
        ax.plot(list(scale.along.values()), ys, zorder=3, **{**series.style, "marker": ""})


def _draw_missing(sheet: Sheet, ax: Axes, threshold: Threshold, x: float, height: Height, colour: str) -> None:
    """Without a crossing, mark the end of the range beyond which it lies; or the range, if that end is not known."""
    low, high = (height(threshold, threshold.line[f"range_{end}"]) for end in ("low", "high"))
    if threshold.line["crossing"] == "n/a":
        ax.text(x, 0.5, "n/a", color=colour, fontsize=6.5, ha="center", transform=ax.get_xaxis_transform())
        return
    line = threshold.line
    if line["axis"] in _MORE_HELPS and line["trials"] >= 20:
        succeeds = sum(probe.line["recovered"] for probe in threshold.probes) >= line["level"] * line["trials"]
        y = low if _MORE_HELPS[line["axis"]] == succeeds else high
        is_top = y == max(low, high)
        limit: Style = {"marker": "^" if is_top else "v", "markerfacecolor": "white", "linestyle": ""}
        ax.plot(x, y, color=colour, **limit)
        sheet.explain(
            f"{'succeeds' if succeeds else 'fails'} {'up' if is_top else 'down'} to here", color=FAINT, **limit
        )
        sheet.mark_troubles(ax, threshold, x, y)
        return
    style: Style = {"linewidth": 2.5, "alpha": 0.2, "solid_capstyle": "butt"}
    ax.plot([x, x], [low, high], color=colour, **style)
    sheet.explain("searched, no crossing", color="black", **style)
    sheet.mark_troubles(ax, threshold, x, (low + high) / 2)


def _draw_bound(sheet: Sheet, ax: Axes, scale: Scale, bound: Bound, heights: dict[str, float]) -> None:
    style = bound_style(bound)
    if bound.name == "limit":  # Broad, since a good solver's line lies on top of it.
        style |= {"color": "#b8b8b8", "linewidth": 3.5, "solid_capstyle": "butt"}
        style |= {"linestyle": (0, (2, 0.5))} if style["linestyle"] != "-" else {}
    ys = [heights.get(text, nan) for text in scale.along]
    is_joined = np.isfinite(ys).sum() > 1
    if is_joined:
        ax.plot(list(scale.along.values()), ys, **style)
    half = 0.04 * np.ptp(list(scale.positions.values())) if len(scale.along) > 1 else 0.4
    for text, y in heights.items():
        if isfinite(y) and (text in scale.apart or not is_joined):
            ax.plot([scale.positions[text] - half, scale.positions[text] + half], [y, y], **style)
    sheet.explain(bound.label, **style)


def _label_axes(axes: Sequence[Axes], scale: Scale, kind: Kind) -> None:
    low, high = min(ax.get_ylim()[0] for ax in axes), max(ax.get_ylim()[1] for ax in axes)
    ticks = ticks_between(kind, low, high)
    first, last = min(scale.positions.values()), max(scale.positions.values())
    margin = 0.05 * (last - first) if len(scale.along) > 1 else 0.5
    for ax in axes:
        ax.set_yticks(list(ticks), list(ticks.values()))
        ax.set(xlim=(first - margin, last + margin), ylim=(low, high))
        scale.label(ax.xaxis, first - margin, last + margin)
        ax.grid(axis="y")
