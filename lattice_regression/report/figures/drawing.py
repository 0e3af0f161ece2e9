"""Chooses the kind of each figure, and writes it as PNG and PDF."""

import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from matplotlib.figure import Figure

from lattice_regression.report.dataset import Section
from lattice_regression.report.figures.curves import draw_curves
from lattice_regression.report.figures.images import draw_images
from lattice_regression.report.figures.maps import draw_map
from lattice_regression.report.figures.sheet import panels_of
from lattice_regression.report.figures.style import RC
from lattice_regression.report.figures.thresholds import draw_thresholds
from lattice_regression.report.plot import Plot, plots_of

_PANELS_A_PAGE, _MOST_PAGES = 12, 4


class Drawn(NamedTuple):
    png: Path
    width: float
    """In inches."""
    note: str


def draw_section(section: Section, stem: Path, overrides: Mapping[str, Any]) -> list[Drawn]:
    """The first figure is `stem`; others add their metric, and further pages their number."""
    drawn = []
    with matplotlib.rc_context(RC), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # A user's name may be in any script.
        for rank, plot in enumerate(plots_of(section, overrides) if section.marks else ()):
            for page, (figure, note) in enumerate(figures_of(section, plot)):
                name = stem.name + (f"-{plot.metric}" if rank else "") + (f"-{page + 1}" if page else "")
                png = stem.with_name(f"{name}.png")
                figure.get_layout_engine().execute(figure)  # type: ignore[union-attr]
                figure.set_layout_engine(None)  # Or each file would be laid out again.
                figure.savefig(png)
                figure.savefig(stem.with_name(f"{name}.pdf"), metadata={"CreationDate": None})
                drawn.append(Drawn(png, figure.get_figwidth(), note))
    return drawn


def figures_of(section: Section, plot: Plot) -> Iterator[tuple[Figure, str]]:
    """Each page, with a note if panels are left out after it."""
    if plot.metric == "images":
        yield draw_images(section), ""
        return
    draw = draw_thresholds if section.part.search else draw_map if plot.y or plot.metric == "winner" else draw_curves
    panels = panels_of(section.marks, plot.facets)
    shown = min(len(panels), _PANELS_A_PAGE * _MOST_PAGES)
    for start in range(0, shown, _PANELS_A_PAGE):
        is_cut = start + _PANELS_A_PAGE >= shown < len(panels)
        note = (
            f"Only the first {shown} of {len(panels)} panels are drawn; summary.csv has every cell." if is_cut else ""
        )
        yield draw(section, plot, panels[start : start + _PANELS_A_PAGE]), note
