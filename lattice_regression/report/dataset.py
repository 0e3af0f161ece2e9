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

    def label(self, key: str) -> str | None:
        """An axis's value as it was written: "p/4" holds one line of cells together, whatever it comes to in each."""
        return self.cell.point.get(key, self.values.get(key))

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

    @cached_property
    def moving(self) -> set[str]:
        """The keys that change along its search."""
        return {key for key in self.cell.values if len(distinct(self.probes, key)) > 1}

    @cached_property
    def values(self) -> Mapping[str, str]:
        """An axis that moves with the search, as in `told.sigma=sigma,2*sigma`, has no value but its label."""
        return {
            key: self.cell.point.get(key, text) if key in self.moving else text
            for key, text in self.cell.values.items()
        }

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
    axes = list(part.axes)
    searches = grouped(points, axes, by_label=True)
    thresholds = []
    for line in results.thresholds(part).to_dict("records"):
        nearest = points[line["cell"]]
        thresholds.append(Threshold(nearest.cell, line, searches[tuple(map(nearest.label, axes))]))
    return Section(results, part, points, thresholds)


P = TypeVar("P", bound=Point)


def grouped(points: Iterable[P], keys: Sequence[str], by_label: bool = False) -> dict[tuple[str | None, ...], list[P]]:
    """By their values of the keys, in order of appearance. None stands for an option that a solver lacks."""
    groups: dict[tuple[str | None, ...], list[P]] = {}
    for point in points:
        groups.setdefault(tuple(map(point.label if by_label else point.values.get, keys)), []).append(point)
    return groups


def distinct(points: Iterable[Point], key: str) -> list[str]:
    return list(dict.fromkeys(point.values[key] for point in points if key in point.values))
