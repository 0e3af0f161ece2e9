import math
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lattice_regression.cli._studies import checked_plan
from lattice_regression.errors import InputError
from lattice_regression.exact.expression import Expression
from lattice_regression.store.study import Study
from lattice_regression.sweep.catalog import GROUPS, Catalog
from lattice_regression.sweep.config.blocks import about, experiment_files
from lattice_regression.sweep.config.experiment import load_experiments
from lattice_regression.sweep.config.layers import read_overrides
from lattice_regression.sweep.config.resolved import resolved_yaml
from lattice_regression.sweep.setup import Setup
from lattice_regression.sweep.values import compact

STUDY = """
title: Two parts
solver: [lbr, lasso]
solver.reducer: fpylll
trials: 3
plot: {metric: rate}
full: {trials: 30}
parts:
  curve:
    plot: {x: alpha}
    +alpha: [1, 1.3]
    N: ceil(p**2/(2*alpha*n))
    full: {p: 40}
  map:
    n: [range(1,3), 7]
    told: {sigma: null}
"""


def load(*words, source=None, full=False):
    return load_experiments([source and str(source)], read_overrides(words), full)[0]


def cells(*words, source=None, part=0):
    grid = load(*words, source=source).grids[part]
    points = list(grid.points())
    assert len(points) == grid.size
    return [grid.values(point) for point in points]


def setup(*words, source=None):
    (values,) = cells("solver=lbr", *words, source=source)
    return Setup.of(values, Catalog())


@pytest.fixture
def study(tmp_path):
    def write(text=STUDY):
        (tmp_path / "study.yaml").write_text(text)
        return tmp_path / "study.yaml"

    return write


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e-400", Fraction(1, 10**400)),
        ("1.0e-400", Fraction(1, 10**400)),
        ("2**-400", Fraction(1, 2**400)),
        ("2^-4000", Fraction(1, 2**4000)),
        ("'2^-40'", Fraction(1, 2**40)),
        ("1/3", Fraction(1, 3)),
        ("0.1", Fraction(1, 10)),
        ("010", 10),
    ],
)
def test_values_are_exact_on_the_command_line_and_in_yaml(text, value, study):
    assert setup(f"sigma={text}").spec.sigma == value
    assert setup(source=study(f"sigma: {text}")).spec.sigma == value


def test_an_irrational_value_has_more_bits_than_a_double():
    series = sum(Fraction(20**k, math.factorial(k)) for k in range(200))
    assert abs(setup("sigma=exp(-20)").spec.sigma * series - 1) < Fraction(1, 2**120)


@pytest.mark.parametrize(
    ("sweep", "labels"),
    [
        ("1,2,2,3", ["1", "2", "3"]),
        ("range(3)", ["0", "1", "2"]),
        ("range(0.1,0.4,0.1)", ["0.1", "0.2", "0.3"]),
        ("range(30,10,-10)", ["30", "20"]),
        ("choice(1,min(2,3))", ["1", "2"]),
        ("[1,2]", ["1", "2"]),
        ("1e-400,2^-400,exp(-20)", ["1e-400", "2^-400", "exp(-20)"]),
        ("${p},2*p", ["30", "60"]),
    ],
)
def test_sweeps(sweep, labels):
    assert [cell["sigma"] for cell in cells("solver=lbr", f"sigma={sweep}")] == labels


def test_expressions_of_axes():
    found = cells("solver=elo", "n=1", "+alpha=1,1.3", "N=ceil(p**2/(2*alpha*n))", "sigma=2**-N")
    assert [(cell["N"], cell["sigma"]) for cell in found] == [("450", "2**-450"), ("347", "2**-347")]


def test_an_option_multiplies_only_those_that_have_it():
    found = cells("solver=lbr,lasso", "solver.truncation=20,N", "design=glob(stu*),gaussian", "design.df=3,5")
    assert len(found) == 3 * 3
    assert {cell.get("solver.truncation") for cell in found} == {"20", "53", None}
    assert {cell.get("design.df") for cell in found} == {"3", "5", None}


def test_a_support_is_one_value_and_a_list_of_them_an_axis():
    assert setup("signal=irrational", "support=[sqrt(2),max(pi,3)]").spec.support == ("sqrt(2)", "max(pi,3)")
    assert len(cells("solver=lbr", "support=[[pi,e],[sqrt(2)]]")) == len(cells("solver=lbr", "support=[pi],[e]")) == 2


def test_parts_sizes_and_overrides(study):
    curve, grid_map = load("trials=5", "alpha=2", "plot.y=n", source=study(), full=True).grids
    assert (curve.config["trials"], grid_map.config["trials"]) == (5, 5)
    assert (curve.config["p"], grid_map.config["p"]) == (40, 30)
    assert curve.config["plot"] == {"metric": "rate", "x": "alpha", "y": "n"}
    assert curve.labels["alpha"] == ("2",)
    assert "alpha" not in grid_map.labels
    assert grid_map.axes["n"] == ("1", "2", "7")
    assert "title" not in curve.config
    assert [grid.config["trials"] for grid in load("part=map", source=study(), full=True).grids] == [30]


