"""The solvers and distributions that a run can name: the built-in ones, and those of its plug-in files."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from lattice_regression.errors import InputError, unknown_name
from lattice_regression.solvers.registry import SOLVER_NAMES, get_solver
from lattice_regression.sweep.plugin import Plugin, contents_of
from lattice_regression.synthetic import LAWS

GROUPS = ("solver", *LAWS)


@dataclass(frozen=True)
class Catalog:
    plugins: tuple[Plugin, ...] = ()

    def names(self, group: str) -> list[str]:
        added = [name for plugin in self.plugins for kind, name in contents_of(plugin) if kind == group]
        names = [*_built_in(group), *added]
        for name in added:
            if names.count(name) > 1:
                raise InputError(f"there are two of {group} {name!r}; give the plug-in's another name")
        return names

    def get(self, group: str, name: str) -> Any:
        """A Solver or a Law."""
        if plugin := self.plugin_of(group, name):
            return contents_of(plugin)[group, name]
        if name not in _built_in(group):
            raise unknown_name(group, name, self.names(group))
        return get_solver(name) if group == "solver" else LAWS[group][name]

    def plugin_of(self, group: str, name: str) -> Plugin | None:
        return next((plugin for plugin in self.plugins if (group, name) in contents_of(plugin)), None)

    def options(self, group: str, name: str) -> dict[str, Any]:
        """The defaults of a solver's options or a law's parameters, under keys such as `solver.reducer`."""
        return _options(self, group, name)


@cache
def _options(catalog: Catalog, group: str, name: str) -> dict[str, Any]:
    member = catalog.get(group, name)
    defaults = member.options() if group == "solver" else member.parameters
    return {f"{group}.{option}": default for option, default in defaults.items()}


def _built_in(group: str) -> tuple[str, ...]:
    return SOLVER_NAMES if group == "solver" else tuple(LAWS[group])
