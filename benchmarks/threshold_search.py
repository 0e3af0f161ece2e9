"""The threshold search on known curves: how often its 95% interval holds the truth, and how wide it is.

The peer is a grid of 20 points with 50 trials each over the same range, fitted in the same way.
Run: python benchmarks/threshold_search.py [REPEATS]
"""

import math
import random
import sys
from collections.abc import Callable
from statistics import NormalDist, fmean, median

from scipy.optimize import brentq

from lattice_regression.store.crossings import Crossing, find_crossings
from lattice_regression.sweep.placement import next_places

LAST = 400
Curve = Callable[[float], float]


def search(rate: Curve, level: float, budget: int, rng: random.Random, last: int = LAST) -> list[Crossing]:
    counts: dict[int, tuple[int, int]] = {}
    while (left := budget - sum(trials for _, trials in counts.values())) > 0:
        for place in next_places(counts, last, level)[:left]:
            successes, trials = counts.get(place, (0, 0))
            counts[place] = successes + (rng.random() < rate(place)), trials + 1
    return find_crossings(list(counts), *zip(*counts.values(), strict=True), level)


def grid(rate: Curve, level: float, rng: random.Random) -> list[Crossing]:
    places = [LAST * i / 19 for i in range(20)]
    return find_crossings(places, [sum(rng.random() < rate(x) for _ in range(50)) for x in places], [50] * 20, level)


def logistic(middle: float, width: float) -> Curve:
    """It climbs from 10% to 90% over `width`, a share of the range."""
    return lambda x: (1 + math.tanh((x - middle) * math.log(9) / (width * LAST))) / 2


def window(middle: float) -> Curve:
    return lambda x: logistic(middle - 70, 0.06)(x) * (1 - logistic(middle + 70, 0.06)(x))


CASES: dict[str, tuple[Callable[[float], Curve], float]] = {
    "logistic, 5% of the range": (lambda middle: logistic(middle, 0.05), 0.5),
    "logistic, 10%": (lambda middle: logistic(middle, 0.1), 0.5),
    "logistic, 15%": (lambda middle: logistic(middle, 0.15), 0.5),
    "logistic, 30%": (lambda middle: logistic(middle, 0.3), 0.5),
    "normal, falling, 10%": (lambda middle: lambda x: 1 - NormalDist(middle, 15.6).cdf(x), 0.5),
    "skewed (Gumbel), 10%": (lambda middle: lambda x: math.exp(-math.exp((middle - x) / 13)), 0.5),
    "ceiling at 0.85, 10%": (lambda middle: lambda x: 0.85 * logistic(middle, 0.1)(x), 0.5),
    "logistic, 10%, level 0.9": (lambda middle: logistic(middle, 0.1), 0.9),
    "window": (window, 0.5),
    "flat at 0.05": (lambda middle: lambda x: 0.05, 0.5),
    "flat at 0.8": (lambda middle: lambda x: 0.8, 0.5),
}


def true_crossings(rate: Curve, level: float) -> list[float]:
    starts = (x for x in range(LAST) if (rate(x) >= level) != (rate(x + 1) >= level))
    return [brentq(lambda x: rate(x) - level, start, start + 1) for start in starts]


def measure(curve_at: Callable[[float], Curve], level: float, repeats: int) -> dict[str, float]:
    """The shares of searches that count the crossings right and of intervals that hold them, and the median widths."""
    rng = random.Random(0)
    counted, covered, widths, grid_widths = [], [], [], []
    for _ in range(repeats):
        rate = curve_at(rng.uniform(0.3, 0.7) * LAST)
        truth, found = true_crossings(rate, level), search(rate, level, 200, rng)
        counted.append(len(found) == len(truth))
        covered += [any(crossing.low <= x <= crossing.high for crossing in found) for x in truth]
        widths += [crossing.high - crossing.low for crossing in found if truth]
        grid_widths += [crossing.high - crossing.low for crossing in grid(rate, level, rng)]
    if not covered:
        return {"count right": fmean(counted)}
    figures = {"count right": fmean(counted), "coverage": fmean(covered), "width": median(widths)}
    return figures | {"grid's width": median(grid_widths), "ratio": median(widths) / median(grid_widths)}


def main(repeats: int = 400) -> None:
    print(f"{repeats} searches of 200 trials on each curve, over a range of {LAST}; the grid has 1000 trials")
    for name, (curve_at, level) in CASES.items():
        figures = measure(curve_at, level, repeats)
        print(f"{name:<28}" + "  ".join(f"{figure} {value:.3g}" for figure, value in figures.items()), flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
