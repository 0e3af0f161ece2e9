"""Whether a cell meets all that a result assumes."""

from collections.abc import Callable
from math import isnan, log2

from lattice_regression.report.bounds import bound_named
from lattice_regression.report.claims.rates import Hypothesis
from lattice_regression.report.dataset import Point
from lattice_regression.report.setting import Sizes
from lattice_regression.theory import theorems


def inside(bound: str, *conditions: Callable[[Sizes], bool], solver: str | None = None) -> Hypothesis:
    """On the safe side of a bound, with the solver told what the theorem tells it."""

    def holds(point: Point) -> bool:
        line, model, sizes = bound_named(bound), point.model, point.sizes
        return (
            solver in (None, point.solver)
            and line.covers(model)
            and model.told_enough
            and line.margin(model, sizes) > 0
            and all(condition(sizes) for condition in conditions)
        )

    return holds


def beyond(bound: str) -> Hypothesis:
    line = bound_named(bound)
    return lambda point: line.covers(point.model) and line.margin(point.model, point.sizes) < 0


def covered_by(bound: str) -> Hypothesis:
    return lambda point: bound_named(bound).covers(point.model) and point.model.told_enough


def has_truncation(s: Sizes) -> bool:
    """The theorems are about a level that is handed to LBR, not about one that it picks."""
    return not isnan(s.truncation)


def is_told_chebyshev_bound(s: Sizes) -> bool:
    return s.log2_told_noise_bound >= s.log2_sigma + log2(s.n * s.p) / 2


def has_enough_features(s: Sizes) -> bool:
    """Proposition 2.5's conditions on N and p, with the largest ε that the truncation level allows."""
    least = -theorems.guaranteed_log2_sigma(s.n, s.p, log2_R=s.log2_R, log2_Q=s.log2_Q)
    return (
        least < s.truncation <= min(-s.log2_sigma, s.N, s.y_bits)
        and (s.log2_told_R, s.log2_told_Q) == (s.log2_R, s.log2_Q)
        and s.p >= theorems.guaranteed_from_p(s.truncation / least - 1, 2**s.log2_density)
    )


def is_nearly_exact(theorem: str) -> Callable[[Sizes], bool]:
    """Whether the data have so many bits that they stand in for the exact reals that a theorem assumes."""

    def holds(s: Sizes) -> bool:
        size, sums, rational = s.support_size, s.N + log2(s.p), s.log2_told_R + s.log2_told_Q
        integer_design = {
            "2.8": (size + 1, sums),
            "2.10": (size + 2, sums + rational),
            "2.13": (size * (size + 1) / 2 + 1, 2 * sums),
        }
        if theorem in integer_design:
            return s.y_bits >= theorems.relation_bits(*integer_design[theorem])
        terms = theorems.relation_terms(theorem, s.p, size)
        return min(s.N, s.y_bits) >= theorems.relation_bits(terms, rational if theorem == "2.12" else 1)

    return holds
