import random

import numpy as np
import pytest

from lattice_regression.exact.arrays import integers
from lattice_regression.exact.gram import weighted_gram


@pytest.mark.parametrize("bits", [0, 15, 16, 64, 127, 383, 384])
@pytest.mark.parametrize("n", [3, 100, 2100])
def test_the_gram_matrix_is_that_of_python_integers(n, bits):
    draw = random.Random(f"{n} {bits}")
    extreme = 2**bits - 1
    A = integers([[draw.randint(-extreme, extreme), extreme, -extreme] for _ in range(n)])
    for weights in (np.ones(n, dtype=object), integers(draw.randint(1, 5000) for _ in range(n))):
        weighted = A * weights[:, None]
        assert weighted_gram(A, weights).tolist() == (weighted.T @ weighted).tolist()
