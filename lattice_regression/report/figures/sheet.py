"""A figure of panels, with one legend that stands below them and so never covers data."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import ceil
from textwrap import fill
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lattice_regression.report.dataset import Point, grouped
from lattice_regression.report.figures.style import COLUMN_WIDTH, INK, PAGE_WIDTH, look_of
from lattice_regression.report.labels import assignment, shared_setting

_LINE_STYLES = ("-", "--", ":", "-.")
_TROUBLES: dict[str, tuple[str, dict[str, Any]]] = {
    "cut_short": ("some timed out", {"marker": "x", "color": INK, "markersize": 5}),
    "crashed": ("some crashed", {"marker": "+", "color": "#cc0000", "markersize": 7.5}),
}


class Panel(NamedTuple):
    title: str
    points: Sequence[Any]


class Series(NamedTuple):
    label: str
    points: Sequence[Any]
    style: dict[str, Any]


def panels_of(points: Sequence[Point], facets: Sequence[str]) -> list[Panel]:
    """A panel for each combination of the facets. A solver that lacks an option is in the panels of all its values."""
    choices = [[text for (text,) in grouped(points, [key], by_label=True) if text] for key in facets]
    combinations: dict[tuple[str, ...], list[Point]] = {}
    for texts, group in grouped(points, facets, by_label=True).items():
        spread = [
            [text] if text else [""] if "solver" in facets else every
            for text, every in zip(texts, choices, strict=True)
        ]
        for combination in product(*spread):
            combinations.setdefault(combination, []).extend(group)

    def order(texts: tuple[str, ...]) -> list[int]:
        return [every.index(text) if text else -1 for text, every in zip(texts, choices, strict=True)]

    def title(texts: tuple[str, ...]) -> str:
        return ", ".join(assignment(key, text) for key, text in zip(facets, texts, strict=True) if text)

    return [Panel(title(texts), combinations[texts]) for texts in sorted(combinations, key=order)]


def series_of(points: Sequence[Point], keys: Sequence[str]) -> Iterator[Series]:
    """The first key is the solver, which sets the colour. Its options set the dashes."""
    variants = [texts for texts in grouped(points, keys[1:]) if any(texts)]
    groups = grouped(points, keys)
    for rank, (texts, group) in enumerate(groups.items()):
        look = look_of(group[0].solver)
        variant = variants.index(texts[1:]) if texts[1:] in variants else 0
        style = {"color": look.colour, "marker": look.marker, "linestyle": _LINE_STYLES[variant % len(_LINE_STYLES)]}
        size = 3 + 1.8 * (1 - (rank + 1) / len(groups))  # Where lines coincide, the ones beneath still show.
        label = ", ".join(assignment(key, text) for key, text in zip(keys, texts, strict=True) if text)
        yield Series(label, group, style | {"markersize": size, "markerfacecolor": "white" if variant else look.colour})


class Sheet:
    def __init__(self, panels: Sequence[Panel], *, panel_height: float = 2.3, wide: bool = False) -> None:
        self.columns = 2 if len(panels) == 4 else min(len(panels), 3)
        rows = ceil(len(panels) / self.columns)
        self.width = COLUMN_WIDTH if len(panels) == 1 and not wide else PAGE_WIDTH
        self.height = rows * panel_height * (0.85 if rows > 1 else 1) + 0.35
        self.figure = Figure(figsize=(self.width, self.height), layout="constrained")
        self.axes = [self.figure.add_subplot(rows, self.columns, i + 1) for i in range(len(panels))]
        self._panels = panels
        self._out_of_view: dict[str, None] = {}
        self._series: dict[str, Artist] = {}
        self._legend: dict[str, Artist] = {}
        for ax, panel in zip(self.axes, panels, strict=True):
            if len(panels) > 1 or panel.title:
                ax.set_title(fill(panel.title, int(15 * self.width / self.columns)))

    def __iter__(self) -> Iterator[tuple[Axes, Panel]]:
        return zip(self.axes, self._panels, strict=True)

    def explain(self, label: str, handle: Artist | None = None, **style: Any) -> None:
        """Add an entry to the legend, unless it has one with this label."""
        self._legend.setdefault(label, handle or Line2D([], [], **style))

    def name_series(self, series: Series, remark: str = "") -> None:
        """Solvers lead the legend."""
        self._series.setdefault(series.label + remark, Line2D([], [], **series.style))

    def note_out_of_view(self, label: str) -> None:
        """Say above the panels that a bound applies but lies beyond their axes."""
        self._out_of_view[label] = None

    def mark_troubles(self, ax: Axes, point: Point, x: float, y: float) -> None:
        """Timeouts and crashes must not pass for a phase transition."""
        for column, (label, style) in _TROUBLES.items():
            if point.line[column]:
                ax.plot(x, y, linestyle="", zorder=6, clip_on=False, **style)
                self.explain(label, linestyle="", **style)

    def finish(self, x_title: str, y_title: str, omit: Sequence[str] = ()) -> Figure:
        """Title the outer axes, state the setting but for the keys to omit, and add the legend."""
        for i, ax in enumerate(self.axes):
            ax.set_xlabel(x_title if i + self.columns >= len(self.axes) else "")
            ax.set_ylabel(y_title if i % self.columns == 0 else "")
        setting = shared_setting([point for panel in self._panels for point in panel.points], omit)
        setting = fill(setting.replace(" ", "\xa0").replace(",\xa0", ", "), int(17.5 * self.width))
        if hidden := [label for label in self._out_of_view if label not in self._legend]:
            setting += "\n" + fill(f"out of view: {', '.join(hidden)}", int(17.5 * self.width))
        self.figure.suptitle(setting, fontsize=7, color="#555555")
        self.figure.set_figheight(self.height + 0.12 * setting.count("\n") + 0.15 * self._add_legend())
        return self.figure

    def _add_legend(self) -> int:
        """Returns its number of lines."""
        entries = self._series | self._legend
        if not entries:
            return 0
        labels = [fill(label, int(15.5 * self.width)) for label in entries]
        for columns in range(min(len(labels), 6), 0, -1):
            rows = ceil(len(labels) / columns)
            widths = [max(map(len, labels[start : start + rows])) for start in range(0, len(labels), rows)]
            if sum(0.053 * width + 0.4 for width in widths) <= self.width + 0.05 and len(widths) == columns:
                break
        self.figure.legend(entries.values(), labels, loc="outside lower center", ncols=columns)
        return rows + sum(label.count("\n") for label in labels)
