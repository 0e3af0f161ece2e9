"""The defaults, a study file and the command line, laid over each other and checked."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.sweep.catalog import Catalog
from lattice_regression.sweep.config import blocks
from lattice_regression.sweep.config.axes import MAX_CELLS
from lattice_regression.sweep.config.exact_yaml import read_yaml
from lattice_regression.sweep.config.grid import Grid
from lattice_regression.sweep.config.keys import make_grid, unknown_key
from lattice_regression.sweep.config.layers import flatten, mapping_of, stack
from lattice_regression.sweep.config.settings import RUN_KEYS, Settings, items_of
from lattice_regression.sweep.plugin import Plugin

_OF_THE_WHOLE = ("title", "caption", "claims")
"""At the top of a file with parts, these are not handed down to them."""


@dataclass(frozen=True)
class Experiment:
    name: str
    config: Mapping[str, Any]
    """The keys outside the parts."""
    grids: Sequence[Grid]
    settings: Settings
    catalog: Catalog

    def uses(self, key: str) -> bool:
        """Whether an override of this key means anything here."""
        (key,) = stack({key: None})
        return key in RUN_KEYS or any(key in grid.config for grid in self.grids)


def load_experiments(sources: Sequence[str | None], overrides: Mapping[str, Any], full: bool) -> list[Experiment]:
    """A source is a packaged experiment's name, the path of a YAML file, or None for the defaults alone."""
    experiments = [_load(source, overrides, full) for source in sources]
    for key in overrides:
        if not any(experiment.uses(key) for experiment in experiments):
            grids = [grid for experiment in experiments for grid in experiment.grids]
            raise unknown_key(key.lstrip("+"), {*RUN_KEYS, *(known for grid in grids for known in grid.keys)})
    if overrides.get("stop_width") and all(grid.searched for one in experiments for grid in one.grids):
        raise InputError("stop_width stops the cells of a grid; a search spends all of its `trials`")
    return experiments


def _load(source: str | None, overrides: Mapping[str, Any], full: bool) -> Experiment:
    path = _find(source) if source else None
    name = path.stem if path else "sweep"
    document = read_yaml(path) if path else {}
    parts = _parts(document.pop("parts", None), full)
    common = _sized(document, full)
    for layer in common:
        if path and "plugins" in layer:
            layer["plugins"] = [str(path.parent / os.path.expanduser(file)) for file in items_of(layer["plugins"])]
    config = stack(flatten(blocks.defaults()), *common, overrides)
    catalog = Catalog(tuple(dict.fromkeys(Plugin.read(Path(file)) for file in items_of(config["plugins"]))))
    config["plugins"] = [plugin.path for plugin in catalog.plugins]
    config["out"] = f"results/{name}" if config["out"] is None else config["out"]
    settings = Settings.of(config)

    if parts:
        common = [{key: value for key, value in layer.items() if key not in _OF_THE_WHOLE} for layer in common]
    parts = parts or {"main": []}
    chosen = dict.fromkeys(items_of(config["part"]) or parts)
    for part in chosen.keys() - parts.keys():
        raise unknown_name("part", part, parts)
    grids = [make_grid(part, [*common, *parts[part]], overrides, catalog) for part in chosen]
    if (cells := sum(grid.size for grid in grids)) > MAX_CELLS:
        raise InputError(f"the grid has {cells:,} cells, and a run may have {MAX_CELLS:,}; split it, or use a search")
    return Experiment(name, config, grids, settings, catalog)


def _find(source: str) -> Path:
    packaged = blocks.experiment_files()
    if source in packaged:
        return packaged[source]
    if source.endswith((".yaml", ".yml")) or os.path.isfile(source):
        return Path(source)
    raise unknown_name("experiment", source, packaged)


def _parts(written: Any, full: bool) -> dict[str, list[dict[str, Any]]]:
    parts = {
        name: _sized(mapping_of(f"part {name}", keys), full) for name, keys in mapping_of("parts", written).items()
    }
    for name, layers in parts.items():
        if not name.replace("-", "").replace("_", "").isalnum():
            raise InputError(f"a part's name may have letters, digits, - and _, got {shown(name)}")
        # A part's further figures are NAME-seconds.png and NAME-2.png, and some file systems ignore case.
        for other in parts.keys() - {name}:
            if f"{name.lower()}-".startswith(f"{other.lower()}-"):
                raise InputError(f"the parts {other} and {name} could share a figure's file name; rename one")
        for key in stack(*layers).keys() & set(RUN_KEYS):
            raise InputError(f"{key} holds for the whole run, so it cannot be set in the part {name}")
    return parts


def _sized(keys: dict[str, Any], full: bool) -> list[dict[str, Any]]:
    larger = mapping_of("full", keys.pop("full", None))
    return [flatten(keys), flatten(larger)] if full else [flatten(keys)]
