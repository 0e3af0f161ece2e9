"""The matrix X as arrays: exact integers to decide with, logarithms to steer with."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from lattice_regression.exact.arrays import integers, log2_abs
from lattice_regression.exact.column import Column
from lattice_regression.exact.gram import weighted_gram
from lattice_regression.exact.hidden_grid import as_simple_fractions
from lattice_regression.exact.numbers import log2


class Design:
    """X = numerators/denominators, with a denominator for each column."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.numerators = integers([column.numerators for column in columns]).T
        self.denominators = integers([column.denominator for column in columns])
        self.rounded = [j for j, column in enumerate(columns) if not column.is_exact]
        self.errors = integers([columns[j].errors for j in self.rounded]).reshape(-1, len(self.numerators)).T
        self._columns = columns
        self._grids: dict[tuple[int, ...], tuple[list[int], int]] = {}
        self._grams: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    @cached_property
    def log_sizes(self) -> np.ndarray:
        """log₂|X_ij|."""
        return log2_abs(self.numerators) - log2_abs(self.denominators)

    @cached_property
    def log_errors(self) -> np.ndarray:
        logs = np.full(self.numerators.shape, -np.inf)
        logs[:, self.rounded] = log2_abs(self.errors) - log2_abs(self.denominators[self.rounded])
        return logs

    @cached_property
    def signs(self) -> np.ndarray:
        return np.where(self.numerators < 0, -1.0, 1.0)

    @cached_property
    def hidden_grids(self) -> dict[int, Column]:
        """The columns of floats that stand for simple fractions, as those. The grids below are theirs."""
        return {j: found for j, column in enumerate(self._columns) if (found := as_simple_fractions(column))}

    def row_grids(self, columns: tuple[int, ...]) -> tuple[list[int], int]:
        """The largest g_i/D of which all of row i in these columns are multiples, as the g_i and D."""
        if columns not in self._grids:
            self._grids[columns] = self._term_grids(slice(None), dict.fromkeys(columns, Fraction(1)))
        return self._grids[columns]

    def log_term_grids(self, rows: np.ndarray, factors: Mapping[int, Fraction]) -> np.ndarray:
        """log₂ of the same for the terms X_ij·factors[j]; +∞ for zeros alone, which are on every grid."""
        grids, common = self._term_grids(rows, factors)
        return np.where(integers(grids) == 0, np.inf, log2_abs(integers(grids)) - log2(common))

    def _term_grids(self, rows: np.ndarray | slice, factors: Mapping[int, Fraction]) -> tuple[list[int], int]:
        columns = [self.hidden_grids.get(j, self._columns[j]) for j in factors]
        scales = Column.of([factor / x.denominator for x, factor in zip(columns, factors.values(), strict=True)])
        terms = self.numerators[rows][:, list(factors)]
        for k, j in enumerate(factors):
            if j in self.hidden_grids:
                terms[:, k] = integers(columns[k].numerators)[rows]
        terms = terms if set(scales.numerators) <= {1} else terms * integers(scales.numerators)
        return [math.gcd(*row) for row in terms.tolist()], scales.denominator

    def gram(self, weights: np.ndarray) -> np.ndarray:
        """AᵀA, where A is the numerators with row i multiplied by the integer weights[i]."""
        key = hash(tuple(weights))
        if key not in self._grams or (self._grams[key][0] != weights).any():
            self._grams[key] = weights, weighted_gram(self.numerators, weights)
        return self._grams[key][1]
