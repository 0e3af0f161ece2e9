"""Where a recovery rate crosses a level, from successes counted along one axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import expit, logit, xlogy

# The evidence, in nats, that a first crossing needs, and that each further one does.
_FIRST_CROSSING = 2.0
_FURTHER_CROSSING = 4.0
# Far from the crossing a rate may level off short of 0 or 1: by these shares of its distance from the level.
_LAPSES = np.array([0.001, 0.04, 0.2])
_LAPSE_PRIOR = np.array([0.8, 0.15, 0.05])


@dataclass(frozen=True)
class Crossing:
    rising: bool
    estimate: float
    low: float
    high: float
    """With `low`, a 95% interval."""
    scale: float
    """The distance over which the odds of success change by a factor of e."""


def find_crossings(
    positions: Sequence[float], successes: Sequence[int], trials: Sequence[int], level: float = 0.5
) -> list[Crossing]:
    """None, one or two crossings, from left to right. The trials must be independent, also between positions."""
    x, index = np.unique(np.asarray(positions, float), return_inverse=True)
    wins, total = np.bincount(index, successes, len(x)), np.bincount(index, trials, len(x))
    x, wins, total = x[total > 0], wins[total > 0], total[total > 0]
    if len(x) < 2:
        return []
    starts_above, cuts = _stretches(wins, total, level)
    ends = [0, len(x) - 1]
    if len(cuts) == 2:  # The two sides of a window are fitted apart, and share its middle.
        middle = (x[cuts[0]] + x[cuts[1] - 1]) / 2
        ends.insert(1, int(np.abs(x - middle).argmin()))
    sides = [slice(first, last + 1) for first, last in pairwise(ends)][: len(cuts)]
    return [_fit(x[side], wins[side], total[side], level, starts_above == bool(i)) for i, side in enumerate(sides)]


def _stretches(wins: np.ndarray, total: np.ndarray, level: float) -> tuple[bool, tuple[int, ...]]:
    """The likeliest split into stretches above and below the level: the side of the first, and where others start."""
    size = len(wins)
    won, tried = (np.concatenate([[0], np.cumsum(counts)]) for counts in (wins, total))
    won, tried = won[None, :] - won[:, None], tried[None, :] - tried[:, None]
    rate = won / np.maximum(tried, 1)

    def likelihood(above: bool) -> np.ndarray:
        """Entry (i, j) is for one rate, on the given side of the level, from position i to just before j."""
        fitted = np.clip(rate, level, 1) if above else np.clip(rate, 0, level)
        on_its_side = (tried > 0) & ((rate >= level) == above)
        return np.where(on_its_side, xlogy(won, fitted) + xlogy(tried - won, 1 - fitted), -np.inf)

    splits: list[tuple[float, bool, tuple[int, ...]]] = []
    for above in (False, True):
        same, other = likelihood(above), likelihood(not above)
        one = same[0] + other[:, size] - _FIRST_CROSSING
        two = same[0][:, None] + other + same[:, size][None, :] - _FIRST_CROSSING - _FURTHER_CROSSING
        splits.append((same[0, size], above, ()))
        splits.append((one.max(), above, (int(one.argmax()),)))
        splits.append((two.max(), above, divmod(int(two.argmax()), size + 1)))
    return max(splits)[1:]


def _fit(x: np.ndarray, wins: np.ndarray, total: np.ndarray, level: float, rising: bool) -> Crossing:
    """The posterior of a logistic curve, under a prior that is flat in its place and in the logarithm of its scale."""
    scales = np.geomspace(max(np.diff(x).min() / 16, np.ptp(x) / 4000), np.ptp(x) / 2, 20)
    floor, ceiling = _LAPSES * level, 1 - _LAPSES * (1 - level)
    low, high = x[0], x[-1]
    while True:  # Zoom in until the grid of places resolves the posterior.
        edges = np.linspace(low, high, 65)
        places = (edges[1:] + edges[:-1]) / 2
        distance = (x - places[:, None, None]) / scales[:, None] * (1 if rising else -1)
        curve = expit(logit(level) + distance)[:, :, None, :]
        rate = floor[:, None] + (ceiling - floor)[:, None] * curve
        log_weight = np.log(rate) @ wins + np.log1p(-rate) @ (total - wins)
        weight = np.exp(log_weight - log_weight.max()) * _LAPSE_PRIOR
        mass = np.concatenate([[0], np.cumsum(weight.sum(axis=(1, 2)))]) / weight.sum()
        first, last = np.interp([1e-4, 1 - 1e-4], mass, edges) + np.array([-1, 1]) * (edges[1] - edges[0])
        if last - first > (high - low) / 2:
            break
        low, high = max(first, low), min(last, high)
    estimate, low, high = map(float, np.interp([0.5, 0.025, 0.975], mass, edges))
    scale = math.exp(np.average(np.log(scales), weights=weight.sum(axis=(0, 2))))
    return Crossing(rising, estimate, low, high, scale)
