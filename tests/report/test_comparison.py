import json
import random

import pytest

from lattice_regression.cli.main import main
from lattice_regression.report.comparison import compare, holm
from tests.report.stores import always, stored

GRID = "solver=lbr p=4,5,6"
SEARCH = "solver=lbr p=4 search.axis=N search.low=10 search.high=200 trials=60"


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    root = tmp_path_factory.mktemp("exported")
    stored(root / "results/grid", f"{GRID} trials=50", always, claims=["beats_lasso"])
    stored(root / "results/search", SEARCH, lambda values, _: int(values["N"]) > 50)
    assert main(["report", str(root / "results"), "--export", str(root / "reference")]) == 0
    return root / "reference"


def test_an_export_has_no_store_and_no_host_name(reference):
    names = {str(path.relative_to(reference)) for path in reference.rglob("*")}
    assert {"claims.csv", "grid/summary.csv", "grid/figures/main.pdf", "search/thresholds.csv"} <= names
    assert not any(name.endswith((".sqlite", ".html")) for name in names)
    (command,) = json.loads((reference / "grid/provenance.json").read_text())
    assert "processor" in command["machine"]
    assert "host" not in command["machine"]


def test_an_export_replaces_only_an_earlier_one(reference, tmp_path, capsys):
    results, out = reference.with_name("results"), tmp_path / "out"
    assert main(["report", str(results / "search"), "--export", str(out)]) == 0
    (out / "README.md").write_text("mine")
    assert main(["report", str(results / "grid"), "--export", str(out)]) == 0
    assert (out / "README.md").exists()
    assert not (out / "thresholds.csv").exists()
    assert main(["report", str(results / "grid"), "--export", str(results / "search")]) == 2
    assert "other files" in capsys.readouterr().err


def test_the_cell_that_differs_is_listed(reference, tmp_path, capsys):
    stored(tmp_path / "run", "solver=lbr p=4,5,7 seed=3 trials=10", lambda v, trial: trial > 0 and v["p"] != "5")
    assert main(["compare", str(tmp_path / "run"), str(reference)]) == 1
    listed, total, unmatched = capsys.readouterr().out.splitlines()
    assert listed == "run: LBR, p = 5: 0 of 10 recovered, against 50 of 50 recovered"
    assert total.startswith("1 of 2 cells")
    assert unmatched.startswith("1 more")


@pytest.mark.parametrize(("edge", "status"), [(50, 0), (90, 1)])
def test_thresholds_are_compared(reference, tmp_path, edge, status):
    stored(tmp_path, SEARCH, lambda values, _: int(values["N"]) > edge)
    assert main(["compare", str(tmp_path), str(reference)]) == status


def test_another_setting_is_not_compared(reference, tmp_path, capsys):
    stored(tmp_path, f"{GRID} told.R=1", always)
    assert main(["compare", str(tmp_path), str(reference)]) == 2
    assert "in common" in capsys.readouterr().err


def test_searches_that_differ_in_a_key_that_moves_with_them_are_not_compared(tmp_path, capsys):
    for name, formula in (("a", "N"), ("b", "2*N")):
        stored(tmp_path / name, f"{SEARCH} y_bits={formula} trials=21", lambda values, _: int(values["N"]) > 50)
    assert main(["compare", str(tmp_path / "a"), str(tmp_path / "b")]) == 2
    assert "in common" in capsys.readouterr().err


def test_chance_alone_lists_nothing(tmp_path):
    rng = random.Random(0)
    for name in "ab":
        stored(tmp_path / name, "solver=lbr p=3 N=range(10,110) trials=20", lambda *_: rng.random() < 0.5)
    assert compare(tmp_path / "a", tmp_path / "b") == ([], 100, 0)


def test_holm_steps_down_and_stops():
    assert holm([0.04, 0.01, 0.016, 0.03], 0.05) == [1, 2]
