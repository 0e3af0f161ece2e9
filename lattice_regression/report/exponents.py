"""Power laws fitted to run times."""

from collections.abc import Sequence
from math import exp, log
from typing import NamedTuple

from scipy import stats

from lattice_regression.report.dataset import Point
from lattice_regression.report.labels import number_in

SIZE_KEYS = ("p", "N", "n")


class PowerLaw(NamedTuple):
    exponent: float
    radius: float
    """Half the exponent's 95% interval."""
    factor: float
    first: float
    last: float
    """With `first`, the sizes that it was fitted between."""

    def seconds(self, size: float) -> float:
        return self.factor * size**self.exponent


def fit_power_law(points: Sequence[Point], key: str) -> PowerLaw | None:
    """A line through log median time against log size. A median that the time limit capped is left out."""
    timed = [
        (log(size), log(point.line["seconds_median"]))
        for point in points
        if (size := number_in(point.values.get(key, "")))
        and 2 * (point.line["cut_short"] + point.line["crashed"]) < point.trials
        and point.line["seconds_median"] > 0
    ]
    if len({size for size, _ in timed}) < 3:
        return None
    fit = stats.linregress(*zip(*timed, strict=True))
    radius = stats.t.ppf(0.975, len(timed) - 2) * fit.stderr
    return PowerLaw(fit.slope, radius, exp(fit.intercept), exp(min(timed)[0]), exp(max(timed)[0]))
