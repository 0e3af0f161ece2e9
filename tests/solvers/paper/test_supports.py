"""The algorithms for irrational and mixed supports, and phase retrieval."""

import random
from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest

import lattice_regression as lr
from lattice_regression.solvers.registry import get_solver
from lattice_regression.synthetic import InstanceSpec, draw_instance
from tests.solvers.paper.cases import COMPLEX, ENOUGH, REAL, VALUES

MIXED = ["mirr", "mirr_c", "ira"]
PHASE = ["phase_discrete", "phase_continuous"]
METHODS = ["jirss", "ihdr", *MIXED, *PHASE]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("used", [(1,), (0, 2), (2, 0), (2, 1, 1, 1, 1, 1, 1, 1), (2, 1, 0)])
def test_values_that_do_not_occur(method, used):
    case = ENOUGH[method]
    X, _ = case.draw(1)
    assert case.recovers(X, [case.prior["support"][used[j % len(used)]] for j in range(case.p)])


@pytest.mark.parametrize("method", MIXED)
@pytest.mark.parametrize(
    "rationals", [[Fraction(-29, 3)], [Fraction(0)], [Fraction(10), Fraction(1, 3)], "all", "zeros"]
)
def test_how_many_entries_are_rational(method, rationals):
    case = ENOUGH[method]
    if isinstance(rationals, str):
        rationals = [Fraction(2 * j - 15, 3) * (rationals == "all") for j in range(case.p)]
    X, _ = case.draw(2)
    beta = [list(REAL)[j % 3] for j in range(case.p - len(rationals))] + rationals
    random.Random(0).shuffle(beta)
    assert case.recovers(X, beta)


@pytest.mark.parametrize("method", ["jirss", "mirr"])
def test_negative_and_zero_entries_of_an_integer_design(method):
    case = replace(ENOUGH[method], design="signed", n=3)
    X, beta = case.draw(3)
    # The first row misses one value altogether, so that its θ is zero, and the last row is all zeros.
    X[0] = [0 if entry == "pi" else x for x, entry in zip(X[0], beta, strict=True)]
    X[2] = [0] * case.p
    assert case.recovers(X, beta)


def test_phase_retrieval_with_negative_integers():
    case = replace(ENOUGH["phase_discrete"], design="signed")
    assert all(case.recovers(*case.draw(seed)) for seed in range(3))


def test_a_single_sample_algorithm_passes_over_a_row_with_a_zero():
    case = replace(ENOUGH["ihdr"], n=2)
    X, beta = case.draw(0)
    X[0][3] = Fraction(0)
    assert case.recovers(X, beta)


@pytest.mark.parametrize("method", METHODS)
def test_relations_by_pslq(method):
    case = ENOUGH[method]
    case = replace(case, p=2 if case.design == "continuous" else 5, N=min(case.N, 200))
    assert case.recovers(*case.draw(4), options={"relation": "pslq"})


@pytest.mark.parametrize("method", ["jirss", "mirr", "phase_discrete"])
def test_one_precision_for_integer_X_and_y(method):
    case = ENOUGH[method]
    assert case.recovers(*case.draw(0), precision=case.y_bits)


def test_mirr_with_an_exact_y():
    case = ENOUGH["mirr"]
    X, _ = case.draw(0)
    beta = tuple(Fraction(j - 7, 3) for j in range(case.p))
    y = sum(x * b for x, b in zip(X[0], beta, strict=True))
    assert case.solve(X, [y], precision=None).coef == beta


def test_ira_finds_the_denominator():
    case = ENOUGH["ira"]
    assert case.recovers(*case.draw(0), denominator="auto")


def test_stated_noise_counts_as_lost_bits():
    case = replace(ENOUGH["ihdr"], N=400, y_bits=400)
    X, beta = case.draw(0)
    y = [case.measure(X, beta)[0] + Fraction(1, 3 * 2**200)]
    assert case.solve(X, y, sigma="2^-200").coef == beta


def test_doubles_are_enough_for_a_tiny_problem():
    X = [0.8401877171547095, -0.39438292681909304, 0.7830992237586059]
    y = X[0] * 2**0.5 + X[1] * 3**0.5 + X[2] * 2**0.5
    solution = lr.solve(X, y, support=["sqrt(2)", "sqrt(3)"], method="ihdr")
    assert (solution.status, solution.coef) == ("solved", ("sqrt(2)", "sqrt(3)", "sqrt(2)"))


