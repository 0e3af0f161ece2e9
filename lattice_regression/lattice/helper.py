"""The main program of the helper process that `isolation` starts."""

import ctypes
import signal
import sys
from importlib import import_module
from multiprocessing.connection import Connection

_PR_SET_PDEATHSIG = 1
_GRACE_SECONDS = 5
_LONGEST_ALARM = 10**8


def serve(connection: Connection) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    while True:
        try:
            task, arguments, seconds = connection.recv()
        except EOFError:
            return
        reply: tuple[str | None, object]
        try:
            library = import_module("lattice_regression.lattice.library")
            # After the import, which installs cysignals' handlers. The alarm ends an orphan on any system.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(int(min(seconds, _LONGEST_ALARM)) + _GRACE_SECONDS)
            reply = None, getattr(library, task)(*arguments)
        except Exception as error:
            reply = f"{type(error).__name__}: {error}", None
        signal.alarm(0)
        connection.send(reply)


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])))
