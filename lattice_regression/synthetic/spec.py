"""Everything that decides how an instance is drawn, and what solvers are told of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Final, Literal

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.expression import Expression
from lattice_regression.model.prior import SupportValue
from lattice_regression.synthetic.designs import Design, Gaussian, IntegerDesign
from lattice_regression.synthetic.law import canonical, rational, require
from lattice_regression.synthetic.noises import GaussianNoise, NoiseLaw
from lattice_regression.synthetic.registry import LAWS, get_law
from lattice_regression.synthetic.signals import Signal, UniformSignal

TRUTH: Final = "truth"
MAX_BITS = 200_000
MAX_SUPPORT = 1000
MAX_INSTANCE_BITS = 2**34


@dataclass(frozen=True, kw_only=True)
class Told:
    """What solvers are told: the truth, another value, or None for nothing."""

    R: Fraction | Literal["truth"] | None = TRUTH
    """Every solver needs a range, so with None they get one that is read off y alone."""
    Q: int | Literal["truth"] | None = TRUTH
    sigma: Fraction | Literal["truth"] | None = TRUTH

    def __post_init__(self) -> None:
        for key in ("R", "Q", "sigma"):
            if (value := getattr(self, key)) not in (TRUTH, None):
                object.__setattr__(self, key, _READERS[key](f"told.{key}", value))


@dataclass(frozen=True, kw_only=True)
class InstanceSpec:
    """Numbers may be given as exact text or Expressions, and laws by name. They are checked and converted."""

    n: int = 10
    p: int = 30
    N: int = 53
    y_bits: int | None = None
    Q: int = 1
    R: Fraction = Fraction(100)
    k: int = 5
    sigma: Fraction = Fraction(0)
    design: Design = Gaussian()  # noqa: RUF009
    signal: Signal = UniformSignal()  # noqa: RUF009
    noise: NoiseLaw = GaussianNoise()  # noqa: RUF009
    support: tuple[str, ...] | None = None
    support_size: int | None = None
    magnitude: bool = False
    told: Told = Told()

    def __post_init__(self) -> None:
        for key, read in _READERS.items():
            if (value := getattr(self, key)) is not None or key not in ("y_bits", "support", "support_size"):
                object.__setattr__(self, key, read(key, value))
        if not isinstance(self.magnitude, bool):
            raise InputError(f"magnitude must be true or false, got {shown(self.magnitude)}")
        object.__setattr__(self, "magnitude", self.magnitude or self.signal.implies_magnitude)
        # An entry takes some 512 bits of memory besides its own.
        if self.n * self.columns * (max(self.N, self.y_precision) + 512) > MAX_INSTANCE_BITS:
            raise InputError(f"an X of {self.n} × {self.columns} entries with N={self.N} would take more than 2 GB")
        self.signal.check(self)
        if self.told.R is None and self.signal.bounds(self) and self.design.density(self.N) is None:
            raise InputError(f"told.R=null needs a design that gives its density, which {self.design.name} does not")

    @cached_property
    def columns(self) -> int:
        """The length of β*. It is p, except for the design `products`."""
        return self.design.columns(self.p)

    @property
    def y_precision(self) -> int:
        return self.N if self.y_bits is None else self.y_bits

    @property
    def denominator(self) -> int:
        """Q, if the signal uses it."""
        return self.Q if "Q" in self.signal.uses else 1

    @property
    def largest(self) -> Fraction | None:
        """The true bound on the rational entries, which is 1 for `binary` whatever R is; None if there are none."""
        return max(map(abs, self.signal.bounds(self) or ()), default=None)

    @property
    def has_exact_y(self) -> bool:
        """Whether every trial's y is rational and left uncut."""
        is_rational = all(value.expression.rational is not None for value in self.support_values)
        return isinstance(self.design, IntegerDesign) and not self.sigma and is_rational

    @cached_property
    def support_values(self) -> tuple[SupportValue, ...]:
        return self.signal.support(self)

    @cached_property
    def signal_keys(self) -> dict[str, str]:
        """The canonical values that seed β*."""
        support = ",".join(value.expression.canonical for value in self.support_values)
        used = {key: support if key == "support" else canonical(getattr(self, key)) for key in self.signal.uses}
        return {"columns": str(self.columns), "signal": self.signal.label, **used}

    @cached_property
    def design_keys(self) -> dict[str, str]:
        """The canonical values that seed X and W. Draws are paired along every key that is left out."""
        bits = {"N": str(self.N)} if isinstance(self.design, IntegerDesign) and self.design.uses_N else {}
        return {**self.signal_keys, "n": str(self.n), "design": self.design.label, **bits}

    @cached_property
    def identity(self) -> dict[str, str]:
        """Canonical text for all that shapes the Problem and β*, and nothing else: equal for equal instances."""
        keys, laws = dict(self.design_keys), [self.design, self.signal]
        if not isinstance(self.design, IntegerDesign):
            keys["N"] = str(self.N)
        if not self.has_exact_y:
            keys["y_bits"] = str(self.y_precision)
        if self.sigma or self.told.sigma not in (TRUTH, None, 0):
            keys |= {"sigma": canonical(self.sigma), "noise": self.noise.label}
            laws.append(self.noise)
        if self.magnitude:
            keys["magnitude"] = "true"
        truths: dict[str, Fraction | int] = {"sigma": self.sigma}
        if self.largest is not None:
            truths |= {"R": self.largest, "Q": self.denominator}
        for key, truth in truths.items():
            if (told := getattr(self.told, key)) not in (TRUTH, truth):
                keys[f"told.{key}"] = "null" if told is None else canonical(told)
        return keys | {"revisions": ",".join(str(law.revision) for law in laws)}


def _whole(low: int, high: int | None = None) -> Callable[[str, Any], int]:
    def read(key: str, value: Any) -> int:
        number = rational(key, value)
        require(number.denominator == 1 and number >= low, key, f"an integer of at least {low}", number)
        require(high is None or number <= high, key, f"at most {high}", number)
        return int(number)

    return read


def _read_R(key: str, value: Any) -> Fraction:
    number = rational(key, value)
    require(number > 0, key, "positive", number)
    return number


def _read_sigma(key: str, value: Any) -> Fraction:
    number = rational(key, value)
    require(number >= 0, key, "zero or positive", number)
    return number


def _read_support(key: str, values: Any) -> tuple[str, ...]:
    if isinstance(values, str) or not isinstance(values, Sequence) or not 1 <= len(values) <= MAX_SUPPORT:
        raise InputError(f"{key} must be a list of 1 to {MAX_SUPPORT} values, got {shown(values)}")
    return tuple(value.text if isinstance(value, Expression) else canonical(value) for value in values)


_READERS: dict[str, Callable[[str, Any], Any]] = {
    "n": _whole(1, 10**7),
    "p": _whole(1, 10**6),
    "N": _whole(1, MAX_BITS),
    "y_bits": _whole(0, MAX_BITS),
    "Q": _whole(1),
    "R": _read_R,
    "k": _whole(0),
    "sigma": _read_sigma,
    "support": _read_support,
    "support_size": _whole(1, MAX_SUPPORT),
    **dict.fromkeys(LAWS, get_law),
}
