"""What every baseline has to do alike."""

from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest

import lattice_regression as lr
from lattice_regression.api.problem import make_problem, read_data
from lattice_regression.deadline import Deadline, OutOfTime
from lattice_regression.model.attempt import Budget
from lattice_regression.solvers.registry import get_solver
from tests.solvers.baselines.instances import attempt, make

pytestmark = pytest.mark.filterwarnings("error")
BASELINES = ["lasso", "lasso_oracle", "basis_pursuit", "box_lp", "omp", "amp", "milp", "exhaustive"]
X = np.random.default_rng(0).integers(-(10**6), 10**6, (24, 4)).astype(object)


@pytest.fixture(params=BASELINES)
def method(request):
    return request.param


def problem_of(design, y, **knowledge):
    return make_problem(*read_data(design, y), **knowledge)


@pytest.mark.parametrize("scale", [2**10_000 + 1, F(1, 3**6000)], ids=["huge", "tiny"])
def test_data_of_any_size(method, scale):
    beta = (F(3, 4), F(0), F(-5, 2), F(1))
    assert attempt(method, problem_of(X * scale, X @ beta * scale, bound=3, denominator=4)).candidate == beta


def test_ranges_that_differ_and_lie_far_from_zero(method):
    beta = (10**40 + 3, -4, 7, 0)
    bound = [(10**40, 10**40 + 9), (-9, -1), (7, 7), (-2, 5)]
    assert attempt(method, problem_of(X, X @ beta, bound=bound, sigma=0)).candidate == beta


@pytest.mark.parametrize("sigma", [None, 0, 0.01])
def test_real_columns_of_any_size_are_projected_out(method, sigma):
    rng = np.random.default_rng(0)
    design = np.column_stack([1e40 * rng.standard_normal(24), rng.standard_normal((24, 4)) + 3, np.ones(24)])
    y = design @ [np.e * 1e-38, 2, 0, -3, 1, 1000 * np.pi] + (sigma or 0) * rng.standard_normal(24)
    problem = problem_of(design, y, bound=3, real_columns=[0, 5], sigma=sigma)
    assert attempt(method, problem).candidate[1:5] == (2, 0, -3, 1)


def test_lasso_with_an_intercept():
    design, beta = np.random.default_rng(0).random((20, 40)), [7, 0, -3] + [0] * 37
    model = lr.LatticeRegression(9, fit_intercept=True, method="lasso").fit(design, design @ beta + 100.25)
    assert (model.coef_.tolist(), model.intercept_) == (beta, pytest.approx(100.25))


@pytest.mark.parametrize("method", [name for name in BASELINES if name not in ("milp", "lasso_oracle")])
@pytest.mark.parametrize(("bound", "last"), [(None, "1"), (2, -2)])
def test_a_known_support(method, bound, last):
    design = np.random.default_rng(1).standard_normal((30, 3))
    support = ["sqrt(2)", "-pi", "1"]
    solution = lr.solve(design, design @ [2**0.5, -np.pi, int(last)], bound, support=support, method=method)
    assert solution.coef == ("sqrt(2)", "-pi", last)


@pytest.mark.parametrize(
    ("design", "y", "knowledge"),
    [
        (0 * X, [0] * 24, {}),
        (0 * X, [5] * 24, {}),
        (X, [0] * 24, {"bound": 0}),
        (X[:, [0, 0, 1, 1]], X[:, 0], {}),
        (X[:1], [17], {"bound": (0, 3)}),
        (X[:, :1], X[:, 0], {}),
        (X, [2**5000] * 24, {}),
        (X, X[:, 0], {"sigma": 2**5000}),
        (X, -X[:, 0], {"bound": (0, 3), "sigma": 0}),
        (X[:, [0, 0, 1, 1]], X[:, 0], {"real_columns": [0, 2, 3]}),
        (X[:1], [17], {"real_columns": [0, 1]}),
        (X * [0, 1, 1, 1], X[:, 1], {"real_columns": [0]}),
    ],
    ids=range(12),
)
def test_degenerate_data_give_an_allowed_vector_or_a_reason(method, design, y, knowledge):
    problem = problem_of(design, y, **{"bound": 3, **knowledge})
    result = attempt(method, problem)
    assert result.note if result.candidate is None else problem.prior.allows(result.candidate)


def test_the_deadline_is_respected(method):
    problem = make(np.random.default_rng(0), [1, 0, 1], 2, (0, 1))
    with pytest.raises(OutOfTime):
        get_solver(method).run(problem, Budget(deadline=Deadline(0)))


@pytest.mark.parametrize(
    ("knowledge", "objection"),
    [
        ({"magnitude": True}, "magnitude"),
        ({"denominator": "auto"}, "denominator"),
        ({"bound": 2**60}, "2^53"),
    ],
)
def test_objections(method, knowledge, objection):
    assert objection in get_solver(method).objection(problem_of(X, X[:, 0], **{"bound": 3, **knowledge}))


def test_exhaustive_objects_to_a_large_prior():
    problem = problem_of(X, X[:, 0], bound=1000)
    assert "2^44" in get_solver("exhaustive").objection(problem)
    assert get_solver("exhaustive").objection(replace(problem, prior=problem_of(X, X[:, 0], bound=500).prior)) is None
