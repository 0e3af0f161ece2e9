"""A spec refuses what cannot be drawn, and its identity changes exactly when its instances do."""

import pickle
from dataclasses import replace

import pytest

from lattice_regression import InputError
from lattice_regression.synthetic import InstanceSpec, Told, draw_instance, get_law

CHANGES = [
    {"n": 4},
    {"p": 7},
    {"N": 60},
    {"y_bits": 30},
    {"y_bits": 53},
    {"Q": 3},
    {"R": 9},
    {"R": "10**2"},
    {"k": 2},
    {"sigma": "1/8"},
    {"noise": "laplace"},
    {"support": ["sqrt(2)", "sqrt( 1+2 )", "pi"]},
    {"support_size": 2},
    {"magnitude": True},
    {"told": Told(R=100)},
    {"told": Told(R=None)},
    {"told": Told(Q=1)},
    {"told": Told(Q=None)},
    {"told": Told(sigma=0)},
    {"told": Told(sigma=None)},
]


@pytest.mark.parametrize("design", ["gaussian", "uniform_int", "rademacher"])
@pytest.mark.parametrize("signal", ["uniform", "binary", "sparse", "irrational", "mixed"])
@pytest.mark.parametrize("sigma", [0, "2^-9"])
def test_identity_changes_exactly_when_the_instance_does(design, signal, sigma):
    base = InstanceSpec(n=3, p=12, design=design, signal=signal, sigma=sigma)
    for change in CHANGES:
        other = replace(base, **change)
        same_instance = draw_instance(base, 0, 0) == draw_instance(other, 0, 0)
        assert (base.identity == other.identity) == same_instance, change


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"p": 0}, "p must be an integer of at least 1, got 0"),
        ({"n": 2.5}, "n must be an integer"),
        ({"n": True}, "n must be a number"),
        ({"N": None}, "N must be a number"),
        ({"N": 10**9}, "N must be at most"),
        ({"n": 10**6, "p": 10**5}, "2 GB"),
        ({"sigma": "-1e-400"}, "sigma must be zero or positive, got -1e-400"),
        ({"sigma": float("nan")}, "sigma: unknown name 'nan'"),
        ({"R": "1/3", "Q": 2}, "R must be at least 1/Q"),
        ({"signal": "sparse", "k": 31}, "k must be at most"),
        ({"signal": "digits"}, "p must be 64"),
        ({"design": "gausian"}, "Did you mean 'gaussian'"),
        ({"design": "products", "p": 1}, "p must be at least 2"),
        ({"noise": get_law("design", "uniform")}, "must be a noise"),
        ({"magnitude": "yes"}, "magnitude must be true or false"),
        ({"signal": "irrational", "support": "pi"}, "support must be a list"),
        ({"signal": "irrational", "support": ["pi", "4*atan(1)"]}, "support must hold distinct values"),
        ({"signal": "irrational", "support": ["pi"], "support_size": 2}, "support_size must be at most"),
        ({"signal": "irrational", "support": ["1+I"]}, "needs signal=complex"),
        ({"signal": "mixed", "support": ["pi", 2]}, "must be irrational"),
    ],
)
def test_bad_specs_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        InstanceSpec(**keys)


@pytest.mark.parametrize(
    ("kind", "name", "parameters", "message"),
    [
        ("design", "student_t", {"df": 2}, "design.df must be above 2"),
        ("design", "correlated", {"rho": 1}, "design.rho must be strictly between"),
        ("design", "correlated", {"roh": 0}, "Did you mean 'rho'"),
        ("signal", "mixed", {"rational_share": 2}, "between 0 and 1"),
    ],
)
def test_bad_parameters_are_refused(kind, name, parameters, message):
    with pytest.raises(InputError, match=message):
        get_law(kind, name, parameters)


def test_a_spec_reaches_a_worker_unchanged():
    spec = InstanceSpec(signal="mixed", design=get_law("design", "student_t", {"df": 5}), sigma="exp(-20)")
    assert draw_instance(pickle.loads(pickle.dumps(spec)), 3, 4) == draw_instance(spec, 3, 4)
