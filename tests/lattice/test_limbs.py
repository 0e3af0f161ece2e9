import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lattice_regression.exact.arrays import integers
from lattice_regression.lattice.limbs import LimbMatrix

EDGES = [sign * (2**k + step) for sign in (1, -1) for k in (15, 16, 31, 47, 48, 53, 62, 63, 64) for step in (-1, 0, 1)]
entries = st.one_of(st.integers(-3, 3), st.sampled_from(EDGES), st.integers(-(2**700), 2**700))


def matrices(elements, rows=3, columns=3):
    row = st.lists(elements, min_size=columns, max_size=columns)
    return st.lists(row, min_size=rows, max_size=rows).map(integers)


@given(matrices(entries, columns=4))
def test_a_matrix_comes_back_unchanged(matrix):
    limbs = LimbMatrix.of(matrix)
    assert (limbs.integers() == matrix).all()
    assert (limbs.integers(np.array([2, 0])) == matrix[[2, 0]]).all()
    assert (limbs.is_nonzero(-1) == (matrix[:, -1] != 0)).all()


@given(matrices(entries), st.sampled_from([3, 33, 36, 45, 51, 53, 200]), st.data())
def test_products_are_exact_whatever_the_size_of_the_transform(matrix, bits, data):
    transform = data.draw(matrices(st.integers(-(2**bits), 2**bits) | st.sampled_from([2**bits, -(2**bits)])))
    assert (LimbMatrix.of(matrix).transformed(transform).integers() == transform @ matrix).all()
    if bits <= 53:
        assert (LimbMatrix.of(matrix).transformed(transform.astype(float)).integers() == transform @ matrix).all()


def test_floats_reach_beyond_the_range_of_doubles():
    rows, exponents = LimbMatrix.of(integers([[3 << 5000, -(1 << 100)], [0, 7]])).floats(np.array([-4900.0, 0.5]))
    assert np.allclose(np.ldexp(rows, exponents[:, None]), [[3 * 2.0**100, -(2**100.5)], [0, 7 * math.sqrt(2)]])
