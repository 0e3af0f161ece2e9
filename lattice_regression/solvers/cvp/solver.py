"""The default solver: every prior becomes a closest-vector problem. docs/solver.md describes it."""

from collections.abc import Sequence
from dataclasses import replace

from lattice_regression.deadline import OutOfTime
from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.fit import fits
from lattice_regression.model.problem import Problem
from lattice_regression.model.verifier import competes
from lattice_regression.solvers.cvp import phase
from lattice_regression.solvers.cvp.embedding import Embedding
from lattice_regression.solvers.cvp.findings import Findings
from lattice_regression.solvers.cvp.probe import with_rivals_sought
from lattice_regression.solvers.cvp.rivals import neighbourhood
from lattice_regression.solvers.cvp.search import Search
from lattice_regression.solvers.cvp.systems import embeddings
from lattice_regression.solvers.solver import Solver

MAX_DIMENSION = 1500


def cvp(problem: Problem, budget: Budget) -> Attempt:
    if not problem.prior.is_complex:
        return _search(problem, embeddings(problem, budget.deadline), budget)
    if reduced := phase.subset_sums(problem, budget.deadline):
        real, back = reduced
        attempt = cvp(real, budget)
        if attempt.candidate is not None and fits(problem, back(attempt.candidate)):
            rivals = tuple(map(back, attempt.rivals))
            return replace(
                attempt, candidate=back(attempt.candidate), rivals=rivals, sought_rivals=False, exhaustive=False
            )
    if phase.lifted_dimension(problem) > MAX_DIMENSION:
        return Attempt(note=f"with p = {problem.p}, a complex support needs an integer X and many more digits of y")
    return replace(_search(problem, list(phase.lifted_embeddings(problem)), budget), exhaustive=False)


def _search(problem: Problem, lattices: Sequence[Embedding], budget: Budget) -> Attempt:
    findings = Findings(problem)
    search = Search(findings, budget)
    attempt = Attempt(effort=search.effort)
    try:
        search.run(lattices)
    except OutOfTime:
        attempt = replace(attempt, timed_out=True)
    attempt = replace(attempt, exhaustive=problem.noise.is_stated and search.listed == set(lattices))
    if (best := findings.best()) is None:
        return attempt
    find, evidence = best
    # Without stated noise something always fits. If time ran out on a fit that chance explains, there is no answer.
    if (
        attempt.timed_out
        and not problem.noise.is_stated
        and evidence.log2_chance_fits > 0
        and not evidence.fit.residual.is_zero
    ):
        return attempt
    rivals = tuple(other.candidate for other in findings.finds if other is not find)
    attempt = replace(attempt, candidate=evidence.fit.candidate, rivals=rivals)
    if attempt.timed_out or not evidence.is_beyond_chance:
        return replace(attempt, sought_rivals=not attempt.timed_out)
    if attempt.exhaustive or any(competes(problem, evidence, rival) for rival in rivals):
        return replace(attempt, sought_rivals=True)
    budget.progress("looking for rivals")
    try:
        if problem.prior.denominator is not None:
            found = neighbourhood(problem, evidence, find.embedding, search.latest[find.embedding], find.vector)
            attempt = replace(found, is_listed=found.is_listed and len(lattices) == 1).added_to(attempt)
        if problem.prior.denominator is None or problem.magnitude:
            attempt = with_rivals_sought(problem, attempt, evidence, budget, thorough=True)
    except OutOfTime:
        return replace(attempt, timed_out=True, sought_rivals=False)
    return attempt


def _objection(problem: Problem) -> str | None:
    prior = problem.prior
    if prior.is_complex and prior.bounds is not None:
        return "cannot mix a range with a complex support; list the range's values in the support"
    if len(prior.discrete_columns) > MAX_DIMENSION:
        return f"handles {MAX_DIMENSION} discrete columns at most, got {len(prior.discrete_columns)}"
    return None


SOLVER = Solver("cvp", cvp, _objection)
