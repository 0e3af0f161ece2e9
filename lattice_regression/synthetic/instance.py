"""One trial's X, β*, W and y."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import index, mul

import numpy as np

from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import cut, log2
from lattice_regression.model.prior import Candidate, SupportValue, approximate
from lattice_regression.model.problem import Problem
from lattice_regression.synthetic.designs import ContinuousDesign, IntegerDesign
from lattice_regression.synthetic.knowledge import told_noise, told_prior
from lattice_regression.synthetic.spec import InstanceSpec
from lattice_regression.synthetic.stream import Stream

GENERATOR_REVISION = 1
"""Raise it whenever any instance may change: stored rows of another revision are not reused."""
_GUARD_BITS = 64
"""y is worked out this far past its last bit, so its cut is that of the infinite real but for a chance of 2^-64."""


@dataclass(frozen=True)
class Instance:
    problem: Problem
    beta: Candidate


def draw_instance(spec: InstanceSpec, seed: int, trial: int) -> Instance:
    def stream(part: str, keys: Mapping[str, str]) -> Stream:
        return Stream(f"{part};{seed};{trial};" + ";".join(f"{key}={keys[key]}" for key in sorted(keys)))

    entries = spec.signal.draw(stream("beta", spec.signal_keys), spec)
    beta = tuple(entry if isinstance(entry, (Fraction, SupportValue)) else Fraction(index(entry)) for entry in entries)
    bits = spec.y_precision + _GUARD_BITS
    rows, point = _draw_rows(spec, stream("X", spec.design_keys), bits + _magnitude_bits(beta))
    values, is_exact = _measure(rows, point, beta, spec.magnitude, bits)

    if spec.sigma:
        noise_bits = max(0, bits + math.ceil(log2(spec.sigma)))
        W = spec.noise.draw(stream(f"W {spec.noise.label}", spec.design_keys), [row[0] for row in rows], noise_bits)
        values = [value + spec.sigma * w for value, w in zip(values, W, strict=True)]
    if is_exact and not spec.sigma:
        y = Column.of(values)
    else:
        y = Column.fixed_point((cut(value, spec.y_precision) for value in values), spec.y_precision)

    X = _columns(rows, point, spec.N)
    return Instance(Problem(X, y, told_prior(spec, y), told_noise(spec), spec.magnitude), beta)


def _magnitude_bits(beta: Candidate) -> int:
    """A bound on log₂ ‖β‖₁."""
    parts = (part for entry in beta for part in approximate(entry, 16))
    largest = max(abs(part.numerator) // part.denominator for part in parts)
    return (2 * len(beta) * (largest + 2)).bit_length()


def _draw_rows(spec: InstanceSpec, stream: Stream, bits: int) -> tuple[list[list[int]], int]:
    """The rows of ⌊2^point·X⌋, and `point`: zero for an integer design, and otherwise at least `bits` and N."""
    design, n, p = spec.design, spec.n, spec.columns
    if isinstance(design, IntegerDesign):
        return [list(map(index, design.row(stream, spec.p, spec.N))) for _ in range(n)], 0
    assert isinstance(design, ContinuousDesign)
    point = max(bits, spec.N)
    floors = stream.reals(np.asarray(design.sample(stream, n, spec.p), dtype=float).reshape(n, p), point)
    return [floors[i * p : (i + 1) * p] for i in range(n)], point


def _columns(rows: Sequence[Sequence[int]], point: int, N: int) -> tuple[Column, ...]:
    if point == 0:
        return tuple(map(Column.exact, zip(*rows, strict=True)))
    # The cut is towards zero, and a continuous entry is never on the grid.
    spare = point - N
    return tuple(Column.fixed_point([(x >> spare) + (x < 0) for x in column], N) for column in zip(*rows, strict=True))


def _measure(
    rows: Sequence[Sequence[int]], point: int, beta: Candidate, magnitude: bool, bits: int
) -> tuple[list[Fraction], bool]:
    """Xβ or |Xβ| to about 2**-bits, and whether that is exact."""
    rationals = [0 if isinstance(entry, SupportValue) else entry for entry in beta]
    Q = math.lcm(*(entry.denominator for entry in rationals))
    numerators = [entry.numerator * (Q // entry.denominator) for entry in rationals]
    real = [Fraction(sum(map(mul, row, numerators)), Q << point) for row in rows]
    imaginary = [Fraction(0)] * len(rows)

    places: dict[SupportValue, list[int]] = defaultdict(list)
    for j, entry in enumerate(beta):
        if isinstance(entry, SupportValue):
            places[entry].append(j)
    for value, columns in places.items():
        weights = [Fraction(sum(row[j] for j in columns), 1 << point) for row in rows]
        # Whole multiples of 64 bits let the trials of a cell share one evaluation.
        needed = bits + math.ceil(max(map(abs, weights)) * len(places)).bit_length()
        a, b = approximate(value, 64 * math.ceil(needed / 64))
        real = [total + weight * a for total, weight in zip(real, weights, strict=True)]
        imaginary = [total + weight * b for total, weight in zip(imaginary, weights, strict=True)]

    if magnitude:
        real = [_modulus(a, b, bits) for a, b in zip(real, imaginary, strict=True)]
    return real, point == 0 and all(value.expression.rational is not None for value in places)


def _modulus(real: Fraction, imaginary: Fraction, bits: int) -> Fraction:
    return Fraction(math.isqrt(cut(real**2 + imaginary**2, 2 * bits)), 1 << bits) if imaginary else abs(real)
