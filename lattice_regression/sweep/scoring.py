"""A solver's candidates held against β*."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from lattice_regression.exact.numbers import format_rational, log2
from lattice_regression.model.prior import Candidate, SupportValue, approximate
from lattice_regression.model.symmetry import equivalent
from lattice_regression.synthetic import Instance


@dataclass(frozen=True)
class Score:
    candidate: Candidate
    recovered: bool
    support_recovered: bool
    relative_error: float


def score(instance: Instance, candidates: Sequence[Candidate]) -> Score | None:
    """The score of the best candidate; None if there is none."""
    for candidate in candidates:
        if equivalent(instance.problem, candidate, instance.beta):
            return Score(candidate, True, True, 0.0)
    if not candidates:
        return None
    truth = _parts(instance.beta)
    signs = [(1, 1), (-1, -1), (1, -1), (-1, 1)] if instance.problem.magnitude else [(1, 1)]

    def squared_error(candidate: Candidate) -> Fraction | int:
        pairs = list(zip(_parts(candidate), truth, strict=True))
        return min(sum((s * a - c) ** 2 + (t * b - d) ** 2 for (a, b), (c, d) in pairs) for s, t in signs)

    best = min(candidates, key=squared_error)
    norm = sum(a**2 + b**2 for a, b in truth) or 1  # Against β* = 0 the error is absolute.
    error = 2.0 ** min((log2(squared_error(best)) - log2(norm)) / 2, 1000)
    return Score(best, False, list(map(any, _parts(best))) == list(map(any, truth)), error)


def entries_as_text(candidate: Candidate) -> str:
    texts = (
        entry.expression.canonical if isinstance(entry, SupportValue) else format_rational(entry) for entry in candidate
    )
    return ",".join(texts)


def _parts(candidate: Candidate) -> list[tuple[Fraction | int, ...]]:
    """Real and imaginary parts; as plain integers where they can be, which is far quicker along an oracle's path."""
    return [tuple(x.numerator if x.denominator == 1 else x for x in approximate(entry, 64)) for entry in candidate]
