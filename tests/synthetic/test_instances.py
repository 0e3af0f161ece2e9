"""Instances are what the model says, are paired along N and σ, and never change."""

import itertools
from fractions import Fraction

import mpmath
import pytest

from lattice_regression.model.fit import fits
from lattice_regression.model.prior import SupportValue
from lattice_regression.model.problem import Noise
from lattice_regression.synthetic import LAWS, InstanceSpec, Told, draw_instance


def draw(trial=0, seed=0, **keys):
    return draw_instance(InstanceSpec(**{"n": 3, "p": 6, **keys}), seed, trial)


def residuals(instance):
    problem = instance.problem
    products = (sum(x * b for x, b in zip(problem.row(i), instance.beta, strict=True)) for i in range(problem.n))
    return [y - product for y, product in zip(problem.y.values(), products, strict=True)]


def written(beta):
    return " ".join(entry.given if isinstance(entry, SupportValue) else str(entry) for entry in beta)


PINNED = [
    (
        {"design": "uniform_int", "signal": "positive"},
        "46 72 72",
        (976772025888, 206861953588),
        (124045983088296, 97213849259272),
    ),
    (
        {"design": "gaussian", "Q": 4, "sigma": "2^-10"},
        "60 -93/2 -20",
        (534081818631, 1550925754262),
        (39646237574108, 104050062898391),
    ),
    (
        {"design": "student_t", "signal": "sparse", "k": 2, "noise": "laplace", "sigma": "exp(-4)"},
        "88 0 54",
        (108677139765, -776606251227),
        (-2165293531335, -30803990927675),
    ),
    (
        {"design": "uniform", "signal": "mixed", "noise": "uniform", "sigma": "1e-3"},
        "sqrt(2) 36 37",
        (70094519293, 539575766826),
        (9879516924741, 51748038378731),
    ),
    (
        {"design": "rademacher", "signal": "complex"},
        "sqrt(2)+I*log(3) pi+I*sqrt(5) log(2)-I*e",
        (1, 1),
        (3178702894445, 4389289452673),
    ),
]


@pytest.mark.parametrize(("keys", "beta", "first_column", "y"), PINNED)
def test_pinned_instances(keys, beta, first_column, y):
    instance = draw(trial=2, seed=1, n=2, p=3, N=40, **keys)
    assert written(instance.beta) == beta
    assert instance.problem.X[0].numerators == first_column
    assert instance.problem.y.numerators == y


@pytest.mark.parametrize("design", LAWS["design"])
@pytest.mark.parametrize("signal", [name for name in LAWS["signal"] if name != "digits"])
def test_the_truth_fits_what_solvers_are_told(design, signal):
    for noise, sigma in [("gaussian", 0), *itertools.product(LAWS["noise"], ["2^-30", 3])]:
        instance = draw(design=design, signal=signal, noise=noise, sigma=sigma, Q=3, k=2)
        assert fits(instance.problem, instance.beta)


@pytest.mark.parametrize("design", ["gaussian", "uniform", "laplace", "student_t", "correlated"])
def test_a_larger_N_extends_the_same_reals(design):
    coarse, *finer = (draw(design=design, N=N, sigma="2^-20").problem for N in (7, 24, 53, 152, 153, 1000))
    for fine in finer:
        for short, long in zip((*coarse.X, coarse.y), (*fine.X, fine.y), strict=True):
            assert short.numerators == tuple(int(x * short.denominator) for x in long.values())
        coarse = fine


def test_sigma_scales_one_noise_vector():
    small, large = (draw(design="uniform_int", sigma=sigma, y_bits=200) for sigma in ("2^-50", "2^-10"))
    assert (small.problem.X, small.beta) == (large.problem.X, large.beta)
    for w_small, w_large in zip(residuals(small), residuals(large), strict=True):
        assert 0 < abs(w_large) < Fraction(6, 2**10)
        assert abs(w_small * 2**40 - w_large) < Fraction(1, 2**159)


def test_seed_and_trial_each_change_the_instance():
    instances = [draw(trial, seed) for seed, trial in [(0, 0), (0, 1), (1, 0), (1, 11), (11, 1)]]
    assert len({instance.problem.X for instance in instances}) == len({instance.beta for instance in instances}) == 5


