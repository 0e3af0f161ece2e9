"""The verified answer, with its evidence."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from html import escape
from typing import Any, Literal

from lattice_regression.exact.numbers import format_rational, format_rounded

Status = Literal["solved", "ambiguous", "not_found", "timeout"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Solution:
    """The result of `solve`. Trust `coef` only if `status` is "solved"; `reason` says why, or what would help."""

    status: Status
    reason: str
    coef: tuple[Any, ...] | None = None
    """A Fraction for a rational entry, the support's element as it was given, a float for a real column."""
    rival: tuple[Any, ...] | None = None
    """Another vector that fits, if one was seen."""
    denominator: int | None = None
    """The least common denominator of the rational entries."""
    residual: Fraction | None = None
    """The largest |y − Xβ|."""
    sigma: Fraction | None = None
    """The noise that was found, rounding included: the root mean square of the residual."""
    bits_supplied: float | None = None
    """How much the data say about β at the stated noise level, or the one that was found."""
    bits_needed: float | None = None
    """log₂ of the number of vectors that the prior allows. "solved" takes about 20 bits more, or a proof."""
    log2_chance_fits: float | None = None
    """log₂ of the number of vectors that are expected to fit as well by chance."""
    proved: bool = False
    """An unpruned search showed that no other vector fits, or with "not_found" that none does."""
    effort: Mapping[str, int] = field(default_factory=dict)
    seconds: float = 0.0

    def evidence(self) -> dict[str, str]:
        """The figures behind the verdict, in words."""
        lines = {}
        if self.residual is not None and self.sigma is not None:
            sizes = f"at most {format_rounded(self.residual)}, root mean square {format_rounded(self.sigma)}"
            lines["residual"] = sizes if self.residual else "exactly 0"
        if self.bits_supplied is not None and self.bits_needed is not None:
            lines["information"] = f"{self.bits_supplied:.0f} bits supplied, {self.bits_needed:.0f} needed"
        if self.log2_chance_fits is not None:
            lines["chance fits"] = f"about 2^{round(self.log2_chance_fits)} expected"
        work = [f"{name.replace('_', ' ')} {amount:,}" for name, amount in self.effort.items()]
        lines["effort"] = "; ".join([f"{self.seconds:.3g} s", *work])
        return lines

    def __repr__(self) -> str:
        return f"Solution(status={self.status!r}, coef={self._coefficients()}, reason={self.reason!r})"

    def _repr_html_(self) -> str:
        fields = {"status": self.status, "coef": self._coefficients(), "reason": self.reason, **self.evidence()}
        rows = (
            f'<tr><th>{name}</th><td style="text-align:left">{escape(text)}</td></tr>' for name, text in fields.items()
        )
        return f"<table>{''.join(rows)}</table>"

    def _coefficients(self) -> str:
        return "None" if self.coef is None else f"({', '.join(map(format_coefficient, self.coef))})"


def format_coefficient(value: object) -> str:
    """An entry of `Solution.coef` as exact text, such as "-7/2" or "sqrt(2)"."""
    return format_rational(value) if isinstance(value, (Fraction, int)) else str(value)
