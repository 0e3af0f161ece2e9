"""Integer relations among numbers of limited precision."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

import numpy as np

from lattice_regression.deadline import NEVER, Deadline
from lattice_regression.exact.arrays import integers, log2_abs
from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import log2
from lattice_regression.lattice.isolation import call
from lattice_regression.lattice.lll import start_reduction
from lattice_regression.risk import LOG2_RISK

RELATION_METHODS = ("lll", "pslq")


def integer_relation(
    values: Sequence[Fraction],
    errors: Sequence[Fraction],
    *,
    method: str = "lll",
    reducer: str = "fast",
    deadline: Deadline = NEVER,
) -> tuple[int, ...] | None:
    """Small integers m with gcd 1 and Σ m_i·values_i = 0 within the errors, unless chance explains them."""
    if 0 in values:
        return tuple(int(i == values.index(Fraction(0))) for i in range(len(values)))
    if len(values) < 2:
        return None
    column = Column.of(values, errors)
    numbers = _Numbers(column.numerators, column.errors)
    search = _by_pslq if method == "pslq" else _by_fpylll if reducer == "fpylll" else _by_engine
    for m in search(numbers, deadline):
        if numbers.are_related_by(m):
            divisor = math.gcd(*m) * (1 if next(filter(None, m)) > 0 else -1)
            return tuple(entry // divisor for entry in m)
    return None


@dataclass(frozen=True)
class _Numbers:
    """The values and their errors, scaled to integers."""

    values: tuple[int, ...]
    errors: tuple[int, ...]

    @property
    def size(self) -> int:
        return max(value.bit_length() for value in self.values)

    def coefficient_bits(self, error: int) -> int:
        """The size of coefficients from which on chance gives relations that hold to within `error`."""
        return max(self.size - error.bit_length(), 0) // (len(self.values) - 1) + 1

    @property
    def last_scale(self) -> int:
        """log₂ of the weight of the residual beyond which no new relation can appear."""
        finest = min(filter(None, self.errors), default=0)
        exact_margin = 0 if all(self.errors) else len(self.values) // 8 + 8
        return self.coefficient_bits(finest) - finest.bit_length() + exact_margin

    def are_related_by(self, m: Sequence[int]) -> bool:
        terms = [entry * value for entry, value in zip(m, self.values, strict=True)]
        tolerance = sum(abs(entry) * error for entry, error in zip(m, self.errors, strict=True))
        if not any(m) or abs(sum(terms)) > tolerance:
            return False
        # A union bound over all m: each gets the share 2^-description_bits of the risk.
        spread = log2(sum(term * term for term in terms)) / 2
        return log2(tolerance) - spread + _description_bits(m) < LOG2_RISK


def _description_bits(m: Sequence[int]) -> float:
    """The length of m in the shorter of two prefix codes: one for entries of like size, one for unlike."""
    lengths = [entry.bit_length() for entry in m]
    header = 2 * math.log2(max(lengths) + 1) + 1
    unlike = sum(lengths) + len(m) * math.log2(max(lengths) + 1)
    mean = Fraction(sum(map(abs, m)), len(m))
    geometric_entropy = log2(1 + mean) + (math.log2(math.e) if mean > 2**20 else mean * log2(1 + 1 / mean))
    like = len(m) * geometric_entropy + sum(map(bool, m))
    return header + min(like, unlike)


def _by_engine(numbers: _Numbers, deadline: Deadline) -> Iterator[Sequence[int]]:
    d = len(numbers.values)
    reduction = start_reduction([[*(int(i == j) for j in range(d)), v] for i, v in enumerate(numbers.values)], deadline)
    log_errors = log2_abs(integers(numbers.errors))
    target = np.append(np.zeros(d), max(numbers.last_scale, reduction.log_scales[-1]))
    for _ in chain(reduction.feed(target), reduction.settle()):
        logs = reduction.basis.log_entries()
        plausible = logs[:, d] <= (logs[:, :d] + log_errors).max(axis=1) + math.log2(d) + 1
        if plausible.any():
            yield from reduction.basis.integers(np.flatnonzero(plausible))[:, :d].tolist()


def _by_fpylll(numbers: _Numbers, deadline: Deadline) -> Iterator[Sequence[int]]:
    d = len(numbers.values)
    basis = [[int(i == j) for j in range(d)] for i in range(d)]
    coarsest = max(numbers.errors).bit_length()
    # The right weight is the relation's size over its error, and the size is unknown.
    rungs = {-coarsest + (numbers.last_scale + coarsest) * k // 4 for k in range(5)}
    for scale in sorted({*rungs, numbers.last_scale}):
        sums = [sum(entry * value for entry, value in zip(m, numbers.values, strict=True)) for m in basis]
        rows = [[*m, total << scale if scale >= 0 else total >> -scale] for m, total in zip(basis, sums, strict=True)]
        basis = [row[:d] for row in call("lll", rows, deadline=deadline)]
        yield from basis


def _by_pslq(numbers: _Numbers, deadline: Deadline) -> Iterator[Sequence[int]]:
    values = [Fraction(value, 1 << numbers.size) for value in numbers.values]
    coarsest, finest = max(numbers.errors), min(filter(None, numbers.errors), default=0)
    floor = coarsest.bit_length() - numbers.size
    # PSLQ stops at the first residual below its tolerance, and the true one is the error times an unknown size.
    for share in (1, 0.5, 0) if coarsest else (1,):
        tolerance = floor + int(share * numbers.coefficient_bits(coarsest)) + 1 if coarsest else floor - 8
        largest = 2 ** (int(max(share, 0.5) * numbers.coefficient_bits(finest)) + 8)
        if m := call("pslq", values, 2 * numbers.size + 64, min(tolerance, -4), largest, deadline=deadline):
            yield [int(entry) for entry in m]
