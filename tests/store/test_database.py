import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

import lattice_regression as lr
from lattice_regression.report.build import build_report
from lattice_regression.store.database import FILE_NAME, FORMAT, reading, writing
from lattice_regression.store.export import write_tables
from lattice_regression.store.results import Results
from lattice_regression.store.row import Row
from lattice_regression.store.study import Cell


def execute(out, script):
    with closing(sqlite3.connect(out / FILE_NAME)) as connection:
        connection.executescript(script)


@pytest.fixture
def first_format(tmp_path):
    """A store as the first release wrote it. Never edit the file: users have such stores."""
    execute(tmp_path, Path(__file__).with_name("format_1.sql").read_text())
    return tmp_path


def test_a_store_of_the_first_format_opens(first_format):
    rows = lr.load_results(first_format)
    assert list(rows["outcome"]) == ["gave_up", "gave_up", "recovered", "recovered"]
    assert list(rows["N"]) == [8, 8, 200, 200]
    summary, _ = write_tables(first_format)
    assert list(summary["rate"]) == [0, 1]
    assert build_report(first_format).is_file()
    with writing(first_format) as store:
        assert len(store.setups_with_rows()) == 2


def test_a_newer_format_is_refused_by_name_and_left_alone(first_format):
    execute(first_format, f"PRAGMA user_version = {FORMAT + 1}")
    before = (first_format / FILE_NAME).read_bytes()
    for opening in (reading, writing):
        with pytest.raises(lr.InputError, match=f"store format {FORMAT + 1}, which is newer"), opening(first_format):
            pass
    assert (first_format / FILE_NAME).read_bytes() == before


@pytest.mark.parametrize("opening", [reading, writing])
def test_a_file_that_is_no_store_is_refused(opening, tmp_path):
    execute(tmp_path, "CREATE TABLE mine (x)")
    with pytest.raises(lr.InputError, match="other program"), opening(tmp_path):
        pass
    (tmp_path / FILE_NAME).write_text("not a database, but long enough to be taken for one")
    with pytest.raises(lr.InputError, match="not a database"), opening(tmp_path):
        pass


def test_a_store_that_was_killed_at_birth_is_empty(tmp_path):
    (tmp_path / FILE_NAME).touch()
    assert lr.load_results(tmp_path).empty


@pytest.mark.parametrize(("limit", "trials"), [(1, []), (5, [0]), (10, [0, 1]), (20, [0])])
def test_which_rows_serve_a_time_limit(limit, trials, tmp_path):
    with writing(tmp_path) as store:
        store.add_rows(
            [Row("a", 0, 10, "recovered", seconds=3), Row("a", 1, 10, "timeout", seconds=10, cut_short=True)]
        )
        assert [row.trial for row in store.rows_of(Cell("a", {}, {}, {}, range(2), limit))] == trials


def test_a_name_never_becomes_a_spreadsheet_formula(first_format):
    study = Results(first_format).study
    (part,) = study.parts
    cells = [replace(cell, values={**cell.values, "solver": "=1+1", "R": "-7/2"}) for cell in part.cells]
    with writing(first_format) as store:
        store.set_study(replace(study, parts=[replace(part, cells=cells)]))
    write_tables(first_format)
    line = (first_format / "summary.csv").read_text().splitlines()[1]
    assert line.startswith("'=1+1,")
    assert ",-7/2," in line
