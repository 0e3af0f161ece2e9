"""The parent's side of one worker process: hard limits on time and memory, and the cause of a crash."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from multiprocessing.connection import Pipe, wait

import psutil

from lattice_regression.store.row import Row
from lattice_regression.sweep.trial import Task

PREPARATION_SECONDS = 900
"""Time for imports, compilation and the draw, which are outside a trial's clock."""
_POLL_SECONDS = 0.05
_KEPT_BYTES = 1 << 16
_FROM_OUTSIDE = (signal.SIGKILL, signal.SIGTERM, signal.SIGINT, signal.SIGHUP)
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)


def grace(time_limit: float) -> float:
    """Time past the limit in which a solver may hand over its best candidate, and have it verified."""
    return 2 + time_limit / 10


def resident_bytes(worker: psutil.Process) -> int:
    """With its helpers'. One that is just starting still shares the worker's memory, and shows the same figures."""
    own, *helpers = (process.memory_info() for process in (worker, *worker.children(recursive=True)))
    return own.rss + sum(helper.rss for helper in helpers if helper != own)


class _Died(Exception):
    """The worker is gone, for the reason given."""


class Child:
    def __init__(self) -> None:
        self._connection, theirs = Pipe()
        # A session of its own keeps Ctrl-C away from it, and lets one signal end it with all that it starts.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker", str(theirs.fileno())],
            env={**os.environ, **_ONE_THREAD, "PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            pass_fds=[theirs.fileno()],
            start_new_session=True,
        )
        theirs.close()
        # Native code can hold the worker for hours, so another process waits for our end of a pipe to close.
        self._undertaker = subprocess.Popen(
            ["/bin/sh", "-c", f"read _; kill -s KILL -- -{self._process.pid}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        assert self._process.stderr is not None
        self._stderr = self._process.stderr
        os.set_blocking(self._stderr.fileno(), False)
        self._last_words = b""
        self._killed = False

    @property
    def is_alive(self) -> bool:
        return not self._killed and self._process.poll() is None

    def run(self, task: Task) -> Row:
        """The task's row, whatever becomes of the worker."""
        self._last_words, started = b"", None
        try:
            with suppress(ConnectionError):  # Its death is noticed below.
                self._connection.send(task)
            row = self._receive(task, PREPARATION_SECONDS)
            if row is None:
                started = time.monotonic()
                row = self._receive(task, task.time_limit + grace(task.time_limit))
            assert row is not None
            return row._replace(seconds=time.monotonic() - started) if started and row.outcome == "crashed" else row
        except _Died as cause:
            self.kill()
            return task.crashed(str(cause), time.monotonic() - started if started else 0.0)
        except TimeoutError:
            self.kill()
            if started is None:
                return task.crashed(f"not ready to start after {PREPARATION_SECONDS} s")
            return task.timed_out(time.monotonic() - started)

    def kill(self) -> None:
        """End the worker and all that it started. Any thread may call this."""
        if not self._killed:
            self._killed = True
            self._undertaker.kill()
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self._process.wait()
        self._undertaker.communicate()
        self._stderr.close()
        self._connection.close()

    def _receive(self, task: Task, seconds: float) -> Row | None:
        end = time.monotonic() + seconds
        while True:
            ready = wait([self._connection, self._stderr.fileno()], _POLL_SECONDS)
            if self._stderr.fileno() in ready:
                self._listen()
            if task.memory_limit and (used := self._memory()) > task.memory_limit:
                raise _Died(f"out of memory: {used / 1e6:.0f} MB in use, memory_limit={task.memory_limit / 1e6:.0f}MB")
            if self._connection in ready:
                try:
                    return self._connection.recv()
                except (EOFError, OSError):
                    raise _Died(self._cause_of_death()) from None
            if self._process.poll() is not None:  # A process that it forked may be holding the pipe open.
                raise _Died(self._cause_of_death())
            if time.monotonic() > end:
                raise TimeoutError

    def _listen(self) -> None:
        with suppress(BlockingIOError):
            self._last_words = (self._last_words + os.read(self._stderr.fileno(), _KEPT_BYTES))[-_KEPT_BYTES:]

    def _memory(self) -> int:
        try:
            return resident_bytes(psutil.Process(self._process.pid))
        except psutil.Error:
            return 0

    def _cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        was_ours = self._killed
        self.kill()
        code = self._process.wait()
        if -code in _FROM_OUTSIDE and not was_ours:
            # A batch system ends a job by signalling all its processes. If we are next, this trial has not crashed.
            time.sleep(1)
        self._listen()
        text = self._last_words.decode(errors="replace").strip()
        if code >= 0:
            return f"the worker exited with status {code}" + (f": {text.splitlines()[-1][:300]}" if text else "")
        name = next((known.name for known in signal.Signals if known == -code), f"signal {-code}")
        if -code == signal.SIGKILL:
            return f"killed by {name}, from outside or for want of memory"
        place = re.search(r'Current thread .*\n\s*File "(?:.*/)?(.*)", (line \d+)', text)
        return f"killed by {name}: {signal.strsignal(-code)}" + (f" ({place[1]}, {place[2]})" if place else "")
