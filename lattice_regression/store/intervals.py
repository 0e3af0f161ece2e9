"""Confidence intervals for a rate."""

import math
from collections.abc import Callable
from statistics import NormalDist


def wilson(successes: int, trials: int, confidence: float = 0.95) -> tuple[float, float]:
    """Wilson's score interval, for a number of trials that was fixed beforehand."""
    if trials == 0:
        return 0.0, 1.0
    z = NormalDist().inv_cdf((1 + confidence) / 2)
    centre = (successes + z**2 / 2) / (trials + z**2)
    radius = z * math.sqrt(successes * (trials - successes) / trials + z**2 / 4) / (trials + z**2)
    return centre - radius if successes else 0.0, centre + radius if successes < trials else 1.0


def anytime(successes: int, trials: int, confidence: float = 0.95) -> tuple[float, float]:
    """An interval that holds at every number of trials at once, and so under any rule for stopping.

    It keeps the rates whose likelihood is at least 1 − confidence times the mean likelihood under Jeffreys' prior.
    At the true rate the ratio of the two is a martingale, and Ville's inequality bounds its chance of ever failing.
    """
    if trials == 0:
        return 0.0, 1.0
    failures = trials - successes
    mean = math.lgamma(successes + 0.5) + math.lgamma(failures + 0.5) - math.lgamma(trials + 1) - math.log(math.pi)

    def is_kept(rate: float) -> bool:
        return successes * math.log(rate) + failures * math.log1p(-rate) >= mean + math.log(1 - confidence)

    rate = successes / trials
    return _edge(is_kept, rate, 0.0), _edge(is_kept, rate, 1.0)


def _edge(is_kept: Callable[[float], bool], inside: float, outside: float) -> float:
    while abs(inside - outside) > 1e-12:
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if is_kept(middle) else (inside, middle)
    return outside
