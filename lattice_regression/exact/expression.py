"""Exact real and complex constants, such as 2^-400 or log(2)+I*sqrt(3), evaluated to any precision."""

import math
import operator
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import acb, arb, ctx, fmpq, fmpz

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.exact.numbers import format_rational, log2
from lattice_regression.exact.syntax import Node, Tree, names_in, parse_tree

MAX_BITS = 400_000
"""The largest and smallest values, intermediate ones included, are 2 to plus and minus this power."""

_ARITHMETIC: dict[str, Callable] = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_CONSTANTS: dict[str, Callable[[], acb]] = {"pi": acb.pi, "e": lambda: acb(1).exp(), "I": lambda: acb(0, 1)}
_ANALYTIC: dict[str, Callable[[acb], acb]] = {
    **{name: getattr(acb, name) for name in ("sqrt", "exp", "log", "sin", "cos", "tan", "atan")},
    "ln": acb.log,
    "log2": lambda z: z.log() / acb(2).log(),
    "log10": lambda z: z.log() / acb(10).log(),
    "abs": lambda z: acb(abs(z)),
}
_STEPS: dict[str, Callable[[Fraction], int]] = {"ceil": math.ceil, "floor": math.floor, "round": round}
_CHOICES: dict[str, Callable] = {"min": min, "max": max}
# FLINT's working precision is one global setting.
PRECISION_LOCK = threading.RLock()


@dataclass(frozen=True)
class Expression:
    """A constant. Two are equal if they are the same formula once its rational parts are worked out."""

    tree: Tree
    text: str = field(compare=False)

    @classmethod
    def parse(cls, text: str, variables: Mapping[str, "Expression"] | None = None) -> "Expression":
        with _failure_reported(text):
            expression = cls(_simplified(parse_tree(text), variables or {}, []), text.strip())
        expression.approximate(16)
        return expression

    @classmethod
    def of(cls, real: Fraction | int, imaginary: Fraction | int = 0) -> "Expression":
        tree = Node("+", (Fraction(real), Node("*", (Fraction(imaginary), Node("I"))))) if imaginary else Fraction(real)
        return cls(tree, _written(tree))

    @property
    def rational(self) -> Fraction | None:
        """The value, if exact arithmetic shows it to be rational."""
        return self.tree if isinstance(self.tree, Fraction) else None

    @property
    def canonical(self) -> str:
        """Text that parses to an equal expression, and is the same for all that are equal."""
        return _written(self.tree)

    @cached_property
    def is_real(self) -> bool:
        return abs(self.approximate(512)[1]) <= Fraction(1, 2**512)

    def approximate(self, bits: int) -> tuple[Fraction, Fraction]:
        """The real and imaginary parts, each proved to be within 2**-bits. A rational comes back exact."""
        with _failure_reported(self.text):
            return _approximate(self.tree, bits)

    def to_fraction(self) -> Fraction:
        """The value of a real expression: exact if it is rational, and otherwise to 128 significant bits."""
        if isinstance(self.tree, Fraction):
            return self.tree
        if not self.is_real:
            raise InputError(f"{shown(self.text)} must be a real number")
        bits = 256
        while log2(abs(value := self.approximate(bits)[0])) < 140 - bits:
            if bits > MAX_BITS // 4:
                return Fraction(0)
            bits *= 4
        unit = Fraction(2) ** (math.floor(log2(abs(value))) - 127)
        return round(value / unit) * unit


def variables_in(text: str) -> set[str]:
    """The names in an expression that are not built-in constants."""
    return names_in(parse_tree(text)) - _CONSTANTS.keys()


@contextmanager
def _failure_reported(text: str) -> Iterator[None]:
    try:
        yield
    except ArithmeticError as error:
        cause = "it divides by zero" if isinstance(error, ZeroDivisionError) else str(error)
        raise InputError(f"cannot evaluate {shown(text)}: {cause}") from None


