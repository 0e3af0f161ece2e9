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
from tests.sweep.running import is_gone, wait_until

HOURS_OF_WORK = knapsack(300, 30_000)[0]


def still_works():
    return lll([[2, 0], [3, 1]]) in ([[1, 1], [1, -1]], [[-1, 1], [1, 1]], [[1, 1], [-1, 1]], [[-1, 1], [-1, -1]])


def seconds_worked(process):
    return sum(process.cpu_times()[:2])


def test_a_deadline_ends_a_long_call():
    with pytest.raises(OutOfTime):
        lll(HOURS_OF_WORK, deadline=Deadline.after(0.5))
    assert still_works()


def test_a_crash_is_an_exception():
    assert still_works()
    helper = psutil.Process(isolation._threads.helper.process.pid)
    idle = seconds_worked(helper)

    def kill_it_at_work():
        wait_until(lambda: seconds_worked(helper) > idle + 0.2)
        helper.kill()

    threading.Thread(target=kill_it_at_work).start()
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
        wait_until(lambda: seconds_worked(helper) > 1)
        caller.send_signal(ending)
        assert (b"KeyboardInterrupt" in caller.communicate(timeout=60)[1]) == (ending == signal.SIGINT)
    wait_until(lambda: is_gone(helper.pid))
