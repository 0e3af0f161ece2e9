"""What the cvp solver needs beyond the information limit, and how long it takes.

Reduction with block size b leaves Gram-Schmidt lengths that fall geometrically, and an enumeration over the last η
of them finds β* if its projection is shorter than the Gaussian heuristic there (Liu and Nguyen, 2013). The only
constants set by measurement are the speeds and η − b, all at p = 100; `benchmarks/planner_check.py` tests the rest.
"""

from math import e, log2, pi

_LLL_SECONDS_AT_100 = 0.2
_NODES_PER_SECOND = 1e7
_ENUMERATED_BEYOND_BLOCK = 20
_LOG2_BALL_OVER_CUBE = log2(2 * pi * e / 12) / 2
_SMALLEST_BLOCK, _ASYMPTOTIC_BLOCK = 10, 45
_LOG2_HERMITE_OF_LLL = 0.024


def surplus_needed(p: int, seconds: float) -> float:
    """Bits beyond the entropy of β* from which half the instances are recovered in this time."""
    block = _block_size(p, seconds)
    enumerated = block + _ENUMERATED_BEYOND_BLOCK
    # Where the enumeration spans everything, the prior's cube sorts out the ball's extra points at little cost.
    shape = _LOG2_BALL_OVER_CUBE * min(max(2 * p / enumerated - 1, 0), 1)
    return p * (shape + max(p - enumerated, 0) * _log2_hermite_factor(block))


def seconds_needed(p: int, surplus: float, at_most: float) -> float:
    """The time in which this surplus suffices, to within a factor of a few."""
    seconds = max(at_most, lll_seconds(p))
    while seconds > 2 * lll_seconds(p) and surplus_needed(p, seconds / 2) <= surplus:
        seconds /= 2
    return seconds


def lll_seconds(p: int) -> float:
    return 0.01 + _LLL_SECONDS_AT_100 * (p / 100) ** 3.5


def _block_size(p: int, seconds: float) -> float:
    """A level of the search costs about p·2^(0.36·b + 3) nodes."""
    nodes = max(seconds - lll_seconds(p), 1e-9) * _NODES_PER_SECOND
    return max((log2(nodes / p) - 3) / 0.36, _SMALLEST_BLOCK)


def _log2_hermite_factor(block: float) -> float:
    """Chen's formula (2013) for large blocks, joined to LLL's factor by a straight line."""
    b = max(block, _ASYMPTOTIC_BLOCK)
    asymptotic = log2(b / (2 * pi * e) * (pi * b) ** (1 / b)) / (2 * (b - 1))
    share = min((block - _SMALLEST_BLOCK) / (_ASYMPTOTIC_BLOCK - _SMALLEST_BLOCK), 1)
    return share * asymptotic + (1 - share) * _LOG2_HERMITE_OF_LLL
