"""Turns the numbers that a user has into Columns, inferring how precise they are from their type and digits."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from lattice_regression.errors import InputError, shown
from lattice_regression.exact.column import Column, check_size
from lattice_regression.exact.decimals import decimal_column, digit_counts, split_decimals
from lattice_regression.exact.numbers import parse_rational, split_decimal


def read_column(values: Sequence[Any] | np.ndarray, where: Callable[[int], str]) -> Column:
    """A Column of ints, Fractions, Decimals, text, floats or mpmath values. `where(i)` names entry i in an error."""
    if len(values) == 0:
        return Column.exact(())
    if isinstance(values, np.ndarray) and values.dtype.kind in "iub":
        return Column.exact(map(int, values.tolist()))
    if isinstance(values, np.ndarray) and values.dtype.kind == "f":
        return _float_column(values, where)
    kinds = {kind: _family(kind) for kind in set(map(type, values))}
    if kinds.keys() == {str} and (decimals := split_decimals(list(values))) is not None:
        return decimal_column(*decimals)
    groups: dict[Any, list[int]] = defaultdict(list)
    for i, value in enumerate(values):
        family = kinds[type(value)]
        groups[Fraction if family is str and "/" in str(value) else family].append(i)
    parts = [(rows, _read_family(family, values, rows, where)) for family, rows in groups.items()]
    return parts[0][1] if len(parts) == 1 else _interleaved(parts, len(values))


def _family(kind: type) -> Any:
    if issubclass(kind, (Rational, np.bool_)):
        return Fraction
    if issubclass(kind, (str, Decimal)):
        return str
    if issubclass(kind, (float, np.floating)):
        return kind if issubclass(kind, np.floating) else np.float64
    return "mpf" if hasattr(kind, "_mpf_") else None


def _read_family(family: Any, everything: Any, rows: list[int], where: Callable[[int], str]) -> Column:
    if isinstance(family, type) and issubclass(family, np.floating):
        return _float_column(np.array([everything[i] for i in rows], dtype=family), lambda i: where(rows[i]))
    read = _ENTRY_READERS.get(family, _refuse)
    entries = []
    for i in rows:
        try:
            entries.append(read(everything[i]))
        except InputError as error:
            raise InputError(f"{where(i)}: {error}") from None
    if family is Fraction:
        return Column.of(entries)
    mantissas, powers = zip(*entries, strict=True)
    if family is str:
        return decimal_column(mantissas, powers)
    # An mpf does not record the precision that made it, so its longest mantissa has to tell.
    return _binary_column(mantissas, powers, max(53, *(mantissa.bit_length() for mantissa in mantissas)))


def _refuse(value: object) -> Any:
    raise InputError(f"{shown(value)} is not a finite real number")


def _read_rational(value: Any) -> Fraction | int:
    if isinstance(value, str):
        return parse_rational(value)
    if isinstance(value, (int, np.integer, np.bool_)):
        return int(value)
    return Fraction(int(value.numerator), int(value.denominator))


def _read_mpf(value: Any) -> tuple[int, int]:
    negative, mantissa, power, _ = value._mpf_
    if not mantissa and power:
        _refuse(value)
    return int(-mantissa if negative else mantissa), int(power)


_ENTRY_READERS: dict[Any, Callable[[Any], Any]] = {
    Fraction: _read_rational,
    str: lambda value: split_decimal(str(value).strip().replace("−", "-")) or _refuse(value),
    "mpf": _read_mpf,
}


def _float_column(values: np.ndarray, where: Callable[[int], str]) -> Column:
    if not np.isfinite(values).all():
        i = int(np.argmin(np.isfinite(values)))
        raise InputError(f"{where(i)}: {values[i]} is not a finite real number")
    info = np.finfo(values.dtype)
    bits = info.nmant + 1
    if (values == np.rint(values)).all() and np.abs(values).max() < 2**bits:
        return Column.exact(map(int, values))
    # A look at the first few spares most columns the cost of being printed.
    if _short_forms(values[:8], info.precision) and (decimals := _short_forms(values, info.precision)):
        return replace(decimal_column(*decimals), roundoff=Fraction(1, 2**bits))
    if bits > 24 and _were_singles(values):
        singles = _as_binary(values, 24)
        return replace(singles, may_be_exact=True, assumption=f"{singles.assumption}, exact or rounded")
    return _as_binary(values, bits)


def _as_binary(values: np.ndarray, bits: int) -> Column:
    fractions, exponents = np.frexp(values)
    mantissas = np.ldexp(fractions.astype(np.promote_types(values.dtype, np.float64)), bits)
    whole = mantissas.astype(np.int64).tolist() if bits < 63 else [int(mantissa) for mantissa in mantissas]
    return _binary_column(whole, (exponents - bits).tolist(), bits)


def _were_singles(values: np.ndarray) -> bool:
    """Whether every mantissa fits 24 bits and some need nearly all, as after a cast from float32."""
    mantissas = np.frexp(values)[0]
    return bool(not (mantissas * 2**24 % 1).any() and (mantissas * 2**16 % 1).any())


def _short_forms(values: np.ndarray, figures: int) -> tuple[list[int], list[int]] | None:
    """The digits and powers of the shortest decimals that identify the floats, if none has more figures than this."""
    texts = map(str, values.tolist() if values.dtype == np.float64 else values)
    decimals = split_decimals([text.removesuffix(".0") for text in texts])
    if decimals is None:
        return None
    spare = figures + 1 - digit_counts(decimals[0])
    # Among a few values, a form just short of full length turns up by chance.
    return decimals if spare.min() > 0 and spare.sum() >= 4 else None


def _binary_column(mantissas: Sequence[int], powers: Sequence[int], bits: int) -> Column:
    """The values mantissa·2^power, each within half a unit in the last of its `bits` places."""
    pairs = list(zip(mantissas, powers, strict=True))
    places = [power + mantissa.bit_length() - bits - 1 if mantissa else None for mantissa, power in pairs]
    known = [place for place in places if place is not None]
    finest = min(0, min(known, default=0))
    check_size(len(pairs), max(known, default=0) - finest + bits)
    if min(powers) >= 0 and max(known, default=-1) < 0:
        return Column.exact(mantissa << power for mantissa, power in pairs)
    return Column(
        tuple(mantissa << (power - finest) if mantissa else 0 for mantissa, power in pairs),
        tuple(0 if place is None else 1 << (place - finest) for place in places),
        1 << -finest,
        roundoff=Fraction(1, 2**bits),
        assumption=f"{bits}-bit floating point",
    )


def _interleaved(parts: list[tuple[list[int], Column]], length: int) -> Column:
    denominator = math.lcm(*(column.denominator for _, column in parts))
    check_size(length, denominator.bit_length())
    numerators, errors = [0] * length, [0] * length
    for rows, column in parts:
        factor = denominator // column.denominator
        for i, numerator, error in zip(rows, column.numerators, column.errors, strict=True):
            numerators[i], errors[i] = factor * numerator, factor * error
    rounded = [column for _, column in parts if not column.is_exact]
    return Column(
        tuple(numerators),
        tuple(errors),
        denominator,
        may_be_exact=any(column.may_be_exact for column in rounded),
        roundoff=max(column.roundoff for _, column in parts),
        assumption=" and ".join(column.assumption for column in rounded) or "exact",
    )
