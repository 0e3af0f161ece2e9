"""A metric along one axis: a line for each solver, with its 95% band, and the bounds as vertical lines."""

from collections.abc import Sequence
from math import inf, log2, nan

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lattice_regression.report.bounds import bound_named
from lattice_regression.report.dataset import Point, Section, distinct
from lattice_regression.report.exponents import SIZE_KEYS, fit_power_law
from lattice_regression.report.figures.crossings import applicable, bound_style, crossings
from lattice_regression.report.figures.metrics import METRICS, Reading
from lattice_regression.report.figures.scale import Scale, ticks_between
from lattice_regression.report.figures.sheet import Panel, Series, Sheet, series_of
from lattice_regression.report.figures.style import FAINT, INK, Style
from lattice_regression.report.labels import number_label
from lattice_regression.report.plot import Plot
from lattice_regression.theory.classical import box_lp_probability

_REACH = 0.3
"""An axis grows by up to this share of its length to show a bound that was not asked for."""


def draw_curves(section: Section, plot: Plot, panels: Sequence[Panel]) -> Figure:
    metric = METRICS[plot.metric]
    sheet = Sheet(panels)
    is_scaling = plot.metric == "seconds" and plot.x in SIZE_KEYS
    for ax, panel in sheet:
        scale = Scale.of(plot.x, distinct(panel.points, plot.x) or distinct(section.points, plot.x), is_scaling)
        lines = list(series_of(panel.points, plot.series))
        for rank, series in enumerate(lines):
            readings = [metric.read(p, section.part.stops_early) if p.trials else Reading(nan) for p in series.points]
            shift = 0 if scale.along or plot.x == "solver" else 0.5 * ((rank + 0.5) / len(lines) - 0.5)
            _draw_series(sheet, ax, scale, series, readings, shift)
            _mark_not_applicable(sheet, ax, scale, series, rank)
            exponent = _draw_power_law(ax, scale, series) if is_scaling and scale.kind == "log" else ""
            where = f" at {panel.title}" if exponent and len(panels) > 1 else ""
            sheet.name_series(series, exponent + where)
        if plot.metric == "rate":
            _draw_box_lp_formula(sheet, ax, scale, panel.points)
    for ax, panel in sheet:
        scale = Scale.of(plot.x, distinct(panel.points, plot.x) or distinct(section.points, plot.x), is_scaling)
        _draw_bounds(sheet, ax, scale, panel, () if is_scaling and plot.bounds is None else plot.bounds)
    _label_metric(sheet.axes, metric.is_rate)
    return sheet.finish(scale.title, metric.title, omit=plot.facets)


def _draw_series(
    sheet: Sheet, ax: Axes, scale: Scale, series: Series, readings: Sequence[Reading], shift: float
) -> None:
    colour = series.style["color"]
    joined = []
    for point, reading in zip(series.points, readings, strict=True):
        text = point.values.get(scale.key)
        if text is None:  # The solver lacks this option, so one cell holds along the whole axis.
            ax.axhline(reading.value, color=colour, linestyle=series.style["linestyle"])
            ax.axhspan(reading.low, reading.high, color=colour, alpha=0.13, linewidth=0)
        elif text in scale.along and len(scale.along) > 1:
            joined.append((scale.along[text], *reading))
        else:
            x = scale.positions[text] + shift
            ax.plot([x, x], [reading.low, reading.high], color=colour, linewidth=1, alpha=0.6)
            ax.plot(x, reading.value, **series.style)
        if point.trials:
            x = max(scale.positions.values()) if text is None else scale.positions[text] + shift
            sheet.mark_troubles(ax, point, x, reading.value)
    if joined:
        xs, values, low, high = np.transpose(sorted(joined))
        ax.fill_between(xs, low, high, color=colour, alpha=0.13, linewidth=0)
        ax.plot(xs, values, zorder=3, **series.style)


