"""The child process. It runs the trials that it is sent, one at a time."""

import faulthandler
import sys
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from lattice_regression.store.row import Row
from lattice_regression.sweep.plugin import describe_error
from lattice_regression.sweep.trial import Task, Trial


def serve(connection: Connection) -> None:
    """Answer each task with None when its clock starts, then with its row."""
    while True:
        task = connection.recv()
        connection.send(_row(task, connection))


def _row(task: Task, connection: Connection) -> Row:
    try:
        trial = Trial(task)
        connection.send(None)
        return trial.row(*trial.solve())
    except Exception as error:
        return task.crashed(describe_error(error))


if __name__ == "__main__":
    faulthandler.enable()
    with suppress(OSError):  # When memory runs out, Linux should end a trial and spare the sweep.
        Path("/proc/self/oom_score_adj").write_text("1000")
    with suppress(EOFError, ConnectionError):
        serve(Connection(int(sys.argv[1])))
