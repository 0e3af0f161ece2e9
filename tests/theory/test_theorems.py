from math import inf, log2, sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lattice_regression.theory import theorems


@pytest.mark.parametrize(
    ("line", "at_Q_1", "at_Q_4"),
    [
        (theorems.guaranteed_log2_sigma, -153.22, -163.22),
        (theorems.sharp_log2_sigma, -16.93, -22.93),
        (theorems.impossible_log2_sigma, 10.36, 4.39),
    ],
)
def test_noise_lines_have_their_reference_values(line, at_Q_1, at_Q_4):
    assert line(10, 30, log2_R=log2(50)) == pytest.approx(at_Q_1, abs=0.005)
    assert line(10, 30, log2_R=log2(50), log2_Q=2) == pytest.approx(at_Q_4, abs=0.005)


def test_conditions_match_the_printed_formulas_in_plain_arithmetic():
    n, p, R, Q, W, c = 3, 20, 7, 4, 9, 0.5
    known = {"log2_R": log2(R), "c": c}
    elo = 26 / 6 * (26 + 10 * log2(R * sqrt(p) + (W + 1) * sqrt(n))) + 6 * log2(90)
    mirr = 26 / 6 * (26 + 10 * log2(Q * R * sqrt(p) + sqrt(n))) + 6 * log2(90)
    mirr_c = 13 * (26 + 10 * log2(Q) + 10 * log2(R * p) + 20 * log2(270))
    assert theorems.elo_bits(n, p, log2_W=log2(W), **known) == pytest.approx(elo)
    assert theorems.mirr_bits(n, p, log2_Q=2, **known) == pytest.approx(mirr)
    assert theorems.mirr_c_bits(n, p, log2_Q=2, **known) == pytest.approx(mirr_c)
    assert theorems.jirss_bits(n, p) == pytest.approx((23 + 3 * log2(180) + 11.5 * log2(20) + 264.5) / 3)
    assert theorems.phase_bits(60) == 1_620_000
    assert theorems.guaranteed_from_p(1) == pytest.approx(300 * log2(150))


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.integers(1, 50), st.integers(1, 200), st.floats(0, 2000), st.booleans())
def test_the_noise_that_lbr_tolerates_is_the_edge_of_its_condition(n, p, log2_R, iid):
    least = theorems.lbr_bits(n, p, log2_R=log2_R)
    assert theorems.lbr_log2_sigma(n, p, log2_R=log2_R, N=least - 1) == -inf
    best = theorems.lbr_log2_sigma(n, p, log2_R=log2_R, iid=iid)
    for N in (least + 0.5, least + 1.5, least + 100):
        edge = theorems.lbr_log2_sigma(n, p, log2_R=log2_R, iid=iid, N=N)
        assert theorems.lbr_slack(N, n, p, log2_R=log2_R, log2_sigma=edge - 0.01, iid=iid) > 0
        assert theorems.lbr_slack(N, n, p, log2_R=log2_R, log2_sigma=edge + 0.01, iid=iid) < 0
        assert edge <= best + 1e-4
        assert least + 1.5 != N or edge > best - 0.1


def test_the_best_level_has_the_most_slack():
    known = {"n": 2, "p": 8, "log2_R": 3, "log2_sigma": -2000, "iid": True}
    best = theorems.lbr_best_level(**known)
    assert theorems.lbr_slack(best, **known) > max(theorems.lbr_slack(best + step, **known) for step in (-0.1, 0.1))


def test_random_noise_costs_a_factor_of_root_np():
    bounded, iid = (theorems.lbr_log2_sigma(4, 16, log2_R=3, iid=iid) for iid in (False, True))
    assert bounded - iid == pytest.approx(3)


def test_the_two_noise_bounds_close_on_sigma_0_as_the_range_grows():
    size = {"n": 1, "p": 1000, "log2_R": 1e9}
    sharp = theorems.sharp_log2_sigma(**size)
    assert theorems.guaranteed_log2_sigma(**size) / sharp == pytest.approx(1, abs=0.003)
    assert theorems.impossible_log2_sigma(**size) / sharp == pytest.approx(1, abs=0.003)


def test_relation_lengths():
    assert theorems.relation_terms("2.9", 20, 3) == 61
    assert theorems.relation_terms("2.12", 10, 3) == 41
    assert theorems.relation_terms("2.15", 4, 3) == 1 + 12 + 18 + 18
