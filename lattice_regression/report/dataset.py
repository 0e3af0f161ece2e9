"""A results folder, read once into the shape that figures, tables and claims use."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import nan
from pathlib import Path
from typing import Any, TypeVar

from lattice_regression.errors import InputError
from lattice_regression.report.setting import Model, Sizes, model_of, sizes_of
from lattice_regression.store.database import has_store
from lattice_regression.store.results import Results
from lattice_regression.store.study import Cell, Part, Study
from lattice_regression.theory.theorems import sharp_log2_sigma


@dataclass(frozen=True, eq=False)
class Point:
    """A cell with its line of the summary."""

    cell: Cell
    line: Mapping[str, Any]

    @property
    def values(self) -> Mapping[str, str]:
        return self.cell.values

    @property
    def solver(self) -> str:
        return self.cell.values["solver"]

    @property
    def trials(self) -> int:
        return int(self.line["trials"])

    @cached_property
    def sizes(self) -> Sizes:
        return sizes_of(self.cell)

    @cached_property
    def model(self) -> Model:
        return model_of(self.cell)

    def sharpness(self, log2_sigma: float) -> float:
        """log σ / log σ₀, which Proposition 2.7 sends to 1 at the threshold."""
        s = self.sizes
        return log2_sigma / (sharp_log2_sigma(s.n, s.p, log2_R=s.log2_R, log2_Q=s.log2_Q) or nan)


@dataclass(frozen=True, eq=False)
class Threshold(Point):
    """A line of the thresholds table, at the cell nearest to it."""

    probes: Sequence[Point] = ()
    """Every cell of its search."""

    @property
    def is_found(self) -> bool:
        return self.line["crossing"] in ("rising", "falling")


@dataclass(frozen=True, eq=False)
class Section:
    """A part of a study, with its results."""

    results: Results
    part: Part
    points: Sequence[Point]
    thresholds: Sequence[Threshold]

    @property
    def marks(self) -> Sequence[Point]:
        """What a figure or a table has an entry for."""
        return self.thresholds if self.part.search else self.points


@dataclass(frozen=True, eq=False)
class Run:
    out: Path
    study: Study
    sections: Sequence[Section]


def read_run(out: Path) -> Run:
    results = Results(out)
    return Run(out, results.study, [_section(results, part) for part in results.study.parts])


def read_runs(out: Path, only: Collection[str] = ()) -> list[Run]:
    """The run in a folder, or else those in its subfolders."""
    if not out.is_dir():
        raise InputError(f"{out} is not a folder")
    folders = [] if has_store(out) else sorted(filter(has_store, out.iterdir()))
    return [read_run(folder) for folder in [f for f in folders if f.name in only or not only] or [out]]


def _section(results: Results, part: Part) -> Section:
    points = [Point(part.cells[line["cell"]], line) for line in results.summary(part).to_dict("records")]
    if part.search is None:
        return Section(results, part, points, ())
    searches = grouped(points, list(part.axes))
    thresholds = []
    for line in results.thresholds(part).to_dict("records"):
        cell = part.cells[line["cell"]]
        thresholds.append(Threshold(cell, line, searches[tuple(cell.values.get(key) for key in part.axes)]))
    return Section(results, part, points, thresholds)


P = TypeVar("P", bound=Point)


def grouped(points: Iterable[P], keys: Sequence[str]) -> dict[tuple[str | None, ...], list[P]]:
    """By their values of the keys, in order of appearance. None stands for an option that a solver lacks."""
    groups: dict[tuple[str | None, ...], list[P]] = {}
    for point in points:
        groups.setdefault(tuple(point.values.get(key) for key in keys), []).append(point)
    return groups


def distinct(points: Iterable[Point], key: str) -> list[str]:
    return list(dict.fromkeys(point.values[key] for point in points if key in point.values))
