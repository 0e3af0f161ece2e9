"""Stores for the report to read: real plans, with trials run in this process or scripted."""

from dataclasses import replace

from lattice_regression.report.dataset import read_run
from lattice_regression.store.database import writing
from lattice_regression.store.export import write_tables
from lattice_regression.sweep.config.experiment import load_experiments
from lattice_regression.sweep.config.layers import read_overrides
from lattice_regression.sweep.plan import Plan
from lattice_regression.sweep.runner import run_plan
from lattice_regression.sweep.trial import Trial


class InProcess:
    def __init__(self, script):
        self.script = script

    def close(self):
        pass

    def run(self, tasks):
        for task in tasks:
            if self.script is None:
                trial = Trial(task)
                yield trial.row(*trial.solve())
                continue
            fields = self.script(task.values, task.trial)
            if not isinstance(fields, dict):
                fields = {"outcome": {True: "recovered", False: "gave_up"}.get(fields, fields)}
            yield task.row(**{"seconds": 0.01, "cut_short": fields["outcome"] == "timeout", **fields})


def stored(out, command, script=None, **study_config):
    """Run `command`. `script(values, trial)` gives success or not, an outcome, or a row's fields."""
    words = command.split()
    source = None if "=" in words[0] else words.pop(0)
    (experiment,) = load_experiments([source], read_overrides([*words, f"out={out}"]), False)
    with writing(out) as store:
        run_plan(Plan(experiment), store, InProcess(script), f"latreg run {command}")
        study = store.study()
        store.set_study(replace(study, config={**study.config, **study_config}))
    write_tables(out)
    return read_run(out)


def always(values, trial):
    return True


def rename_solver(out, name):
    with writing(out) as store:
        study = store.study()
        parts = [
            replace(part, cells=[replace(cell, values={**cell.values, "solver": name}) for cell in part.cells])
            for part in study.parts
        ]
        store.set_study(replace(study, parts=parts))
