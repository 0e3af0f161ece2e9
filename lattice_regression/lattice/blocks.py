"""One floating-point pass over a basis: whole in low dimension, and in high dimension by blocks.

Blocks at alternating offsets, with Seysen's size reduction between them, keep the basis well enough conditioned for
doubles (Ducas, Pulles and Stevens, "Towards a Modern LLL Implementation", 2025).
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg import blas

from lattice_regression.lattice.kernel import NEGLIGIBLE, reduce_triangle
from lattice_regression.lattice.threads import shared_map

WHOLE_DIMENSION = 112
BLOCK_SIZE = 64
_SEYSEN_LEAF = 16
_TOLERATED = 64.0
_THREADED_DIMENSION = 250
_SWAPS_PER_CALL = 200_000  # About a tenth of a second, after which the clock gets a look.


@dataclass(frozen=True)
class Pass:
    transforms: list[np.ndarray]
    """Unimodular, to be applied in this order."""
    swaps: int


def whole_pass(L: np.ndarray, delta: float, depth: int, tolerated: float = _TOLERATED) -> Pass:
    U, swaps = reduce_triangle(L, delta, depth, _SWAPS_PER_CALL, tolerated)
    return Pass([U], swaps)


def block_pass(L: np.ndarray, delta: float, depth: int, shifted: bool) -> Pass:
    """Reduce the diagonal blocks, then size-reduce across them. L is updated in place."""
    d = len(L)
    spans = list(pairwise([0, *range(BLOCK_SIZE // 2 if shifted else BLOCK_SIZE, d, BLOCK_SIZE), d]))

    def reduce_block(span: tuple[int, int]) -> tuple[np.ndarray, np.ndarray, int]:
        block = L[slice(*span), slice(*span)]
        step = whole_pass(block.copy(), delta, depth, np.inf)
        return step.transforms[0], np.linalg.qr((step.transforms[0] @ block).T)[0], step.swaps

    results = shared_map(reduce_block, spans, d >= _THREADED_DIMENSION)
    for (start, stop), (u, rotation, _) in zip(spans, results, strict=True):
        L[start:stop, :stop] = u @ L[start:stop, :stop]
        L[start:, start:stop] = L[start:, start:stop] @ rotation
        L[start:stop, start:stop] = np.tril(L[start:stop, start:stop])
    across, within = np.eye(d), np.zeros((d, d))
    _seysen(L, across, 0, d)
    for (start, stop), (u, _, _) in zip(spans, results, strict=True):
        within[start:stop, start:stop] = u
    swaps = sum(result[2] for result in results)
    if np.abs(across).max() * np.abs(within).max() * BLOCK_SIZE >= 2.0**53:
        return Pass([within, across], swaps)  # Their product might not be exact in doubles.
    for start, stop in spans:
        across[start:, start:stop] = across[start:, start:stop] @ within[start:stop, start:stop]
    return Pass([across], swaps)


def _seysen(L: np.ndarray, U: np.ndarray, start: int, stop: int) -> None:
    """Size-reduce rows start..stop. U stays whole and unit triangular, so it is unimodular whatever the floats do."""
    if stop - start <= _SEYSEN_LEAF:
        block = L[start:stop, start:stop].copy()
        U[start:stop, start:stop] = reduce_triangle(block, 0.0, 0, 0, np.inf)[0]
        L[start:stop, start:stop] = block
        return
    middle = (start + stop) // 2
    _seysen(L, U, start, middle)
    _seysen(L, U, middle, stop)
    upper, lower = slice(start, middle), slice(middle, stop)
    corner = U[lower, lower] @ L[lower, upper]
    multiples = np.rint(blas.dtrsm(-1.0, L[upper, upper].T, corner.T).T)
    multiples[~(np.abs(multiples) < 2.0**50)] = 0
    theirs, own = np.abs(L.diagonal()[upper]), np.abs(L.diagonal()[lower])[:, None]
    if theirs.min() < NEGLIGIBLE * own.max():
        multiples[
            (theirs < NEGLIGIBLE * own) & (np.abs(multiples) * theirs < _TOLERATED * np.abs(L.diagonal()[:stop]).max())
        ] = 0
    L[lower, upper] = corner + multiples @ L[upper, upper]
    U[lower, upper] = np.rint(multiples @ U[upper, upper])
