"""Writes the values that one entry of β may take as integer coordinates."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import log2
from lattice_regression.model.prior import Prior, SupportValue, rational_value

Point = tuple[int, ...]
_SAMPLES = 128
_SHORT_RELATION = 6
_CENTRE_BITS = 6
# Any number unrelated to the support serves: it folds a complex value into a real one and keeps them all distinct.
_FOLD = Fraction(0x9E3779B97F4A7C15F39CC0605CEDC834, 2**128)


@dataclass(frozen=True)
class Form:
    """A lattice column: (coefficients·z − centre)·2^−log_spread has mean 0 and variance 1 over the allowed values."""

    coefficients: Point
    centre: Fraction
    log_spread: float
    samples: np.ndarray
    """Its value at typical allowed points, the extreme ones among them."""


@dataclass(frozen=True)
class Code:
    """An allowed value is offset + generators·z, where z is a listed point or a multiple of `step` within `span`."""

    offset: Fraction
    generators: tuple[Fraction, ...]
    listed: Mapping[Point, Any]
    step: Point = ()
    span: tuple[Fraction, Fraction] | None = None
    grid: Fraction = Fraction(1)
    """The value of one step."""
    is_continuous: bool = False
    """The denominator is unknown, so any multiple of the step may occur."""
    zero_share: Fraction | None = None

    def entry(self, z: Sequence[int], q: int) -> Any | None:
        """What the coordinates z/q stand for; None if that is not allowed."""
        if not any(k % q for k in z) and (point := tuple(k // q for k in z)) in self.listed:
            return self.listed[point]
        if self.span is None:
            return None
        steps = next(Fraction(k, s * q) for k, s in zip(z, self.step, strict=True) if s)
        on_line = all(k == steps * s * q for k, s in zip(z, self.step, strict=True))
        on_grid = self.is_continuous or steps.denominator == 1
        return steps * self.grid if on_line and on_grid and self.span[0] <= steps <= self.span[1] else None

    def point(self, entry: Any) -> Point:
        for point, listed in self.listed.items():
            if listed == entry:
                return point
        value = rational_value(entry)
        assert value is not None
        return tuple(int(value / self.grid * s) for s in self.step)

    @cached_property
    def bits(self) -> float:
        steps = 0 if self.span is None else self.span[1] - self.span[0] + 1
        return log2(steps + len(self.listed))

    @cached_property
    def forms(self) -> tuple[Form, ...]:
        size = len(self.generators)
        directions = [tuple(int(i == j) for j in range(size)) for i in range(size)]
        # With one indicator for each value but the first, that one's indicator restores the symmetry.
        is_one_hot = size > 1 and self.span is None and set(self.listed) == {(0,) * size, *directions}
        extra = math.log2(1 + 1 / size) / 2 if is_one_hot else 0.0
        return tuple(self._form(direction, extra) for direction in directions + [(1,) * size] * is_one_hot)

    @cached_property
    def squared_length(self) -> tuple[float, float, float]:
        """Its mean, variance and maximum over the allowed values."""
        lengths, weights = sum(form.samples**2 for form in self.forms), self._samples[1]
        mean = float(weights @ lengths)
        return mean, float(weights @ (lengths - mean) ** 2), float(np.max(lengths))

    def _form(self, direction: Point, extra: float) -> Form:
        multiples, weights = self._samples
        along = sum(a * s for a, s in zip(direction, self.step, strict=False))
        listed = [sum(a * k for a, k in zip(direction, point, strict=True)) for point in self.listed]
        values = Column.of([*(along * multiple for multiple in multiples), *listed])
        least = min(values.numerators)
        width = max(values.numerators) - least
        if not width:  # A fixed coordinate: any other value must be far away.
            return Form(direction, values.value(0), -_CENTRE_BITS, np.zeros(len(weights)))
        unit = np.array([(value - least) / width for value in values.numerators])
        mean = float(weights @ unit)
        deviation = math.sqrt(weights @ (unit - mean) ** 2) * 2**extra
        log_spread = math.log2(deviation) + log2(Fraction(width, values.denominator))
        resolution = 2 ** max(_CENTRE_BITS, math.ceil(_CENTRE_BITS - log_spread))
        centre = Fraction(round((least + Fraction(mean) * width) * resolution / values.denominator), resolution)
        return Form(
            direction, centre, log_spread, (unit - float((centre * values.denominator - least) / width)) / deviation
        )

    @cached_property
    def _samples(self) -> tuple[list[Fraction | int], np.ndarray]:
        """Multiples of the step that stand for the span, and the weights of those and then of the listed points."""
        multiples: list[Fraction | int] = []
        if self.span is not None:
            low, high = self.span
            if high - low <= _SAMPLES and not self.is_continuous:
                multiples = list(range(int(low), int(high) + 1))
            else:
                multiples = [low + (high - low) * k / _SAMPLES for k in range(_SAMPLES + 1)]
        weights = [1 / len(multiples) for _ in multiples]
        if multiples and self.zero_share and self.zero_share < 1:
            multiples, weights = [*multiples, 0], [*weights, float(self.zero_share / (1 - self.zero_share))]
        weights += [1 / len(self.listed) for _ in self.listed]
        return multiples, np.array(weights) / sum(weights)


def prior_codes(prior: Prior, bits: int) -> list[Code]:
    """A Code for each discrete column. Irrational values are evaluated to `bits`."""
    keys = {j: prior.bounds[j] if prior.bounds else None for j in prior.discrete_columns}
    codes = {bounds: _column_code(prior, j, bits) for bounds, j in {bounds: j for j, bounds in keys.items()}.items()}
    return [codes[bounds] for bounds in keys.values()]


def listed_code(values: Mapping[Any, Fraction], bits: int) -> Code:
    """For a few known values, each within 2**-bits, by their labels."""
    offset, *others = values.values()
    generators, points = _coordinates([value - offset for value in others], bits)
    return Code(offset, generators, dict(zip([(0,) * len(generators), *points], values, strict=True)))


def folded(value: SupportValue, bits: int) -> Fraction:
    real, imaginary = value.expression.approximate(bits + 2)
    return real + _FOLD * imaginary


def _column_code(prior: Prior, j: int, bits: int) -> Code:
    Q = prior.denominator
    span = None if prior.bounds is None else prior.bounds[j] if Q is None else prior.numerator_range(j, Q)
    if span is None or span[0] > span[1]:
        return listed_code({value: folded(value, bits) for value in prior.support}, bits)
    others = [
        value for value in prior.support if (x := value.expression.rational) is None or not prior.allows_entry(j, x)
    ]
    grid = Fraction(1, Q or 1)
    generators, (step, *points) = _coordinates([grid, *(folded(value, bits) for value in others)], bits)
    listed = dict(zip(points, others, strict=True))
    return Code(
        Fraction(0), generators, listed, step, (Fraction(span[0]), Fraction(span[1])), grid, Q is None, prior.zero_share
    )


def _coordinates(values: list[Fraction], bits: int) -> tuple[tuple[Fraction, ...], list[Point]]:
    """Generators, and the integer coordinates of each value in them.

    Each value is its own generator, unless short relations tie them together as in ±1, ±3. Left in, those relations
    would be lattice vectors that look like rivals.
    """
    if len(values) <= 1:
        return tuple(values) or (Fraction(0),), [(1,)] * len(values)
    column = Column.of(values)
    divisor = math.gcd(*column.numerators)
    if max(map(abs, column.numerators)) <= 2 * len(values) * divisor:
        return (Fraction(divisor, column.denominator),), [(value // divisor,) for value in column.numerators]
    size = len(values)
    scale = Fraction(2) ** (16 * size + 64 - math.floor(log2(min(map(abs, values)))))
    reduced = _with_identity([[round(value * min(scale, Fraction(2) ** bits))] for value in values]).lll().tolist()
    relations = [
        [int(m) for m in row[:size]]
        for row in reduced
        if max(map(abs, row[:size])) <= _SHORT_RELATION
        and abs(sum((int(m) * value for m, value in zip(row, values, strict=False)), Fraction(0)))
        <= Fraction(16 * size, 2**bits)
    ]
    if not relations or len(relations) == size:
        return tuple(values), [tuple(int(i == j) for j in range(size)) for i in range(size)]
    # The coordinates are the integer functions of the values that respect every relation.
    weighted = [[relation[i] << size + 20 for relation in relations] for i in range(size)]
    M = fmpz_mat([row[:size] for row in _with_identity(weighted).lll().tolist() if not any(row[size:])])
    targets = fmpq_mat(size, 1, [fmpq(*value.as_integer_ratio()) for value in values])
    generators = fmpq_mat(M * M.transpose()).solve(M * targets).entries()
    points = [tuple(map(int, point)) for point in M.transpose().tolist()]
    return tuple(Fraction(int(g.p), int(g.q)) for g in generators), points


def _with_identity(rows: list[list[int]]) -> fmpz_mat:
    return fmpz_mat([[*(int(i == j) for j in range(len(rows))), *row] for i, row in enumerate(rows)])
