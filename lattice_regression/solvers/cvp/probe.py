"""The search for rivals to a candidate that came without one."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from operator import mul

import numpy as np

from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import to_float
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.evidence import Evidence
from lattice_regression.model.prior import Candidate, SupportValue
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import Region
from lattice_regression.model.symmetry import equivalent
from lattice_regression.solvers.cvp.code import folded
from lattice_regression.solvers.cvp.equations import scale_tracks
from lattice_regression.solvers.cvp.rivals import Neighbourhood, neighbourhood
from lattice_regression.solvers.cvp.search import Search
from lattice_regression.solvers.cvp.systems import embeddings, linear_embedding

_WORK = 3e7
_BRUTE_FORCE_BITS, _BRUTE_FORCE_ROWS = 16, 64
_NEAREST = 8  # The candidate and its three twins, and then some.


def with_rivals_sought(
    problem: Problem, attempt: Attempt, evidence: Evidence, budget: Budget, thorough: bool
) -> Attempt:
    """Unless thorough, a large lattice gets a few passes only, which show the short rivals."""
    if evidence.reading is not None:
        sought = with_rivals_sought(evidence.reading, attempt, replace(evidence, reading=None), budget, thorough)
        return replace(sought, exhaustive=attempt.exhaustive)
    fixed = problem
    if problem.prior.denominator is None:
        fixed = problem.but(
            prior=replace(problem.prior, denominator=problem.prior.denominator_of(evidence.fit.candidate))
        )
    attempt = _with_same_signs(fixed, evidence, budget, thorough).added_to(attempt)
    if problem.magnitude:
        for found in _with_other_signs(fixed, evidence, budget):
            attempt = replace(found, is_listed=False).added_to(attempt)
    return attempt


def _with_same_signs(problem: Problem, evidence: Evidence, budget: Budget, thorough: bool) -> Neighbourhood:
    candidate, linear = evidence.fit.candidate, problem
    shape = evidence.shape.log_units if evidence.shape else 0
    scales = min(scale_tracks(problem), key=lambda track: np.ptp(track.shape - shape))
    if problem.magnitude:  # Near the candidate, magnitudes are linear.
        values = [
            folded(entry, problem.working_bits) if isinstance(entry, SupportValue) else entry for entry in candidate
        ]
        y = Column.of([sum(map(mul, problem.row(i), values), Fraction(0)) for i in range(problem.n)])
        linear = problem.but(y=y, magnitude=False, link=None)
        scales = replace(scales, region=scales.region and Region(scales.region.log_axes + 1))
    embedding = linear_embedding(linear, scales, budget.deadline)
    vector = embedding.encode([candidate[j] for j in problem.prior.discrete_columns])
    passes = None if thorough else math.ceil(_WORK / embedding.unknowns**3) + 1
    found = neighbourhood(problem, evidence, embedding, embedding.start(budget.deadline), vector, passes)
    return replace(found, is_listed=found.is_listed and not problem.magnitude)


def _with_other_signs(problem: Problem, evidence: Evidence, budget: Budget) -> Iterator[Neighbourhood]:
    candidate = evidence.fit.candidate
    yield Neighbourhood(tuple(_mirror_image(problem, candidate)))
    if problem.prior.is_complex:
        yield Neighbourhood(tuple(_nearest_magnitudes(problem, candidate)))
        return
    for embedding in embeddings(problem, budget.deadline):
        search = Search(problem, [embedding], budget)
        next(search.descend(embedding), None)
        for find in search.findings.finds:
            if equivalent(problem, find.candidate, candidate):
                yield neighbourhood(problem, evidence, embedding, search.latest[embedding], find.vector)
            else:
                yield Neighbourhood((find.candidate,))


def _nearest_magnitudes(problem: Problem, candidate: Candidate) -> Iterator[Candidate]:
    """By brute force, if there are few vectors. It is then that a small X makes magnitudes coincide."""
    support, design = problem.prior.support, problem.design
    if problem.p * math.log2(len(support)) > _BRUTE_FORCE_BITS:
        return
    values = np.array([complex(*map(to_float, value.expression.approximate(64))) for value in support])
    logs = design.log_sizes[:_BRUTE_FORCE_ROWS]
    X = design.signs[:_BRUTE_FORCE_ROWS] * np.exp2(logs - np.nan_to_num(logs.max(axis=1), neginf=0)[:, None])
    choices = np.array(list(product(range(len(support)), repeat=problem.p)))
    own = np.abs(X @ values[[support.index(entry) for entry in candidate]])
    distances = np.linalg.norm(np.abs(values[choices] @ X.T) - own, axis=1)
    for choice in choices[np.argsort(distances, kind="stable")[:_NEAREST]]:
        yield tuple(support[k] for k in choice)


def _mirror_image(problem: Problem, candidate: Candidate) -> Iterator[Candidate]:
    """The candidate reflected in the middle of the prior: where the rows sum to zero, it has the same magnitudes."""
    prior = problem.prior
    if prior.bounds is None:
        order = sorted(prior.support, key=lambda value: folded(value, 64))
        yield tuple(order[-1 - order.index(entry)] for entry in candidate if isinstance(entry, SupportValue))
    elif not prior.support:
        Q = prior.denominator or 1
        sums = (Fraction(sum(prior.numerator_range(j, Q)), Q) for j in range(prior.p))
        yield tuple(total - entry for total, entry in zip(sums, candidate, strict=True) if isinstance(entry, Fraction))
