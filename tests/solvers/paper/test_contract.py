"""What every one of the paper's solvers has to do."""

from dataclasses import replace
from fractions import Fraction
from pkgutil import iter_modules

import pytest

from lattice_regression import InputError
from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Budget
from lattice_regression.solvers import paper
from lattice_regression.solvers.pipeline import run_solver
from lattice_regression.solvers.registry import get_solver
from lattice_regression.synthetic import InstanceSpec, draw_instance
from tests.solvers.paper.cases import ENOUGH, TOO_FEW

METHODS = [module.name for module in iter_modules(paper.__path__) if not module.name.startswith("_")]
pytestmark = pytest.mark.parametrize("method", METHODS)


@pytest.mark.parametrize("reducer", ["fpylll", "fast"])
def test_recovers_with_enough_bits(method, reducer):
    case = ENOUGH[method]
    assert all(case.recovers(*case.draw(seed), options={"reducer": reducer}) for seed in range(3))


def test_is_not_solved_with_too_few_bits(method):
    case = TOO_FEW[method]
    for X, beta in map(case.draw, range(3)):
        solution = case.solve(X, case.measure(X, beta))
        assert solution.status in ("not_found", "ambiguous")
        assert solution.reason


def test_is_not_solved_when_no_allowed_beta_gives_y(method):
    case = ENOUGH[method]
    X, beta = case.draw(0)
    shifted = [y + Fraction(22, 7) for y in case.measure(X, beta)]
    outside = case.measure(X, (Fraction(101), *beta[1:]))
    for y in (shifted, outside):
        assert case.solve(X, y, sigma=0).status == "not_found"


def test_a_later_row_that_disagrees_is_noticed(method):
    case = replace(ENOUGH[method], n=ENOUGH[method].n + 1)
    X, beta = case.draw(0)
    assert case.recovers(X, beta)
    y = case.measure(X, beta)
    assert case.solve(X, [*y[:-1], y[-1] + 1], sigma=0).status == "not_found"


def test_takes_a_single_unknown(method):
    case = replace(ENOUGH[method], p=2 if method == "subset_sum" else 1)
    for X, beta in map(case.draw, range(4)):
        assert case.solve(X, case.measure(X, beta)).coef == beta


def test_data_that_say_nothing_are_not_solved(method):
    case = replace(ENOUGH[method], p=3)
    X, _ = case.draw(0)
    assert case.solve([[0] * len(row) for row in X], [0] * case.n).status != "solved"


def test_equal_columns_with_different_entries_are_not_solved(method):
    case = ENOUGH[method]
    X, beta = next(drawn for drawn in map(case.draw, range(20)) if drawn[1][0] != drawn[1][1])
    X = [[row[1], *row[1:]] for row in X]
    assert case.solve(X, case.measure(X, beta)).status != "solved"


def test_refuses_what_it_does_not_model(method):
    case = ENOUGH[method]
    X, beta = case.draw(0)
    y = case.measure(X, beta)
    other_model = {"magnitude": False, "support": ["pi", "e"]} if "magnitude" in case.prior else {"magnitude": True}
    with pytest.raises(InputError, match=rf"^{method} needs .*magnitudes"):
        case.solve(X, y, **other_model)
    with pytest.raises(InputError, match=r"real.columns"):
        case.solve(X, y, real_columns=[0])
    with pytest.raises(InputError, match="reducer"):
        case.solve(X, y, options={"reducer": "bkz"})


def spec_for(method, **keys):
    case = ENOUGH[method]
    design = {"integer": "uniform_int", "continuous": "gaussian"}.get(case.design, case.design)
    if "support" in case.prior:
        signal = "complex" if "magnitude" in case.prior else "mixed" if "bound" in case.prior else "irrational"
    else:
        signal = "binary" if method == "subset_sum" else "uniform"
    sizes = {"n": case.n, "p": case.p, "N": case.N, "y_bits": case.y_bits, "R": 10, "Q": 3}
    return InstanceSpec(design=design, signal=signal, **sizes | keys)


def test_recovers_a_synthetic_instance_and_obeys_the_deadline(method):
    solver, instance = get_solver(method), draw_instance(spec_for(method), 0, 0)
    assert solver.name == method
    assert solver.objection(instance.problem) is None
    attempt, solution = run_solver(solver, instance.problem, Budget())
    assert (attempt.candidate, solution.status) == (instance.beta, "solved")
    assert run_solver(solver, instance.problem, Budget(deadline=Deadline(0)))[1].status == "timeout"


def test_refuses_a_lattice_too_large_to_build(method):
    problem = draw_instance(spec_for(method, p=70 if method == "subset_sum" else 2100, N=20), 0, 0).problem
    assert "dimension" in get_solver(method).objection(problem)
