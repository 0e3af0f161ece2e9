"""The solvers and distributions that a run can name: the built-in ones, and those of its plug-in files."""

import sys
import traceback
from dataclasses import dataclass, field, replace
from functools import cache
from hashlib import sha256
from pathlib import Path
from types import ModuleType
from typing import Any

from lattice_regression.errors import InputError, unknown_name
from lattice_regression.solvers.registry import SOLVER_NAMES, get_solver
from lattice_regression.solvers.solver import Solver
from lattice_regression.synthetic import LAWS, Law

GROUPS = ("solver", *LAWS)


@dataclass(frozen=True)
class Plugin:
    """A user's Python file. Its text goes with each trial, so every worker runs the version that was hashed."""

    path: str
    source: bytes = field(repr=False)

    @classmethod
    def read(cls, path: Path) -> "Plugin":
        try:
            return cls(str(path.resolve()), path.read_bytes())
        except OSError as error:
            raise InputError(f"cannot read the plug-in {path}: {error.strerror}") from None

    @property
    def digest(self) -> str:
        return sha256(self.source).hexdigest()[:16]


@dataclass(frozen=True)
class Catalog:
    plugins: tuple[Plugin, ...] = ()

    def names(self, group: str) -> list[str]:
        added = [name for plugin in self.plugins for kind, name in _contents(plugin) if kind == group]
        names = [*_built_in(group), *added]
        for name in added:
            if names.count(name) > 1:
                raise InputError(f"there are two of {group} {name!r}; give the plug-in's another name")
        return names

    def get(self, group: str, name: str) -> Any:
        """A Solver or a Law."""
        if plugin := self.plugin_of(group, name):
            return _contents(plugin)[group, name]
        if name not in _built_in(group):
            raise unknown_name(group, name, self.names(group))
        return get_solver(name) if group == "solver" else LAWS[group][name]

    def plugin_of(self, group: str, name: str) -> Plugin | None:
        return next((plugin for plugin in self.plugins if (group, name) in _contents(plugin)), None)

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


@cache
def _contents(plugin: Plugin) -> dict[tuple[str, str], Solver | Law]:
    """What the file defines, by group and name. Its hash is their revision, so an edit retires their rows."""
    module = ModuleType(f"latreg_plugin_{plugin.digest}")
    module.__file__ = plugin.path
    sys.modules[module.__name__] = module
    contents: dict[tuple[str, str], Solver | Law] = {}
    try:
        exec(compile(plugin.source, plugin.path, "exec"), vars(module))  # noqa: S102
        for member in vars(module).values():
            if isinstance(member, Solver) and not (member.name in SOLVER_NAMES and member is get_solver(member.name)):
                contents["solver", member.name] = replace(member, revision=plugin.digest)
            elif isinstance(member, type) and issubclass(member, Law) and member.__module__ == module.__name__:
                member.revision = plugin.digest
                if "name" in vars(member):
                    contents[member.kind, member.name] = member()
    except Exception as error:
        raise InputError(f"the plug-in {plugin.path} failed to load: {describe_error(error)}") from None
    if not contents:
        raise InputError(f"the plug-in {plugin.path} defines no Solver, and no design, signal or noise with a name")
    return contents


def describe_error(error: Exception) -> str:
    """One line that says what was raised, and where."""
    cause = "out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        return cause
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{' '.join(cause.split())[:500]} ({Path(place.filename).name}, line {place.lineno})"
