"""Recovered digit images, below their originals."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from lattice_regression.exact.numbers import parse_rational
from lattice_regression.report.dataset import Point, Section
from lattice_regression.report.figures.sheet import Panel, Sheet
from lattice_regression.report.figures.style import INK, look_of
from lattice_regression.report.labels import assignment

_SIDE, _PITCH, _WHITE, _BLACK = 8, 9.5, 0, 16
_MOST_IMAGES, _MOST_LINES = 8, 12


def draw_images(section: Section) -> Figure:
    """The first trials of each cell, whatever became of them. Of many cells, an even selection."""
    rows = section.results.rows(section.part).sort_values("trial").groupby("cell").head(_MOST_IMAGES)
    points = [point for point in section.points if point.trials]
    keys = ["solver", *(key for key in section.part.axes if key != "solver")]
    lines: list[tuple[str, Point | None, list[str | None], list[bool]]] = []
    originals: list[str | None] = []
    for point in _selection(points, keys[1:]):
        trials = rows[rows["cell"] == point.line["cell"]]
        betas, candidates = ([_text(text) for text in trials[column]] for column in ("beta", "candidate"))
        if any(beta and originals[i : i + 1] != [beta] for i, beta in enumerate(betas)):
            originals = betas
            lines.append(("original", None, betas, [False] * len(betas)))
        label = ", ".join(assignment(key, point.values[key]) for key in keys if key in point.values)
        lines.append((label, point, candidates, list(trials["outcome"] == "recovered")))
    sheet = Sheet([Panel("", section.points)], panel_height=0.31 * max(len(lines), 2))
    (ax,) = sheet.axes
    for j, (_, owner, images, exact) in enumerate(lines):
        for i, (image, is_exact) in enumerate(zip(images, exact, strict=True)):
            _draw_image(ax, i * _PITCH, j * _PITCH, image, look_of(owner.solver).colour if owner and is_exact else None)
    count = max((len(line[2]) for line in lines), default=1)
    ax.set(xlim=(-1, count * _PITCH), ylim=(max(len(lines), 1) * _PITCH, -1), xticks=[], aspect="equal", frame_on=False)
    ax.set_yticks([j * _PITCH + _SIDE / 2 for j in range(len(lines))], [line[0].replace(" (", "\n(") for line in lines])
    ax.tick_params(length=0)
    sheet.explain("framed: every pixel is exact", Patch(facecolor="none", edgecolor=INK, linewidth=1.2))
    return sheet.finish("", "")


def _selection(points: Sequence[Point], axes: Sequence[str]) -> list[Point]:
    places = list(dict.fromkeys(tuple(point.values.get(key) for key in axes) for point in points))
    room = max(1, _MOST_LINES * len(places) // max(len(points), 1))
    kept = [places[i] for i in np.unique(np.linspace(0, len(places) - 1, min(room, len(places))).round().astype(int))]
    return [point for place in kept for point in points if tuple(point.values.get(key) for key in axes) == place]


def _text(value: object) -> str | None:
    return value if isinstance(value, str) else None


def _draw_image(ax: Axes, x: float, y: float, entries: str | None, frame: str | None) -> None:
    if entries is None:
        ax.text(x + _SIDE / 2, y + _SIDE / 2, "none", ha="center", va="center", fontsize=5.5, color="#666666")
    else:
        levels = [float(parse_rational(entry)) for entry in entries.split(",")]
        extent = (x, x + _SIDE, y + _SIDE, y)
        pixels = np.reshape(levels, (_SIDE, _SIDE))
        ax.imshow(pixels, cmap="gray_r", vmin=_WHITE, vmax=_BLACK, extent=extent, interpolation="none")
    ax.add_patch(
        Rectangle((x, y), _SIDE, _SIDE, fill=False, edgecolor=frame or "#cccccc", linewidth=1.2 if frame else 0.4)
    )
