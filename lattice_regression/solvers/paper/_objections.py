"""The paper's assumptions. Each function gives None, or what a method needs, as a clause that follows its name."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from numbers import Rational

from lattice_regression.errors import shown
from lattice_regression.exact.numbers import format_rational
from lattice_regression.lattice.relation import integer_relation
from lattice_regression.model.prior import SupportValue
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.paper._reals import ONE, Real, support_products, support_reals

MAX_DIMENSION = 2000
MAX_INDEPENDENT = 120


def linear(problem: Problem) -> str | None:
    if problem.magnitude or problem.link or problem.prior.is_complex:
        return "needs a real β and signed measurements, not magnitudes"
    return _all_discrete(problem)


def magnitudes(problem: Problem) -> str | None:
    return _all_discrete(problem) if problem.magnitude else "needs magnitudes, y = |Xβ|"


def integer_design(problem: Problem, otherwise: str) -> str | None:
    # A precision that is stated for all the data leaves whole numbers whole.
    for column in problem.X:
        if 4 * max(column.errors) >= column.denominator or any(x % column.denominator for x in column.numerators):
            return f"needs an integer X ({otherwise} takes a continuous one)"
    return None


def continuous_design(problem: Problem, otherwise: str) -> str | None:
    return f"needs a continuous X ({otherwise} takes an integer one)" if problem.has_integer_design else None


def rational_entries(problem: Problem) -> str | None:
    if problem.prior.support:
        return "needs a bound on β and no support"
    return known_grid(problem)


def support_entries(problem: Problem) -> str | None:
    return None if problem.prior.support and problem.prior.bounds is None else "needs a support and no bound"


def mixed_entries(problem: Problem) -> str | None:
    if not problem.prior.support or problem.prior.bounds is None:
        return "needs both a support and a bound"
    return known_grid(problem)


def known_grid(problem: Problem) -> str | None:
    return "needs to be told a multiple of the denominator Q" if problem.prior.denominator is None else None


def affordable(dimension: float) -> str | None:
    if dimension > MAX_DIMENSION:
        return f"would need a lattice of dimension {dimension:,.0f}, and the limit is {MAX_DIMENSION:,}"
    return None


def independent_support(problem: Problem, *, with_one: bool = False) -> str | None:
    """Theorems 2.8 and 2.9 assume that S is rationally independent, and the mixed support that S ∪ {1} is."""
    support = problem.prior.support
    names = [_factor(value) for value in support] + [""] * with_one
    what = "a support that is rationally independent" + " together with 1" * with_one
    if any(value.expression.rational == 0 for value in support):
        return f"needs {what}, but it holds 0 (cvp takes any support)"
    return _independent(what, support, names, (*support_reals(support, _check_bits(len(names))), *[ONE] * with_one))


def independent_products(problem: Problem) -> str | None:
    """Theorems 2.13 and 2.15 assume that S′ is rationally independent."""
    support = problem.prior.support
    names = [f"|{value.expression.text}|²" for value in support]
    names += [f"2Re({_factor(a)}·conj({b.expression.text}))" for a, b in combinations(support, 2)]
    what = "a support whose |a|² and 2Re(a·conj(b)) are rationally independent"
    if objection := _too_many(names):
        return objection
    return _independent(what, support, names, tuple(support_products(support, _check_bits(len(names)))))


def _all_discrete(problem: Problem) -> str | None:
    return "takes no real columns" if problem.prior.real_columns else None


def _check_bits(count: int) -> int:
    """Enough to see a relation with coefficients of 20 bits or so, and far larger ones among a few numbers."""
    return 24 * min(count, MAX_INDEPENDENT) + 512


def _too_many(names: Sequence[str]) -> str | None:
    if len(names) > MAX_INDEPENDENT:
        return f"needs a smaller support: it can check {MAX_INDEPENDENT} numbers for independence, not {len(names):,}"
    return None


def _independent(
    what: str, support: Sequence[SupportValue], names: Sequence[str], numbers: tuple[Real, ...]
) -> str | None:
    if objection := _too_many(names):
        return objection
    relation = _relation_among(numbers)
    if relation is None:
        return None
    rounded = [value.given for value in support if not isinstance(value.given, (str, Rational))]
    if rounded and max(map(abs, relation)) > 1000:  # Such a relation is only one between the digits.
        return f"needs {what}, but {shown(rounded[0])} is rational; write it as an expression, such as 'sqrt(2)'"
    terms = (_term(b, name) for b, name in zip(relation, names, strict=True) if b)
    return f"needs {what}, but {' '.join(terms).removeprefix('+ ')} = 0"


@lru_cache(maxsize=64)
def _relation_among(numbers: tuple[Real, ...]) -> tuple[int, ...] | None:
    for k, number in enumerate(numbers):
        if abs(number.value) <= number.error:
            return tuple(int(j == k) for j in range(len(numbers)))
    return integer_relation([x.value for x in numbers], [x.error for x in numbers])


def _term(coefficient: int, name: str) -> str:
    size = format_rational(abs(coefficient))
    text = size if not name else name if size == "1" else f"{size}·{name}"
    return f"{'-' if coefficient < 0 else '+'} {text}"


def _factor(value: SupportValue) -> str:
    text = value.expression.text
    return f"({text})" if "+" in text or "-" in text else text
