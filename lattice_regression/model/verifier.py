"""The one verifier: turns any solver's Attempt into a Solution."""

import math
from dataclasses import replace
from fractions import Fraction

from lattice_regression.exact.numbers import to_float
from lattice_regression.model import reasons
from lattice_regression.model.attempt import Attempt
from lattice_regression.model.chance import chance_at_stated_noise
from lattice_regression.model.evidence import Evidence, competes, weigh
from lattice_regression.model.fit import fits, with_residual
from lattice_regression.model.least_squares import has_dependent_real_columns
from lattice_regression.model.prior import Candidate, SupportValue
from lattice_regression.model.problem import Noise, Problem
from lattice_regression.model.solution import Solution
from lattice_regression.model.symmetry import equivalent, twin_phrase
from lattice_regression.risk import LOG2_RISK


def verify(problem: Problem, attempt: Attempt) -> Solution:
    evidence = None if attempt.candidate is None else weigh(problem, attempt.candidate)
    solution = _without_answer(problem, attempt) if evidence is None else _with_answer(problem, attempt, evidence)
    return replace(solution, effort=dict(attempt.effort))


def _without_answer(problem: Problem, attempt: Attempt) -> Solution:
    Q = problem.prior.denominator or 1
    needed = problem.prior.bits(Q)
    told = problem if problem.noise.is_stated else problem.but(noise=Noise(sigma=Fraction(0)))
    chance = chance_at_stated_noise(told, None, Q)
    information = reasons.Information(problem, needed, needed - chance)
    proved = attempt.exhaustive and attempt.candidate is None and problem.noise.is_stated
    return Solution(
        status="timeout" if attempt.timed_out else "not_found",
        reason=reasons.no_answer(information, attempt, proved),
        bits_needed=needed,
        bits_supplied=information.supplied,
        proved=proved,
    )


def _with_answer(problem: Problem, attempt: Attempt, evidence: Evidence) -> Solution:
    fit, prior = evidence.fit, problem.prior
    rival = next((other for other in attempt.rivals if competes(problem, evidence, other)), None)
    proved = _is_proved(problem, attempt, fit.candidate)
    chance = max(evidence.log2_chance_fits, attempt.log2_crowding)
    needed = prior.bits(prior.denominator_of(fit.candidate))
    information = reasons.Information(problem, needed, max(needed - chance, 0.0), fit.residual)
    beyond_chance = rival is None and attempt.sought_rivals and chance < LOG2_RISK and not evidence.doubt
    twins = twin_phrase(problem, fit.candidate)
    rationals = (entry for j in prior.discrete_columns if isinstance(entry := fit.candidate[j], Fraction))
    if has_dependent_real_columns(problem):
        reason, beyond_chance, proved = reasons.DEPENDENT_REAL_COLUMNS, False, False
    elif beyond_chance or proved:
        reason = reasons.solved(twins, beyond_chance)
    elif evidence.doubt and (attempt.sought_rivals or not information.is_short):  # Else the method merely missed.
        reason = evidence.doubt
    else:
        reason = reasons.ambiguous(information, attempt, twins, fit.candidate, rival)
    return Solution(
        status="solved" if beyond_chance or proved else "ambiguous",
        reason=reason,
        coef=_for_user(problem, fit.candidate),
        rival=None if rival is None else _for_user(problem, with_residual(problem, rival)[0]),
        denominator=math.lcm(*(entry.denominator for entry in rationals)),
        residual=fit.residual.largest,
        sigma=fit.residual.root_mean_square,
        bits_supplied=information.supplied,
        bits_needed=needed,
        log2_chance_fits=chance,
        proved=proved,
    )


def _is_proved(problem: Problem, attempt: Attempt, candidate: Candidate) -> bool:
    """A proof has to hold however the digits are read, so any other fit spoils it, even one that is no rival."""
    if not (attempt.exhaustive and problem.noise.is_stated and problem.prior.denominator is not None):
        return False
    return not any(fits(problem, other) for other in attempt.rivals if not equivalent(problem, candidate, other))


def _for_user(problem: Problem, candidate: Candidate) -> tuple[object, ...]:
    return tuple(
        entry.given
        if isinstance(entry, SupportValue)
        else to_float(entry)
        if j in problem.prior.real_columns
        else entry
        for j, entry in enumerate(candidate)
    )
