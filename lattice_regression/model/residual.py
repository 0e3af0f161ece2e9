"""y − Xβ in exact arithmetic, and how much of it rounding can explain."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from lattice_regression.exact.arrays import integers, log2_abs, log2_sum, powers_of_two
from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import ceil_sqrt, log2
from lattice_regression.model.prior import Candidate, approximate, rational_value
from lattice_regression.model.problem import Problem


@dataclass(frozen=True)
class Residual:
    """Row i leaves values[i]/denominator, of which rounding explains allowances[i]/denominator at most.

    For magnitudes of a real β, y takes the signs of Xβ.
    """

    values: np.ndarray
    allowances: np.ndarray
    denominator: int

    @property
    def is_zero(self) -> bool:
        return not any(self.values)

    @property
    def is_rounding(self) -> bool:
        """Rounding alone explains it."""
        return bool((abs(self.values) <= self.allowances).all())

    @cached_property
    def log_sizes(self) -> np.ndarray:
        return log2_abs(self.values) - log2(self.denominator)

    @cached_property
    def log_allowances(self) -> np.ndarray:
        return log2_abs(self.allowances) - log2(self.denominator)

    @property
    def largest(self) -> Fraction:
        return Fraction(max(map(abs, self.values)), self.denominator)

    @property
    def root_mean_square(self) -> Fraction:
        return Fraction(math.isqrt((self.values @ self.values << 64) // len(self.values)), self.denominator << 32)


def residual_of(problem: Problem, candidate: Candidate) -> Residual | None:
    """None if a link allows no magnitude at all for some row."""
    real, imaginary = zip(*(approximate(entry, problem.working_bits) for entry in candidate), strict=True)
    design = problem.design
    products, denominator = _times(design.numerators, design.denominators, real)
    sizes = [abs(a) + abs(b) for a, b in zip(real, imaginary, strict=True)]
    signs: np.ndarray | int = 1
    if any(imaginary):
        products, denominator = _moduli(
            products, denominator, *_times(design.numerators, design.denominators, imaginary), problem.working_bits
        )
    elif problem.magnitude:
        signs = np.where(products < 0, -1, 1).astype(object)
    if problem.link is None:
        y = problem.y
    elif all(problem.magnitudes):
        moduli = (Fraction(abs(product), denominator) for product in products)
        nearest = [
            min(row, key=lambda t: abs(t[0] - modulus) - t[1])
            for row, modulus in zip(problem.magnitudes, moduli, strict=True)
        ]
        y = Column.of(*zip(*nearest, strict=True))
    else:
        return None

    rounding, rounding_denominator = _times(
        design.errors, design.denominators[design.rounded], [sizes[j] for j in design.rounded]
    )
    common = math.lcm(denominator, rounding_denominator, y.denominator)
    allowances = integers(y.errors) * (common // y.denominator) + rounding * (common // rounding_denominator)
    is_irrational = any(rational_value(entry) is None for entry in candidate)
    arithmetic = log_arithmetic_error(
        problem, np.array([log2(size) for size in sizes]), is_irrational or any(imaginary)
    )
    if np.isfinite(arithmetic).any():
        allowances = allowances + powers_of_two(np.maximum(arithmetic + log2(common), 0))
    values = signs * integers(y.numerators) * (common // y.denominator) - products * (common // denominator)
    return Residual(values, allowances, common)


def log_worst_rounding(problem: Problem) -> np.ndarray:
    """log₂ of a bound on each row's allowance, whichever allowed β it is for."""
    log_beta = log_largest_entries(problem)
    rounding = np.logaddexp2(log_y_errors(problem), log2_sum(problem.design.log_errors + log_beta, axis=1))
    return np.logaddexp2(rounding, log_arithmetic_error(problem, log_beta, problem.prior.is_irrational))


def log_largest_entries(problem: Problem) -> np.ndarray:
    """log₂ of a bound on each |β_j|."""
    prior, design = problem.prior, problem.design
    support = max((sum(map(abs, approximate(value, 32))) + Fraction(1, 2**31) for value in prior.support), default=0)
    logs = np.array([log2(max(-low, high, support)) for low, high in prior.bounds or [(0, 0)] * prior.p])
    if free := sorted(prior.real_columns):
        # A real coefficient has no bound, but its column can hardly outweigh everything else together.
        logs[free] = -np.inf
        y_size = log2(Fraction(max(map(abs, problem.y.numerators)), problem.y.denominator))
        rest = max(log2_sum(design.log_sizes + logs, axis=1).max(), y_size)
        logs[free] = rest + 2 - np.nan_to_num(design.log_sizes[:, free].max(axis=0), neginf=0)
    return logs


def log_y_errors(problem: Problem) -> np.ndarray:
    if problem.link:
        return np.array([log2(max((error for _, error in row), default=0)) for row in problem.magnitudes])
    return log2_abs(integers(problem.y.errors)) - log2(problem.y.denominator)


def log_arithmetic_error(problem: Problem, log_beta: np.ndarray, is_irrational: bool) -> np.ndarray:
    """log₂ of the error from summing Xβ in the floats that y came in, and from approximating irrational entries."""
    logs = np.full(problem.n, -np.inf)
    if problem.y.roundoff:
        # Rounding errors in a sum grow as √p with overwhelming probability (Higham and Mary, 2019).
        growth = log2(problem.y.roundoff) + math.log2(2 * math.sqrt(problem.p))
        logs = log2_sum(problem.design.log_sizes + log_beta, axis=1) + growth
    if is_irrational:
        evaluation = np.maximum(log2_sum(problem.design.log_sizes, axis=1), 0) + 2 - problem.working_bits
        logs = np.logaddexp2(logs, evaluation)
    return logs


def _times(numerators: np.ndarray, denominators: np.ndarray, beta: Sequence[Fraction]) -> tuple[np.ndarray, int]:
    if not beta:
        return np.zeros(len(numerators), dtype=object), 1
    scaled = Column.of([entry / denominator for entry, denominator in zip(beta, denominators, strict=True)])
    return numerators @ integers(scaled.numerators), scaled.denominator


def _moduli(real: np.ndarray, first: int, imaginary: np.ndarray, second: int, bits: int) -> tuple[np.ndarray, int]:
    common = math.lcm(first, second) << bits
    squares = (real * (common // first)) ** 2 + (imaginary * (common // second)) ** 2
    return integers(map(ceil_sqrt, squares)), common
