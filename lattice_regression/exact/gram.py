"""AᵀA for a matrix of Python integers."""

import numpy as np

from lattice_regression.exact.arrays import LIMB_BITS, from_flint, limb_count, split_limbs, to_flint

_CHUNK_ROWS = 2000  # A copy of a whole large matrix costs more in memory traffic than the product does.
_MOST_LIMBS, _MOST_LIMBS_IN_A_ROW = 24, 2000


def weighted_gram(matrix: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """AᵀA, exactly, where A is the matrix with row i multiplied by the integer weights[i]."""
    total = np.zeros((matrix.shape[1],) * 2, dtype=object)
    for start in range(0, len(matrix), _CHUNK_ROWS):
        rows, factors = matrix[start : start + _CHUNK_ROWS], weights[start : start + _CHUNK_ROWS]
        total += _gram(rows if (factors == 1).all() else rows * factors[:, None])
    return total


def _gram(A: np.ndarray) -> np.ndarray:
    """On many rows of modest entries, handing them to FLINT takes far longer than multiplying their limbs in BLAS."""
    n, p = A.shape
    entries = A.ravel().tolist()
    count = limb_count(entries)
    if count > _MOST_LIMBS or count * p > min(n, _MOST_LIMBS_IN_A_ROW):
        converted = to_flint(A)
        return from_flint(converted.transpose() * converted)
    limbs = split_limbs(entries, count).reshape(n, p * count)
    products = (limbs.T @ limbs).reshape(p, count, p, count)
    # Each product is below 2³², so these sums of _CHUNK_ROWS·_MOST_LIMBS of them at most are exact in doubles.
    places = np.zeros((p, p, 2 * count - 1))
    for k in range(count):
        places[:, :, k : k + count] += products[:, k]
    return places.astype(np.int64).astype(object) @ (1 << LIMB_BITS * np.arange(2 * count - 1).astype(object))
