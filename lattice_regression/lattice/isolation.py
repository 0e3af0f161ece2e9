"""Runs fpylll and PSLQ in a helper process.

fpylll holds the GIL, overshoots its own time limits, takes over the signal handlers and aborts on some inputs. A
process can be killed at a deadline or on Ctrl-C, and its crash is an exception here.
"""

import os
import subprocess
import sys
import threading
import weakref
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

from lattice_regression.deadline import Deadline

_POLL_SECONDS = 0.1
_threads = threading.local()


class LibraryFailure(RuntimeError):
    """The call raised an exception, or took its process down."""


class _Helper:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        self.owner = os.getpid()
        search_path = os.pathsep.join([*filter(None, sys.path), str(Path(__file__).parents[2])])
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "lattice_regression.lattice.helper", str(theirs.fileno())],
            pass_fds=[theirs.fileno()],
            env={**os.environ, "PYTHONPATH": search_path, "OPENBLAS_NUM_THREADS": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        theirs.close()
        self.stop = weakref.finalize(self, _stop, self.process, self.owner)

    @property
    def is_usable(self) -> bool:
        return self.owner == os.getpid() and self.process.poll() is None


def _stop(process: subprocess.Popen, owner: int) -> None:
    if owner == os.getpid():  # A forked copy must leave its parent's helper alone.
        process.kill()
        process.wait()


def call(task: str, *arguments: Any, deadline: Deadline) -> Any:
    """The result of the function `task` of `lattice.library`. Raises OutOfTime at the deadline."""
    deadline.check()
    helper = getattr(_threads, "helper", None)
    if helper is None or not helper.is_usable:
        helper = _threads.helper = _Helper()
    try:
        helper.connection.send((task, arguments, deadline.remaining))
        while not helper.connection.poll(min(_POLL_SECONDS, deadline.remaining)):
            deadline.check()
        failure, result = helper.connection.recv()
    except (EOFError, ConnectionError):
        helper.stop()
        raise LibraryFailure(f"{task} ended its process with status {helper.process.returncode}") from None
    except BaseException:
        helper.stop()
        raise
    if failure:
        raise LibraryFailure(f"{task} failed: {failure}")
    return result
