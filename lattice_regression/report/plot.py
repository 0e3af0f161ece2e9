"""What a figure shows: the `plot` keys, checked, and completed from a part's axes."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.report.bounds import BOUND_NAMES
from lattice_regression.report.dataset import Section, distinct, grouped
from lattice_regression.report.labels import number_in

GRID_METRICS = ("rate", "solved", "support", "error", "seconds", "winner", "images")
SEARCH_METRICS = ("threshold", "sharpness")
_CHOICES = {"metric": (*GRID_METRICS, *SEARCH_METRICS), "bounds": BOUND_NAMES}
_KEYS = ("x", "y", "facet", *_CHOICES)


@dataclass(frozen=True)
class Plot:
    metric: str
    x: str
    y: str | None
    """The second axis of a map."""
    series: tuple[str, ...]
    """The keys that tell the lines of one panel apart."""
    facets: tuple[str, ...]
    """Every other axis: a figure never pools over one."""
    bounds: tuple[str, ...] | None
    """None for all that apply."""


def check_plot(plot: Mapping[str, Any], keys: Collection[str]) -> None:
    """Raise InputError unless `plot` can be drawn from cells with these keys."""
    if not isinstance(plot, Mapping):
        raise InputError(f"plot must be a mapping such as {{x: n}}, got {shown(plot)}")
    for name, value in plot.items():
        if name not in _KEYS:
            raise unknown_name("key", f"plot.{name}", [f"plot.{key}" for key in _KEYS])
        if name in ("x", "y") and len(_listed(value)) > 1:
            raise InputError(f"plot.{name} takes one key, got {shown(value)}")
        choices = _CHOICES.get(name, {*keys, "solver"})
        for item in _listed(value):
            if item not in choices:
                raise unknown_name(f"plot.{name}", item, choices)
    used = [key for name in ("x", "y", "facet") for key in _listed(plot.get(name))]
    if len(set(used)) < len(used):
        raise InputError("plot.x, plot.y and plot.facet must name different keys")


def plots_of(section: Section, overrides: Mapping[str, Any]) -> list[Plot]:
    """A figure for each metric. An override that names a key which this part lacks leaves it as it was."""
    keys = {key for point in section.points for key in point.values}
    wanted = dict(section.part.config.get("plot") or {})
    usable = {name: value for name, value in overrides.items() if name in _CHOICES or set(_listed(value)) <= keys}
    placed = {key for name in ("x", "y", "facet") for key in _listed(usable.get(name))}
    for name in ("x", "y", "facet"):
        wanted[name] = [key for key in _listed(wanted.get(name)) if key not in placed]
    wanted |= usable
    return [_plot(section, metric, wanted) for metric in _metrics(section, _listed(wanted.get("metric")))]


def _metrics(section: Section, wanted: Sequence[str]) -> list[str]:
    """Those that this part has data for, or else its usual ones."""
    search = section.part.search
    has_images = distinct(section.points, "signal") == ["digits"]
    if search:
        possible = SEARCH_METRICS if search.axis == "sigma" else ("threshold",)
        return [metric for metric in wanted if metric in possible] or ["threshold"]
    usual = ["rate", "images"] if has_images else ["rate"]
    return [metric for metric in wanted if metric in GRID_METRICS and (has_images or metric != "images")] or usual


def _plot(section: Section, metric: str, wanted: Mapping[str, Any]) -> Plot:
    search = section.part.search
    x, y, facets = (
        [key for key in _listed(wanted.get(name)) if not (search and key == search.axis)]
        for name in ("x", "y", "facet")
    )
    y = [] if search else y
    free = [key for key in section.part.axes if key != "solver" and key not in facets]
    for key in (*x, *y):
        source = _source(section, key, free)
        free = [axis for axis in free if axis != source]
    # The longest numeric axis comes first.
    free.sort(key=lambda key: (not _is_numeric(section, key), -len(section.part.axes[key])))
    is_chosen = bool(x)
    x = x or [free.pop(0) if free else "solver"]
    is_map = not is_chosen and free and _is_numeric(section, free[0]) and _fills_a_map(section, x[0], free[0])
    if not y and not search and free and (metric == "winner" or is_map):
        y = [free.pop(0)]
    variants = [key for key in free if key.startswith("solver.") and not _is_numeric(section, key)]
    variants = [] if y or metric == "winner" else variants
    facets += [key for key in free if key not in variants]
    if y and metric != "winner" and "solver" not in (*x, *y, *facets):
        facets.append("solver")
    bounds = None if wanted.get("bounds") is None else tuple(_listed(wanted["bounds"]))
    return Plot(metric, x[0], y[0] if y else None, ("solver", *variants), tuple(facets), bounds)


def _source(section: Section, key: str, axes: Sequence[str]) -> str | None:
    """The axis that a key stands for: itself, or the longest one along which it changes."""
    if key in section.part.axes:
        return key

    def changes_along(axis: str) -> bool:
        others = [other for other in section.part.axes if other != axis]
        return any(len(distinct(line, key)) > 1 for line in grouped(section.marks, others, by_label=True).values())

    return max(filter(changes_along, axes), key=lambda axis: len(section.part.axes[axis]), default=None)


def _is_numeric(section: Section, key: str) -> bool:
    return sum(number_in(text) is not None for text in distinct(section.points, key)) > 1


def _fills_a_map(section: Section, *keys: str) -> bool:
    """Whether each label has one value. With `n=p/4,p/2`, a map would be mostly holes."""
    lines = ((key, line) for key in keys for line in grouped(section.points, [key], by_label=True).values())
    return all(len(distinct(line, key)) <= 1 for key, line in lines)


def _listed(value: Any) -> list[str]:
    if isinstance(value, str):
        return [item.strip() for item in value.strip("[]").split(",") if item.strip() not in ("", "null")]
    return [] if value is None else list(map(str, value if isinstance(value, list | tuple) else [value]))
