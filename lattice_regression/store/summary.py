"""A line for each cell, and a line for each threshold."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

from lattice_regression.store.crossings import find_crossings
from lattice_regression.store.intervals import anytime, wilson
from lattice_regression.store.row import OUTCOMES, Row
from lattice_regression.store.study import Part, Search

LEADING = ("solver", "design", "signal", "noise", "n", "p", "N", "Q", "R", "sigma")
STATISTICS = (
    *("trials", *OUTCOMES, "solved", "solved_wrong", "rate", "rate_low", "rate_high", "seconds_median"),
    *("cut_short", "support_recovered", "support_rate", "error_median", "not_applicable"),
)
THRESHOLD = (
    *("axis", "scale", "level", "crossing", "threshold", "threshold_low", "threshold_high"),
    *("range_low", "range_high", "trials", "cut_short", "crashed", "note"),
)


def key_columns(parts: Sequence[Part]) -> list[str]:
    """The usual keys, then every other that tells two cells apart."""
    keys = dict.fromkeys(LEADING)
    for part in parts:
        keys.update(dict.fromkeys([*part.axes, *part.derived, *([part.search.axis] if part.search else [])]))
    seen: dict[str, set[str]] = defaultdict(set)
    for cell in (cell for part in parts for cell in part.cells):
        for key, value in cell.values.items():
            seen[key].add(value)
    return [*keys, *(key for key, values in seen.items() if len(values) > 1 and key not in keys)]


def statistics(rows: Sequence[Row], stops_early: bool = False) -> dict[str, Any]:
    """Every trial is in every denominator: one without a candidate has an infinite error."""
    outcomes = Counter(row.outcome for row in rows)
    solved = Counter(row.outcome == "recovered" for row in rows if row.status == "solved")
    counts = {
        "trials": len(rows),
        **{outcome: outcomes[outcome] for outcome in OUTCOMES},
        "solved": solved.total(),
        "solved_wrong": solved[False],
        "cut_short": sum(row.cut_short for row in rows),
        "support_recovered": sum(row.support_recovered for row in rows),
    }
    if not rows:
        return counts
    low, high = (anytime if stops_early else wilson)(counts["recovered"], len(rows))
    return counts | {
        "rate": counts["recovered"] / len(rows),
        "rate_low": low,
        "rate_high": high,
        "seconds_median": median(row.seconds for row in rows),
        "support_rate": counts["support_recovered"] / len(rows),
        "error_median": median(math.inf if row.relative_error is None else row.relative_error for row in rows),
    }


def threshold_lines(part: Part, search: Search, counts: Sequence[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    """A line for each crossing of each search, or one that says why there is none. `counts` are the cells'."""
    searches: dict[frozenset, dict[int, Any]] = defaultdict(dict)
    for index, cell in enumerate(part.cells):
        searches[cell.point_without(search.axis)][index] = cell.position
    for others, positions in searches.items():
        cells = [part.cells[index] for index in positions]
        columns = {name: [counts[index][name] for index in positions] for name in ("recovered", "trials")}
        line = {
            **dict(others),  # An axis that moves with the search keeps its label.
            **{key: value for key, value in cells[0].values.items() if all(c.values.get(key) == value for c in cells)},
            **vars(search),
            **{name: sum(counts[index][name] for index in positions) for name in ("trials", "cut_short", "crashed")},
            "range_low": min(positions.values()),
            "range_high": max(positions.values()),
        }
        crossings = find_crossings(list(positions.values()), columns["recovered"], columns["trials"], search.level)
        for crossing in crossings:
            yield line | {
                "crossing": "rising" if crossing.rising else "falling",
                "threshold": crossing.estimate,
                "threshold_low": crossing.low,
                "threshold_high": crossing.high,
                "note": "the range holds two crossings" if len(crossings) == 2 else "",
                "cell": min(positions, key=lambda index: abs(positions[index] - crossing.estimate)),
            }
        if not crossings:
            objection = next((cell.objection for cell in cells if cell.objection), None)
            note = objection or _no_crossing(sum(columns["recovered"]), line["trials"], search.level)
            yield line | {"crossing": "n/a" if objection else "none", "note": note, "cell": min(positions)}


def _no_crossing(recovered: int, trials: int, level: float) -> str:
    if trials < 20:
        return "too few trials to find a crossing"
    side = "above" if recovered >= level * trials else "below"
    return f"no crossing in the range: the rate stays {side} {level:g} ({recovered} of {trials} recovered)"
