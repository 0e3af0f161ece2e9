"""The laws of W, and what solvers are told of each."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from lattice_regression.model.problem import Noise
from lattice_regression.synthetic.law import Law
from lattice_regression.synthetic.stream import CELL_BITS, Stream


class NoiseLaw(Law):
    """The law of W/σ. A subclass gives `sample`, and `statement` too if its tails are heavier than Laplace's."""

    kind = "noise"

    def sample(self, stream: Stream, n: int) -> np.ndarray:
        """n doubles with mean 0 and variance 1. Their bits beyond the 24th after the point are drawn afresh."""
        raise NotImplementedError

    def draw(self, stream: Stream, first_column: Sequence[int], bits: int) -> list[Fraction]:
        """W/σ to within 2**-bits. `first_column` is that of X, on some positive scale."""
        floors = stream.reals(np.asarray(self.sample(stream, len(first_column)), dtype=float), bits)
        return [Fraction(2 * floor + 1, 2 << bits) for floor in floors]

    def statement(self, sigma: Fraction) -> Noise:
        return Noise(sigma)


class GaussianNoise(NoiseLaw):
    name = "gaussian"

    def sample(self, stream: Stream, n: int) -> np.ndarray:
        return stream.normal(n)


class LaplaceNoise(NoiseLaw):
    name = "laplace"

    def sample(self, stream: Stream, n: int) -> np.ndarray:
        return stream.laplace(n)


class UniformNoise(NoiseLaw):
    """Uniform on ±√3·σ."""

    name = "uniform"

    def sample(self, stream: Stream, n: int) -> np.ndarray:
        return math.sqrt(3) * (2 * stream.uniform(n) - 1)

    def statement(self, sigma: Fraction) -> Noise:
        return Noise(sigma, sigma * Fraction(math.ceil(math.sqrt(3) * 2**CELL_BITS), 2**CELL_BITS))


class AdversarialNoise(NoiseLaw):
    """±σ with the signs of X's first column, which mimics a shift of β's first entry."""

    name = "adversarial"

    def draw(self, stream: Stream, first_column: Sequence[int], bits: int) -> list[Fraction]:
        return [Fraction(-1 if x < 0 else 1) for x in first_column]

    def statement(self, sigma: Fraction) -> Noise:
        return Noise(bound=sigma)


NOISES = (GaussianNoise(), UniformNoise(), LaplaceNoise(), AdversarialNoise())
