"""Where a threshold search spends its next trials. It depends on the outcomes so far and on nothing else."""

import math
from collections.abc import Mapping

from lattice_regression.store.crossings import Crossing, find_crossings

Counts = Mapping[int, tuple[int, int]]
"""The successes and the trials at each place that was tried. Places are numbered from 0 to `last`."""

_SCOUTS = 13
_MESH = 36
"""Scouts keep to this many even steps, so a window narrower than one of them can be missed."""
_ROUND = 8
_OFFSETS = (-0.9, 0.9, -0.3, 0.3, -0.6, 0.6, 0.0, 1.2, -1.2)
"""Distances from a crossing, in widths of the curve: near for its place, but far enough to learn its slope."""


def next_places(counts: Counts, last: int, level: float) -> list[int]:
    """The places of a round of trials: spread over the range until a crossing shows, and then around each one."""
    spent = sum(trials for _, trials in counts.values())
    if not spent:
        return [round(last * i / (_SCOUTS - 1)) for i in (0, _SCOUTS - 1, *range(1, _SCOUTS - 1))]
    successes, trials = zip(*counts.values(), strict=True)
    crossings = find_crossings(list(counts), successes, trials, level)
    leads = _leads(counts, crossings, level)
    if crossings:
        scouts = leads[:2] or ([_spread(spent, last)] if spent < 64 else [])
    else:
        scouts = [*(leads * 2)[: _ROUND // 2], 0, last]
        return scouts + [_spread(spent + i, last) for i in range(_ROUND - len(scouts))]
    near = (
        _near(crossings[i % len(crossings)], i // len(crossings)) for i in range(spent, spent + _ROUND - len(scouts))
    )
    return scouts + [min(max(place, 0), last) for place in near]


def _near(crossing: Crossing, turn: int) -> int:
    offset = _OFFSETS[turn % len(_OFFSETS)]
    place = crossing.estimate + offset * max(crossing.scale, (crossing.high - crossing.low) / 3)
    # Round places are met again, which gives a few cells with many trials and not many with one.
    unit = 2 ** max(math.floor(math.log2(crossing.scale * 0.7)), 0)
    return unit * (round if unit > 1 else math.ceil if offset > 0 else math.floor)(place / unit)


def _spread(turn: int, last: int) -> int:
    """Steps of the golden ratio fill a range evenly, however many are taken."""
    return round(last * round(_MESH * (turn * (math.sqrt(5) - 1) / 2 % 1)) / _MESH)


def _leads(counts: Counts, crossings: list[Crossing], level: float) -> list[int]:
    """Places far from any known crossing whose few trials lie on the wrong side of the level, hinting at another."""
    successes, trials = map(sum, zip(*counts.values(), strict=True))

    def is_lead(place: int) -> bool:
        nearest = min(crossings, key=lambda crossing: abs(crossing.estimate - place), default=None)
        if nearest and nearest.low - 2 * nearest.scale <= place <= nearest.high + 2 * nearest.scale:
            return False
        above = (place > nearest.estimate) == nearest.rising if nearest else successes >= level * trials
        return (counts[place][0] >= level * counts[place][1]) != above and counts[place][1] < 12

    return sorted(filter(is_lead, counts), key=lambda place: (counts[place][1], place))
