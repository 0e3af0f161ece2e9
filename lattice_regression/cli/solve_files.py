"""latreg solve: from the flags' text to a problem, and from its solution to the terminal."""

import ctypes
import gc
import os
import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lattice_regression.api.arguments import value_range
from lattice_regression.api.intercept import with_intercept
from lattice_regression.api.problem import make_problem
from lattice_regression.cli.progress_line import progress_line
from lattice_regression.errors import InputError, shown
from lattice_regression.exact.column import Column
from lattice_regression.exact.decimals import StatedPrecision
from lattice_regression.exact.numbers import parse_integer
from lattice_regression.model.problem import Problem
from lattice_regression.tables.dataset import Dataset, make_dataset
from lattice_regression.tables.files import read_tables
from lattice_regression.tables.output import Answer
from lattice_regression.tables.selection import find_all
from lattice_regression.tables.table import Dialect

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}
_OUTER_COMMA = re.compile(r",(?![^(]*\))")


def solve_files(arguments: Namespace) -> int:
    paths = [path for path in (arguments.file, arguments.y_file) if path is not None]
    if arguments.bound is None and arguments.support is None:
        raise InputError("give --bound (the range of the coefficients, such as 100 or 0:50), --support, or both")
    output = _output_path(arguments.output, paths)
    with _without_collector(), _stdout_to_stderr(), progress_line() as progress:
        progress("reading")
        dataset = _read(arguments, paths)
        problem = _problem(arguments, dataset)
        progress("searching")
        from lattice_regression.api.solve import solve_problem  # Slow to import, and bad input need not wait for it.

        solution = solve_problem(
            problem,
            method=arguments.method,
            options=dict(map(_option, arguments.option)),
            time_limit=arguments.time_limit,
            seed=arguments.seed,
            progress=progress,
        )
    names = [field.name for field in dataset.features] + ["(intercept)"] * arguments.intercept
    answer = Answer(solution, names, dataset.target.name, problem.X, problem.y, dataset.notes)
    print(answer.as_json() if arguments.json else answer.as_text())
    if output is not None:
        _write(output, answer.as_json() + "\n" if output.suffix.lower() == ".json" else answer.as_csv())
    return 0 if solution.status == "solved" else 1


@contextmanager
def _without_collector() -> Iterator[None]:
    """A large table is millions of objects without a cycle, which the collector would scan again and again."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@contextmanager
def _stdout_to_stderr() -> Iterator[None]:
    """HiGHS prints stray lines from C that no option silences, and they would spoil the answer on stdout."""
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)


def _read(arguments: Namespace, paths: list[str]) -> Dataset:
    if paths == ["-", "-"]:
        raise InputError("only one of X and y can come from standard input")
    delimiter = _DELIMITER_NAMES.get(arguments.delimiter, arguments.delimiter)
    if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\r\n'):
        raise InputError(f"--delimiter must be one character, tab or space, got {shown(delimiter)}")
    header = None if arguments.header is None else arguments.header == "yes"
    dialect = Dialect(sheet=arguments.sheet, delimiter=delimiter, header=header)
    tables = [table for path in paths for table in read_tables(path, dialect)]
    if arguments.sheet is not None and all(table.delimiter for table in tables):
        raise InputError("--sheet applies to .xlsx and .npz files, not to text")
    return make_dataset(
        tables, target=arguments.target, columns=arguments.columns, ignore=arguments.ignore, decimal=arguments.decimal
    )


def _problem(arguments: Namespace, dataset: Dataset) -> Problem:
    bits = [_integer(part) if part else None for part in (arguments.precision or "").split(",")]
    X_bits, y_bits = bits if len(bits) == 2 else (bits[0], bits[0])
    if len(bits) > 2:
        raise InputError(f"--precision must be N, or N,M for X and y, got {shown(arguments.precision)}")
    link = arguments.link
    positions = [field.position for field in dataset.features]
    problem = make_problem(
        _with_stated(list(dataset.X), arguments.x_precision, "--x-precision", X_bits),
        *_with_stated([dataset.y], arguments.y_precision, "--y-precision", y_bits),
        bound=None if arguments.bound is None else _bound(arguments.bound, len(dataset.X)),
        denominator=_integer(arguments.denominator),
        support=arguments.support and [value for text in arguments.support for value in _items(text)],
        sigma=arguments.sigma,
        noise_bound=arguments.noise_bound,
        precision=(X_bits, y_bits),
        magnitude=arguments.magnitude,
        link=_items(link) if link and len(_items(link)) > 1 else link,
        real_columns=[positions.index(field.position) for field in find_all(dataset.features, arguments.real_columns)],
    )
    return with_intercept(problem) if arguments.intercept else problem


def _with_stated(columns: list[Column], text: str | None, flag: str, bits: object) -> list[Column]:
    if text is None:
        return columns
    if bits is not None:
        raise InputError(f"give {flag} or --precision, not both")
    return list(map(StatedPrecision.parse(text, flag).apply, columns))


def _bound(text: str, p: int) -> Any:
    ranges = [item.split(":") for item in _items(text)]
    if len(ranges) not in (1, p) or any(len(ends) > 2 for ends in ranges):
        raise InputError(f"--bound must be R, LOW:HIGH, or one for each of the {p} columns, got {shown(text)}")
    if len(ranges) == 2 and ":" not in text:
        raise InputError(f"--bound {text} could be one range or two; write LOW:HIGH, or two such with a comma between")
    bounds = [ends[0] if len(ends) == 1 else tuple(ends) for ends in ranges]
    if len(bounds) == 1:
        return bounds[0]
    return [value_range("bound", bound) for bound in bounds]


def _items(text: str) -> list[str]:
    return [item.strip() for item in _OUTER_COMMA.split(text)]


def _integer(text: str) -> int | str:
    """Other text is passed on, for `make_problem` to accept or refuse."""
    return parse_integer(text) if re.fullmatch(r"-?[0-9]+", text := text.strip()) else text


def _option(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--option must be KEY=VALUE, such as reducer=fpylll, got {shown(text)}")
    return key, {"null": None, "none": None, "true": True, "false": False}.get(value.lower(), _integer(value))


def _output_path(text: str | None, inputs: list[str]) -> Path | None:
    """Checked before the search, so that a long one is not wasted."""
    if text is None:
        return None
    path = Path(text)
    if path.suffix.lower() not in (".csv", ".json"):
        raise InputError(f"--output must end in .csv or .json, got {shown(text)}")
    exists = os.path.exists(path)
    if exists and any(os.path.exists(source) and path.samefile(source) for source in inputs):
        raise InputError(f"--output would overwrite the data in {text}")
    if os.path.isdir(path) or not os.path.isdir(path.parent) or not os.access(path if exists else path.parent, os.W_OK):
        raise InputError(f"--output: cannot write {text}")
    return path


def _write(path: Path, text: str) -> None:
    try:
        # Excel needs the byte-order mark to read names in UTF-8.
        path.write_text(text, encoding="utf-8" if text.isascii() else "utf-8-sig")
    except OSError as error:
        raise InputError(f"--output: cannot write {path}: {error.strerror}") from None
