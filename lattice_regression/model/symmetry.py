"""Magnitudes cannot tell β from −β, nor, as X is real, from its conjugate."""

from fractions import Fraction

import numpy as np

from lattice_regression.model.prior import Candidate, Entry, approximate, rational_value
from lattice_regression.model.problem import Problem

_BITS = 256
# What each symmetry does to the real and the imaginary part.
_TWINS = {(-1, -1): "sign", (1, -1): "conjugation", (-1, 1): "sign and conjugation"}


def equivalent(problem: Problem, first: Candidate, second: Candidate) -> bool:
    """Whether the discrete entries are equal, up to the symmetries that the measurements cannot see."""
    pairs = [(first[j], second[j]) for j in problem.prior.discrete_columns]
    symmetries = [(1, 1), *_TWINS] if problem.magnitude else [(1, 1)]
    return any(all(_maps_to(a, b, signs) for a, b in pairs) for signs in symmetries)


def is_rotation(first: Candidate, second: Candidate) -> bool:
    """Whether one is the other, or its conjugate, turned by one angle. No magnitude of a real X tells them apart."""
    ours, theirs = (np.array([approximate(entry, _BITS) for entry in vector]) for vector in (first, second))
    return bool((abs(ours @ ours.T - theirs @ theirs.T) < Fraction(1, 2 ** (_BITS // 2))).all())


def twin_phrase(problem: Problem, candidate: Candidate) -> str:
    """The words "up to sign" or the like if the prior allows a twin of the candidate, and otherwise nothing."""
    if not problem.magnitude:
        return ""
    twins = _TWINS if problem.prior.is_complex else {(-1, -1): "sign"}
    columns = problem.prior.discrete_columns
    names = [
        name
        for signs, name in twins.items()
        if not all(_maps_to(candidate[j], candidate[j], signs) for j in columns)
        and all(_has_image(problem, j, candidate[j], signs) for j in columns)
    ]
    return f"up to {names[-1]}" if names else ""


def _has_image(problem: Problem, j: int, entry: Entry, signs: tuple[int, int]) -> bool:
    value = rational_value(entry)
    if value is not None and problem.prior.allows_entry(j, signs[0] * value):
        return True
    return any(_maps_to(entry, other, signs) for other in problem.prior.support)


def _maps_to(first: Entry, second: Entry, signs: tuple[int, int]) -> bool:
    if isinstance(first, Fraction) and isinstance(second, Fraction):
        return signs[0] * first == second
    parts = zip(signs, approximate(first, _BITS), approximate(second, _BITS), strict=True)
    return all(abs(sign * a - b) <= Fraction(2, 2**_BITS) for sign, a, b in parts)
