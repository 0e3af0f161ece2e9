"""Hands a backend's rows to the main thread, and holds Ctrl-C and SIGTERM back until it is between two of them.

A signal handler that raises does so at any line: in a finalizer, which swallows the exception, or while joblib or Dask
holds a lock. So the backend runs in a thread of its own, where no signal reaches it, and signals queue with its rows.
"""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from queue import Empty, SimpleQueue
from types import FrameType

from lattice_regression.store.row import Row

_WAKE_SECONDS = 0.2
"""A signal that the system gives to another thread does not wake this one."""
_PARTING_SECONDS = 10

_Step = Callable[[], object]


def relay(rows: Iterable[Row], take: Callable[[Row], None], abandon: Callable[[], None]) -> None:
    """Call `take` on each row. After an error or a signal, `abandon` has to bring the rows to an end."""
    steps: SimpleQueue[_Step | None] = SimpleQueue()  # Its `put` is safe inside a signal handler.

    def queue(handler: Callable[[int, FrameType | None], object], number: int, frame: FrameType | None) -> None:
        steps.put(partial(handler, number, None))

    fetcher = threading.Thread(target=_fetch, args=(rows, take, steps), daemon=True)
    with ExitStack() as stack:
        for number in (signal.SIGINT, signal.SIGTERM):
            if callable(handler := signal.getsignal(number)):
                signal.signal(number, partial(queue, handler))
                stack.callback(signal.signal, number, handler)
        fetcher.start()
        try:
            for step in _until_none(steps):
                step()
        except BaseException:
            stack.close()  # A second Ctrl-C does not wait.
            abandon()
            # If joblib is still closing its pool when Python exits and closes it too, they can deadlock.
            fetcher.join(_PARTING_SECONDS)
            raise
    while not steps.empty():  # Signals that came after the last row.
        if late := steps.get():
            late()


def _fetch(rows: Iterable[Row], take: Callable[[Row], None], steps: SimpleQueue[_Step | None]) -> None:
    try:
        for row in rows:
            steps.put(partial(take, row))
    except BaseException as error:
        steps.put(partial(_raise, error))
    steps.put(None)


def _until_none(steps: SimpleQueue[_Step | None]) -> Iterator[_Step]:
    while True:
        try:
            step = steps.get(timeout=_WAKE_SECONDS)
        except Empty:
            continue
        if step is None:
            return
        yield step


def _raise(error: BaseException) -> None:
    raise error
