"""Keys, values and solvers as a reader sees them."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import lru_cache

from lattice_regression.errors import InputError
from lattice_regression.exact.expression import Expression
from lattice_regression.exact.numbers import format_rounded, log2
from lattice_regression.report.dataset import Point, distinct

_SYMBOLS = {
    **{"sigma": "σ", "alpha": "α", "delta": "δ", "rho": "ρ", "epsilon": "ε"},
    **{"design": "X", "signal": "β*", "noise": "W", "y_bits": "bits of y", "log2_R": "log₂ R", "support_size": "|S|"},
    **{"told.sigma": "told σ", "told.R": "told R", "told.Q": "told Q"},
}
_AXES = {
    "n": "samples n",
    "p": "features p",
    "N": "bits N",
    "k": "non-zero entries k",
    "R": "range R",
    "Q": "denominator Q",
    "sigma": "noise σ",
    "design": "law of X",
    "signal": "law of β*",
    "noise": "law of W",
    "support_size": "support size |S|",
    "solver.truncation": "truncation level N",
    "density": "density p/N",
}
_SOLVERS = {
    **{name: name.upper() for name in ("elo", "lbr", "jirss", "ihdr", "mirr", "ira", "lasso", "omp", "amp", "milp")},
    "mirr_c": "MIRR-C",
    "phase_discrete": "phase, discrete",
    "phase_continuous": "phase, continuous",
    "subset_sum": "subset sum",
    "lasso_oracle": "LASSO oracle (knows β*)",
    "basis_pursuit": "basis pursuit",
    "box_lp": "box LP",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def symbol(key: str, logarithm: bool = False) -> str:
    return ("log₂ " if logarithm else "") + _SYMBOLS.get(key, key.removeprefix("solver."))


def axis_title(key: str, logarithm: bool = False) -> str:
    if key not in _AXES:
        return symbol(key, logarithm)
    return f"{_AXES[key].removesuffix(symbol(key)).strip()}, {symbol(key, True)}" if logarithm else _AXES[key]


def solver_label(name: str) -> str:
    return _SOLVERS.get(name, name)


@lru_cache(maxsize=4096)
def number_in(text: str) -> Fraction | None:
    """The value of a stored key, or None if it is a name."""
    try:
        return Expression.parse(text).to_fraction()
    except InputError:
        return None


def value_label(key: str, text: str) -> str:
    """Short at any size: 2⁻⁴⁰⁰⁰, and not its 1205 digits."""
    if key == "solver":
        return solver_label(text)
    value = number_in(text)
    if value is None or (len(text) <= 10 and not set(text) & set("/*^")):
        return text if len(text) <= 40 else text[:39] + "…"
    power = round(log2(abs(value))) if value else 0
    if abs(power) > 3 and value == Fraction(2) ** power:
        return "2" + str(power).translate(_RAISED)
    return format_rounded(value, 4)


def number_label(value: float, digits: int = 4) -> str:
    text = f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e9 else f"{value:.{digits}g}"
    return text.replace("-", "−")


def assignment(key: str, text: str) -> str:
    if key == "solver":
        return solver_label(text)
    return f"{symbol(key)}{' ' if key in ('design', 'signal', 'noise') else ' = '}{value_label(key, text)}"


def shared_setting(points: Sequence[Point], omit: Collection[str] = ()) -> str:
    """The keys that matter and have one value in all the cells: "n = 1, p = 30, σ = 0, X uniform_int"."""
    numbers = [point.cell.numbers for point in points]
    has_range = any(point.model.signal not in ("binary", "digits", "irrational", "complex") for point in points)
    matters = {
        **dict.fromkeys(("n", "p"), True),
        "k": any(cell["k"] is not None for cell in numbers),
        "N": any(point.model.design != "rademacher" for point in points),
        "y_bits": any(cell["y_bits"] != cell["N"] for cell in numbers),
        "R": has_range,
        "Q": any(cell["log2_Q"] for cell in numbers),
        **dict.fromkeys(("sigma", "design", "signal"), True),
        "noise": not all(point.model.noiseless for point in points),
        **{key: distinct(points, key) != ["truth"] for key in ("told.R", "told.Q", "told.sigma")},
        "solver.reducer": distinct(points, "solver.reducer") == ["fast"],
    }
    values = {key: distinct(points, key) for key, shown in matters.items() if shown and key not in omit}
    return ", ".join(assignment(key, texts[0]) for key, texts in values.items() if len(texts) == 1)
