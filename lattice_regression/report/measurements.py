"""A run's rates and thresholds with all their keys, in a form that outlives its store."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lattice_regression.errors import InputError
from lattice_regression.report.dataset import Point, Run, Section, Threshold, read_run
from lattice_regression.store.database import has_store
from lattice_regression.store.study import Part

FILE_NAME = "measurements.json"
_COUNTS = ("recovered", "trials", "cut_short", "crashed")
_THRESHOLD = ("axis", "scale", "level", "crossing", "threshold", "threshold_low", "threshold_high")

Measurement = Mapping[str, Any]
"""`keys`, the `axes` among them, and either the counts of a cell or a threshold with its interval."""


def has_measurements(folder: Path) -> bool:
    return has_store(folder) or (folder / FILE_NAME).is_file()


def read_measurements(folder: Path) -> list[Measurement]:
    """From a store, or else from an exported folder."""
    try:
        parts = _parts(read_run(folder)) if has_store(folder) else json.loads((folder / FILE_NAME).read_bytes())
        return [
            {**mark, "keys": part["shared"] | mark["keys"], "axes": part["axes"]}
            for part in parts
            for mark in part["marks"]
        ]
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError):
        raise InputError(f"cannot read {folder / FILE_NAME}; write it again with latreg report --export") from None


def write_measurements(run: Run, folder: Path) -> Path:
    text = json.dumps(_parts(run), ensure_ascii=False).replace('{"keys"', '\n{"keys"')
    (folder / FILE_NAME).write_text(text + "\n", encoding="utf-8")
    return folder / FILE_NAME


def _parts(run: Run) -> list[dict[str, Any]]:
    return [_part(section) for section in run.sections]


def _part(section: Section) -> dict[str, Any]:
    """The keys that all marks share are written once."""
    marks = [_threshold(t, section.part) for t in section.thresholds if t.is_found]
    if not section.part.search:
        marks = [_cell(point) for point in section.points if point.trials]
    first = marks[0]["keys"] if marks else {}
    shared = {key: text for key, text in first.items() if all(mark["keys"].get(key) == text for mark in marks)}
    for mark in marks:
        mark["keys"] = {key: text for key, text in mark["keys"].items() if key not in shared}
    return {"axes": list(section.part.axes), "shared": shared, "marks": marks}


def _cell(point: Point) -> dict[str, Any]:
    return {"keys": dict(point.values), **{name: int(point.line[name]) for name in _COUNTS}}


def _threshold(threshold: Threshold, part: Part) -> dict[str, Any]:
    """A key that moves with the search is known by its expression."""
    written = {key: str(part.config[key]) for key in threshold.moving if key in part.derived and key in part.config}
    keys = {key: text for key, text in {**threshold.values, **written}.items() if key != threshold.line["axis"]}
    troubles = {name: int(threshold.line[name]) for name in ("cut_short", "crashed")}
    return {"keys": keys, **{name: threshold.line[name] for name in _THRESHOLD}, **troubles}
