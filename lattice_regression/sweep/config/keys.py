"""Which keys a part may have, and which of those it was given apply to it."""

import re
from collections.abc import Collection, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from lattice_regression.errors import InputError, shown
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
    given = stack(defaults, *layers, overrides)
    members = {group: labels_of(group, given[group], catalog.names(group)) for group in GROUPS}
    options = {key: None for group in GROUPS for member in members[group] for key in catalog.options(group, member)}
    fixed = [key for key in (*defaults, *FOR_THE_REPORT) if key not in RUN_KEYS]
    axis = None if given["search.axis"] is None else as_text(given["search.axis"])
    own = _own_keys([*layers, overrides], {*fixed, *RUN_KEYS})
    if axis and axis not in (*fixed, *options, *own):
        if not any(re.search(rf"\b{re.escape(axis)}\b", as_text(given[key])) for key in given if key != "search.axis"):
            raise unknown_key(axis, [*fixed, *options, *own])
        own += _own_keys([{f"+{axis}": None}], ())
    if axis in typed:
        raise InputError(f"{axis} is searched in the part {name}: set search.low and search.high, or search=null")

    known = [key for key in (*fixed, *options, *own) if axis or not key.startswith("search.") or key == "search.axis"]
    for key in written.keys() - {*known, *RUN_KEYS}:
        if not (_is_anyones_option(key, catalog) or (key in fixed and "search.axis" in written | typed)):
            raise unknown_key(key, [*known, *RUN_KEYS])
    config = {key: given[key] for key in (*dict.fromkeys([*written, *typed]), *known) if key in known and key in given}
    labels = {
        key: members.get(key) or labels_of(key, value, [])
        for key, value in config.items()
        if key not in (*FOR_THE_REPORT, "search.axis", axis)
    }
    return Grid(name, config, labels, tuple(own), axis, catalog)


def unknown_key(key: str, known: Collection[str]) -> InputError:
    if key.startswith("search.") and "search.low" not in known and key in flatten(blocks.defaults()):
        return InputError(f"{key} needs search.axis, the key to search along")
    nearest = get_close_matches(key, known, n=1, cutoff=0.6)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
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
