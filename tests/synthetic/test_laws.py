"""Each law draws what it says, checked against SciPy's distributions and against counts."""

import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from lattice_regression.model.prior import approximate
from lattice_regression.synthetic import ContinuousDesign, InstanceSpec, Signal, describe, draw_instance, get_law

ROOT_3 = math.sqrt(3)


def matrix(spec):
    return np.array([column.values() for column in draw_instance(spec, 0, 0).problem.X], dtype=float).T


@pytest.mark.parametrize(
    ("design", "parameters", "law"),
    [
        ("gaussian", {}, stats.norm()),
        ("uniform", {}, stats.uniform()),
        ("laplace", {}, stats.laplace(scale=0.5**0.5)),
        ("student_t", {}, stats.t(3, scale=1 / ROOT_3)),
        ("student_t", {"df": "5/2"}, stats.t(2.5, scale=0.2**0.5)),
    ],
)
def test_continuous_designs(design, parameters, law):
    spec = InstanceSpec(n=100, p=200, design=get_law("design", design, parameters))
    assert stats.kstest(matrix(spec).ravel(), law.cdf).pvalue > 1e-3
    assert 2 ** describe(spec).log2_mean_square == pytest.approx(law.moment(2))
    assert 2 ** describe(spec).log2_density == pytest.approx(law.pdf(law.median()))


@pytest.mark.parametrize(("design", "values"), [("uniform_int", range(1, 9)), ("rademacher", (-1, 1))])
def test_integer_designs(design, values):
    spec = InstanceSpec(n=50, p=100, N=3, design=design)
    counts = Counter(matrix(spec).ravel())
    assert set(counts) == set(values)
    assert stats.chisquare(list(counts.values())).pvalue > 1e-3
    assert 2 ** describe(spec).log2_mean_square == pytest.approx(np.mean(np.square(values)))


def test_correlated_design():
    X = matrix(InstanceSpec(n=5000, p=3, design=get_law("design", "correlated", {"rho": -0.8})))
    assert np.cov(X.T) == pytest.approx(np.array([[1, -0.8, 0.64], [-0.8, 1, -0.8], [0.64, -0.8, 1]]), abs=0.07)


@pytest.mark.parametrize(
    ("noise", "law"),
    [
        ("gaussian", stats.norm()),
        ("uniform", stats.uniform(-ROOT_3, 2 * ROOT_3)),
        ("laplace", stats.laplace(scale=0.5**0.5)),
    ],
)
def test_noise_has_standard_deviation_sigma(noise, law):
    spec = InstanceSpec(n=5000, p=1, signal="sparse", k=0, noise=noise, sigma="1e-400", y_bits=1400)
    W = [float(y * 10**400) for y in draw_instance(spec, 0, 0).problem.y.values()]
    assert stats.kstest(W, law.cdf).pvalue > 1e-3


@pytest.mark.parametrize(
    ("signal", "values"),
    [
        ("uniform", 7),
        ("positive", 3),
        ("binary", 2),
        ("half_zero", 4),
        ("sparse", 7),
        ("irrational", 3),
        ("mixed", 10),
        ("complex", 3),
    ],
)
def test_signals_have_the_entropy_and_moments_described(signal, values):
    spec = InstanceSpec(n=1, p=8000, k=2000, Q=2, R="7/4", signal=signal, design="rademacher")
    instance, description = draw_instance(spec, 0, 0), describe(spec)
    counts = Counter(instance.beta)
    assert len(counts) == values
    assert instance.problem.prior.allows(instance.beta)
    assert stats.entropy(list(counts.values()), base=2) == pytest.approx(description.entropy / spec.p, rel=0.02)
    beta = np.repeat([complex(*approximate(entry, 53)) for entry in counts], list(counts.values()))
    assert np.var(beta) == pytest.approx(2**description.log2_variance, rel=0.05)
    assert np.mean(abs(beta) ** 2) == pytest.approx(2**description.log2_signal_mean_square, rel=0.05)
    if signal in ("sparse", "half_zero"):
        assert counts[0] / spec.p == pytest.approx(instance.problem.prior.zero_share, abs=0.02 * (signal != "sparse"))


def test_a_users_own_laws_stand_in_for_names():
    class Triangular(ContinuousDesign):
        name = "triangular"

        def sample(self, stream, n, p):
            return stream.uniform(n, p) - stream.uniform(n, p)

    @dataclass(frozen=True)
    class Poisson(Signal):
        name = "poisson"
        mean: Fraction = Fraction(2)

        def draw(self, stream, spec):
            return stream.numpy().poisson(float(self.mean), spec.columns)

    spec = InstanceSpec(n=10, p=500, design=Triangular, signal=get_law("signal", Poisson, {"mean": "7/2"}))
    assert stats.kstest(matrix(spec).ravel(), stats.triang(0.5, -1, 2).cdf).pvalue > 1e-3
    assert sum(draw_instance(spec, 0, 0).beta) / 500 == pytest.approx(3.5, abs=0.3)
    assert spec.identity["signal"] == "poisson(mean=7/2)"
    assert describe(spec).entropy is describe(spec).log2_mean_square is None
