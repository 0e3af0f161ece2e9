"""Writes a problem with real coefficients as one or more linear ones."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lattice_regression.deadline import Deadline
from lattice_regression.exact.arrays import integers, log2_norm
from lattice_regression.exact.numbers import log2
from lattice_regression.model.prior import log_spreads
from lattice_regression.model.problem import Problem
from lattice_regression.model.region import Region
from lattice_regression.solvers.cvp.code import listed_code, prior_codes
from lattice_regression.solvers.cvp.compression import compressed_equations
from lattice_regression.solvers.cvp.embedding import Embedding, with_real_columns
from lattice_regression.solvers.cvp.equations import Equations, Scales, plain_equations, scale_tracks

_UNKNOWN_NOISE_BITS = 12


def linear_embedding(problem: Problem, scales: Scales, deadline: Deadline) -> Embedding:
    if problem.n > problem.p or problem.prior.real_columns:
        equations = compressed_equations(problem, scales, deadline)
    else:
        equations = plain_equations(problem, scales)
    codes = prior_codes(problem.prior, problem.working_bits)
    return Embedding(equations, codes, with_real_columns(problem.p, problem.prior.discrete_columns))


def embeddings(problem: Problem, deadline: Deadline) -> Iterator[Embedding]:
    """Every allowed β that fits is a short vector in one of these."""
    for scales in scale_tracks(problem):
        if problem.magnitude:
            yield from _signed_embeddings(problem, scales)
        else:
            yield linear_embedding(problem, scales, deadline)


def some_rows(scales: Scales, rows: list[int]) -> Scales:
    taken = scales.mapped(lambda logs: logs[rows])
    return replace(taken, region=taken.region and Region(taken.region.log_axes))


def _signed_embeddings(problem: Problem, scales: Scales) -> Iterator[Embedding]:
    """Each row's sign, and root of the link, is one more unknown: X_i·β − t_i = 0, with t_i among a few values.

    The first row's choices are separate problems. That keeps −β out of the lattice, and gives it a target.
    """
    if not all(problem.magnitudes):
        return
    rows = _enough_rows(problem, scales)
    choices = [sorted({sign * t for t, _ in problem.magnitudes[i] for sign in (1, -1)}, reverse=True) for i in rows]
    codes = prior_codes(problem.prior, problem.working_bits)
    codes += [listed_code({t: t for t in values}, problem.working_bits) for values in choices[1:]]
    denominators = problem.design.denominators
    for target in choices[0]:
        if target < 0 and _is_symmetric(problem):
            continue
        common = math.lcm(*denominators, target.denominator)
        signs = -common * np.eye(len(rows), dtype=int).astype(object)[:, 1:]
        A = np.hstack([problem.design.numerators[rows] * (common // denominators), signs])
        b = integers([int(target * common)] + [0] * (len(rows) - 1))
        equations = Equations(A, b, -log2(common), some_rows(scales, rows))
        yield Embedding(equations, codes, with_real_columns(problem.p, range(problem.p)))


def _enough_rows(problem: Problem, scales: Scales) -> list[int]:
    """Each row costs a dimension, so take the most telling ones until LLL has bits to spare."""
    Q = problem.prior.denominator or 1
    bits = log2_norm(problem.design.log_sizes + log_spreads(problem.prior, Q), axis=1) - scales.floors[0]
    if not problem.noise.is_stated:
        bits = np.minimum(bits, _UNKNOWN_NOISE_BITS)
    order = np.argsort(-np.floor(bits), kind="stable")[: 3 * problem.p + 20]
    dimensions = problem.p + np.arange(len(order))
    suffices = np.cumsum(bits[order] - 1) > problem.prior.bits(Q) + dimensions * (3 + dimensions / 25) + 40
    suffices &= np.isfinite(problem.design.log_sizes).mean() > 0.75  # Sparse rows do not speak of every column.
    rows = order[: int(np.argmax(suffices)) + 1 if suffices.any() else None].tolist()
    return sorted(rows, key=lambda i: -max(t for t, _ in problem.magnitudes[i]))


def _is_symmetric(problem: Problem) -> bool:
    prior = problem.prior
    values = {value.expression.approximate(problem.working_bits)[0] for value in prior.support}
    return all(low == -high for low, high in prior.bounds or ()) and values == {-value for value in values}
