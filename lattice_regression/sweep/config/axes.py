"""The values of a key: one, a list, or a sweep in Hydra's notation. They are read here, as Hydra would round them."""

import math
import re
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.expression import Expression
from lattice_regression.sweep.values import as_text, compact, split_list

MAX_CELLS = 100_000


def labels_of(key: str, value: Any, names: list[str]) -> tuple[str, ...]:
    """The distinct values as text, in the order given. `names` are those that glob() chooses from."""
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        raise InputError(f"{key} takes a list of plain values; an option has a key of its own, such as solver.reducer")
    # YAML splits [range(1,5), 9] at every comma, so the items are joined and split again.
    text = re.sub(r"\$\{([\w.]+)\}", r"\1", as_text(value))
    items = split_list(text)
    if key == "support" and text != "null" and not any(item.startswith("[") for item in items):
        return (f"[{', '.join(items)}]",)
    labels = tuple(dict.fromkeys(label for item in items for label in _expand(key, item, names)))
    if not labels or "" in labels:
        raise InputError(f"{key}={shown(text)} has an empty value, or none")
    return labels


def _expand(key: str, item: str, names: list[str]) -> list[str]:
    match = re.fullmatch(r"(range|choice|glob)\((.*)\)", item, re.DOTALL)
    if match is None:
        return [item]
    if match[1] == "choice":
        return split_list(match[2])
    try:
        if match[1] == "range":
            return _range(split_list(match[2]))
        return OverridesParser.create().parse_override(f"key={item}").value().filter(names)  # type: ignore[union-attr]
    except (InputError, HydraException) as error:
        raise InputError(f"{key}={shown(item)}: {str(error).splitlines()[0]}") from None


def _range(arguments: list[str]) -> list[str]:
    if not 1 <= len(arguments) <= 3:
        raise InputError("range takes a start, a stop and a step")
    bounds = ["0"] * (len(arguments) == 1) + arguments + ["1"] * (len(arguments) < 3)
    start, stop, step = (Expression.parse(re.sub(r"^(start|stop|step)\s*=", "", end)).to_fraction() for end in bounds)
    if step == 0:
        raise InputError("the step must not be zero")
    count = math.ceil((stop - start) / step)
    if count > MAX_CELLS:
        raise InputError(f"it has more values than the {MAX_CELLS:,} cells that a run may have")
    return [compact(Expression.of(start + i * step)) for i in range(count)]
