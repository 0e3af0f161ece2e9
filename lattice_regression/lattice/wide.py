"""Bases whose rows differ in length by more than doubles can span."""

import math

import numpy as np

from lattice_regression.lattice.kernel import LARGEST_MULTIPLIER

LOG_MULTIPLIER = math.log2(LARGEST_MULTIPLIER) - 2
_WIDEST_GAP = 100


def squeezed(exponents: np.ndarray) -> np.ndarray:
    """Centred row exponents with the wide gaps narrowed. Across such a gap only the order matters to the kernel."""
    levels, places = np.unique(exponents, return_inverse=True)
    narrowed = np.concatenate([[0], np.cumsum(np.minimum(np.diff(levels), _WIDEST_GAP))])
    return narrowed[places] - narrowed[-1] // 2


def size_reduction(L: np.ndarray, exponents: np.ndarray) -> np.ndarray | None:
    """A unit-triangular transform, of Python integers, for the rows that are mostly huge multiples of earlier ones.

    Row k of the basis is L[k]·2^exponents[k]. One application removes as many bits as a double holds. None if no row
    needs it.
    """
    sizes = np.abs(L)
    log_lengths = np.log2(sizes.diagonal()) + exponents
    beyond = np.log2(sizes) + exponents[:, None] - log_lengths > LOG_MULTIPLIER
    swamped = np.flatnonzero(np.where(beyond, sizes, 0).max(axis=1) > 16 * np.where(beyond, 0, sizes).max(axis=1))
    if not len(swamped):
        return None
    transform = np.eye(len(L), dtype=int).astype(object)
    # All such rows are reduced, or the others would soon mix their parts back in.
    for k in np.flatnonzero(beyond.any(axis=1)).tolist():
        # The directions of the swamped rows are not yet known well.
        _reduce_row(L, exponents, k, np.setdiff1d(np.arange(k), swamped)[::-1], transform[k])
    return transform


def _reduce_row(L: np.ndarray, exponents: np.ndarray, k: int, by: np.ndarray, multiples: np.ndarray) -> None:
    rest = L[k].copy()
    for j in by:
        ratio, shift = rest[j] / L[j, j], int(exponents[k] - exponents[j])
        if not math.isfinite(ratio) or not ratio:
            continue
        mantissa, power = math.frexp(ratio)
        if power + shift > 53:
            multiples[j] = -(int(math.ldexp(mantissa, 53)) << (power + shift - 53))
        else:
            multiples[j] = -round(math.ldexp(ratio, shift))
            ratio = math.ldexp(-multiples[j], -shift)
        rest -= ratio * L[j]
