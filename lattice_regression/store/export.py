"""The files beside the store: summary.csv, thresholds.csv and config.yaml."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import pandas as pd

from lattice_regression.errors import InputError
from lattice_regression.store.halt import Halt
from lattice_regression.store.results import Results
from lattice_regression.store.study import Part
from lattice_regression.store.summary import STATISTICS, THRESHOLD, key_columns

SUMMARY, THRESHOLDS, CONFIG = "summary.csv", "thresholds.csv", "config.yaml"
_HEADER = "# Written by latreg: the latest command, with every default filled in.\n"


def write_tables(out: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Write the summary and any thresholds, and return both."""
    results = Results(out)
    summary = _joined(results.study.parts, results.summary, STATISTICS)
    thresholds = _joined(results.study.parts, results.thresholds, THRESHOLD)
    _write(out / SUMMARY, _csv(summary))
    if len(thresholds):
        _write(out / THRESHOLDS, _csv(thresholds))
    return summary, thresholds


def remove_tables(out: Path) -> None:
    """An earlier command's tables must not pass for those of one that was interrupted."""
    for name in (SUMMARY, THRESHOLDS):
        (out / name).unlink(missing_ok=True)


def check_files_are_ours(out: Path) -> None:
    for name, start in {CONFIG: _HEADER, SUMMARY: "solver,design,", THRESHOLDS: "solver,design,"}.items():
        with suppress(OSError):
            if (out / name).is_dir() or not (out / name).read_bytes().startswith(start.encode()):
                raise InputError(f"this would overwrite your {out / name}; choose another out")


def write_config(out: Path, text: str) -> None:
    _write(out / CONFIG, _HEADER + text)


def _joined(parts: Sequence[Part], table_of: Callable[[Part], pd.DataFrame], columns: Sequence[str]) -> pd.DataFrame:
    keys = key_columns(parts)
    lines = []
    for part in parts:
        for line in table_of(part).to_dict("records"):
            values = part.cells[line["cell"]].values
            lines.append({"part": part.name, **{key: values.get(key) for key in keys}, **line})
    return pd.DataFrame(lines, columns=[*keys, *(["part"] if len(parts) > 1 else []), *columns])


def _csv(table: pd.DataFrame) -> str:
    return table.map(_inert).to_csv(index=False, float_format="%.10g", lineterminator="\n")


def _inert(value: object) -> object:
    """Text that a spreadsheet would take for a formula gets a quote before it."""
    is_formula = isinstance(value, str) and re.match(r"[=+@\t\r]|-(?![0-9./e*()+-]+$)", value)
    return f"'{value}" if is_formula else value


def _write(path: Path, text: str) -> None:
    draft = path.with_name(f".{path.name}.draft")
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise Halt(f"cannot write {path}: {error.strerror}") from None
