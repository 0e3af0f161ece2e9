import pytest

from lattice_regression.theory import classical


@pytest.mark.parametrize(("delta", "rho"), [(0.25, 0.267), (0.5, 0.386), (0.75, 0.534)])
def test_donoho_tanner_curve(delta, rho):
    assert classical.donoho_tanner_sparsity(delta) == pytest.approx(rho, abs=0.001)


def test_knowing_the_sign_helps_basis_pursuit():
    assert classical.donoho_tanner_sparsity(0.5, signed=False) == pytest.approx(0.558, abs=0.001)


def test_a_dense_vector_takes_every_row():
    assert classical.donoho_tanner_rows(50, 50) == pytest.approx(50)


@pytest.mark.parametrize(("n", "chance"), [(12, 0.1325), (15, 0.5), (18, 0.8675), (30, 1), (99, 1)])
def test_box_lp_formula(n, chance):
    assert classical.box_lp_probability(n, 30) == pytest.approx(chance, abs=0.0001)


def test_wainwright_rows():
    assert classical.wainwright_rows(5, 105) == pytest.approx(46.05, abs=0.01)
