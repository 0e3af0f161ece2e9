"""The default solver: every prior becomes a closest-vector problem. docs/solver.md describes it."""

from dataclasses import replace

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.fit import fits
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.cvp import phase
from lattice_regression.solvers.cvp.conclusion import conclude
from lattice_regression.solvers.cvp.search import Search
from lattice_regression.solvers.cvp.systems import embeddings
from lattice_regression.solvers.solver import Solver

MAX_DIMENSION = 1500


def cvp(problem: Problem, budget: Budget) -> Attempt:
    if not problem.prior.is_complex:
        return conclude(Search(problem, embeddings(problem, budget.deadline), budget))
    if reduced := phase.subset_sums(problem, budget.deadline):
        real, back = reduced
        attempt = cvp(real, budget)
        if attempt.candidate is not None and fits(problem, candidate := back(attempt.candidate)):
            rivals = tuple(map(back, attempt.rivals))
            return replace(attempt, candidate=candidate, rivals=rivals, sought_rivals=False, exhaustive=False)
    if phase.lifted_dimension(problem) > MAX_DIMENSION:
        return Attempt(note=f"with p = {problem.p}, a complex support needs an integer X and many more digits of y")
    # Squaring distorts the noise, so a complete search of the lifted problem proves nothing.
    return replace(conclude(Search(problem, phase.lifted_embeddings(problem), budget)), exhaustive=False)


def _objection(problem: Problem) -> str | None:
    prior = problem.prior
    if prior.is_complex and prior.bounds is not None:
        return "cannot mix a range with a complex support; list the range's values in the support"
    if len(prior.discrete_columns) > MAX_DIMENSION:
        return f"handles {MAX_DIMENSION} discrete columns at most, got {len(prior.discrete_columns)}"
    return None


SOLVER = Solver("cvp", cvp, _objection)
