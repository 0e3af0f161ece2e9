"""An experiment with every default and override filled in, as a study file that runs it again."""

from typing import Any

import yaml

from lattice_regression.sweep.config.exact_yaml import scalar
from lattice_regression.sweep.config.experiment import Experiment
from lattice_regression.sweep.config.grid import Grid
from lattice_regression.sweep.config.layers import FOR_THE_REPORT
from lattice_regression.sweep.config.settings import RUN_KEYS


def resolved(experiment: Experiment) -> dict[str, Any]:
    config, grids = experiment.config, experiment.grids
    document = {key: config[key] for key in (*RUN_KEYS, "title", "caption", "claims") if key in config}
    if [grid.name for grid in grids] == ["main"]:
        return _keys(grids[0]) | document
    return document | {"parts": {grid.name: _keys(grid) for grid in grids}}


def resolved_yaml(experiment: Experiment) -> str:
    return yaml.safe_dump(resolved(experiment), sort_keys=False, allow_unicode=True, default_flow_style=None, width=120)


def _keys(grid: Grid) -> dict[str, Any]:
    keys: dict[str, Any] = {"search.axis": grid.searched} if grid.searched else {}
    for key, labels in grid.labels.items():
        values = list(map(scalar, labels))
        keys[f"+{key}" if key in grid.own else key] = values if len(values) > 1 else values[0]
    return keys | {key: grid.config[key] for key in FOR_THE_REPORT if key in grid.config}
