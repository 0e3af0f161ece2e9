"""Runs what a plan lacks, storing each row as it arrives."""

import sys
import uuid
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from datetime import UTC, datetime
from functools import partial
from typing import Protocol

from tqdm import tqdm

from lattice_regression.errors import InputError
from lattice_regression.store.database import Store
from lattice_regression.store.halt import Halt
from lattice_regression.store.row import Row
from lattice_regression.sweep.backends.local import LocalBackend
from lattice_regression.sweep.config.resolved import resolved
from lattice_regression.sweep.config.settings import Settings
from lattice_regression.sweep.plan import Plan
from lattice_regression.sweep.provenance import environment
from lattice_regression.sweep.relay import relay
from lattice_regression.sweep.trial import Task


class Backend(Protocol):
    def run(self, tasks: Iterable[Task]) -> Iterator[Row]: ...

    def close(self) -> None: ...


def open_backend(settings: Settings) -> Backend:
    if settings.backend == "local":
        return LocalBackend(settings.jobs)
    try:
        from lattice_regression.sweep.backends.cluster import DaskBackend
    except ImportError:
        raise InputError("backend=dask needs the extra: pip install 'lattice-regression[dask]'") from None
    return DaskBackend(settings.jobs, settings.address)


def run_plan(plan: Plan, store: Store, backend: Backend, command: str) -> int:
    """Complete the plan, make it the store's latest command, and say how many trials that took."""
    run = uuid.uuid4().hex[:12]
    started = datetime.now(UTC).isoformat(timespec="seconds")
    store.add_runs(
        {run: {"command": command, "started": started, "config": resolved(plan.experiment), **environment()}}
    )
    store.set_study(plan.study(command))
    try:
        ran = _run_rounds(plan, store, backend, run)
    except BaseException:
        with suppress(Halt):
            store.set_study(plan.study(command))
        raise
    store.set_study(plan.study(command))  # Searches and early stops have added to it.
    return ran


def _run_rounds(plan: Plan, store: Store, backend: Backend, run: str) -> int:
    live, ran, bar = plan.schedules, 0, None
    with ExitStack() as stack:
        while live:
            store.add_setups(plan.maker.take_setups())
            count, tasks = plan.tasks(item for schedule in live for item in plan.missing(store, schedule, run))
            if count:
                unasked = sum(one.budget - sum(len(cell.trials) for cell in one.cells) for one in live)
                if bar is None:
                    bar = stack.enter_context(_progress_bar(plan.experiment.name, count + unasked))
                bar.total = ran + count + unasked
                relay(backend.run(tasks), partial(_keep, store, run, bar), backend.close)
                bar.total = ran = ran + count
            live = [schedule for schedule in live if schedule.extend(store.recovered)]
    return ran


def _keep(store: Store, run: str, bar: tqdm, row: Row) -> None:
    store.add_rows([row._replace(run=run)])
    bar.update()


def _progress_bar(name: str, total: int) -> tqdm:
    pace = 0.2 if sys.stderr.isatty() else 10  # In a log file, a line every ten seconds is enough.
    return tqdm(desc=name, total=total, unit="trial", smoothing=0, mininterval=pace, miniters=1)
