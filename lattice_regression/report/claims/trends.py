"""Tests of asymptotic claims about thresholds and run times. None of them can end in a contradiction."""

from collections.abc import Iterator, Sequence
from math import log

from lattice_regression.report.bounds import bound_named
from lattice_regression.report.claims.verdict import CONSISTENT, NOT_TESTABLE, TOO_FEW, Judgement, setting_of
from lattice_regression.report.dataset import Point, Section, Threshold, grouped
from lattice_regression.report.exponents import PowerLaw, fit_power_law
from lattice_regression.theory.classical import donoho_tanner_sparsity

DONOHO_TANNER_TOLERANCE = 0.04


def sharp_threshold(sections: Sequence[Section], error_rate: float) -> Judgement:
    found = [t for t in _thresholds(sections, "proposition_2_7", ["sigma"]) if t.solver == "lbr"]
    series = max(grouped(found, ["n", "p", "design", "signal"]).values(), key=len, default=[])
    series.sort(key=_log2_range)
    if not series or _log2_range(series[0]) == _log2_range(series[-1]):
        return Judgement(TOO_FEW, "it takes LBR's noise threshold at two or more ranges")
    ends = series[0], series[-1]
    first, last = ([t.sharpness(t.line[f"threshold{end}"]) for end in ("", "_high", "_low")] for t in ends)
    measured = "log σ / log σ₀ = " + ", then ".join(
        f"{value:.3f} ({low:.3f} to {high:.3f}) at log RQ = {_log2_range(threshold):.0f}"
        for threshold, (value, low, high) in zip(ends, (first, last), strict=True)
    )
    # The signal's power grows with R too, which at a finite p takes n/p off the ratio's limit.
    limit = 1 - ends[1].sizes.n / ends[1].sizes.p
    (near_first, far_first), (near_last, far_last) = (_distances(limit, *ratios[1:]) for ratios in (first, last))
    if far_last < near_first:
        verdict, reason = CONSISTENT, f"as the range grows, the ratio moves towards 1 − n/p = {limit:.3g}"
    elif near_last > far_first:
        verdict, reason = NOT_TESTABLE, "the ratio moves away from 1 − n/p here, but the claim speaks of p → ∞"
    else:
        verdict, reason = TOO_FEW, "the two intervals overlap"
    return Judgement(verdict, reason, setting_of(series, omit=["sigma"]), measured)


def donoho_tanner(sections: Sequence[Section], error_rate: float) -> Judgement:
    found = _thresholds(sections, "donoho_tanner", ["k", "n"])
    if not found:
        return Judgement(TOO_FEW, "it takes a threshold of basis pursuit over k or n")

    def gaps(threshold: Threshold) -> list[float]:
        """In k/n: at the estimate, and at the two ends of its interval."""
        places = [threshold.line[f"threshold{end}"] for end in ("", "_low", "_high")]
        sizes = [threshold.sizes._replace(**{threshold.line["axis"]: place}) for place in places]
        estimate, *ends = (s.k / s.n - donoho_tanner_sparsity(s.n / s.p) for s in sizes)
        return [estimate, *sorted(ends)]

    worst = max(found, key=lambda threshold: max(map(abs, gaps(threshold))))
    gap, low, high = gaps(worst)
    near, far = _distances(0, low, high)
    if far <= DONOHO_TANNER_TOLERANCE:
        verdict, reason = CONSISTENT, "every interval lies within the tolerance"
    elif near > DONOHO_TANNER_TOLERANCE:
        verdict, reason = NOT_TESTABLE, "the threshold lies further off here, but the curve is that of p → ∞"
    else:
        verdict, reason = TOO_FEW, "an interval reaches beyond the tolerance"
    measured = f"k/n is off by {gap:+.3f} ({low:+.3f} to {high:+.3f}), at the worst of {len(found)} thresholds"
    return Judgement(verdict, reason, setting_of([worst], omit=[worst.line["axis"]]), measured)


def polynomial_time(sections: Sequence[Section], error_rate: float) -> Judgement:
    fits = list(_elo_fits(sections))
    if not fits:
        return Judgement(TOO_FEW, "it takes ELO's run time at three or more values of p or N")
    key, points, law, allowed = max(fits, key=lambda fit: fit[2].exponent + fit[2].radius - fit[3])
    measured = f"exponent {law.exponent:.1f} ± {law.radius:.1f} in {key}, the closest to its bound of {len(fits)} fits"
    if law.exponent + law.radius <= allowed:
        verdict, reason = CONSISTENT, f"LLL's worst case there is {allowed:.1f}"
    elif law.exponent - law.radius > allowed:
        verdict, reason = NOT_TESTABLE, f"that is above LLL's worst case of {allowed:.1f}, which holds as sizes grow"
    else:
        verdict, reason = TOO_FEW, f"the interval holds LLL's worst case of {allowed:.1f}"
    return Judgement(verdict, reason, setting_of(points), measured)


def _elo_fits(sections: Sequence[Section]) -> Iterator[tuple[str, Sequence[Point], PowerLaw, float]]:
    """Each fit, with the exponent that d⁶B³ has along it: LLL's cost in dimension d on B-bit entries."""
    for section in sections:
        for key in ("p", "N"):
            if key not in section.part.axes or section.part.search:
                continue
            others = [axis for axis in section.part.axes if axis != key]
            for points in grouped([point for point in section.points if point.solver == "elo"], others).values():
                if law := fit_power_law(points, key):
                    first, last = (pick((p.sizes for p in points), key=lambda s: (s.p, s.N)) for pick in (min, max))
                    growth = 6 * log(last.p / first.p) + 3 * log(last.N / first.N)
                    yield key, points, law, growth / log(getattr(last, key) / getattr(first, key))


def _thresholds(sections: Sequence[Section], bound: str, axes: Sequence[str]) -> list[Threshold]:
    return [
        threshold
        for section in sections
        for threshold in section.thresholds
        if threshold.is_found
        and threshold.line["axis"] in axes
        and threshold.line["level"] == 0.5
        and bound_named(bound).covers(threshold.model)
    ]


def _log2_range(point: Point) -> float:
    return point.sizes.log2_R + point.sizes.log2_Q


def _distances(target: float, low: float, high: float) -> tuple[float, float]:
    """From a target to the nearest and the furthest point of an interval."""
    return max(low - target, target - high, 0), max(target - low, high - target)
