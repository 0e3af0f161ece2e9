import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from lattice_regression.deadline import NEVER, Deadline, OutOfTime
from lattice_regression.lattice import isolation
from lattice_regression.lattice.lll import lll
from tests.problems import knapsack

HOURS_OF_WORK = knapsack(300, 30_000)[0]


def still_works():
    return lll([[2, 0], [3, 1]]) in ([[1, 1], [1, -1]], [[-1, 1], [1, 1]], [[1, 1], [-1, 1]], [[-1, 1], [-1, -1]])


def test_a_deadline_ends_a_long_call():
    with pytest.raises(OutOfTime):
        lll(HOURS_OF_WORK, deadline=Deadline.after(0.5))
    assert still_works()


def test_a_crash_is_an_exception():
    assert still_works()
    threading.Timer(0.3, os.kill, [isolation._threads.helper.process.pid, signal.SIGKILL]).start()
    with pytest.raises(isolation.LibraryFailure, match="status -9"):
        lll(HOURS_OF_WORK)
    assert still_works()


def test_an_exception_keeps_its_words():
    with pytest.raises(isolation.LibraryFailure, match="TypeError"):
        isolation.call("lll", deadline=NEVER)


def test_threads_may_call_at_once():
    with ThreadPoolExecutor(2) as pool:
        assert all(pool.map(lambda _: still_works(), range(4)))


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_the_helper_ends_with_its_caller(ending):
    code = """
import signal
from lattice_regression.lattice.lll import lll
from tests.problems import knapsack
signal.signal(signal.SIGINT, signal.default_int_handler)
rows = knapsack(300, 30_000)[0]
lll([[1]])
print(flush=True)
lll(rows)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as caller:
        caller.stdout.readline()
        (helper,) = psutil.Process(caller.pid).children()
        while sum(helper.cpu_times()[:2]) < 1:
            assert caller.poll() is None
        caller.send_signal(ending)
        assert (b"KeyboardInterrupt" in caller.communicate(timeout=60)[1]) == (ending == signal.SIGINT)
    _, alive = psutil.wait_procs([helper], timeout=2)
    assert not alive or helper.status() == psutil.STATUS_ZOMBIE
