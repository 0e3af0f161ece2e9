"""A stored trial, made ready to run again."""

from collections.abc import Sequence
from pathlib import Path

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.numbers import format_rational
from lattice_regression.store.database import reading
from lattice_regression.sweep.catalog import Catalog
from lattice_regression.sweep.plugin import Plugin
from lattice_regression.sweep.scoring import entries_as_text
from lattice_regression.sweep.setup import Setup
from lattice_regression.sweep.trial import Task, Trial
from lattice_regression.synthetic import Instance


class Replay:
    def __init__(self, out: Path, trial_id: str, plugins: Sequence[Path] = ()) -> None:
        key = trial_id.partition("-")[0]
        with reading(out) as store:
            rows = [row for row in store.rows(key) if row.trial_id == trial_id]
            if not rows:
                raise InputError(f"{out} has no trial {shown(trial_id)}; lr.load_results lists them as trial_id")
            self.stored = max(rows, key=lambda row: (row.completeness, row.time_limit))
            self._run, record = store.runs()[self.stored.run], store.setups()[key]
        # A results folder may come from anyone, so it cannot choose code to run.
        if record["plugins"] and not plugins:
            raise InputError(
                f"this trial used a plug-in; to run it, add --plugin {' --plugin '.join(record['plugins'])}"
            )
        catalog, self._values = Catalog(tuple(map(Plugin.read, plugins))), record["values"]
        current = Setup.of(self._values, catalog).key
        self._is_revised = current != key
        self.trial = Trial(Task(current, self._values, catalog, self.stored.trial, self.stored.time_limit))

    def history(self) -> list[str]:
        row, run = self.stored, self._run
        libraries = ", ".join(f"{name} {version}" for name, version in run["libraries"].items())
        return [
            f"trial     {row.trial} of {' '.join(f'{key}={value}' for key, value in self._values.items())}",
            f"command   {run['command']}  ({run['started']})",
            f"versions  lattice-regression {run['version']}, commit {run['commit'] or 'unknown'}, "
            f"Python {run['python']}, {libraries}",
            f"machine   {', '.join(f'{name} {value}' for name, value in run['machine'].items())}",
            f"stored    {row.outcome}, {row.status or 'no status'}, {row.seconds:.3g} s. {row.reason}".rstrip(),
            *(["The solver or the generator has been revised since; this runs the present one."] * self._is_revised),
        ]


def save_instance(instance: Instance, folder: Path) -> None:
    problem = instance.problem
    files = {
        "X.csv": [",".join(map(format_rational, problem.row(i))) for i in range(problem.n)],
        "y.csv": list(map(format_rational, problem.y.values())),
        "beta.csv": entries_as_text(instance.beta).split(","),
    }
    contents = {folder / name: ("\n".join(lines) + "\n").encode() for name, lines in files.items()}
    try:
        for path, content in contents.items():
            if path.exists() and path.read_bytes() != content:
                raise InputError(f"this would overwrite {path}; move it, or save to another folder")
        folder.mkdir(parents=True, exist_ok=True)
        for path, content in contents.items():
            path.write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
