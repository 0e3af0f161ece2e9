"""Trials on dask.distributed: each thread of a Dask worker supervises a worker process of ours."""

import logging
import os
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from itertools import islice

from distributed import Client, Future, KilledWorker, LocalCluster, as_completed
from distributed.client import ClosedClientError

from lattice_regression.errors import InputError
from lattice_regression.store.halt import Halt
from lattice_regression.store.row import Row
from lattice_regression.sweep.backends.crew import Crew
from lattice_regression.sweep.trial import Task

_CREWS: dict[str, Crew] = {}
"""On a Dask worker, a crew for each run that is using it."""


class DaskBackend:
    def __init__(self, jobs: int, address: str | None) -> None:
        self._token = uuid.uuid4().hex
        with ExitStack() as stack:
            if address:
                self._client = stack.enter_context(_connect(address))
            else:  # This scheduler is known to be there, however busy the machine is.
                cluster = stack.enter_context(loopback_cluster(jobs))
                self._client = stack.enter_context(Client(cluster.scheduler_address, timeout=300))
                self._client.run(os.setpgrp)  # Or else Ctrl-C has every worker print a traceback.
            self._stack = stack.pop_all()

    def run(self, tasks: Iterable[Task]) -> Iterator[Row]:
        """The rows, as they finish. Dask reruns the trials of a worker that it loses."""
        try:
            yield from self._rows(tasks)
        except (CancelledError, OSError, ClosedClientError) as error:
            raise Halt(f"lost the Dask scheduler ({type(error).__name__})") from None

    def _rows(self, tasks: Iterable[Task]) -> Iterator[Row]:
        pending: dict[Future, Task] = {}
        tasks, finished = iter(tasks), as_completed()
        while True:
            # A short queue keeps the scheduler small, and grows with the cluster.
            room = 4 * max(sum(self._client.nthreads().values()), 1) - len(pending)
            for task in islice(tasks, max(room, 0)):
                future = self._client.submit(_run, self._token, task, pure=False)
                pending[future] = task
                finished.add(future)
            if not pending:
                return
            for future in finished.next_batch():
                task = pending.pop(future)
                try:
                    yield future.result()
                except KilledWorker:
                    yield task.crashed("several Dask workers died while they held this trial")

    def close(self) -> None:
        with self._stack, suppress(OSError):
            if self._client.status == "running":
                self._client.run(_dismiss, self._token, on_error="ignore")


def loopback_cluster(workers: int) -> LocalCluster:
    # Without these addresses Dask listens on every interface, and asks the network for its own.
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address=None,
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _connect(address: str) -> Client:
    try:
        return Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at backend.address={address}: {error}") from None


def _run(token: str, task: Task) -> Row:
    return _CREWS.setdefault(token, Crew()).run(task)


def _dismiss(token: str) -> None:
    # The dismissed crew stays, to turn away trials that are still queued.
    _CREWS.setdefault(token, Crew()).dismiss()
