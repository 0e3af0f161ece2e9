"""What designs, signals and noise laws have in common."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from numbers import Rational
from typing import Any, ClassVar, Self

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.exact.expression import Expression
from lattice_regression.exact.numbers import format_rational, format_rounded


@dataclass(frozen=True)
class Law:
    """A distribution. The dataclass fields of a subclass are its own parameters, such as `design.df`."""

    kind: ClassVar[str]
    name: ClassVar[str]
    revision: ClassVar[int | str] = 1
    """Raise it whenever a draw may change: stored rows of another revision are not reused."""

    @property
    def parameters(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def label(self) -> str:
        """The name and the parameters as canonical text: "student_t(df=3)"."""
        settings = ", ".join(f"{name}={canonical(value)}" for name, value in self.parameters.items())
        return f"{self.name}({settings})" if settings else self.name

    def with_parameters(self, given: Mapping[str, Any]) -> Self:
        """The same law with other parameters. Where the default is a Fraction, exact text will do."""
        defaults, values = self.parameters, {}
        for name, value in given.items():
            if name not in defaults:
                raise unknown_name(f"parameter of {self.kind} {self.name}", name, defaults)
            values[name] = rational(f"{self.kind}.{name}", value) if isinstance(defaults[name], Fraction) else value
        return replace(self, **values)


def canonical(value: object) -> str:
    return format_rational(value) if isinstance(value, (int, Fraction)) else str(value)


def rational(key: str, value: object) -> Fraction:
    """A number, an Expression or the text of one, as a Fraction. A float counts as it is written."""
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, (str, float, Expression)):
        raise InputError(f"{key} must be a number, got {shown(value)}")
    try:
        return (value if isinstance(value, Expression) else Expression.parse(str(value))).to_fraction()
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def require(holds: bool, key: str, allowed: str, value: Fraction | int) -> None:
    if not holds:
        text = format_rational(value)
        raise InputError(f"{key} must be {allowed}, got {text if len(text) <= 40 else format_rounded(value)}")
