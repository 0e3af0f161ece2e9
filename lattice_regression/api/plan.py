"""How many measurements, of what precision, a recovery takes."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

from lattice_regression.api.arguments import non_negative, seconds, value_range, whole_number
from lattice_regression.errors import InputError, shown
from lattice_regression.exact.numbers import format_rounded, log2
from lattice_regression.theory import limits, theorems
from lattice_regression.theory.logs import log2_sum
from lattice_regression.theory.reduction_model import seconds_needed, surplus_needed

_MOST = 2**40
_LONGEST_SECONDS = 1e7
_GAUSSIAN_DENSITY = 1 / math.sqrt(2 * math.pi)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The least number of rows, or of bits, by three standards. None means that no number suffices."""

    quantity: Literal["rows", "bits"]
    limit: int | None
    """What information theory allows."""
    practical: int | None
    """From here on, `solve` recovers half the instances or more within the time limit."""
    seconds: float | None
    """Roughly how long that takes."""
    guaranteed: int | None
    """By the paper's Theorem 2.4, or for an integer X its Theorem 2.1."""

    def __str__(self) -> str:
        def amount(value: int | None) -> str:
            if value is None:
                return f"no number of {self.quantity} is enough"
            return f"{value:,} {self.quantity if value > 1 else self.quantity[:-1]}"

        time = "" if self.seconds is None else f", in roughly {format_rounded(Fraction(self.seconds), 1)} s"
        return (
            f"information theory allows  {amount(self.limit)}\n"
            f"cvp needs in practice      {amount(self.practical)}{time}\n"
            f"the paper guarantees       {amount(self.guaranteed)}\n"
            "From the practical figure on, half the instances or more are recovered. A verdict of solved takes\n"
            "at least 20 bits in all beyond the limit."
        )


def plan(
    p: int,
    bound: Any,
    *,
    denominator: int = 1,
    n: int | None = None,
    bits: int = 53,
    sigma: Any = 0,
    integer: bool = False,
    time_limit: float = 60,
) -> Plan:
    """The rows needed at a precision of `bits`; or, given `n`, the bits needed, whatever `bits` is.

    β is taken to be uniform on the multiples of 1/denominator within `bound`, which is R or (low, high). X is standard
    normal, and X and y hold `bits` after the binary point; with `integer`, X is uniform on 1..2^bits and exact.
    """
    Q, (low, high) = whole_number("denominator", denominator, 1), value_range("bound", bound)
    choices = math.floor(high * Q) - math.ceil(low * Q) + 1
    if choices < 2:
        raise InputError(f"bound must hold at least two multiples of 1/{Q}, got {shown(bound)}")
    variance = Fraction(choices**2 - 1, 12 * Q**2)
    setting = _Setting(
        p=whole_number("p", p, 1, 100_000),
        log2_Q=log2(Q),
        log2_R=log2(max(-low, high)),
        log2_choices=log2(choices),
        log2_variance=log2(variance),
        log2_mean_square=log2(variance + (low + high) ** 2 / 4),
        log2_sigma=log2(non_negative("sigma", sigma) or 0),
        integer=bool(integer),
    )
    time_limit = min(seconds("time_limit", time_limit), _LONGEST_SECONDS)
    fixed = whole_number("bits", bits, 1, _MOST) if n is None else whole_number("n", n, 1, _MOST)

    def at(value: int) -> tuple[int, int]:
        return (value, fixed) if n is None else (fixed, value)

    surplus = surplus_needed(p, time_limit)
    practical = _least(lambda value: setting.is_possible(*at(value)) and setting.surplus(*at(value)) >= surplus)
    # More rows make the paper's lattice larger, so its condition holds for a window of n at best.
    rows_guaranteed = (rows for rows in range(1, 2 * p + 1) if setting.is_guaranteed(rows, fixed))
    return Plan(
        quantity="rows" if n is None else "bits",
        limit=_least(lambda value: setting.is_possible(*at(value))),
        practical=practical,
        seconds=None if practical is None else seconds_needed(p, setting.surplus(*at(practical)), time_limit),
        guaranteed=next(rows_guaranteed, None) if n is None else _least(lambda value: setting.is_guaranteed(n, value)),
    )


@dataclass(frozen=True, kw_only=True)
class _Setting:
    p: int
    log2_Q: float
    log2_R: float
    log2_choices: float
    log2_variance: float
    log2_mean_square: float
    log2_sigma: float
    integer: bool

    def is_possible(self, n: int, bits: int) -> bool:
        log2_x_square, log2_noise = self._sizes(bits)
        power = limits.log2_signal_power(self.p, log2_var_beta=self.log2_variance, log2_x_square=log2_x_square)
        if n * limits.row_information(log2_power=power, log2_sigma=log2_noise) < self.p * self.log2_choices:
            return False
        # An exact integer X hides nothing in its grid, so only real noise confuses neighbours.
        confusing = self.log2_sigma if self.integer else log2_noise
        return confusing <= limits.neighbour_log2_sigma(n, self.p, log2_x_square=log2_x_square, log2_Q=self.log2_Q)

    def surplus(self, n: int, bits: int) -> float:
        """The bits that a random X gives, whose rows repeat a little of one another, less the entropy."""
        log2_x_square, log2_noise = self._sizes(bits)
        rank, long_side = min(n, self.p), max(n, self.p)
        log2_ratio = self.log2_variance + log2_x_square - 2 * log2_noise
        supplied = sum(log2_sum(0, log2_ratio + math.log2(long_side - i - 0.5)) for i in range(rank)) / 2
        return supplied - self.p * self.log2_choices

    def is_guaranteed(self, n: int, bits: int) -> bool:
        if self.integer:
            log2_W = self.log2_sigma + self.log2_Q + math.log2(n * self.p) / 2
            return bits >= theorems.elo_bits(n, self.p, log2_R=self.log2_R + self.log2_Q, log2_W=log2_W)
        noise = {"log2_R": self.log2_R, "log2_sigma": self.log2_sigma}
        level = min(bits, theorems.lbr_best_level(n, self.p, iid=True, **noise))
        return theorems.lbr_slack(level, n, self.p, log2_Q=self.log2_Q, c=_GAUSSIAN_DENSITY, iid=True, **noise) > 0

    def _sizes(self, bits: int) -> tuple[float, float]:
        """log₂ of E[X²], and of the noise that σ and the finite precision amount to."""
        if self.integer:
            return 2 * bits - math.log2(3), log2_sum(2 * self.log2_sigma, 2 * limits.grid_log2_sigma(self.log2_Q)) / 2
        return 0, limits.rounding_log2_sigma(
            self.p, log2_beta_square=self.log2_mean_square, x_bits=bits, y_bits=bits, log2_sigma=self.log2_sigma
        )


def _least(suffices: Callable[[int], bool]) -> int | None:
    high = 1
    while not suffices(high):
        if (high := 2 * high) > _MOST:
            return None
    return high // 2 + 1 + bisect_left(range(high // 2 + 1, high), True, key=suffices)
