"""What a recovery method has to provide."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.model.attempt import Attempt
from lattice_regression.model.problem import Problem

OptionCheck = tuple[str, Callable[[Any], bool]]
"""What an option may be, in words and as a test."""


def one_of(*choices: str) -> OptionCheck:
    return " or ".join(map(repr, choices)), lambda value: isinstance(value, str) and value in choices


@dataclass(frozen=True)
class Solver:
    name: str
    run: Callable[..., Attempt]
    """`run(problem, budget, **options)`. Its keyword-only arguments are the options. It may raise OutOfTime."""
    objection: Callable[[Problem], str | None] = lambda problem: None
    """Why the method does not apply to a problem, as a clause that follows its name: "needs an integer X"."""
    revision: int | str = 1
    """Raise it whenever an outcome may change: stored rows of another revision are not reused."""
    checks: Mapping[str, OptionCheck] = field(default_factory=dict)
    oracle: bool = False
    """The scorer, who knows β*, picks among its candidates."""

    def options(self, given: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """Every option, with the given values checked and laid over the defaults."""
        parameters = inspect.signature(self.run).parameters.values()
        options = {option.name: option.default for option in parameters if option.kind is option.KEYWORD_ONLY}
        for name, value in (given or {}).items():
            if name not in options:
                raise unknown_name(f"option of {self.name}", name, options)
            if name in self.checks and not self.checks[name][1](value):
                raise InputError(f"option {name} of {self.name} must be {self.checks[name][0]}, got {shown(value)}")
            options[name] = value
        return options