def test_typed_values_win_over_a_files_formula_and_its_search(study):
    curve = load("N=300,400", source=study()).grids[0]
    assert "alpha" not in curve.labels
    assert curve.config["plot"] == {"metric": "rate"}
    (grid,) = load("N=300,400", source=study("solver: lbr\nsearch: {axis: N, low: 5, high: 50}")).grids
    assert (grid.searched, grid.axes) == (None, {"N": ("300", "400")})


def test_a_files_option_survives_a_change_of_solver(study):
    assert {cell["solver"] for cell in cells("solver=lasso", source=study())} == {"lasso"}


def test_the_resolved_config_gives_the_same_cells(study, tmp_path):
    words = ["sigma=1e-400,0.10", "signal=mixed", "support=[pi,sqrt(2)]"]
    (tmp_path / "config.yaml").write_text(resolved_yaml(load(*words, source=study())))
    for part in (0, 1):
        assert cells(source=tmp_path / "config.yaml", part=part) == cells(*words, source=study(), part=part)


def test_equal_settings_share_a_key_and_others_do_not():
    same = [("sigma=0.25",), ("sigma=2^-2", "k=3", "told.R=100", "time_limit=5", "solver.truncation=null")]
    assert len({setup(*words).key for words in same}) == 1
    changes = ["n=3", "seed=1", "N=40", "told.sigma=null", "noise=laplace", "solver.truncation=9", "Q=2", "y_bits=9"]
    assert len({setup("sigma=0.25", change).key for change in ["k=2", *changes]}) == len(changes) + 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p: !!python/object/apply:os.getcwd []", "tags are not allowed"),
        ("p: 1\np: 2", "repeated"),
        ("p: [1", "line 1"),
        ("- 1", "key: value"),
        ("p: &a [*a]", "nested too deeply"),
        ("sigam: 1", "Did you mean 'sigma'"),
        ("solver.reducr: fast", "Did you mean 'solver.reducer'"),
        ("parts: {a: {out: b}}", "whole run"),
        ("parts: {../a: {}}", "part's name"),
        ("a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)), "more than"),
    ],
)
def test_bad_files(text, cause, study):
    with pytest.raises(InputError, match=cause):
        load("solver=lbr", source=study(text))


def test_a_file_cannot_read_the_environment(study):
    with pytest.raises(InputError, match="cannot read the expression"):
        setup(source=study("p: ${oc.env:HOME}"))


@settings(derandomize=True, deadline=None)
@given(st.fractions(), st.sampled_from([2, 10]), st.integers(-5000, 5000))
def test_compact_text_is_exact(fraction, base, power):
    for value in (fraction, fraction * Fraction(base) ** power, Fraction(base) ** power):
        assert Expression.parse(compact(Expression.of(value))).rational == value


@pytest.mark.parametrize("group", GROUPS)
def test_conf_has_a_block_for_every_name_and_no_other(group):
    blocks = {path.stem for path in (Path(__file__).parents[2] / "conf" / group).glob("*.yaml")}
    assert blocks == set(Catalog().names(group))
    assert all(about(group, name) for name in blocks)


def test_list_names_everything(latreg):
    printed = latreg("list").out
    assert all(word in printed for word in (*experiment_files(), "student_t", "design.df=3", "solver.reducer="))


KEYS = (
    "n p N Q R k sigma y_bits support magnitude design design.df signal solver solver.truncation solver.reducer told.R "
    "told.sigma trials seed time_limit stop_width search search.axis search.low search.high search.level jobs shard "
    "retry part plot plot.x title claims +a a +b.c told out backend memory_limit"
)
VALUES = (
    "0 1 -1 3 7 1/2 1e-400 I pi null true truth a p N sigma lbr student_t irrational [] [1] [[1]] 1,2 ( range(2,4) "
    "glob(*) glob( choice() 1/0 é '' solver solver.reducer support told.R time_limit"
)


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.dictionaries(st.sampled_from(KEYS.split()), st.sampled_from(VALUES.split()), max_size=3), st.booleans())
def test_any_overrides_give_a_plan_or_an_input_error(overrides, searching):
    search = ["search.axis=N", "search.low=3", "search.high=9"] * searching
    with suppress(InputError):
        plan = checked_plan(load("solver=lbr", "p=3", "n=2", *search, *map("=".join, overrides.items())))
        study = plan.study("")
        assert Study.from_json(study.to_json()).to_json() == study.to_json()
