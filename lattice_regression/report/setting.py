"""A cell in plain numbers, and those numbers between and beyond the cells of an axis."""

from collections.abc import Sequence
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from lattice_regression.store.study import Cell


class Sizes(NamedTuple):
    """All that can change gradually along an axis. NaN is unknown, and the logarithm of zero is −inf."""

    n: float
    p: float
    columns: float
    N: float
    y_bits: float
    truncation: float
    k: float
    support_size: float
    entropy: float
    log2_R: float
    log2_Q: float
    log2_sigma: float
    log2_mean_square: float
    log2_density: float
    log2_variance: float
    log2_signal_mean_square: float
    log2_told_R: float
    log2_told_Q: float
    log2_told_noise_bound: float


class Model(NamedTuple):
    """What decides whether a result applies at all."""

    solver: str
    design: str
    signal: str
    noise: str
    integer_design: bool
    iid_design: bool
    gaussian_noise: bool
    magnitude: bool
    exact_y: bool
    noiseless: bool
    has_support: bool
    told_enough: bool
    """The solver was told at least the true R and σ, and a multiple of Q."""


def sizes_of(cell: Cell) -> Sizes:
    truncation = cell.values.get("solver.truncation", "")
    numbers = {**cell.numbers, "truncation": int(truncation) if truncation.isdecimal() else None}
    missing = {"log2_sigma": -inf, "log2_told_noise_bound": -inf if numbers["sigma_is_told"] else nan}
    return Sizes(*(missing.get(name, nan) if numbers[name] is None else numbers[name] for name in Sizes._fields))


def model_of(cell: Cell) -> Model:
    numbers = cell.numbers
    names: dict[str, Any] = {key: cell.values.get(key, "") for key in ("solver", "design", "signal", "noise")}
    flags = {key: numbers[key] for key in ("integer_design", "iid_design", "gaussian_noise", "magnitude", "exact_y")}
    return Model(
        **names,
        **flags,
        noiseless=numbers["log2_sigma"] is None,
        has_support=numbers["support_size"] > 0,
        told_enough=_is_told_enough(cell),
    )


def _is_told_enough(cell: Cell) -> bool:
    numbers = cell.numbers

    def covers(told: str, truth: str) -> bool:
        return numbers[truth] is None or (numbers[told] is not None and numbers[told] >= numbers[truth])

    pairs = [("log2_told_R", "log2_R"), ("log2_told_Q", "log2_Q"), ("log2_told_sigma", "log2_sigma")]
    if not (numbers["sigma_is_told"] and all(covers(*pair) for pair in pairs)):
        return False
    multiple = 2.0 ** min(numbers["log2_told_Q"] - numbers["log2_Q"], 30)
    return abs(multiple - round(multiple)) < 1e-6


def interpolate(positions: Sequence[float], values: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Smooth along the first axis, and straight beyond the ends. Sizes that are linear in the position stay exact.

    A size that is infinite throughout stays so; one that is so only in places comes back unknown.
    """
    x = np.asarray(positions, float)
    finite = np.isfinite(values).all(axis=0)
    constant = np.where((values == values[0]).all(axis=0), values[0], nan)
    if len(x) == 1:
        return np.broadcast_to(constant, (len(wanted), *constant.shape))
    curve = PchipInterpolator(x, np.where(finite, values, 0))
    inside = np.clip(wanted, x[0], x[-1])
    beyond = (wanted - inside).reshape(-1, *[1] * constant.ndim)
    return np.where(finite & np.isnan(constant), curve(inside) + beyond * curve(inside, 1), constant)


def is_linear(positions: Sequence[float], values: np.ndarray) -> bool:
    """Whether three or more cells show that every size is linear in the position, so that it can be carried on."""
    if len(positions) < 3:
        return False
    line = interpolate([positions[0], positions[-1]], values[[0, -1]], np.asarray(positions, float))
    return bool(np.allclose(line, values, rtol=0, atol=0.02, equal_nan=True))
