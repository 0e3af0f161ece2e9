"""Tests of claims about a recovery rate.

Cells can share instances, so they are never pooled: each is tested alone, at its share of the claim's error rate.
The tests hold at every number of trials at once, so adding trials and looking again costs no validity.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

from lattice_regression.report.claims.verdict import (
    CONSISTENT,
    CONTRADICTED,
    NOT_TESTABLE,
    TOO_FEW,
    Judgement,
    setting_of,
)
from lattice_regression.report.dataset import Point, Section, grouped
from lattice_regression.report.labels import solver_label
from lattice_regression.store.intervals import anytime, wilson
from lattice_regression.theory.classical import box_lp_probability

Hypothesis = Callable[[Point], bool]

_NO_CELL = Judgement(NOT_TESTABLE, "no cell of this run meets its hypotheses")
_NO_TRIAL = Judgement(TOO_FEW, "the cells that meet its hypotheses have no trials yet")


@dataclass(frozen=True)
class AtLeast:
    """At these very sizes, recovery fails with at most a stated probability."""

    holds: Hypothesis
    failure: Callable[[Point], float]

    def __call__(self, sections: Sequence[Section], error_rate: float) -> Judgement:
        cells, run = _cells(sections, self.holds)
        if not run:
            return _NO_TRIAL if cells else _NO_CELL
        confidence = 1 - error_rate / len(run)

        def rejects(point: Point, failures: int) -> bool:
            return anytime(point.trials - failures, point.trials, confidence)[1] < 1 - self.failure(point)

        # A time limit or a crash is no counterexample.
        against = [point for point in run if rejects(point, point.line["wrong"] + point.line["gave_up"])]
        worst = min(against or run, key=lambda point: point.line["rate_low"])
        if against:
            return _judged(CONTRADICTED, f"it allows failures at a rate of {self.failure(worst):.2g}", worst, run)
        if worst.line["rate_low"] > 0.5 and rejects(worst, worst.trials):
            return _judged(CONSISTENT, "no cell fails more often than it allows", worst, run)
        return _judged(TOO_FEW, _why_too_few(worst), worst, run)


@dataclass(frozen=True)
class InTheLimit:
    """As p grows, recovery becomes sure, or with `recovers=False` stays unsure. No finite run can contradict that."""

    holds: Hypothesis
    recovers: bool = True

    def __call__(self, sections: Sequence[Section], error_rate: float) -> Judgement:
        cells, run = _cells(sections, self.holds)
        if not run:
            return _NO_TRIAL if cells else _NO_CELL

        def agreement(point: Point) -> tuple[float, float]:
            low, high = point.line["rate_low"], point.line["rate_high"]
            return (low, high) if self.recovers else (1 - high, 1 - low)

        worst = min(run, key=agreement)
        low, high = agreement(worst)
        is_clean = 2 * _unfinished(worst) < worst.trials
        if low > 0.5 and is_clean:
            return _judged(CONSISTENT, "most instances already behave as it says they do in the limit", worst, run)
        if high < 0.5 and is_clean:
            return _judged(NOT_TESTABLE, "most instances behave otherwise here, but it speaks of p → ∞", worst, run)
        return _judged(TOO_FEW, _why_too_few(worst), worst, run)


@dataclass(frozen=True)
class BinomialFormula:
    """The rate is the box LP's formula, neither more nor less."""

    holds: Hypothesis

    def __call__(self, sections: Sequence[Section], error_rate: float) -> Judgement:
        cells, run = _cells(sections, self.holds)
        if not run:
            return _NO_TRIAL if cells else _NO_CELL
        confidence = 1 - error_rate / len(run)

        def chance(point: Point) -> float:
            return box_lp_probability(int(point.sizes.n), int(point.sizes.p))

        def rejects(point: Point, least: int, most: int) -> bool:
            low, high = anytime(least, point.trials, confidence)[0], anytime(most, point.trials, confidence)[1]
            return not low <= chance(point) <= high

        against = [p for p in run if rejects(p, p.line["recovered"], p.line["recovered"] + _unfinished(p))]
        worst = max(against or run, key=lambda point: abs(point.line["rate"] - chance(point)))
        reason = f"the formula gives {chance(worst):.2f} there"
        if against:
            return _judged(CONTRADICTED, reason, worst, run)
        could_fail = any(rejects(p, 0, 0) for p in run) and any(rejects(p, p.trials, p.trials) for p in run)
        if could_fail and not _unfinished(worst):
            return _judged(CONSISTENT, reason, worst, run)
        return _judged(TOO_FEW, _why_too_few(worst), worst, run)


def beats_lasso(sections: Sequence[Section], error_rate: float) -> Judgement:
    """Somewhere below n = p, LBR recovers most of the instances that LASSO mostly does not."""
    _, run = _cells(sections, lambda point: point.solver in ("lbr", "lasso") and point.sizes.n < point.sizes.p)
    keys = sorted({key for point in run for key in point.values if not key.startswith("solver")})
    pairs = [
        (lbr, lasso)
        for points in grouped(run, keys).values()
        for lbr, lasso in product(points, points)
        if (lbr.solver, lasso.solver) == ("lbr", "lasso")
    ]
    if not pairs:
        return Judgement(NOT_TESTABLE, "no cell of this run has LBR and LASSO at the same n below p")
    # The cell is picked for its result, so the intervals have to hold in all cells at once.
    confidence = 1 - 0.05 / (2 * len(pairs))

    def lead(pair: tuple[Point, Point]) -> float:
        ours, theirs = (
            wilson(p.line["recovered"] + (p is pair[1]) * _unfinished(p), p.trials, confidence) for p in pair
        )
        return ours[0] - theirs[1]

    best = max(pairs, key=lambda pair: (lead(pair), -pair[0].sizes.n))
    measured = "; ".join(f"{solver_label(point.solver)} {_count(point)}" for point in best)
    if lead(best) > 0:
        return Judgement(
            CONSISTENT, f"the lead holds after allowing for {len(pairs)} cells", setting_of(best), measured
        )
    return Judgement(TOO_FEW, "no cell shows a lead beyond chance", setting_of(best), measured)


def _cells(sections: Sequence[Section], holds: Hypothesis) -> tuple[list[Point], list[Point]]:
    """The cells of grids that meet the hypotheses, and those of them that have trials."""
    points = (point for section in sections if not section.part.search for point in section.points)
    cells = list({point.cell.setup: point for point in points if not point.cell.objection and holds(point)}.values())
    return cells, [point for point in cells if point.trials]


def _unfinished(point: Point) -> int:
    return point.line["timeout"] + point.line["crashed"]


def _why_too_few(point: Point) -> str:
    if _unfinished(point):
        return f"{_unfinished(point)} of {point.trials} trials hit the time limit or crashed"
    return "the interval is too wide to tell"


def _count(point: Point) -> str:
    line = point.line
    return f"{line['recovered']} of {point.trials} recovered ({line['rate_low']:.2f} to {line['rate_high']:.2f})"


def _judged(verdict: str, reason: str, worst: Point, cells: Sequence[Point]) -> Judgement:
    among = f", in the least favourable of {len(cells)} cells" if len(cells) > 1 else ""
    return Judgement(verdict, reason, setting_of([worst]), _count(worst) + among)