@pytest.mark.parametrize("design", ["uniform_int", "gaussian"])
def test_huge_X_and_tiny_noise_are_random_in_all_their_bits(design):
    instance = draw(design=design, N=10_000, sigma="2^-4000")
    assert instance.problem.noise.sigma == Fraction(1, 2**4000)
    W = residuals(instance)
    assert Fraction(1, 2**4010) < max(map(abs, W)) < Fraction(1, 2**3997)
    for digits in (*instance.problem.X[0].numerators, *(int(w * 2**10_000) for w in W)):
        assert 2300 < (abs(digits) % 2**5000).bit_count() < 2700


def test_y_comes_from_the_uncut_X():
    cut, uncut = draw(N=8, y_bits=100), draw(N=400)
    assert cut.problem.y.numerators == tuple(int(y * 2**100) for y in uncut.problem.y.values())
    assert max(map(abs, residuals(cut))) > Fraction(1, 2**10)


def test_a_rational_y_from_integer_X_stays_exact():
    instance = draw(design="uniform_int", Q=7, y_bits=2)
    assert instance.problem.y.is_exact
    assert residuals(instance) == [0, 0, 0]


def test_a_complex_signal_gives_the_modulus():
    instance = draw(design="uniform_int", signal="complex", N=100, y_bits=300)
    assert instance.problem.magnitude
    with mpmath.workprec(800):
        values = {
            "sqrt(2)+I*log(3)": mpmath.mpc(mpmath.sqrt(2), mpmath.log(3)),
            "pi+I*sqrt(5)": mpmath.mpc(mpmath.pi, mpmath.sqrt(5)),
            "log(2)-I*e": mpmath.mpc(mpmath.log(2), -mpmath.e),
        }
        for i, y in enumerate(instance.problem.y.numerators):
            total = sum(int(x) * values[b.given] for x, b in zip(instance.problem.row(i), instance.beta, strict=True))
            assert y == int(mpmath.floor(abs(total) * 2**300))


def test_magnitude_drops_the_sign_of_the_same_measurements():
    signed, unsigned = (draw(n=20, magnitude=magnitude).problem.y.numerators for magnitude in (False, True))
    assert min(signed) < 0
    assert unsigned == tuple(map(abs, signed))


def test_products_are_those_of_p_numbers():
    instance = draw(design="products", signal="binary", p=4, N=30)
    ab, ac, ad, bc, bd, cd = instance.problem.row(0)
    assert ab * cd == ac * bd == ad * bc
    assert len(instance.beta) == 6


def test_adversarial_noise_follows_the_first_column():
    instance = draw(design="rademacher", noise="adversarial", sigma="1/4", n=20)
    assert residuals(instance) == [x / 4 for x in instance.problem.X[0].values()]


def test_what_is_told_of_the_noise():
    sigma = Fraction(1, 8)
    assert draw(noise="laplace", sigma=sigma).problem.noise == Noise(sigma)
    assert draw(noise="adversarial", sigma=sigma).problem.noise == Noise(bound=sigma)
    assert draw(noise="adversarial").problem.noise == Noise(Fraction(0))
    assert draw(sigma=sigma, told=Told(sigma=None)).problem.noise == Noise()
    assert draw(sigma=sigma, told=Told(sigma=2)).problem.noise == Noise(Fraction(2))
    uniform = draw(noise="uniform", sigma=sigma).problem.noise
    assert uniform.sigma == sigma
    assert 3 <= (uniform.bound / sigma) ** 2 < 3.00001


def test_told_values_change_the_prior_and_not_the_data():
    truth, told = (draw(signal="positive", Q=4, R=10, told=told) for told in (Told(), Told(R=50, Q=None)))
    assert (truth.problem.y, truth.beta) == (told.problem.y, told.beta)
    assert (truth.problem.prior.bounds[0], truth.problem.prior.denominator) == ((Fraction(1, 4), 10), 4)
    assert (told.problem.prior.bounds[0], told.problem.prior.denominator) == ((0, 50), None)


@pytest.mark.parametrize("design", ["gaussian", "uniform", "uniform_int"])
def test_an_untold_R_is_bounded_from_the_data(design):
    instances = [draw(trial, n=10, design=design, R=1000, told=Told(R=None)) for trial in range(50)]
    assert all(instance.problem.prior.allows(instance.beta) for instance in instances)
    ranges = {instance.problem.prior.largest for instance in instances}
    assert len(ranges) > 40
    assert max(ranges) < 100_000


def test_a_digit_is_one_of_the_images_whatever_n_is():
    from sklearn.datasets import load_digits

    few, many = (draw(signal="digits", p=64, n=n) for n in (2, 5))
    assert few.beta == many.beta
    assert list(few.beta) in load_digits().data.tolist()
    assert few.problem.prior.bounds[0] == (0, 16)