def _mark_not_applicable(sheet: Sheet, ax: Axes, scale: Scale, series: Series, rank: int) -> None:
    places = [scale.positions.get(p.values.get(scale.key, "")) for p in series.points if p.cell.objection]
    if len(places) == len(series.points) and scale.along:
        places = [None]
    for place in places:
        x = float(np.mean(list(scale.positions.values()))) if place is None else place
        style = {"color": series.style["color"], "fontsize": 6.5, "ha": "center"}
        ax.text(x, 0.45 + 0.07 * (rank % 7), "n/a", transform=ax.get_xaxis_transform(), **style)


def _draw_power_law(ax: Axes, scale: Scale, series: Series) -> str:
    """Returns the words for the legend."""
    law = fit_power_law(series.points, scale.key)
    if law is None:
        return ""
    sizes = (law.first, law.last)
    style = {"color": series.style["color"], "linewidth": 3.5, "alpha": 0.2}
    ax.plot([log2(size) for size in sizes], [log2(law.seconds(size)) for size in sizes], **style)
    return f": exponent {law.exponent:.1f} ± {law.radius:.1f}".replace("-", "−")


def _draw_box_lp_formula(sheet: Sheet, ax: Axes, scale: Scale, points: Sequence[Point]) -> None:
    covered = [p for p in points if bound_named("box_lp").covers(p.model) and p.values.get(scale.key) in scale.along]
    chances = [(scale.along[p.values[scale.key]], box_lp_probability(int(p.sizes.n), int(p.sizes.p))) for p in covered]
    if len(chances) > 1:
        style: Style = {"color": INK, "linewidth": 0.8, "linestyle": "--"}
        ax.plot(*np.transpose(sorted(chances)), zorder=4, **style)
        sheet.explain("binomial formula", **style)


def _draw_bounds(sheet: Sheet, ax: Axes, scale: Scale, panel: Panel, names: Sequence[str] | None) -> None:
    """Also sets the axis, which stretches to take in the bounds that are near or were asked for."""
    first, last = min(scale.positions.values()), max(scale.positions.values())
    low, high, reach = first, last, _REACH * (last - first)
    least = 0 if scale.kind == "log" or (scale.kind == "linear" and first >= 0) else -inf
    for bound, points in applicable(panel.points, names):
        cells = {scale.shown(scale.along[t]): p for p in points if (t := p.values.get(scale.key, "")) in scale.along}
        values = [value for value in crossings(bound, cells) if value > least]
        if not values and bound.solver and cells and all(bound.margin(p.model, p.sizes) < 0 for p in points):
            sheet.note_out_of_view(bound.label)
        for value in values:
            x = scale.place(value)
            is_among_names = bool(scale.apart) and x < min(scale.along.values())
            if not is_among_names and (names is not None or first - reach <= x <= last + reach):
                ax.axvline(x, zorder=2, **bound_style(bound))
                sheet.explain(bound.label, **bound_style(bound))
                low, high = min(low, x), max(high, x)
            else:
                where = f" at {scale.symbol} = {number_label(value, 3)}" if len(sheet.axes) == 1 else ""
                sheet.note_out_of_view(bound.label + where)
    margin = 0.04 * (high - low) if scale.along and high > low else 0.5
    ax.set_xlim(low - margin, high + margin)
    scale.label(ax.xaxis, low - margin, high + margin)
    if scale.apart and scale.along:
        ax.axvline((max(scale.apart.values()) + min(scale.along.values())) / 2, color=FAINT, linewidth=0.4)


def _label_metric(axes: Sequence[Axes], is_rate: bool) -> None:
    low, high = min(ax.get_ylim()[0] for ax in axes), max(ax.get_ylim()[1] for ax in axes)
    ticks = {share: f"{share:g}" for share in (0, 0.25, 0.5, 0.75, 1)} if is_rate else ticks_between("log", low, high)
    for ax in axes:
        ax.set_yticks(list(ticks), list(ticks.values()))
        ax.set_ylim((-0.04, 1.04) if is_rate else (low, high))
        ax.grid(axis="y")
