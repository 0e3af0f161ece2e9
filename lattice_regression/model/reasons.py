"""The sentence that explains a verdict, and says what would help."""

import math
from dataclasses import dataclass

from lattice_regression.exact.numbers import format_rounded
from lattice_regression.model.attempt import Attempt
from lattice_regression.model.fit import Fit
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import LOG2_RISK, Problem
from lattice_regression.theory.reduction_model import surplus_needed

_CHECK_PRIOR = "check the range, the denominator and the noise level"


@dataclass(frozen=True)
class Information:
    problem: Problem
    needed: float
    supplied: float

    @property
    def is_short(self) -> bool:
        return self.supplied < self.needed

    @property
    def balance(self) -> str:
        return f"{self.supplied:.0f} bits supplied, {self.needed:.0f} needed"

    @property
    def missing(self) -> float:
        """Bits short of a search that ends within seconds, with a verdict beyond chance."""
        unknowns = len(self.problem.prior.discrete_columns)
        return self.needed + max(-LOG2_RISK, surplus_needed(unknowns, seconds=5)) - self.supplied

    @property
    def remedy(self) -> str:
        n, p = self.problem.n, self.problem.p
        bits = max(self.missing, 1.0)
        digits = f"{_count(math.ceil(bits / min(n, p) / math.log2(10)), 'more significant digit')} in every measurement"
        # Once rows outnumber unknowns, they only average the noise down.
        rows = bits * n / max(self.supplied, 1e-9) if n < p else n * (2 ** min(2 * bits / p, 40) - 1)
        if rows > 100 * max(n, p):
            return f"about {digits} would do"
        return f"about {_count(math.ceil(rows), 'more row')}, or {digits}, would do"


def solved(information: Information, twins: str, beyond_chance: bool) -> str:
    only = f"This is the only fit{', ' + twins if twins else ''}"
    if beyond_chance:
        return f"{only}: no rival was seen, and the odds of a chance fit are below one in a million."
    return f"{only}: a complete search found no other, so the answer rests on the stated range and noise."


def ambiguous(information: Information, attempt: Attempt, twins: str, fit: Fit, rival: Candidate | None) -> str:
    problem = information.problem
    fits = f"This vector fits{' ' + twins if twins else ''}"
    if not problem.noise.is_stated and not fit.residual.is_zero:
        fits += f" with noise of {format_rounded(fit.residual.root_mean_square, 2)}"
    state = "" if problem.noise.is_stated else "; if you know the noise level (0 for none), state it"
    if rival is not None and information.supplied > information.needed - LOG2_RISK:
        differing = [str(j) for j in problem.prior.discrete_columns if rival[j] != fit.candidate[j]]
        where = ", ".join(differing[:8]) + (", …" if len(differing) > 8 else "")
        return (
            f"{fits}, but so does one that differs at index {where}: the data cannot determine β, "
            f"and it would take a row that tells those columns apart{state}."
        )
    if rival is not None or information.is_short:
        others = "so does another" if rival is not None else "others are expected to"
        return (
            f"{fits}, but {others}: the data cannot determine β ({information.balance}); {information.remedy}{state}."
        )
    if not attempt.sought_rivals and information.supplied > information.needed - LOG2_RISK:
        return f"{fits}, but the search for rivals ran out of time; a longer time_limit would settle it."
    return f"{fits} and no rival was seen, but chance is not ruled out ({information.balance}); {information.remedy}{state}."


def no_answer(information: Information, attempt: Attempt, proved: bool) -> str:
    if proved:
        return f"A complete search proved that no allowed vector fits; {_CHECK_PRIOR}."
    if attempt.timed_out:
        what = "The search ran out of time"
    elif attempt.candidate is not None:
        what = "The method's candidate does not fit the data"
    else:
        what = f"No fit was found{': ' + attempt.note if attempt.note else ''}"
    if information.is_short:
        return f"{what}, and the data cannot determine β ({information.balance}); {information.remedy}."
    if attempt.timed_out:
        more = information.remedy if information.missing > 0 else f"otherwise {_CHECK_PRIOR}"
        return f"{what} ({information.balance}); a longer time_limit may help, and {more}."
    return f"{what}; {_CHECK_PRIOR}, or supply more rows or digits ({information.balance})."


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
