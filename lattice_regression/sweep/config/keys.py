"""Which keys a part may have, and which of those it was given apply to it."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from lattice_regression.errors import InputError, shown, suggestion
from lattice_regression.store.row import Row
from lattice_regression.store.summary import STATISTICS, THRESHOLD
from lattice_regression.sweep.catalog import GROUPS, Catalog
from lattice_regression.sweep.config import blocks
from lattice_regression.sweep.config.axes import labels_of
from lattice_regression.sweep.config.grid import Grid
from lattice_regression.sweep.config.layers import FOR_THE_REPORT, flatten, stack
from lattice_regression.sweep.config.settings import RUN_KEYS
from lattice_regression.sweep.values import as_text, is_word

_TAKEN = {*Row._fields, *STATISTICS, *THRESHOLD, "cell", "trial_id", "latest", "log2_sigma", "full", "parts"}


def make_grid(name: str, layers: Sequence[Mapping[str, Any]], overrides: Mapping[str, Any], catalog: Catalog) -> Grid:
    """Overrides that mean nothing to this part are left out, as they may be meant for another."""
    defaults, written, typed = flatten(blocks.defaults()), stack(*layers), stack(overrides)
    given = stack(defaults, written, overrides)
    axis = _searched(given, typed)
    members = {group: labels_of(group, given[group], catalog.names(group)) for group in GROUPS}
    options = [key for group in GROUPS for member in members[group] for key in catalog.options(group, member)]
    built_in = [key for key in (*defaults, *FOR_THE_REPORT, *options) if key not in RUN_KEYS]
    own = _own_keys([*layers, overrides], {*built_in, *RUN_KEYS})
    if axis and axis not in (*built_in, *own):
        if not _is_mentioned(axis, given):
            raise unknown_key(axis, [*built_in, *own])
        own += _own_keys([{f"+{axis}": None}], ())
    known = [key for key in (*built_in, *own) if axis or not key.startswith("search.") or key == "search.axis"]
    for key in written.keys() - {*known, *RUN_KEYS}:
        if not (key in built_in and "search.axis" in written | typed) and not _is_anyones_option(key, catalog):
            raise unknown_key(key, [*known, *RUN_KEYS])

    config = {key: given[key] for key in (*written, *typed, *known) if key in known and key in given}
    # With N=300 typed over N=ceil(p**2/alpha), alpha would label copies of one cell.
    for key in own:
        if key not in (*typed, axis) and _is_mentioned(key, written) and not _is_mentioned(key, config):
            del config[key]
            config["plot"] = {role: value for role, value in config.get("plot", {}).items() if value != key}
    labels = {
        key: members.get(key) or labels_of(key, value, [])
        for key, value in config.items()
        if key not in (*FOR_THE_REPORT, "search.axis", axis)
    }
    return Grid(name, config | {"search.axis": axis}, labels, tuple(own), axis, catalog)


def _searched(given: Mapping[str, Any], typed: Mapping[str, Any]) -> str | None:
    """Values typed for the key that a file searches turn the search into a grid."""
    axis = None if given["search.axis"] is None else as_text(given["search.axis"])
    if axis in typed and "search.axis" in typed:
        raise InputError(f"{axis} is searched, so it takes no value: set search.low and search.high")
    return None if axis in typed else axis


def _is_mentioned(key: str, config: Mapping[str, Any]) -> bool:
    formulas = (as_text(value) for other, value in config.items() if other not in (*FOR_THE_REPORT, "search.axis"))
    return any(re.search(rf"(?<![\w.]){re.escape(key)}(?![\w.])", text) for text in formulas)


def unknown_key(key: str, known: Collection[str]) -> InputError:
    if key.startswith("search.") and "search.low" not in known and key in flatten(blocks.defaults()):
        return InputError(f"{key} needs search.axis, the key to search along")
    if key == "experiment":
        return InputError("an experiment is named first and without a key, as in latreg run elo_phase_transition")
    hint = suggestion(key, known, cutoff=0.6)
    if (group := key.partition(".")[0]) in GROUPS:
        return InputError(
            f"unknown key {shown(key)}: no {group} of this run has it.{hint} `latreg list` shows options."
        )
    return InputError(f"unknown key {shown(key)}.{hint} A key of your own starts with +, as in +alpha=1,2.")


def _own_keys(layers: Sequence[Mapping[str, Any]], built_in: Collection[str]) -> list[str]:
    declared = dict.fromkeys(key.lstrip("+") for layer in layers for key in layer if key.startswith("+"))
    own = [key for key in declared if key not in built_in and "." not in key]
    for key in own:
        if not is_word(key) or key in _TAKEN:
            raise InputError(f"+{key}: this name is taken, or is not made of letters, digits and _; choose another")
    return own


def _is_anyones_option(key: str, catalog: Catalog) -> bool:
    group = key.partition(".")[0]
    return group in GROUPS and any(key in catalog.options(group, name) for name in catalog.names(group))
