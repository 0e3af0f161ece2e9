"""Trials on this machine: joblib's threads, each supervising a worker process."""

from collections.abc import Iterable, Iterator

from joblib import Parallel, delayed

from lattice_regression.store.row import Row
from lattice_regression.sweep.backends.crew import Crew
from lattice_regression.sweep.trial import Task


class LocalBackend:
    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._crew = Crew()

    def run(self, tasks: Iterable[Task]) -> Iterator[Row]:
        """The rows, as they finish."""
        parallel = Parallel(self._jobs, backend="threading", batch_size=1, return_as="generator_unordered")
        yield from parallel(delayed(self._crew.run)(task) for task in tasks)

    def close(self) -> None:
        self._crew.dismiss()
