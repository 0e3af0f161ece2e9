"""The values that each entry of β may take, as doubles, and the one rounding that every baseline ends with."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from lattice_regression.model.prior import Candidate, Entry, Prior, approximate

_SUPPORT_BITS = 256


@dataclass(frozen=True)
class Alphabet:
    """The j-th discrete entry of β is origins[j] + step·x[j].

    The origin is the allowed value nearest to zero, so x is sparse if β is, and a grid point is a whole x.
    """

    prior: Prior
    origins: tuple[Fraction, ...]
    step: Fraction
    first: np.ndarray
    last: np.ndarray
    """The grid of column j is first[j]..last[j], which is empty if first[j] > last[j]."""
    atoms: np.ndarray
    """The support's values, a row for each column."""

    @classmethod
    def of(cls, prior: Prior) -> "Alphabet":
        Q = prior.denominator or 1
        support = [approximate(value, _SUPPORT_BITS)[0] for value in prior.support]
        step = Fraction(1, Q) if prior.bounds else max(map(abs, support)) or Fraction(1)
        origins, ends = [], []
        for j in prior.discrete_columns:
            low, high = prior.numerator_range(j, Q)
            nearest = min(max(low, 0), high)
            origins.append(Fraction(nearest, Q) if low <= high else min(support, key=abs))
            ends.append((low - nearest, high - nearest) if low <= high else (1, 0))
        atoms = np.array([[float((value - origin) / step) for value in support] for origin in origins])
        first, last = np.array(ends, dtype=float).T
        return cls(prior, tuple(origins), step, first, last, atoms)

    @cached_property
    def grid_sizes(self) -> np.ndarray:
        return self.last - self.first + 1

    @cached_property
    def sizes(self) -> np.ndarray:
        return self.grid_sizes + self.atoms.shape[1]

    @cached_property
    def low(self) -> np.ndarray:
        return np.minimum(np.where(self.grid_sizes > 0, self.first, 0), self.atoms.min(axis=1, initial=0))

    @cached_property
    def high(self) -> np.ndarray:
        return np.maximum(self.last, self.atoms.max(axis=1, initial=0))

    @cached_property
    def origin_share(self) -> np.ndarray:
        """The prior probability that x[j] is 0. The other values share the rest evenly."""
        if self.prior.zero_share is None:
            return 1 / self.sizes
        is_zero = np.array([origin == 0 for origin in self.origins])
        return np.where(is_zero & (self.sizes > 1), float(self.prior.zero_share), 1 / self.sizes)

    def values(self, j: int) -> np.ndarray:
        return np.union1d(np.arange(self.first[j], self.last[j] + 1), self.atoms[j])

    def nearest(self, x: np.ndarray) -> np.ndarray:
        """Each entry moved to the nearest allowed value."""
        x = np.clip(np.nan_to_num(x), self.low, self.high)
        rounded = np.where(self.grid_sizes > 0, np.clip(np.rint(x), self.first, self.last), np.inf)
        for atom in self.atoms.T:
            rounded = np.where(np.abs(atom - x) <= np.abs(rounded - x), atom, rounded)
        return rounded + 0.0  # No −0.0, so that equal vectors have equal bytes.

    def surprise(self, x: np.ndarray) -> float:
        """−log of the prior probability of an allowed x. Where the share of zeros is unknown, x's own stands in."""
        used = x != 0
        share = (np.sum(~used) + 1) / (len(x) + 2) if self.prior.zero_share is None else self.origin_share
        chances = np.where(used, (1 - share) / np.maximum(self.sizes - 1, 1), share)
        return -float(np.log(np.maximum(chances, math.ulp(0))).sum())

    def candidate(self, x: np.ndarray) -> Candidate:
        """The allowed β nearest to x, exactly. Its real entries are left at zero for the verifier to fit."""
        entries = map(self._entry, range(len(x)), self.nearest(x).tolist())
        return tuple(Fraction(0) if j in self.prior.real_columns else next(entries) for j in range(self.prior.p))

    def _entry(self, j: int, x: float) -> Entry:
        if self.prior.support and x in self.atoms[j]:
            return self.prior.support[self.atoms[j].tolist().index(x)]
        return self.origins[j] + int(x) * self.step if x else self.origins[j]
