import signal
import threading
import time

import pytest

from lattice_regression.sweep.relay import relay


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler


def test_rows_come_in_order_on_the_calling_thread():
    taken = []
    relay(range(100), lambda row: taken.append((row, threading.get_ident())), pytest.fail)
    assert taken == [(row, threading.get_ident()) for row in range(100)]


def test_a_backends_error_follows_the_rows_before_it():
    def rows():
        yield 1
        raise OSError("lost")

    taken = []
    with pytest.raises(OSError, match="lost"):
        relay(rows(), taken.append, lambda: None)
    assert taken == [1]


@pytest.mark.parametrize("last_row", [False, True])
def test_a_signal_waits_until_the_row_is_taken(last_row):
    release, taken = threading.Event(), []

    def rows():
        yield 1
        if not last_row:
            release.wait(60)
            yield 2

    def take(row):
        signal.raise_signal(signal.SIGINT)
        taken.append(row)

    with pytest.raises(KeyboardInterrupt):
        relay(rows(), take, release.set)
    assert taken == [1]


def test_a_signal_inside_a_finalizer_is_not_lost():
    class Interrupting:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        relay([1], lambda row: Interrupting(), lambda: None)


def test_the_rows_have_ended_when_an_error_comes_out():
    abandoned, ended = threading.Event(), threading.Event()

    def rows():
        yield 1
        abandoned.wait(60)
        time.sleep(0.05)
        ended.set()

    with pytest.raises(ZeroDivisionError):
        relay(rows(), lambda row: row / 0, abandoned.set)
    assert ended.is_set()
