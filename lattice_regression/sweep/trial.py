"""One trial: draw the instance, run the solver, score its candidate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from typing import Any

from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.solution import Solution
from lattice_regression.solvers.pipeline import run_solver, warm_up
from lattice_regression.store.row import Row
from lattice_regression.sweep.catalog import Catalog
from lattice_regression.sweep.scoring import entries_as_text, score
from lattice_regression.sweep.setup import Setup
from lattice_regression.synthetic import draw_instance

_SETUPS: dict[str, Setup] = {}
_warm_up_once = cache(warm_up)


@dataclass(frozen=True)
class Task:
    """A trial as plain data, which can be sent to another process or machine."""

    setup: str
    values: Mapping[str, str]
    catalog: Catalog
    trial: int
    time_limit: float
    memory_limit: int | None = None

    def row(self, outcome: str, **fields: Any) -> Row:
        return Row(self.setup, self.trial, self.time_limit, outcome, **fields)

    def crashed(self, cause: str, seconds: float = 0.0) -> Row:
        return self.row("crashed", seconds=seconds, reason=cause)

    def timed_out(self, seconds: float) -> Row:
        reason = "The solver was stopped from outside, as it ran on past the time limit."
        return self.row("timeout", status="timeout", seconds=seconds, cut_short=True, reason=reason)


class Trial:
    """Making one does all the work that is outside the clock."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.setup = _setup_of(task)
        _warm_up_once()
        self.instance = draw_instance(self.setup.spec, self.setup.seed, task.trial)

    def solve(self, progress: Callable[[str], None] = Budget.progress) -> tuple[Attempt, Solution]:
        setup, problem = self.setup, self.instance.problem
        if objection := setup.solver.objection(problem):  # This draw is unlike those that the cell was judged by.
            return Attempt(), Solution(status="not_found", reason=f"{setup.solver.name} {objection}.")
        seed = int.from_bytes(sha256(f"solver;{setup.seed};{self.task.trial}".encode()).digest()[:4]) >> 1
        budget = Budget(seed, Deadline.after(self.task.time_limit), progress)
        attempt, solution = run_solver(setup.solver, problem, budget, setup.options)
        if attempt.timed_out:  # The deadline may have ended a helper process, which the next trial should not pay for.
            _warm_up_once.cache_clear()
        return attempt, solution

    def row(self, attempt: Attempt, solution: Solution) -> Row:
        candidates = [attempt.candidate, *(attempt.alternatives if self.setup.solver.oracle else ())]
        best = score(self.instance, [candidate for candidate in candidates if candidate is not None])
        timed_out = attempt.timed_out or solution.status == "timeout"
        row = self.task.row(
            "timeout" if timed_out else "gave_up",
            status=solution.status,
            seconds=solution.seconds,
            cut_short=timed_out or solution.seconds > self.task.time_limit,
            reason="" if solution.status == "solved" else solution.reason,
        )
        is_image = self.setup.spec.signal.name == "digits"
        if is_image:
            row = row._replace(beta=entries_as_text(self.instance.beta))
        if best is None:
            return row
        return row._replace(
            outcome="recovered" if best.recovered else "wrong",
            support_recovered=best.support_recovered,
            relative_error=best.relative_error,
            candidate=entries_as_text(best.candidate) if is_image else None,
        )


def _setup_of(task: Task) -> Setup:
    if task.setup not in _SETUPS:
        setup = Setup.of(task.values, task.catalog)
        if setup.key != task.setup:
            raise RuntimeError("this worker has another revision of the solver or the generator than the run")
        _SETUPS[task.setup] = setup
    return _SETUPS[task.setup]
