"""Lattice reduction that reveals the large columns a few bits at a time (van Hoeij and Novocin, 2010).

The basis is exact throughout. Each column has a scale, which starts low enough for doubles to cope and rises step by
step. After each step a floating-point pass proposes a unimodular transform, and that is applied exactly.
"""

import copy
import math
from collections.abc import Iterator

import numpy as np

from lattice_regression.deadline import NEVER, Deadline
from lattice_regression.exact.arrays import integers, powers_of_two
from lattice_regression.lattice import blocks, wide
from lattice_regression.lattice.isolation import call
from lattice_regression.lattice.limbs import LimbMatrix
from lattice_regression.lattice.threads import serial_blas
from lattice_regression.lattice.triangle import extremes, scale_rows, triangle

STEP_BITS = 16
"""A pass loses about twice this many of a double's 53 bits."""
DELTA = 0.99
_DEPTH = 4
_QUICK, _FLAT = (0.7, 1), (0.8, _DEPTH)
"""δ and the depth of insertions while feeding."""
_LOW_DIMENSION, _LOW_STEP_BITS, _LOW_QUICK = 40, 20, (0.55, 1)
"""A short basis cannot grow steep, which leaves bits over for longer steps and a looser δ."""
_CLOSING_BITS = 1.0
_FEW_COLUMNS = 8
_SAFE_DROP, _SAFE_SLOPE = 32.0, 0.066
_GROWTH_BITS = 16
_TRUSTED_SPREAD_BITS = 32
_PATIENCE = 3


class _Stalled(Exception):
    """The floats make no progress."""


