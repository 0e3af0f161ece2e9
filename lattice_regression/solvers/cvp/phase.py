"""Magnitudes of a complex β, as linear problems in the products Re(β_i·conj β_j)."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement, islice

import numpy as np

from lattice_regression.deadline import Deadline
from lattice_regression.exact.arrays import integers, log2_hypot
from lattice_regression.exact.column import Column
from lattice_regression.exact.expression import Expression
from lattice_regression.exact.numbers import log2
from lattice_regression.lattice.relation import integer_relation
from lattice_regression.model.prior import Candidate, Prior, SupportValue
from lattice_regression.model.problem import Noise, Problem
from lattice_regression.solvers.cvp.code import listed_code
from lattice_regression.solvers.cvp.embedding import Embedding
from lattice_regression.solvers.cvp.equations import Equations, scale_tracks
from lattice_regression.solvers.cvp.systems import some_rows

_MOST_DECODINGS = 8


def subset_sums(problem: Problem, deadline: Deadline) -> tuple[Problem, Callable[[Candidate], Candidate]] | None:
    """For an integer X: a real problem in p unknowns, and the way back from its answer. None if y has too few bits.

    With S_k the sum of the X_j whose β_j is a_k, y² = Σ S_k·S_l·Re(a_k·conj a_l). An integer relation gives those
    products, and their square roots leave ordinary subset sums.
    """
    if not problem.has_integer_design:
        return None
    sums = {i: found for i in range(min(problem.n, problem.p)) if (found := _sums_of_row(problem, i, deadline))}
    if not sums:
        return None
    # Values that are powers of a huge base keep the subset sums apart in one equation.
    base = 1 << math.ceil(problem.design.log_sizes.max(initial=0) + math.log2(problem.p)) + 16
    labels = {SupportValue(Expression.of(base**k), k): value for k, value in enumerate(problem.prior.support)}
    y = Column.exact(sum(total * base**k for k, total in enumerate(row)) for row in sums.values())
    X = tuple(column.take(list(sums)) for column in problem.X)
    real = Problem(X, y, Prior(problem.p, support=tuple(labels)), Noise(sigma=Fraction(0)))
    return real, lambda candidate: tuple(labels[entry] for entry in candidate if isinstance(entry, SupportValue))


def lifted_dimension(problem: Problem) -> int:
    return problem.p * (problem.p + 1) // 2 * max(len(set(_products(problem, 64).values())) - 1, 1)


def lifted_embeddings(problem: Problem) -> Iterator[Embedding]:
    """y² = Σ X_i·X_j·G_ij, in which each G_ij = Re(β_i·conj β_j) is one of a few known values."""
    if not all(problem.magnitudes):
        return
    bits = problem.working_bits + 32
    products = _products(problem, bits)
    pairs = list(combinations_with_replacement(range(problem.p), 2))
    diagonal = listed_code({value: value for (k, m), value in products.items() if k == m}, bits - 8)
    others = listed_code({value: value for value in products.values()}, bits - 8)
    codes = [diagonal if i == j else others for i, j in pairs]
    design = problem.design
    for root in range(max(map(len, problem.magnitudes))):
        # Rows with several roots would multiply the cases, so one of them at most takes part.
        single = [i for i, roots in enumerate(problem.magnitudes) if len(roots) == 1]
        rows = ([i for i, roots in enumerate(problem.magnitudes) if len(roots) > max(root, 1)][:1] + single)[
            : 2 * len(pairs)
        ]
        targets = Column.of([problem.magnitudes[i][min(root, len(problem.magnitudes[i]) - 1)][0] for i in rows])
        common = math.lcm(*design.denominators, targets.denominator)
        X = design.numerators[rows] * (common // design.denominators)
        A = np.stack([X[:, i] * X[:, j] * (1 if i == j else 2) for i, j in pairs], axis=1)
        b = (integers(targets.numerators) * (common // targets.denominator)) ** 2
        slopes = np.array([log2(2 * abs(t)) for t in targets.values()])
        for scales in scale_tracks(problem):
            scales = some_rows(scales, rows)
            scales = scales.mapped(partial(np.add, log2_hypot(slopes, scales.floors[0] + 3)))
            equations = Equations(A, b, -2 * log2(common), scales)
            yield Embedding(equations, codes, lambda G: _decodings(problem, products, dict(zip(pairs, G, strict=True))))


def _products(problem: Problem, bits: int) -> dict[tuple[int, int], Fraction]:
    """Re(a_k·conj a_l) for k ≤ l, with values that agree to `bits` made equal."""
    parts = [value.expression.approximate(2 * bits) for value in problem.prior.support]
    products: dict[tuple[int, int], Fraction] = {}
    for first, second in combinations_with_replacement(range(len(parts)), 2):
        value = parts[first][0] * parts[second][0] + parts[first][1] * parts[second][1]
        products[first, second] = Fraction(round(value * 2**bits), 2**bits) if value.denominator > 2**bits else value
    return products


def _sums_of_row(problem: Problem, i: int, deadline: Deadline) -> list[int] | None:
    bits = 2 * problem.working_bits
    products = _products(problem, bits)
    size = len(problem.prior.support)
    for t, error in problem.magnitudes[i]:
        error += problem.residual_noise.worst_case(problem.n) + 8 * problem.y.roundoff * abs(t)
        errors = [(2 * abs(t) + error) * error, *[Fraction(2, 2**bits)] * len(products)]
        relation = integer_relation([t * t, *products.values()], errors, deadline=deadline)
        if not relation or relation[0] != 1:
            continue
        theta = {pair: -m for pair, m in zip(products, relation[1:], strict=True)}
        pivot = max(range(size), key=lambda k: theta[k, k])
        sums = [
            math.isqrt(max(theta[k, k], 0)) * (-1 if theta[min(k, pivot), max(k, pivot)] < 0 else 1)
            for k in range(size)
        ]
        for signed in (sums, [-total for total in sums]):
            if sum(signed) == sum(problem.row(i)):
                return signed
    return None


def _decodings(
    problem: Problem, products: dict[tuple[int, int], Fraction], G: dict[tuple[int, ...], Fraction]
) -> list[Candidate]:
    def extended(chosen: Sequence[int]) -> Iterator[Candidate]:
        if len(chosen) == problem.p:
            yield tuple(problem.prior.support[k] for k in chosen)
            return
        for k in range(len(problem.prior.support)):
            if all(products[min(k, other), max(k, other)] == G[i, len(chosen)] for i, other in enumerate([*chosen, k])):
                yield from extended([*chosen, k])

    return list(islice(extended([]), _MOST_DECODINGS))
