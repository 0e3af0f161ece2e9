"""A cell's keys turned into an instance spec and a solver, and the hash under which their rows are stored."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from hashlib import sha256
from typing import Any

from lattice_regression.solvers.solver import Solver
from lattice_regression.sweep.catalog import GROUPS, Catalog
from lattice_regression.sweep.values import as_text, native, split_list, whole
from lattice_regression.synthetic import GENERATOR_REVISION, LAWS, InstanceSpec, Told, get_law

_SCALARS = [field.name for field in fields(InstanceSpec) if field.name not in (*LAWS, "told", "support")]


@dataclass(frozen=True)
class Setup:
    """All that decides a trial's outcome, but for its number and the clock."""

    spec: InstanceSpec
    solver: Solver
    options: Mapping[str, Any]
    seed: int

    @classmethod
    def of(cls, values: Mapping[str, str], catalog: Catalog) -> "Setup":
        def given(group: str) -> dict[str, Any]:
            defaults = catalog.options(group, values[group])
            changed = (key for key in defaults if key in values and values[key] != as_text(defaults[key]))
            return {key.partition(".")[2]: native(key, values[key], defaults[key]) for key in changed}

        spec = InstanceSpec(
            **{key: native(key, values[key]) for key in _SCALARS if key in values},
            **{kind: get_law(kind, catalog.get(kind, values[kind]), given(kind)) for kind in LAWS},
            support=None if values["support"] == "null" else tuple(split_list(values["support"])),
            told=Told(**{told.name: native(f"told.{told.name}", values[f"told.{told.name}"]) for told in fields(Told)}),
        )
        solver = catalog.get("solver", values["solver"])
        return cls(spec, solver, solver.options(given("solver")), whole("seed", values["seed"], 0))

    @cached_property
    def lineage(self) -> str:
        """A hash that stays the same when the solver or the generator is revised."""
        instance = {key: value for key, value in self.spec.identity.items() if key != "revisions"}
        options = {name: as_text(value) for name, value in self.options.items()}
        return _hash(instance, str(self.seed), self.solver.name, options)

    @cached_property
    def key(self) -> str:
        return _hash(self.lineage, GENERATOR_REVISION, self.spec.identity["revisions"], self.solver.revision)

    def record(self, values: Mapping[str, str], catalog: Catalog) -> dict[str, Any]:
        """What the store keeps, so that a row can be traced and replayed."""
        plugins = {
            plugin.path: plugin.digest for group in GROUPS if (plugin := catalog.plugin_of(group, values[group]))
        }
        revisions = {"solver": self.solver.revision, "generator": GENERATOR_REVISION}
        return {"values": values, "lineage": self.lineage, "revisions": revisions, "plugins": plugins}


def _hash(*parts: object) -> str:
    return sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:16]
