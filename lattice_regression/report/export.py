"""A copy of reported results that is small enough to commit: everything but the stores and the page."""

import json
import shutil
from pathlib import Path

from lattice_regression.errors import InputError
from lattice_regression.report.dataset import Run, read_runs
from lattice_regression.report.measurements import write_measurements
from lattice_regression.store.database import has_store, reading
from lattice_regression.store.export import SUMMARY, THRESHOLDS

_MARK = ".exported"
_CLAIMS = "claims.csv"


def check_destination(destination: Path) -> None:
    """An export replaces an earlier one, and nothing else."""
    is_free = not destination.exists() or (destination.is_dir() and not any(destination.iterdir()))
    has_stores = destination.is_dir() and any(map(has_store, [destination, *destination.iterdir()]))
    if not is_free and (has_stores or not (destination / _MARK).is_file()):
        raise InputError(f"{destination} holds other files than an earlier export; choose an empty folder")


def export(out: Path, destination: Path) -> int:
    """Returns its size in bytes. The report has to be built first."""
    check_destination(destination)
    runs = read_runs(out)
    for run in runs:
        if not (run.out / SUMMARY).is_file():
            raise InputError(f"the run in {run.out} was interrupted; finish it with: {run.study.command}")
    try:
        _remove_earlier(destination)
        written = [] if has_store(out) else _copy([out / _CLAIMS], destination)
        for run in runs:
            written += _export_run(run, destination / run.out.relative_to(out))
        names = [str(path.relative_to(destination)) for path in written]
        (destination / _MARK).write_text("\n".join([*names, ""]), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot export to {destination}: {error.strerror}") from None
    return sum(path.stat().st_size for path in written)


def _remove_earlier(destination: Path) -> None:
    mark = destination / _MARK
    listed = set(mark.read_text(encoding="utf-8").splitlines()) if mark.is_file() else set()
    for path in list(destination.rglob("*")):
        if str(path.relative_to(destination)) in listed:
            path.unlink()


def _export_run(run: Run, folder: Path) -> list[Path]:
    written = _copy([run.out / name for name in (SUMMARY, THRESHOLDS, _CLAIMS)], folder)
    written += _copy(sorted((run.out / "figures").iterdir()), folder / "figures")
    with reading(run.out) as store:
        commands = [_without_host(record) for record in store.runs().values()]
    provenance = folder / "provenance.json"
    provenance.write_text(json.dumps(commands, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    return [*written, provenance, write_measurements(run, folder)]


def _copy(files: list[Path], folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    return [Path(shutil.copy(file, folder)) for file in files if file.is_file()]


def _without_host(record: object) -> object:
    """What is published should not name anyone's computer."""
    if not isinstance(record, dict):
        return record
    return {key: _without_host(value) for key, value in record.items() if key != "host"}