@pytest.mark.parametrize("method", PHASE)
@pytest.mark.parametrize("larger_root", [False, True])
def test_a_polynomial_link_tries_every_root(method, larger_root):
    case = ENOUGH[method]
    X, beta = case.draw(5)
    # f(t) = t² − s·t takes each value at t and s − t.
    s = case.measure(X, beta)[0].limit_denominator(1000) * (Fraction(3, 2) if larger_root else 3)
    y = case.measure(X, beta, lambda t: t**2 - t * s.numerator / s.denominator)
    solution = case.solve(X, y, link=[0, -s, 1])
    assert (solution.status, solution.coef) == ("solved", beta)


@pytest.mark.parametrize("method", PHASE)
@pytest.mark.parametrize("inverse", [mpmath.exp, "exp(y)"])
def test_a_monotone_link(method, inverse):
    case = ENOUGH[method]
    X, beta = case.draw(6)
    solution = case.solve(X, case.measure(X, beta, mpmath.log), link=inverse)
    assert (solution.status, solution.coef) == ("solved", beta)


def test_a_y_outside_the_range_of_the_link():
    solution = lr.solve([3, 5], -1, support=list(COMPLEX), link=[0, 0, 1], method="phase_discrete")
    assert solution.status == "not_found"
    assert "link" in solution.reason


@pytest.mark.parametrize(
    ("method", "support", "relation"),
    [
        ("jirss", ["sqrt(2)", "pi", "sqrt(8)"], "2·sqrt(2) - sqrt(8) = 0"),
        ("ihdr", ["log(2)", "log(3)", "log(12)"], "2·log(2) + log(3) - log(12) = 0"),
        ("ihdr", ["pi", 0], "it holds 0 (cvp takes any support)"),
        ("jirss", [2**0.5, 3**0.5], "1.4142135623730951 is rational; write it as an expression, such as 'sqrt(2)'"),
        ("mirr", ["2-sqrt(2)", "sqrt(2)"], "(2-sqrt(2)) + sqrt(2) - 2 = 0"),
        ("mirr_c", ["pi", "3/2"], "2·3/2 - 3 = 0"),
        ("ira", ["sqrt(2)*1e-100", "sqrt(8)*1e-100"], "2·(sqrt(2)*1e-100) - (sqrt(8)*1e-100) = 0"),
        ("phase_discrete", ["pi+I", "pi-I"], "|pi+I|² - |pi-I|² = 0"),
        ("phase_continuous", ["pi", "e*I"], "2Re(pi·conj(e*I)) = 0"),
    ],
)
def test_a_dependent_support_is_refused_with_its_relation(method, support, relation):
    case = ENOUGH[method]
    with pytest.raises(lr.InputError, match="rationally independent") as refusal:
        case.solve(case.draw(0)[0], [1], support=support)
    assert str(refusal.value).endswith(f"but {relation}")


@pytest.mark.parametrize("method", ["jirss", "mirr", "phase_discrete"])
def test_the_rounding_of_a_sum_that_cancels_is_allowed_for(method):
    case = replace(ENOUGH[method], design="signed", n=1 if method in PHASE else 6, p=5, N=50)
    for X, beta in map(case.draw, range(3)):
        with mpmath.workprec(1200):
            entries = [+VALUES[b] if isinstance(b, str) else mpmath.mpf(b.numerator) / b.denominator for b in beta]
            y = [mpmath.fdot(row, entries) for row in X]
            y = [abs(value) ** 3 - 4 * abs(value) for value in y] if method in PHASE else y
        link = [0, -4, 0, 1] if method in PHASE else None
        assert lr.solve(X, y, method=method, link=link, **case.prior).coef == beta


def test_only_a_mixed_support_has_to_be_independent_of_one():
    case = ENOUGH["jirss"]
    X, _ = case.draw(0)
    beta = [("pi", 1)[j % 2] for j in range(case.p)]
    assert case.recovers(X, beta, support=["pi", 1])


@pytest.mark.parametrize(("method", "signal", "size"), [("mirr", "mixed", 16), ("phase_discrete", "complex", 6)])
def test_larger_default_supports_are_independent(method, signal, size):
    problem = draw_instance(InstanceSpec(design="uniform_int", signal=signal, support_size=size), 0, 0).problem
    assert get_solver(method).objection(problem) is None
