"""The building blocks in conf/, which Hydra composes, and the packaged experiments."""

from functools import cache
from pathlib import Path
from typing import Any

from hydra import compose, initialize
from hydra.core.config_store import ConfigStore
from omegaconf import OmegaConf

import lattice_regression
from lattice_regression.sweep.config.exact_yaml import read_yaml


def _folder(name: str) -> Path:
    """A wheel has the folder inside the package; a checkout has it beside."""
    package = Path(lattice_regression.__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def experiment_files() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_folder("experiments").glob("*.yaml"))}


def defaults() -> dict[str, Any]:
    """conf/config.yaml with its default blocks, each of which gives its group's name."""
    return {key: value["name"] if key in _blocks() else value for key, value in _composed().items()}


def about(group: str, name: str) -> str:
    return _blocks()[group].get(name, {}).get("about", "")


def block_options(group: str, name: str) -> dict[str, Any]:
    """The options that a block sets, under keys such as `design.df`. A plug-in has no block."""
    if not _blocks()[group].get(name, {}).keys() - {"name", "about"}:
        return {}
    block = _composed(f"{group}={name}")[group]
    return {f"{group}.{option}": value for option, value in block.items() if option not in ("name", "about")}


@cache
def _blocks() -> dict[str, dict[str, dict[str, Any]]]:
    groups = sorted(path for path in _folder("conf").iterdir() if path.is_dir())
    return {group.name: {path.stem: read_yaml(path) for path in group.glob("*.yaml")} for group in groups}


@cache
def _register() -> None:
    """Hand Hydra the files as they were read here, since its own reader turns 1e-400 into 0."""
    store = ConfigStore.instance()
    store.store("latreg", read_yaml(_folder("conf") / "config.yaml"))
    for group, blocks in _blocks().items():
        for name, block in blocks.items():
            store.store(name, block, group=group)


@cache
def _composed(*overrides: str) -> Any:
    _register()
    with initialize(version_base="1.3", config_path=None):
        return OmegaConf.to_container(compose("latreg", list(overrides)))
