"""One run of a solver, from the problem to the verified solution."""

import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import Any

from lattice_regression.deadline import OutOfTime
from lattice_regression.lattice.lll import lll
from lattice_regression.lattice.warm import compile_kernels
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.evidence import weigh
from lattice_regression.model.problem import Problem
from lattice_regression.model.solution import Solution
from lattice_regression.model.verifier import verify
from lattice_regression.solvers.cvp.probe import with_rivals_sought
from lattice_regression.solvers.solver import Solver

_PROVABLE_COLUMNS = 16


def run_solver(
    solver: Solver, problem: Problem, budget: Budget, options: Mapping[str, Any] | None = None
) -> tuple[Attempt, Solution]:
    """`Solution.seconds` is the solver's own time, without the verifier's."""
    started = time.perf_counter()
    try:
        attempt = solver.run(problem, budget, **solver.options(options))
    except OutOfTime:
        attempt = Attempt(timed_out=True)
    seconds = time.perf_counter() - started
    evidence = None if attempt.candidate is None else weigh(problem, attempt.candidate)
    # Most methods stop at their first answer, which is not enough to call it the only one.
    if evidence is not None and not attempt.sought_rivals and not attempt.exhaustive:
        is_provable = problem.noise.is_stated and problem.p <= _PROVABLE_COLUMNS
        with suppress(OutOfTime):
            if evidence.is_beyond_chance or is_provable:
                attempt = with_rivals_sought(problem, attempt, evidence, budget, thorough=False)
    return attempt, replace(verify(problem, attempt), seconds=seconds)


def warm_up() -> None:
    """Compile and start whatever a trial would otherwise pay for."""
    import_module("scipy.special")  # A single solve only loads it if it has to.
    compile_kernels()
    lll([[1]])
