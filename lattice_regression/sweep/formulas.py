"""Keys that are exact expressions of other keys."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.exact.expression import Expression, variables_in
from lattice_regression.sweep.values import compact


def evaluate(formulas: Mapping[str, str], words: Mapping[str, str], wanted: Iterable[str]) -> dict[str, str]:
    """Work out the wanted formulas. Each may name the others; `words` are the keys that hold no number."""
    known: dict[str, Expression] = {}
    texts: dict[str, str] = {}

    def work_out(key: str, path: tuple[str, ...]) -> Expression:
        if key in path:
            raise InputError(f"{' → '.join((*path[path.index(key) :], key))}: these keys are defined by each other")
        if key not in known:
            names = names_in(key, formulas[key])
            for name in names & words.keys():
                raise InputError(f"{key}={formulas[key]} needs a number for {name}, which is {words[name]}")
            inputs = {name: work_out(name, (*path, key)) for name in names & formulas.keys()}
            for name in names - formulas.keys():
                raise InputError(
                    f"{key}={shown(formulas[key])} must be a number: {unknown_name('key', name, formulas)}"
                )
            known[key], texts[key] = _evaluated(key, formulas[key], tuple(inputs.items()))
        return known[key]

    for key in wanted:
        work_out(key, ())
    return texts


@lru_cache(maxsize=4096)
def names_in(key: str, formula: str) -> frozenset[str]:
    try:
        return frozenset(variables_in(formula))
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


@lru_cache(maxsize=4096)
def _evaluated(key: str, formula: str, inputs: tuple[tuple[str, Expression], ...]) -> tuple[Expression, str]:
    try:
        expression = Expression.parse(formula, dict(inputs))
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
    return expression, compact(expression, None if inputs else formula)
