import csv
import ctypes
import io
import json
import re
import subprocess
import sys
import threading
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from sklearn.datasets import load_digits

from lattice_regression.cli import progress_line
from lattice_regression.cli.main import main

EXAMPLE = Path(__file__).parents[2] / "examples" / "mixtures.csv"
PRICES = ["95", "142", "789", "424", "113", "935", "861", "517", "698", "345", "972", "608"]
BETA = [3, -5, 0, 4]
X = np.random.default_rng(0).standard_normal((6, 4))


@pytest.fixture
def save(tmp_path):
    def save(*parts, name="data.csv", fmt="%s", header=""):
        np.savetxt(tmp_path / name, np.column_stack(parts), fmt, ",", header=header, comments="", encoding="utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def solve(capsys):
    def solve(*arguments, status=0):
        assert main(["solve", *map(str, arguments), "--json"]) == status, capsys.readouterr()
        return json.loads(capsys.readouterr().out)

    return solve


def texts(values):
    return list(map(str, values))


def test_the_example(capsys):
    assert main(["solve", str(EXAMPLE), "--bound", "0:1000"]) == 0
    output = capsys.readouterr().out
    assert output.startswith("solved: ")
    assert re.findall(r"^  [a-z]+ +([0-9]+)$", output, re.MULTILINE) == PRICES
    assert "3 decimals, exact or rounded" in output
    assert "skipped column 1 ('batch')" in output


def test_a_digit_image_comes_back_from_fewer_rows_than_pixels(save, solve):
    image = load_digits().data[3].astype(int)
    masks = np.random.default_rng(0).standard_normal((12, 64))
    answer = solve(save(masks, masks @ image), "--bound", "0:16")
    assert (answer["status"], answer["coef"]) == ("solved", texts(image))


@pytest.mark.parametrize("bound", ["5", "-5:5", "-2*pi:2^3", "0:3,-5:0,1,4:4"])
def test_bounds(save, solve, bound):
    assert solve(save(X, X @ BETA), "--bound", bound)["coef"] == texts(BETA)


@pytest.mark.parametrize(
    ("y", "flags", "coef"),
    [
        (X @ BETA / 2, "--bound 5 --denominator 4", "3/2 -5/2 0 2"),
        (X @ BETA / 7, "--bound 1 --denominator auto", "3/7 -5/7 0 4/7"),
        (X @ [-np.pi, 2, 2, 1], "--support -pi,max(1,2) --support 1", "-pi max(1,2) max(1,2) 1"),
        (X @ BETA + 1e-6 * X[::-1, 0], "--bound 5 --sigma 1e-6", "3 -5 0 4"),
        (X @ BETA + 1e-6, "--bound 5 --noise-bound 2^-19", "3 -5 0 4"),
        (X @ BETA + 1e-6, "--bound 5 --sigma 0 --precision ,19", "3 -5 0 4"),
        (abs(X @ [3, 1, 0, 4]), "--bound 0:5 --magnitude", "3 1 0 4"),
        ((X @ [3, 1, 0, 4]) ** 2, "--bound 0:5 --link 0,0,1", "3 1 0 4"),
        ((X @ [3, 1, 0, 4]) ** 2, "--bound 0:5 --link sqrt(y)", "3 1 0 4"),
        (X @ BETA, "--bound 5 --method lbr --option truncation=40 --seed 1 --time-limit inf", "3 -5 0 4"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_flags(save, solve, y, flags, coef):
    assert solve(save(X, y), *flags.split())["coef"] == coef.split()


def test_free_coefficients(save, solve):
    path = save(X, X @ [3, 0.123, 0, 4] - 2.5, header="a,b,c,d,y")
    answer = solve(path, "--bound", 5, "--real-columns", "b", "--intercept")
    assert list(map(float, answer["coef"])) == pytest.approx([3, 0.123, 0, 4, -2.5])
    assert answer["columns"] == ["a", "b", "c", "d", "(intercept)"]


def test_rounded_columns(save, solve):
    counts = np.random.default_rng(0).integers(0, 10**5, (3, 4))
    path = save(counts, counts @ BETA / 7, fmt=["%d"] * 4 + ["%.2f"])
    answer = solve(path, "--bound", 1, "--denominator", 7, "--sigma", 0)
    assert answer["coef"] == ["3/7", "-5/7", "0", "4/7"]
    assert (answer["x_precision"][0], answer["y_precision"]) == ("exact", "2 decimals, exact or rounded")
    assert solve(save(X, X @ BETA, fmt="%.5g"), "--bound", 5, "--sigma", 0)["coef"] == texts(BETA)


def test_stated_precision_overrules_the_digits(save, solve):
    path = save(X * 1e5, X @ BETA * 1e5, fmt="%.0f")
    assert solve(path, "--bound", 5, "--sigma", 0, status=1)["coef"] is None
    assert solve(path, "--bound", 5, "--sigma", 0, "--x-precision", "0dp", "--y-precision", "0dp")["coef"] == texts(
        BETA
    )


def test_two_files_and_standard_input(tmp_path, solve, monkeypatch):
    np.save(tmp_path / "X.npy", X)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\n".join(texts(X @ BETA)).encode())))
    assert solve(tmp_path / "X.npy", "-", "--bound", 5)["coef"] == texts(BETA)


def test_an_ambiguous_answer_shows_its_rival(save, capsys):
    assert main(["solve", str(save(X[:, [0, 0]], 3 * X[:, 0])), "--bound", "5"]) == 1
    assert re.search(r"^ambiguous: .*best fit +also fits", capsys.readouterr().out, re.DOTALL)


def test_names_stay_text(save, tmp_path, capsys):
    names = ["=1+1", "@SUM(A1)", "é;=2", "\x1b[2Jx"]
    path, output = save(X, X @ BETA, header=",".join([*names, "y"])), tmp_path / "out.csv"
    assert main(["solve", str(path), "--bound", "5", "--output", str(output)]) == 0
    assert "\x1b" not in capsys.readouterr().out
    rows = list(csv.DictReader(output.read_text(encoding="utf-8-sig").splitlines()))
    assert [row["column"] for row in rows] == ["'=1+1", "'@SUM(A1)", "é;'=2", "\\x1b[2Jx"]
    assert [(row["coefficient"], row["status"]) for row in rows] == [(str(value), "solved") for value in BETA]


def test_json_output(save, solve, tmp_path):
    printed = solve(save(X, X @ BETA), "--bound", 5, "--output", tmp_path / "out.json")
    assert json.loads((tmp_path / "out.json").read_text()) == printed


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "give --bound"),
        ("--bound 1:2:3", "--bound must be"),
        ("--bound 0,5", "--bound must be"),
        ("--bound 5:1", "low ≤ high"),
        ("--bound 9**9**9", "beyond"),
        ("--bound 5 --sigma -1", "at least 0"),
        ("--bound 5 --denominator 1.5", "denominator"),
        ("--bound 5 --method laso", "Did you mean 'lasso'"),
        ("--bound 5 --option reducer", "KEY=VALUE"),
        ("--bound 5 --time-limit nan", "positive"),
        ("--bound 5 --precision 3 --x-precision exact", "not both"),
        ("--bound 5 --y-precision 3", "3dp"),
        ("--bound 5 --intercept --magnitude", "intercept"),
        ("--bound 5 --delimiter ab", "one character"),
        ("--bound 5 --sheet 2", "--sheet"),
        ("--bound 5 --output data.csv", "overwrite"),
        ("--bound 5 --output missing/out.csv", "cannot write"),
        ("--bound 5 --output out.txt", ".csv or .json"),
        ("missing.csv --bound 5", "cannot read missing.csv"),
    ],
)
def test_bad_input(save, capsys, monkeypatch, flags, message):
    path = save(X, X @ BETA)
    before = path.read_bytes()
    monkeypatch.chdir(path.parent)
    assert main(["solve", path.name, *flags.split()]) == 2
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n"), path.read_bytes()) == ("", 1, before)
    assert message in output.err


def test_a_long_solve_shows_its_stage(monkeypatch):
    seen = threading.Event()

    class Watcher(io.StringIO):
        def write(self, text):
            if "block size 20" in text:
                seen.set()

    monkeypatch.setattr(progress_line, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", Watcher())
    with progress_line.progress_line() as progress:
        progress("block size 20")
        assert seen.wait(60)


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], "numpy flint"), ([str(EXAMPLE), "--bound", "0:1000"], "pandas sklearn matplotlib openpyxl")],
)
def test_only_what_is_needed_is_imported(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "lattice_regression", "solve", *arguments]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "argparse" in imported
    assert not imported & set(unwanted.split())


def test_what_native_code_prints_stays_out_of_the_answer(capfd, monkeypatch):
    api = import_module("lattice_regression.api.solve")
    monkeypatch.setattr(api, "compile_kernels", lambda: ctypes.CDLL(None).puts(b"stray"))
    assert main(["solve", str(EXAMPLE), "--bound", "0:1000", "--json"]) == 0
    printed = capfd.readouterr()
    assert json.loads(printed.out)["coef"] == PRICES
    assert "stray" in printed.err
