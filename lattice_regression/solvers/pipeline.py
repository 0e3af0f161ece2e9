"""One run of a solver, from the problem to the verified solution."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lattice_regression.deadline import OutOfTime
from lattice_regression.lattice.lll import lll
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.model.solution import Solution
from lattice_regression.model.verifier import verify, weigh
from lattice_regression.solvers.solver import Solver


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
    attempt = replace(attempt, sought_rivals=True)
    return attempt, replace(verify(problem, attempt, evidence), seconds=seconds)


def warm_up(solver: Solver) -> None:
    """Compile, import and start whatever a trial would otherwise pay for."""
    lll([[1]])
