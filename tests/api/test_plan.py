import json

import pytest

import lattice_regression as lr
from lattice_regression.cli.main import main
from tests.problems import float_data


@pytest.mark.parametrize(("p", "limit"), [(30, 191), (60, 390), (100, 655)])
def test_the_counting_limit_has_its_reference_values(p, limit):
    plan = lr.plan(p, (1, 100), n=1, integer=True)
    assert (plan.quantity, plan.limit) == ("bits", limit)
    assert plan.limit <= plan.practical < plan.guaranteed


def test_the_capacity_line_has_its_reference_value():
    assert lr.plan(30, 50, sigma=2**-12.7).limit == 10
    assert lr.plan(30, 50, sigma=2**-12.6).limit == 11


def test_the_planned_rows_do_in_practice_and_fewer_than_the_limit_do_not():
    plan = lr.plan(24, 100)
    X, y, beta = float_data(plan.practical + 1, 24)
    assert lr.solve(X, y, bound=100).coef == beta
    assert lr.solve(X[: plan.limit - 1], y[: plan.limit - 1], bound=100).status != "solved"


def test_more_time_needs_fewer_bits_and_no_precision_beats_noise():
    assert lr.plan(120, 10, n=2, time_limit=1).practical > lr.plan(120, 10, n=2, time_limit=1000).practical
    assert lr.plan(30, 5, n=4, sigma=3).limit is None


def test_the_command(capsys):
    assert main(["plan", "-p", "100", "--bound", "-100:100", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["limit"] == lr.plan(100, 100).limit
    assert main(["plan", "-p", "100", "--bound", "100", "--sigma", "2^-20"]) == 0
    assert "cvp needs in practice" in capsys.readouterr().out
    assert main(["plan", "-p", "0", "--bound", "100"]) == 2
    assert "p must be an integer from 1" in capsys.readouterr().err