class Reduction:
    """A basis under reduction, in the norm that multiplies column j by 2^log_scales[j].

    `feed` and `settle` are generators: between their steps the caller may look at the basis, or stop.
    """

    def __init__(self, basis: LimbMatrix, log_scales: np.ndarray, deadline: Deadline = NEVER) -> None:
        self.basis = basis
        self.dimension = basis.shape[0]
        self._is_whole = self.dimension <= blocks.WHOLE_DIMENSION
        self.log_scales = np.array(log_scales, dtype=float)
        self.deadline = deadline
        self.passes = 0
        self.fallbacks = 0
        """How often fpylll had to step in."""
        self._drop = 0.0

    def copy(self) -> "Reduction":
        return copy.copy(self)

    def triangle(self) -> tuple[np.ndarray, np.ndarray]:
        """A lower-triangular L and exponents: row i of the scaled basis is L[i]·2^exponents[i], up to a rotation."""
        rows, exponents = self.basis.floats(self.log_scales)
        with serial_blas(self.dimension):
            return triangle(rows), exponents

    def profile(self) -> np.ndarray:
        """log₂ of the Gram-Schmidt lengths."""
        L, exponents = self.triangle()
        with np.errstate(divide="ignore"):
            return np.log2(np.abs(np.diag(L))) + exponents

    def log_lengths(self) -> np.ndarray:
        rows, exponents = self.basis.floats(self.log_scales)
        with np.errstate(divide="ignore"):
            return np.log2(np.linalg.norm(rows, axis=1)) + exponents

    def feed(self, target: np.ndarray) -> Iterator[None]:
        """Move the scales to the target, and keep the basis roughly reduced on the way."""
        start = self.log_scales
        distances = np.abs(target - start)
        moving = max(int(np.count_nonzero(distances > 1)), 1)
        # Blocks need a flat basis to keep their accuracy. A whole one can make do until the last bits come in.
        closing = distances.max() - _CLOSING_BITS * self.dimension / moving
        step, quick = (_LOW_STEP_BITS, _LOW_QUICK) if self.dimension <= _LOW_DIMENSION else (STEP_BITS, _QUICK)
        safe_drop = math.inf if self._is_whole else max(_SAFE_DROP, _SAFE_SLOPE * self.dimension)
        if not self._is_whole and moving > _FEW_COLUMNS:
            # The first block cannot absorb so many columns, so each step steepens the whole basis.
            step, safe_drop = STEP_BITS // 2, max(_SAFE_DROP - STEP_BITS, _SAFE_SLOPE * self.dimension)
        for reach in range(step, math.ceil(distances.max()) + step, step):
            if self.fallbacks >= _PATIENCE:
                self.log_scales = np.array(target, dtype=float)
                self._fall_back()
                yield
                return
            before, self.log_scales = self.log_scales, np.minimum(np.maximum(target, start - reach), start + reach)
            strength = quick if self._is_whole and reach < closing else _FLAT
            yield from self._passes(*strength, until_drop=safe_drop, retreat=(before + self.log_scales) / 2)

    def settle(self, deep: bool = True) -> Iterator[None]:
        """Finish the reduction at the present scales, with δ = 0.99."""
        if deep:
            yield from self._passes(DELTA, _DEPTH, most=1 if self._is_whole else self.dimension**2 // 1500)
        yield from self._passes(DELTA, 1)

    def size_reduce(self) -> bool:
        """Size-reduce in Lovász's sense. False unless the doubles can vouch for the result."""
        for _ in range(_PATIENCE):
            L, exponents = self.triangle()
            shortest, largest = extremes(L, exponents)
            if not largest - shortest < _TRUSTED_SPREAD_BITS:
                break
            (transform,) = blocks.whole_pass(scale_rows(L, exponents - exponents.max()), DELTA, 1, 0.0).transforms
            if np.count_nonzero(transform) == np.count_nonzero(transform.diagonal()):
                return True
            self.basis = self.basis.transformed(transform)
        return False

    def _passes(
        self,
        delta: float,
        depth: int,
        until_drop: float = 0.0,
        most: int | None = None,
        retreat: np.ndarray | None = None,
    ) -> Iterator[None]:
        """Until nothing moves, or the Gram-Schmidt lengths fall by less than `until_drop` bits along the basis."""
        idle = 0
        for _ in range(most or 200 + self.dimension**2 // 100):
            try:
                swaps = self._pass_with_retry(delta, depth, retreat)
            except _Stalled:
                break
            yield
            idle = 0 if swaps else idle + 1
            if self._drop < until_drop or idle >= (1 if self._is_whole else 2):
                return
            delta = max(delta, 0.95)  # A basis that holds up the feeding needs flattening.
        else:
            if most or until_drop:
                return
        self._fall_back()
        yield

    def _pass_with_retry(self, delta: float, depth: int, retreat: np.ndarray | None) -> int:
        """A step that is too long for the floats may work as two, by way of the scales `retreat`."""
        try:
            return self._pass(delta, depth)
        except _Stalled:
            if retreat is None:
                raise
        scales, self.log_scales = self.log_scales, retreat
        try:
            self._pass(DELTA, _DEPTH)
        finally:
            self.log_scales = scales
        return self._pass(DELTA, _DEPTH)

    def _pass(self, delta: float, depth: int) -> int:
        self.deadline.check()
        self.passes += 1
        with serial_blas(self.dimension), np.errstate(all="ignore"):
            L, log_largest = self._workable_triangle()
            if self._is_whole:
                step = blocks.whole_pass(L, delta, depth)
            else:
                step = blocks.block_pass(L, delta, depth, shifted=self.passes % 2 == 0)
                profile = np.log2(np.abs(L.diagonal()))
                self._drop = float((np.maximum.accumulate(profile) - profile).max())
            if not math.isfinite(L.sum()):
                raise _Stalled
            basis = self.basis
            for transform in step.transforms:
                basis = basis.transformed(transform)
        # The floats may believe in a reduction that the exact basis does not show.
        if basis.log_largest(self.log_scales) > log_largest + _GROWTH_BITS:
            raise _Stalled
        self.basis = basis
        return step.swaps

    def _workable_triangle(self) -> tuple[np.ndarray, float]:
        """The triangular factor in plain doubles, once no row is a huge multiple of others; log₂ of its size."""
        total = math.inf
        while True:
            rows, exponents = self.basis.floats(self.log_scales)
            L = triangle(rows)
            shortest, largest = extremes(L, exponents)
            if largest - shortest < wide.LOG_MULTIPLIER:
                return scale_rows(L, exponents - int(largest)), largest
            if (transform := wide.size_reduction(L, exponents)) is None:
                return scale_rows(L, wide.squeezed(exponents)), largest
            if not (lengths := self.log_lengths().sum()) < total - 1:
                raise _Stalled
            self.deadline.check()
            self.basis, total = self.basis.transformed(transform), lengths

    def _fall_back(self) -> None:
        self.fallbacks += 1
        shifts = self.log_scales - self.log_scales.min()
        scaled = self.basis.integers() * powers_of_two(shifts + (12 if (shifts % 1).any() else 0))
        transform = call("lll_transform", scaled.tolist(), deadline=self.deadline)
        self.basis, self._drop = self.basis.transformed(integers(transform)), 0.0