def _simplified(tree: Tree, variables: Mapping[str, Expression], sizes: list[float]) -> Tree:
    """`sizes` collects those of the rational results, since each costs time as its square."""
    if isinstance(tree, Fraction):
        return tree
    if not tree.arguments:
        if tree.symbol in variables:
            return variables[tree.symbol].tree
        if tree.symbol not in _CONSTANTS:
            raise unknown_name("name", tree.symbol, [*_CONSTANTS, *variables])
        return tree
    if tree.symbol not in (*_ARITHMETIC, "**", *_CHOICES):
        if tree.symbol not in (*_ANALYTIC, *_STEPS):
            raise unknown_name("function", tree.symbol, [*_ANALYTIC, *_STEPS, *_CHOICES])
        if len(tree.arguments) != 1:
            raise InputError(f"{tree.symbol}() takes one argument, got {len(tree.arguments)}")
    arguments = tuple(_simplified(argument, variables, sizes) for argument in tree.arguments)
    if tree.symbol in _STEPS:
        return Fraction(_STEPS[tree.symbol](_nearly_exact(arguments[0])))
    if tree.symbol in _CHOICES:
        return _CHOICES[tree.symbol](arguments, key=_nearly_exact)
    rationals = [argument for argument in arguments if isinstance(argument, Fraction)]
    value = _rational_result(tree.symbol, *rationals) if len(rationals) == len(arguments) else None
    if value is None:
        return Node(tree.symbol, arguments)
    sizes.append(_size(value))
    if sizes[-1] > MAX_BITS:
        raise _too_large()
    if math.hypot(*sizes) > 2 * MAX_BITS:
        raise OverflowError("it takes too many steps on huge numbers")
    return value


def _rational_result(symbol: str, x: Fraction, other: Fraction = Fraction(0)) -> Fraction | None:
    if symbol in _ARITHMETIC:
        return _ARITHMETIC[symbol](x, other)
    if symbol in ("**", "sqrt"):
        return _rational_power(x, other if symbol == "**" else Fraction(1, 2))
    if symbol in ("log2", "log10") and x > 0:
        base = int(symbol[3:])
        power = round(log2(x) / math.log2(base))
        return Fraction(power) if Fraction(base) ** power == x else None
    return abs(x) if symbol == "abs" else None


def _rational_power(base: Fraction, exponent: Fraction) -> Fraction | None:
    if _size(base) and abs(exponent) > MAX_BITS / _size(base):
        raise _too_large()
    if exponent.denominator == 1:
        return base**exponent.numerator
    if base < 0 or exponent.denominator > 64:
        return None
    root = Fraction(*(int(fmpz(part).root(exponent.denominator)) for part in base.as_integer_ratio()))
    return root**exponent.numerator if root**exponent.denominator == base else None


def _nearly_exact(tree: Tree) -> Fraction:
    """A real value, rounded so that an integer in disguise, such as log(8)/log(2), steps as that integer does."""
    real, imaginary = _approximate(tree, 300)
    if abs(imaginary) > Fraction(1, 2**256):
        raise ArithmeticError("complex numbers have no order")
    return tree if isinstance(tree, Fraction) else Fraction(round(real * 2**256), 2**256)


@lru_cache(maxsize=512)
def _approximate(tree: Tree, bits: int) -> tuple[Fraction, Fraction]:
    if isinstance(tree, Fraction):
        return tree, Fraction(0)
    guard = 64
    while guard <= MAX_BITS // 4:
        with PRECISION_LOCK, ctx.workprec(max(bits, 0) + guard):
            ball = _enclosure(tree)
            if ball.is_finite() and ball.rad() < arb(2) ** (-bits - 2):
                return midpoint(ball.real), midpoint(ball.imag)
        if not ball.is_finite() and guard > 4096:
            break
        guard *= 4
    raise ArithmeticError("it is undefined, or too large to evaluate")


def _enclosure(tree: Tree) -> acb:
    if isinstance(tree, Fraction):
        return acb(arb(fmpq(tree.numerator, tree.denominator)))
    if not tree.arguments:
        return _CONSTANTS[tree.symbol]()
    arguments = [_enclosure(argument) for argument in tree.arguments]
    ball = (operator.pow if tree.symbol == "**" else _ARITHMETIC.get(tree.symbol) or _ANALYTIC[tree.symbol])(*arguments)
    for part in (ball.real, ball.imag):
        if part.is_finite():
            mantissa, exponent = part.mid().man_exp()
            if abs(exponent + mantissa.bit_length()) > MAX_BITS + ctx.prec:
                raise _too_large()
    return ball


def midpoint(ball: arb) -> Fraction:
    mantissa, exponent = ball.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def _size(value: Fraction) -> float:
    return log2(max(abs(value.numerator), value.denominator))


def _too_large() -> OverflowError:
    return OverflowError(f"it needs numbers beyond 2^±{MAX_BITS}")


def _written(tree: Tree, nested: bool = False) -> str:
    if isinstance(tree, Fraction):
        text, plain = format_rational(tree), tree >= 0 and tree.denominator == 1
    elif tree.symbol.isidentifier():
        text, plain = tree.symbol + (f"({_written(tree.arguments[0])})" if tree.arguments else ""), True
    else:
        text, plain = tree.symbol.join(_written(argument, nested=True) for argument in tree.arguments), False
    return f"({text})" if nested and not plain else text
