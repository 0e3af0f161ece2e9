"""The lattice of a linear problem: centred, whitened, and with the target as one more row (Kannan's embedding).

A vector has three parts: the forms of the unknowns z, the residuals q·b − A·z, and q, which is ±1 for a candidate or
else its denominator. Each column is scaled so that the true vector's entry is about 1.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from lattice_regression.deadline import Deadline
from lattice_regression.exact.arrays import integers, log2_abs, log2_norm
from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import log2
from lattice_regression.lattice.gradual import Reduction
from lattice_regression.lattice.limbs import LimbMatrix
from lattice_regression.model.prior import Candidate
from lattice_regression.model.region import Region
from lattice_regression.solvers.cvp.code import Code
from lattice_regression.solvers.cvp.equations import Equations

_MARGIN = 1e-6


class Embedding:
    def __init__(
        self, equations: Equations, codes: Sequence[Code], assemble: Callable[[list[Any]], Iterable[Candidate]]
    ) -> None:
        """`assemble` makes candidates from one entry for each code."""
        self.scales, self.log_row_units = equations.scales, equations.log_row_units
        self.codes, self._assemble = codes, assemble
        self.any_denominator = any(code.is_continuous for code in codes)
        self.bits = sum(code.bits for code in codes)
        self.mean, self.variance, self.corner = np.sum([code.squared_length for code in codes], axis=0).tolist()
        """Of the squared length of the forms; `corner` is the most that the prior allows."""
        self._blocks = list(pairwise(accumulate((len(code.generators) for code in codes), initial=0)))
        self.unknowns = self._blocks[-1][1]
        # The forms that are single unknowns come first, and give a vector's z back.
        placed = [
            (start, k, form)
            for code, (start, _) in zip(codes, self._blocks, strict=True)
            for k, form in enumerate(code.forms)
        ]
        placed.sort(key=lambda item: item[1] >= len(item[2].coefficients))
        forms = [form for _, _, form in placed]
        self.forms, self.residuals = slice(0, len(forms)), slice(len(forms), len(forms) + len(equations.b))
        self.low = np.array([form.samples.min() for form in forms]) - _MARGIN
        self.high = np.array([form.samples.max() for form in forms]) + _MARGIN
        self._resolutions = integers([form.centre.denominator for form in forms])
        self._centres = integers([form.centre.numerator for form in forms])
        self._log_spreads = np.array([form.log_spread for form in forms])

        self._rows = np.zeros((self.unknowns + 1, self.residuals.stop + 1), dtype=object)
        for column, (start, _, form) in enumerate(placed):
            self._rows[start : start + len(form.coefficients), column] = (
                integers(form.coefficients) * form.centre.denominator
            )
        self._rows[-1, self.forms], self._rows[-1, -1] = -self._centres, 1
        values = Column.of([value for code in codes for value in code.generators] + [code.offset for code in codes])
        generators, offsets = np.split(integers(values.numerators), [self.unknowns])
        owners = [j for j, code in enumerate(codes) for _ in code.generators]
        self._rows[:-1, self.residuals] = -(equations.A[:, owners] * generators).T
        self._rows[-1, self.residuals] = equations.b * values.denominator - equations.A @ offsets
        self._log_unit = equations.log_unit - log2(values.denominator)
        # The target row starts at the whole point nearest to the centre.
        nearest = (2 * self._centres + self._resolutions) // (2 * self._resolutions)
        self._target = self.vector(nearest[: self.unknowns])

    @property
    def rows(self) -> int:
        return len(self.scales.shape)

    @property
    def log_width(self) -> float:
        """log₂ of the side of a cube with the prior's volume, in the scaled space."""
        return min(2.05, (self.bits - self._log_spreads[: self.unknowns].sum()) / self.unknowns)

    @cached_property
    def log_signal(self) -> np.ndarray:
        """log₂ of the spread of each residual over the prior."""
        terms = log2_abs(self._rows[:-1, self.residuals]) + self._log_spreads[: self.unknowns, None]
        return log2_norm(terms, axis=0) + self._log_unit

    def start(self, deadline: Deadline) -> Reduction:
        """The lattice, with the residuals scaled down until they hardly show."""
        scales = self.scales
        sizes = np.maximum(self.log_signal, self.log_residuals(self._target))
        lengths = np.maximum(self._log_spreads[: self.unknowns], 0)
        entries = (log2_abs(self._rows[:-1, self.residuals]) + lengths[:, None]).max(axis=0) + self._log_unit
        level = max((np.maximum(sizes, entries) - scales.shape).max(), (scales.floors[0] - scales.shape).min())
        basis = LimbMatrix.of(np.vstack([self._rows[:-1], self._target]))
        return Reduction(basis, self.log_scales(np.maximum(scales.shape + level, scales.floors[0])), deadline)

    def log_scales(self, log_units: np.ndarray, weight: float = 1.0) -> np.ndarray:
        """The scale of every column, for residuals in these units and q times this weight."""
        forms = -self._log_spreads - log2_abs(self._resolutions)
        return np.concatenate([forms, self._log_unit - log_units, [math.log2(weight)]])

    def log_units(self, reduction: Reduction) -> np.ndarray:
        return self._log_unit - reduction.log_scales[self.residuals]

    def log_residuals(self, vector: np.ndarray) -> np.ndarray:
        return log2_abs(vector[self.residuals]) + self._log_unit

    def squared_reach(self, region: Region, log_units: np.ndarray) -> float:
        """No allowed vector with a residual in the region is longer than this, q aside."""
        return self.corner + 4.0 ** min((region.log_axes - log_units).max(), 200)

    def vector(self, z: Sequence[int] | np.ndarray) -> np.ndarray:
        return integers(list(z)) @ self._rows[:-1] + self._rows[-1]

    def encode(self, entries: Sequence[Any]) -> np.ndarray:
        return self.vector([k for code, entry in zip(self.codes, entries, strict=True) for k in code.point(entry)])

    def decode(self, vector: np.ndarray) -> list[Candidate]:
        """What an exact lattice vector stands for, if the prior allows it."""
        vector = vector if vector[-1] > 0 else -vector
        q = vector[-1]
        z = ((vector[self.forms] + q * self._centres) // self._resolutions).tolist()
        entries = [code.entry(z[start:stop], q) for code, (start, stop) in zip(self.codes, self._blocks, strict=True)]
        return [] if any(entry is None for entry in entries) else list(self._assemble(entries))

    def in_prior(self, vectors: np.ndarray, log_weight: float) -> tuple[np.ndarray, np.ndarray]:
        """Which of these scaled vectors may be allowed candidates, and the q of those."""
        q = np.rint(vectors[:, -1] / 2.0**log_weight)
        kept = np.flatnonzero(q if self.any_denominator else abs(q) == 1)
        forms = vectors[kept, self.forms] / q[kept, None]
        kept = kept[((self.low <= forms) & (forms <= self.high)).all(axis=1)]
        return kept, q[kept]


def with_real_columns(p: int, discrete: Sequence[int]) -> Callable[[list[Any]], list[Candidate]]:
    """Assembles entries into β, with zeros in the real columns for the verifier to refit."""

    def assemble(entries: list[Any]) -> list[Candidate]:
        placed = dict(zip(discrete, entries, strict=False))
        return [tuple(placed.get(j, Fraction(0)) for j in range(p))]

    return assemble
