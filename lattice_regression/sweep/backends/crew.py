"""Warm worker processes, shared by the threads that supervise them."""

import threading

from lattice_regression.store.row import Row
from lattice_regression.sweep.backends.child import Child
from lattice_regression.sweep.trial import Task


class Dismissed(Exception):
    """The run is over. A trial that this ended must not pass for a crash."""


class Crew:
    """It grows to as many children as there are threads in `run` at once."""

    def __init__(self) -> None:
        self._idle: list[Child] = []
        self._busy: set[Child] = set()
        self._lock = threading.Lock()
        self._dismissed = False

    def run(self, task: Task) -> Row:
        child = self._take()
        row = child.run(task)
        with self._lock:
            self._busy.remove(child)
            if self._dismissed:
                child.close()
                raise Dismissed
            self._idle.append(child)
        return row

    def dismiss(self) -> None:
        with self._lock:
            self._dismissed = True
            for child in self._busy:
                child.kill()
            while self._idle:
                self._idle.pop().close()

    def _take(self) -> Child:
        with self._lock:
            if self._dismissed:
                raise Dismissed
            while self._idle and not self._idle[-1].is_alive:
                self._idle.pop().close()
            child = self._idle.pop() if self._idle else Child()
            self._busy.add(child)
            return child
