"""Builds a Problem from a user's data and arguments, and refuses those that make none."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from lattice_regression.api.arguments import constant, is_sequence, non_negative, real_number, value_range, whole_number
from lattice_regression.errors import InputError, shown
from lattice_regression.exact.column import Column
from lattice_regression.exact.expression import MAX_BITS, Expression, variables_in
from lattice_regression.exact.numbers import format_rounded
from lattice_regression.exact.precision import read_column
from lattice_regression.model.link import Link, MonotoneLink, PolynomialLink
from lattice_regression.model.prior import Prior, SupportValue, check_distinct
from lattice_regression.model.problem import Noise, Problem


def read_data(X: Any, y: Any) -> tuple[list[Column], Column]:
    """The columns of X, and y. A flat X with one value of y is a single measurement."""
    targets = _as_array("y", y if is_sequence(y) else [y[()] if isinstance(y, np.ndarray) else y])
    if targets.ndim == 2 and targets.shape[1] == 1:
        targets = targets[:, 0]
    if targets.ndim != 1 or not len(targets):
        raise InputError(f"y must be n ≥ 1 values, got the shape {targets.shape}")
    if hasattr(X, "columns") and hasattr(X, "iloc"):  # Column by column, or pandas would cast integers to floats.
        shape, columns = X.shape, [_as_array("X", X.iloc[:, j]) for j in range(X.shape[1])]
    else:
        matrix = _as_array("X", X)
        if matrix.ndim == 1 and any(map(is_sequence, matrix)):
            raise InputError("X must be n rows of p numbers, but its rows differ in length")
        if matrix.ndim == 1 and len(targets) == 1:
            matrix = matrix[None, :]
        shape, columns = matrix.shape, list(matrix.T) if matrix.ndim == 2 else []
    if len(shape) != 2 or not shape[1]:
        raise InputError(f"X must be n × p with p ≥ 1, or flat for a single value of y, got the shape {shape}")
    if shape[0] != len(targets):
        hint = "; is X transposed?" if shape[1] == len(targets) else ""
        raise InputError(f"X has {shape[0]} rows, but y has {len(targets)} values{hint}")
    read = [read_column(column, f"X[{{}}, {j}]".format) for j, column in enumerate(columns)]
    return read, read_column(targets, "y[{}]".format)


def _as_array(name: str, values: Any) -> np.ndarray:
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked entries; drop those rows")
    if hasattr(values, "toarray"):
        values = values.toarray()
    if isinstance(getattr(values, "dtype", None), np.dtype):
        return np.asarray(values)
    try:
        # As Python floats, these would pass for 53 bits.
        if hasattr(values, "__array__") and (array := np.asarray(values)).dtype in (np.float16, np.float32):
            return array
        return np.array(values.tolist() if hasattr(values, "tolist") else values, dtype=object)
    except ValueError:
        raise InputError(f"{name} must be a rectangular array of numbers, got {shown(values)}") from None


def make_problem(
    X: Sequence[Column],
    y: Column,
    *,
    bound: Any = None,
    denominator: Any = 1,
    support: Any = None,
    sigma: Any = None,
    noise_bound: Any = None,
    precision: Any = None,
    magnitude: bool = False,
    link: Any = None,
    real_columns: Any = (),
) -> Problem:
    if sigma is not None and noise_bound is not None:
        raise InputError("give sigma or noise_bound, not both")
    if not isinstance(magnitude, (bool, np.bool_)):
        raise InputError(f"magnitude must be True or False, got {shown(magnitude)}")
    magnitude = bool(magnitude) or link is not None
    prior = make_prior(len(X), bound, denominator, support, real_columns)
    if prior.is_complex and not magnitude:
        raise InputError("a complex support needs magnitude=True, as y is real")
    if prior.real_columns and magnitude:
        raise InputError("real_columns cannot be combined with magnitude or link")
    X_bits, y_bits = precision if is_sequence(precision) and len(precision) == 2 else (precision, precision)
    return Problem(
        X=tuple(_with_precision(column, X_bits) for column in X),
        y=_with_precision(y, y_bits),
        prior=prior,
        noise=Noise(non_negative("sigma", sigma), non_negative("noise_bound", noise_bound)),
        magnitude=magnitude,
        link=_link(link),
    )


def make_prior(p: int, bound: Any, denominator: Any = 1, support: Any = None, real_columns: Any = ()) -> Prior:
    if bound is None and support is None:
        raise InputError("give bound (the range of the coefficients), support (their possible values), or both")
    if isinstance(denominator, str) and denominator != "auto":
        raise InputError(f"denominator must be a positive integer or 'auto', got {shown(denominator)}")
    Q = None if isinstance(denominator, str) else whole_number("denominator", denominator, least=1)
    if not is_sequence(real_columns):
        raise InputError(f"real_columns must be a sequence of column indices, got {shown(real_columns)}")
    free = frozenset(whole_number("each of real_columns", j, -p, p - 1) % p for j in real_columns)
    if len(free) == p:
        raise InputError("real_columns must leave a discrete column; without one, use ordinary least squares")
    prior = Prior(p, _bounds(bound, p, free), 1 if bound is None else Q, _support(support), free)
    if prior.bounds and Q and (empty := [j for j in prior.discrete_columns if not prior.choices(j, Q)]):
        low, high = map(format_rounded, prior.bounds[empty[0]])
        raise InputError(f"bound holds no multiple of 1/{Q} between {low} and {high}; is denominator missing?")
    return prior


def _bounds(bound: Any, p: int, free: frozenset[int]) -> tuple[tuple[Fraction, Fraction], ...] | None:
    if bound is None:
        return None
    if hasattr(bound, "itertuples"):  # A DataFrame iterates over its labels.
        bound = list(bound.itertuples(index=False))
    if not (is_sequence(bound) and any(map(is_sequence, bound))):
        return (value_range("bound", bound),) * p
    if len(bound) != p:
        raise InputError(f"bound must have one pair for each of the {p} columns, got {len(bound)}")
    return tuple(value_range(f"bound[{j}]", 0 if j in free else pair) for j, pair in enumerate(bound))


def _support(support: Any) -> tuple[SupportValue, ...]:
    if support is None:
        return ()
    if not is_sequence(support) or not len(support):
        raise InputError(f"support must be a non-empty list of numbers or expressions, got {shown(support)}")
    values = tuple(SupportValue(constant("each value of support", given), given) for given in support)
    check_distinct(values)
    return values


def _with_precision(column: Column, bits: Any) -> Column:
    if bits is None:
        return column
    bits = whole_number("precision, or each of a pair,", bits, -MAX_BITS, MAX_BITS)
    return column.within(Fraction(2) ** -bits, f"{bits} bits after the point")


def _link(link: Any) -> Link | None:
    if link is None:
        return None
    # NumPy's polynomials can be called, but they stand for f and not for its inverse.
    if isinstance(link, np.poly1d):
        link = link.coeffs[::-1]
    elif hasattr(link, "convert") and hasattr(link, "coef"):
        link = link.convert(kind=np.polynomial.Polynomial).coef
    if callable(link):
        return MonotoneLink(link)
    if isinstance(link, str) and variables_in(link) == {"y"}:
        # Later on, a misspelt function would pass for a y outside the range of f.
        Expression.parse(link, {"y": Expression.of(Fraction(7, 13))})
        return MonotoneLink(link)
    if not is_sequence(link):
        raise InputError(
            f"link must be polynomial coefficients, or f⁻¹ as a function or in terms of y, got {shown(link)}"
        )
    coefficients = [real_number("each coefficient of link", value) for value in link]
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    if len(coefficients) < 2:
        raise InputError(f"link must not be constant, got {shown(link)}")
    return PolynomialLink(tuple(coefficients))
