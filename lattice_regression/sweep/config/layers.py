"""A file's mapping, or the command line's key=value arguments, as one flat layer of keys."""

from collections.abc import Mapping, Sequence
from typing import Any

from lattice_regression.errors import InputError, shown
from lattice_regression.sweep.config.exact_yaml import scalar
from lattice_regression.sweep.values import split_list

FOR_THE_REPORT = ("title", "caption", "claims", "plot")
"""These are passed on as they were written."""


def mapping_of(name: str, value: Any) -> dict[str, Any]:
    if value is not None and not isinstance(value, dict):
        raise InputError(f"{name} must hold lines of the form key: value, got {shown(value)}")
    return dict(value or {})


def flatten(mapping: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """`told: {R: 5}` becomes `told.R: 5`, and `solver: {name: lbr}` becomes `solver: lbr`."""
    layer = {}
    for name, value in mapping.items():
        key = (prefix + name).removesuffix(".name")
        if isinstance(value, dict) and key not in FOR_THE_REPORT:
            layer.update(flatten(value, f"{key}."))
        else:
            layer[key] = value
    return layer


def read_overrides(arguments: Sequence[str]) -> dict[str, Any]:
    layer = {}
    for argument in arguments:
        key, equals, text = (piece.strip() for piece in argument.partition("="))
        if not (key and equals):
            raise InputError(
                f"expected key=value, got {shown(argument)}; an experiment or a file comes before the keys, "
                "and a list takes no spaces, as in p=20,30"
            )
        if not text:
            raise InputError(f"{key}= has no value")
        if text[0] in "'\"" and text[-1] == text[0] and text.count(text[0]) == 2:
            text = text[1:-1]
        layer[key] = text if key == "out" and text != "null" else scalar(text)
    return flatten(layer)


def stack(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Later layers win, key by key, within `plot` too. `search: null` ends a search."""
    config: dict[str, Any] = {}
    for layer in layers:
        for key, value in layer.items():
            key = key.lstrip("+")
            if key.startswith("plot."):
                config["plot"] = config.get("plot", {}) | {key.removeprefix("plot."): value}
            elif key == "plot":
                config["plot"] = config.get("plot", {}) | mapping_of("plot", value)
            elif key == "claims" and isinstance(value, str):
                config[key] = split_list(value)
            elif key == "search" and value is None:
                config["search.axis"] = None
            else:
                config[key] = value
    return config
