"""Shows what a long solve is doing."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

QUIET_SECONDS = 2.0


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """After a quiet start, the stage and the time on stderr: one live line on a terminal, a line a stage elsewhere."""
    stage, done, started = [""], threading.Event(), time.monotonic()
    live = sys.stderr.isatty()

    def show() -> None:
        shown_last = None
        while not done.wait(QUIET_SECONDS if shown_last is None else 0.5):
            line = f"{time.monotonic() - started:.0f} s: {stage[0]}"
            if live or stage[0] != shown_last:
                print(f"\r{line}\x1b[K" if live else f"{line}\n", end="", file=sys.stderr, flush=True)
            shown_last = stage[0]
        if live and shown_last is not None:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield lambda text: stage.__setitem__(0, text)
    finally:
        done.set()
        thread.join()
