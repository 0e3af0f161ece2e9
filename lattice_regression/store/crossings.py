"""Where a recovery rate crosses a level, from successes counted along one axis."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import logit, xlogy

# The evidence, in nats, that a lone crossing needs, and that each of two does.
_ONE_CROSSING = 3.0
_TWO_CROSSINGS = 4.5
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
    return [
        _fit(x[side], wins[side], total[side], level, bool(starts_above) == bool(i)) for i, side in enumerate(sides)
    ]


def _stretches(wins: np.ndarray, total: np.ndarray, level: float) -> tuple[bool, tuple[int, ...]]:
    """Whether the rate starts above the level, and the indices at which it changes sides."""
    size = len(wins)
    # Entry (i, j) of each matrix is for one rate that holds from position i to just before j.
    sums = (np.concatenate([[0], np.cumsum(counts)]) for counts in (wins, total))
    won, tried = (np.maximum(counts[None, :] - counts[:, None], 0) for counts in sums)
    rate = won / np.maximum(tried, 1)
    likelihood = xlogy(won, rate) + xlogy(tried - won, 1 - rate)
    side = np.where(tried > 0, np.where(rate >= level, 1, -1), 0)
    # The evidence that the rate changes at i, seen up to j; and that it changes at j, seen from i.
    first = np.where(side[0][:, None] * side < 0, likelihood[0][:, None] + likelihood - likelihood[0][None, :], -np.inf)
    second = np.where(side * side[:, size] < 0, likelihood + likelihood[:, size] - likelihood[:, size, None], -np.inf)
    both = np.minimum(first, second)
    if both.max() > _TWO_CROSSINGS:
        whole = np.where(both > _TWO_CROSSINGS, likelihood[0][:, None] + likelihood + likelihood[:, size], -np.inf)
        cuts = divmod(int(whole.argmax()), size + 1)
        return side[0, cuts[0]] > 0, cuts
    cut = int(first[:, size].argmax())
    return side[0, cut] > 0, (cut,) if first[cut, size] > _ONE_CROSSING else ()


def _fit(x: np.ndarray, wins: np.ndarray, total: np.ndarray, level: float, rising: bool) -> Crossing:
    """The posterior of a logistic curve, under a prior that is flat in its place and in the logarithm of its scale."""
    scales = np.geomspace(max(np.diff(x).min() / 16, np.ptp(x) / 4000), np.ptp(x) / 2, 16)
    low, high = x[0], x[-1]
    while True:  # Zoom in until the grid of places resolves the posterior.
        edges = np.linspace(low, high, 41)
        places = (edges[1:] + edges[:-1]) / 2
        distance = (x - places[:, None, None]) / scales[:, None] * (1 if rising else -1)
        curve = 1 / (1 + np.exp(-np.clip(logit(level) + distance, -30, 30)))
        rates = (lapse * level + (1 - lapse) * curve for lapse in _LAPSES)
        log_weight = np.stack([np.log(rate) @ wins + np.log(1 - rate) @ (total - wins) for rate in rates], axis=-1)
        weight = np.exp(log_weight - log_weight.max()) * _LAPSE_PRIOR
        mass = np.concatenate([[0], np.cumsum(weight.sum(axis=(1, 2)))]) / weight.sum()
        first, last = np.interp([1e-4, 1 - 1e-4], mass, edges) + np.array([-1, 1]) * (edges[1] - edges[0])
        if last - first > (high - low) / 2:
            break
        low, high = max(first, low), min(last, high)
    estimate, low, high = map(float, np.interp([0.5, 0.025, 0.975], mass, edges))
    scale = math.exp(np.average(np.log(scales), weights=weight.sum(axis=(0, 2))))
    return Crossing(rising, estimate, low, high, scale)
