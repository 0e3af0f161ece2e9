"""Where the values of a key sit along an axis."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, log2, log10
from typing import Literal

from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from lattice_regression.exact import numbers
from lattice_regression.report.figures.style import SLANTED
from lattice_regression.report.labels import assignment, axis_title, number_in, number_label, symbol, value_label

Kind = Literal["linear", "log", "log2"]
"""With "log" the ticks show values. With "log2" they show logarithms, which suit any size."""


@dataclass(frozen=True)
class Scale:
    """Matplotlib only ever sees linear positions, since 2^-4000 is no double."""

    key: str
    kind: Kind
    along: Mapping[str, float]
    """The positions of the values that lie on the axis, from left to right."""
    apart: Mapping[str, float]
    """Names, and zero on a logarithmic axis: set off to the left, and joined to nothing."""

    @classmethod
    def of(cls, key: str, texts: Sequence[str], logarithmic: bool = False) -> "Scale":
        values = {text: value for text in texts if key != "solver" and (value := number_in(text)) is not None}
        kind = _kind(key, sorted(set(values.values())), logarithmic)
        along = {
            text: float(value) if kind == "linear" else numbers.log2(value)
            for text, value in sorted(values.items(), key=lambda item: item[1])
            if kind == "linear" or value > 0
        }
        names = [text for text in texts if text not in along]
        first, last = min(along.values(), default=0), max(along.values(), default=0)
        gap = (last - first) / 5 or 1
        return cls(key, kind, along, {text: first - gap * (len(names) - i) for i, text in enumerate(names)})

    @property
    def positions(self) -> dict[str, float]:
        return {**self.apart, **self.along}

    @property
    def title(self) -> str:
        return axis_title(self.key, self.kind == "log2" and bool(self.along))

    @property
    def symbol(self) -> str:
        return symbol(self.key, self.kind == "log2")

    def place(self, value: float) -> float:
        """The position of a number as the ticks would show it."""
        return log2(value) if self.kind == "log" else value

    def shown(self, position: float) -> float:
        return 2.0**position if self.kind == "log" else position

    def tick_label(self, text: str) -> str:
        if text in self.along:
            return number_label(self.shown(self.along[text]), 5 if self.kind == "log" else 4)
        return assignment(self.key, text) if self.along and number_in(text) == 0 else value_label(self.key, text)

    def label(self, axis: Axis, low: float, high: float) -> None:
        """Tick the axis between two positions."""
        if self.apart and self.along:
            low = (max(self.apart.values()) + 3 * min(self.along.values())) / 4
        whole = all(position.is_integer() for position in self.along.values())
        if len(self.along) == 1 or (self.kind == "log" and 3 <= len(self.along) <= 15):
            ticks = self._own_ticks(least_gap=(high - low) / 9)
        else:
            ticks = ticks_between(self.kind, low, high, whole) if self.along else {}
        ticks |= {position: self.tick_label(text) for text, position in self.apart.items()}
        is_crowded = sum(len(self.tick_label(text)) + 2 for text in self.apart) > 40
        axis.set_ticks(list(ticks), list(ticks.values()), **(SLANTED if is_crowded else {}))

    def _own_ticks(self, least_gap: float) -> dict[float, str]:
        """At the values themselves, as far as there is room."""
        ticks: dict[float, str] = {}
        for text, position in self.along.items():
            if not ticks or position - max(ticks) >= least_gap:
                ticks[position] = self.tick_label(text)
        return ticks


def ticks_between(kind: Kind, low: float, high: float, whole: bool = False) -> dict[float, str]:
    if kind != "log":
        ticks = MaxNLocator(6, steps=[1, 2, 2.5, 5, 10], integer=whole).tick_values(low, high)
        return {tick: number_label(round(tick, 9) + 0.0, 6) for tick in ticks if low <= tick <= high}
    first, last = floor(low * log10(2)), ceil(high * log10(2))
    decades = range(first, last + 1, max(1, (last - first) // 6))
    options: Iterable[Sequence[float]] = ((1,), (1, 3), (1, 2, 5), (1, 1.5, 2, 3, 5, 7), range(1, 10))
    for steps in options:
        values = [step * 10.0**decade for decade in decades for step in steps]
        found = {log2(value): number_label(value, 5) for value in values if low <= log2(value) <= high}
        if len(found) >= 3:
            return found
    # So short a stretch is nearly linear.
    even = MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]).tick_values(2.0**low, 2.0**high)
    return {log2(value): number_label(value, 5) for value in even if 2.0**low <= value <= 2.0**high}


def _kind(key: str, values: Sequence[Fraction], logarithmic: bool) -> Kind:
    positive = [value for value in values if value > 0]
    if not positive or values[0] < 0:
        return "linear"
    if key in ("sigma", "told.sigma") or max(abs(numbers.log2(value)) for value in positive) > 23:
        return "log2"
    if logarithmic:
        return "log"
    if len(positive) < 3 or positive[-1] < 8 * positive[0]:
        return "linear"
    return "log" if _widest_gap(list(map(numbers.log2, positive))) < _widest_gap(positive) else "linear"


def _widest_gap(positions: Sequence[Fraction] | Sequence[float]) -> float:
    spread = [float(position) for position in positions]
    return max(right - left for left, right in pairwise(spread)) / (spread[-1] - spread[0])
