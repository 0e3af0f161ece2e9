"""Runs a search, checks each convincing find for rivals, and says what came of it."""

from dataclasses import replace

import numpy as np

from lattice_regression.deadline import OutOfTime
from lattice_regression.model.attempt import Attempt
from lattice_regression.model.evidence import Evidence, competes
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.cvp.findings import Find
from lattice_regression.solvers.cvp.probe import with_rivals_sought
from lattice_regression.solvers.cvp.rivals import neighbourhood
from lattice_regression.solvers.cvp.search import Search


def conclude(search: Search) -> Attempt:
    findings = search.findings
    checked = Attempt()
    try:
        for _ in search.run():
            checked = _checked(search)
            if _is_final(search, checked):
                return checked
            findings.raise_the_bar()
        return _checked(search)
    except OutOfTime:
        attempt = replace(_so_far(search), timed_out=True)
    if (best := findings.best()) is None:
        return attempt
    evidence = best[1]
    # Without stated noise something always fits. If time ran out on a fit that chance explains, there is no answer.
    if evidence.shape and evidence.log2_chance_fits > 0 and not evidence.fit.residual.is_rounding:
        return Attempt(timed_out=True, effort=search.effort)
    return replace(attempt, rivals=attempt.rivals + checked.rivals)


def _so_far(search: Search) -> Attempt:
    attempt = Attempt(effort=search.effort, exhaustive=search.is_exhaustive)
    if (best := search.findings.best()) is None:
        return attempt
    rivals = tuple(other.candidate for other in search.findings.finds if other is not best[0])
    return replace(attempt, candidate=best[1].fit.candidate, rivals=rivals)


def _checked(search: Search) -> Attempt:
    """The attempt so far, after a search for rivals if the verdict depends on one."""
    problem, attempt, best = search.findings.problem, _so_far(search), search.findings.best()
    if best is None or attempt.exhaustive or not best[1].is_beyond_chance or _has_rival(problem, best[1], attempt):
        return replace(attempt, sought_rivals=True)
    find, evidence = best
    search.budget.progress("looking for rivals")
    if is_usable := _lattice_serves(problem, find, evidence):
        found = neighbourhood(problem, evidence, find.embedding, search.latest[find.embedding].copy(), find.vector)
        attempt = replace(found, is_listed=found.is_listed and search.embeddings == [find.embedding]).added_to(attempt)
    if not is_usable or problem.magnitude:
        attempt = with_rivals_sought(problem, attempt, evidence, search.budget, thorough=True)
    return attempt


def _is_final(search: Search, attempt: Attempt) -> bool:
    """Bits that are still to be revealed may tell a rival apart, or show that the noise was a larger denominator."""
    problem, best = search.findings.problem, search.findings.best()
    if best is None:
        return True
    evidence = best[1]
    if evidence.shape is not None and not evidence.fit.residual.is_rounding:
        return problem.prior.denominator is not None and not _has_rival(problem, evidence, attempt)
    # Digits that were taken as rounded may yet prove exact.
    return not problem.may_be_exact or evidence.fit.residual.is_zero or not _has_rival(problem, evidence, attempt)


def _has_rival(problem: Problem, evidence: Evidence, attempt: Attempt) -> bool:
    return any(competes(problem, evidence, rival) for rival in attempt.rivals)


def _lattice_serves(problem: Problem, find: Find, evidence: Evidence) -> bool:
    """Whether the lattice in which it was found has the candidate's denominator, and weighs the rows as it should."""
    units = find.embedding.log_row_units
    is_weighed_alike = units is None or evidence.shape is None or np.std(units - evidence.shape.log_units) < 1
    return problem.prior.denominator is not None and evidence.reading is None and bool(is_weighed_alike)
