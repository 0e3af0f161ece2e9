"""The sentence that explains a verdict, and says what would help."""

import math
from dataclasses import dataclass

from lattice_regression.exact.numbers import exp2, format_rounded, log2
from lattice_regression.model.attempt import Attempt
from lattice_regression.model.prior import Candidate
from lattice_regression.model.problem import Problem
from lattice_regression.model.residual import Residual, log_worst_rounding
from lattice_regression.model.symmetry import is_rotation
from lattice_regression.risk import LOG2_RISK
from lattice_regression.theory.reduction_model import surplus_needed

_CHECK = (
    "check the range, the denominator and the noise level, and look for an outlier or a missing column or intercept"
)
FOLLOWS_A_COLUMN = (
    "This vector comes closest, but its residual follows a column of X instead of looking like noise; "
    "check the denominator, look for a missing intercept, or state a bound on the noise."
)
ALL_NOISE = (
    "Zeros come closest, which leaves all of y as noise: it shows no dependence on X at this scale; "
    "check which column is y, the units and the denominator, or state the noise."
)
DEPENDENT_REAL_COLUMNS = (
    "This vector fits, but the real columns, with any intercept, depend on one another, "
    "so the data cannot determine their coefficients; leave one of them out."
)
_PATIENT_SECONDS = 5


@dataclass(frozen=True)
class Information:
    problem: Problem
    needed: float
    supplied: float
    residual: Residual | None = None

    @property
    def is_short(self) -> bool:
        return self.supplied < self.needed

    @property
    def is_ample(self) -> bool:
        return self.supplied > self.needed - LOG2_RISK

    @property
    def balance(self) -> str:
        return f"{self.supplied:.0f} bits supplied, {self.needed:.0f} needed"

    @property
    def missing(self) -> float:
        """Bits short of a search that ends within seconds, with a verdict beyond chance."""
        unknowns = len(self.problem.prior.discrete_columns)
        return self.needed + max(-LOG2_RISK, surplus_needed(unknowns, _PATIENT_SECONDS)) - self.supplied

    @property
    def is_noisy(self) -> bool:
        """Noise limits the precision, not the number of digits."""
        if self.problem.noise.is_stated:
            return log2(self.problem.noise.level) > log_worst_rounding(self.problem).mean()
        return self.residual is not None and not self.residual.is_rounding

    @property
    def remedy(self) -> str:
        problem, n, p = self.problem, self.problem.n, self.problem.p
        bits = max(self.missing, 1.0)
        per_row = bits / min(n, p)
        digits = _count(math.ceil(per_row / math.log2(10)), "more digit")
        if self.is_noisy:
            finer = f"{format_rounded(exp2(max(per_row, 1)), 1)} times less noise"
        else:
            finer = f"{digits} in {'the entries of X' if problem.y.is_exact else 'every measurement'}"
        # Once rows outnumber unknowns, they only average the noise down.
        rows = bits * n / max(self.supplied, 1e-9) if n < p else n * (2 ** min(2 * bits / p, 40) - 1)
        if rows > 100 * max(n, p):
            return f"about {finer} would do"
        return f"about {_count(math.ceil(rows), 'more row')}, or {finer}, would do"


def solved(twins: str, beyond_chance: bool) -> str:
    only = f"This is the only fit{', ' + twins if twins else ''}"
    if beyond_chance:
        return f"{only}: no rival was seen, and the odds of a chance fit are below one in a million."
    return f"{only}: a complete search found no other, so the answer rests on the stated range and noise."


def ambiguous(
    information: Information, attempt: Attempt, twins: str, candidate: Candidate, rival: Candidate | None
) -> str:
    problem, residual = information.problem, information.residual
    fits, advice, unless = f"This vector fits{' ' + twins if twins else ''}", "", ""
    if rival is not None and problem.prior.is_complex and is_rotation(candidate, rival):
        return f"{fits}, but so does the same one turned in the complex plane, and no magnitudes can tell them apart."
    if problem.noise.is_stated and problem.with_exact_design and not information.is_noisy:
        advice = "; if the digits of X are exact, saying so may settle it"
    if not problem.noise.is_stated and residual is not None:
        if residual.is_rounding:
            unless, advice = ", with the noise unknown,", "; if there is no noise, stating sigma=0 may settle it"
        else:
            fits += f" with noise of {format_rounded(residual.root_mean_square, 2)}"
            if information.is_short and not attempt.sought_rivals:
                return f"{fits}, as others would by chance; if there is less noise, this method missed β: try cvp."
            advice = "; if there is less noise, check the range and denominator, and look for a missing intercept"
    if rival is not None and information.is_ample:
        differing = sum(rival[j] != candidate[j] for j in problem.prior.discrete_columns)
        return (
            f"{fits}, but{unless} so does one that differs in {differing} of its entries: the data cannot determine β, "
            f"and it would take a row that tells those columns apart{advice}."
        )
    if rival is not None or information.is_short:
        others = "so does another" if rival is not None else "others are expected to"
        verdict = f"{fits}, but{unless} {others}: the data cannot determine β"
    elif information.is_ample and not attempt.sought_rivals:
        return f"{fits}, but the search for rivals ran out of time; a longer time limit would settle it."
    else:
        verdict = f"{fits} and no rival was seen, but chance is not ruled out"
    return f"{verdict} ({information.balance}); {information.remedy}{advice}."


def no_answer(information: Information, attempt: Attempt, proved: bool) -> str:
    if (row := _impossible_row(information.problem)) is not None:
        return f"No magnitude can give value {row + 1} of y; check that value, the noise level and any link."
    if proved:
        return f"A complete search proved that no allowed vector fits; {_CHECK}."
    if attempt.timed_out:
        what = "The search ran out of time"
    elif attempt.candidate is not None:
        what = "The method's candidate does not fit the data"
    else:
        what = f"No fit was found{': ' + attempt.note if attempt.note else ''}"
    if information.is_short:
        return f"{what}, and the data cannot determine β ({information.balance}); {information.remedy}."
    more = information.remedy if information.missing > 0 else _CHECK
    if attempt.timed_out:
        return f"{what} ({information.balance}); a longer time limit may help, or else {more}."
    if attempt.sought_rivals:  # The search was a thorough one.
        return f"{what} ({information.balance}); {more}."
    return f"{what} ({information.balance}); this method may need more rows or digits than cvp does."


def _impossible_row(problem: Problem) -> int | None:
    if not problem.magnitude:
        return None
    slack = problem.residual_noise.worst_case(problem.n) if problem.noise.is_stated else math.inf
    return next((i for i, row in enumerate(problem.magnitudes) if all(t + error < -slack for t, error in row)), None)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
