"""The quantities that a curve or a map can show."""

from collections.abc import Callable
from math import inf, log2, nan
from typing import NamedTuple

from lattice_regression.report.dataset import Point
from lattice_regression.store.intervals import anytime, wilson

LEAST_ERROR, MOST_ERROR = 1e-6, 10.0


class Reading(NamedTuple):
    """A value and its 95% interval, as positions."""

    value: float
    low: float = nan
    high: float = nan


class Metric(NamedTuple):
    title: str
    is_rate: bool
    """Otherwise its positions are base-2 logarithms."""
    read: Callable[[Point, bool], Reading]
    """Of a cell with trials, given whether cells stop early."""


def _share(column: str) -> Callable[[Point, bool], Reading]:
    def read(point: Point, stops_early: bool) -> Reading:
        count = int(point.line[column])
        return Reading(count / point.trials, *(anytime if stops_early else wilson)(count, point.trials))

    return read


def _median(column: str, least: float, most: float = inf) -> Callable[[Point, bool], Reading]:
    return lambda point, stops_early: Reading(log2(min(max(point.line[column], least), most)))


METRICS = {
    "rate": Metric("share recovered exactly", True, _share("recovered")),
    "solved": Metric("share with the status solved", True, _share("solved")),
    "support": Metric("share with the support right", True, _share("support_recovered")),
    "error": Metric("median relative error (clipped)", False, _median("error_median", LEAST_ERROR, MOST_ERROR)),
    "seconds": Metric("median time (s)", False, _median("seconds_median", 1e-6)),
}
