"""How the engine uses the cores.

BLAS keeps to one thread: these matrices are too small for its own threading to pay, and NumPy's and SciPy's pools would
fight. The engine shares out independent blocks instead, so the result is the same on any number of cores.
"""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import TypeVar

import scipy.linalg  # noqa: F401  Its BLAS has to be loaded for the controller to see it.
from threadpoolctl import ThreadpoolController

_MOST_THREADS = 4
_UNTHREADED_DIMENSION = 40  # BLAS does not start threads on so little.
Task = TypeVar("Task")
Result = TypeVar("Result")

_blas = ThreadpoolController().select(user_api="blas")


def serial_blas(dimension: int) -> AbstractContextManager:
    return _blas.limit(limits=1) if thread_count() > 1 and dimension > _UNTHREADED_DIMENSION else nullcontext()


@cache
def thread_count() -> int:
    """As many as BLAS is allowed, so that OPENBLAS_NUM_THREADS=1 keeps a whole solve to one core."""
    return min([_MOST_THREADS, *(library["num_threads"] for library in _blas.info())])


def shared_map(function: Callable[[Task], Result], tasks: Iterable[Task], worthwhile: bool = True) -> list[Result]:
    if not worthwhile or thread_count() == 1:
        return [function(task) for task in tasks]
    with ThreadPoolExecutor(thread_count()) as pool:
        return list(pool.map(function, tasks))


thread_count()  # Before anything limits BLAS.
