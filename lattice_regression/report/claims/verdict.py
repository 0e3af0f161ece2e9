"""What stored rows can say about a claim."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lattice_regression.report.dataset import Point, Section
from lattice_regression.report.labels import assignment, shared_setting, solver_label

CONSISTENT = "consistent"
CONTRADICTED = "contradicted"
TOO_FEW = "too few trials"
NOT_TESTABLE = "not testable at this size"

ERROR_RATE = 0.01
"""If every claim is true, the chance that any is called contradicted."""


class Judgement(NamedTuple):
    verdict: str
    reason: str
    setting: str = ""
    measurement: str = ""


@dataclass(frozen=True)
class Claim:
    name: str
    title: str
    says: str
    prediction: str
    judge: Callable[[Sequence[Section], float], Judgement]
    """Given the results that name the claim, and its share of the error rate."""
    finite: bool = False
    """It speaks of finite sizes, so that rows can contradict it."""


def setting_of(points: Sequence[Point], omit: Sequence[str] = ()) -> str:
    """The solver's name comes last: at the start of a cell, a spreadsheet might take it for a formula."""
    level = points[0].values.get("solver.truncation", "null")
    truncation = "" if level == "null" else f", {assignment('solver.truncation', level)}"
    return f"{shared_setting(points, omit)}{truncation}, by {solver_label(points[0].solver)}"
