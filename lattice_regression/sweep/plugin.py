"""A user's Python file of solvers and distributions. This is the one place where a user's code is loaded."""

import sys
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, wraps
from hashlib import sha256
from numbers import Integral
from pathlib import Path
from types import ModuleType
from typing import Any

from lattice_regression.errors import InputError
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.prior import Candidate, SupportValue
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.registry import SOLVER_NAMES, get_solver
from lattice_regression.solvers.solver import Solver
from lattice_regression.synthetic import Law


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


@cache
def contents_of(plugin: Plugin) -> dict[tuple[str, str], Solver | Law]:
    """What the file defines, by group and name. Its hash is their revision, so an edit retires their rows."""
    module = ModuleType(f"latreg_plugin_{plugin.digest}")
    module.__file__ = plugin.path
    sys.modules[module.__name__] = module
    contents: dict[tuple[str, str], Solver | Law] = {}
    try:
        exec(compile(plugin.source, plugin.path, "exec"), vars(module))  # noqa: S102
        for member in vars(module).values():
            if isinstance(member, Solver) and not (member.name in SOLVER_NAMES and member is get_solver(member.name)):
                contents["solver", member.name] = replace(member, run=_exactly(member.run), revision=plugin.digest)
            elif isinstance(member, type) and issubclass(member, Law) and member.__module__ == module.__name__:
                member.revision = plugin.digest
                if "name" in vars(member):
                    contents[member.kind, member.name] = member()
    except Exception as error:
        raise InputError(f"the plug-in {plugin.path} failed to load: {describe_error(error)}") from None
    if not contents:
        raise InputError(f"the plug-in {plugin.path} defines no Solver, and no design, signal or noise with a name")
    return contents


def _exactly(run: Callable[..., Attempt]) -> Callable[..., Attempt]:
    """Let a solver answer in Python's or NumPy's own numbers."""

    @wraps(run)
    def exact_run(problem: Problem, budget: Budget, **options: Any) -> Attempt:
        attempt = run(problem, budget, **options)
        if not isinstance(attempt, Attempt):
            raise TypeError(f"a solver must return an Attempt, got {type(attempt).__name__}")
        return replace(
            attempt,
            candidate=None if attempt.candidate is None else _candidate(attempt.candidate, problem.p),
            rivals=tuple(_candidate(rival, problem.p) for rival in attempt.rivals),
            alternatives=tuple(_candidate(other, problem.p) for other in attempt.alternatives),
        )

    return exact_run


def _candidate(entries: Iterable[Any], p: int) -> Candidate:
    candidate = tuple(
        x
        if isinstance(x, SupportValue)
        else Fraction(int(x))
        if isinstance(x, Integral)
        else Fraction(*x.as_integer_ratio())
        for x in entries
    )
    if len(candidate) != p:
        raise ValueError(f"a candidate must have {p} entries, got {len(candidate)}")
    return candidate


def describe_error(error: Exception) -> str:
    """One line that says what was raised, and where."""
    cause = "out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        return cause
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{' '.join(cause.split())[:500]} ({Path(place.filename).name}, line {place.lineno})"
