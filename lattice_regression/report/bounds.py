"""The lines that theory draws through a sweep. Figures show them, and claims are tested on their safe side."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isnan, log2, nan

from lattice_regression.report.setting import Model, Sizes
from lattice_regression.theory import classical, limits, theorems
from lattice_regression.theory.logs import log2_sum

Margin = Callable[[Model, Sizes], float]


@dataclass(frozen=True)
class Bound:
    name: str
    """What `plot.bounds` calls it. The information limit has one name under its three labels."""
    label: str
    applies: Callable[[Model], bool]
    formula: Margin
    dashes: tuple[float, ...] = (4, 2)
    solver: str | None = None
    """The one method that it speaks of."""
    unasked: bool = True
    """Whether a figure shows it without being asked to."""

    def covers(self, model: Model) -> bool:
        return self.solver in (None, model.solver) and self.applies(model)

    def margin(self, model: Model, sizes: Sizes) -> float:
        """Positive on the side where recovery is expected, zero on the line, and NaN where there is no such line."""
        try:
            return self.formula(model, sizes) if min(sizes.n, sizes.p, sizes.N) > 0 else nan
        except (ArithmeticError, ValueError):  # Sizes carried on far beyond an axis may mean nothing.
            return nan


def _information(model: Model, s: Sizes) -> float:
    kept = inf if isnan(s.truncation) else s.truncation
    if model.exact_y:
        noise = limits.grid_log2_sigma(s.log2_Q)
    else:
        noise = limits.rounding_log2_sigma(
            s.columns,
            log2_beta_square=s.log2_signal_mean_square,
            x_bits=inf if model.integer_design else min(s.N, kept),
            y_bits=min(s.y_bits, kept),
            log2_sigma=s.log2_sigma,
        )
        if model.integer_design and not model.has_support:  # Less noise than the grid of y tells nothing more.
            noise = log2_sum(2 * noise, 2 * limits.grid_log2_sigma(s.log2_Q)) / 2
    power = limits.log2_signal_power(s.columns, log2_var_beta=s.log2_variance, log2_x_square=s.log2_mean_square)
    return limits.capacity_log2_sigma(s.n, entropy=s.entropy, log2_power=power) - noise


def _neighbours(model: Model, s: Sizes) -> float:
    line = limits.neighbour_log2_sigma(s.n, s.columns, log2_x_square=s.log2_mean_square, log2_Q=s.log2_Q)
    return line - s.log2_sigma if s.n >= 0.75 * s.columns else nan


def _c(model: Model, s: Sizes) -> float:
    return 2.0 ** (s.log2_density + (s.N if model.integer_design else 0))


def _told(model: Model, s: Sizes) -> dict[str, float]:
    return {"log2_R": s.log2_told_R, "log2_Q": s.log2_told_Q, "c": _c(model, s)}


def _elo(model: Model, s: Sizes) -> float:
    return s.N - theorems.elo_bits(s.n, s.p, log2_R=s.log2_told_R, log2_W=s.log2_told_noise_bound, c=_c(model, s))


def _lbr(iid: bool) -> Margin:
    def margin(model: Model, s: Sizes) -> float:
        noise = s.log2_sigma if iid else s.log2_told_noise_bound
        best = theorems.lbr_best_level(s.n, s.p, log2_R=s.log2_told_R, log2_sigma=noise, iid=iid)
        level = min(s.N, s.y_bits, best if isnan(s.truncation) else s.truncation)
        return theorems.lbr_slack(level, s.n, s.p, log2_sigma=noise, iid=iid, **_told(model, s))

    return margin


def _guaranteed(model: Model, s: Sizes) -> float:
    return theorems.guaranteed_log2_sigma(s.n, s.p, log2_R=s.log2_R, log2_Q=s.log2_Q) - s.log2_sigma


def _impossible(model: Model, s: Sizes) -> float:
    return theorems.impossible_log2_sigma(s.n, s.p, log2_R=s.log2_R, log2_Q=s.log2_Q) - s.log2_sigma


def _sharp(model: Model, s: Sizes) -> float:
    return theorems.sharp_log2_sigma(s.n, s.p, log2_R=s.log2_R, log2_Q=s.log2_Q) - s.log2_sigma


def _mirr_c(model: Model, s: Sizes) -> float:
    level = s.N if isnan(s.truncation) else min(s.N, s.truncation)
    return level - theorems.mirr_c_bits(s.n, s.p, **_told(model, s))


def _relation(theorem: str, solver: str) -> Bound:
    """A result that assumes exact reals has no line. One bit for each term of its relation is the natural unit."""
    return Bound(
        "theorem_" + theorem.replace(".", "_"),
        f"a bit per term of Theorem {theorem}",
        lambda m: m.noiseless and not m.integer_design,
        lambda m, s: min(s.N, s.y_bits) - theorems.relation_terms(theorem, s.p, s.support_size),
        _DOTTED,
        solver,
    )


def _rational(m: Model) -> bool:
    return not m.has_support and not m.magnitude


def _real_model(m: Model) -> bool:
    """The model of Theorem 2.4: a continuous iid design and a Q-rational β*."""
    return _rational(m) and m.iid_design and not m.integer_design


def _bounded_noise(m: Model) -> bool:
    return m.noiseless or m.noise in ("uniform", "adversarial")


def _iid_noise(m: Model) -> bool:
    return _real_model(m) and not m.noiseless and m.noise in ("gaussian", "uniform", "laplace")


def _gaussian_model(m: Model) -> bool:
    """A β* of less entropy than the uniform one can be recovered where the paper's lower bound says no."""
    return _real_model(m) and m.signal == "uniform" and m.gaussian_noise and not m.noiseless


def _integer_noiseless(m: Model) -> bool:
    return m.integer_design and m.iid_design and m.noiseless


def _subset_sum(m: Model) -> bool:
    return m.design == "uniform_int" and m.signal == "binary" and m.noiseless and not m.magnitude


def _gaussian_rows(m: Model, signal: str) -> bool:
    return m.design == "gaussian" and m.signal == signal and m.noiseless


def _density(limit: float) -> Margin:
    return lambda m, s: log2(limit * s.N / s.p) if s.n == 1 else nan


_SOLID, _DOTTED, _DASH_DOT = (1, 0), (1, 1.5), (5, 1.5, 1, 1.5)

BOUNDS = (
    Bound("limit", "counting limit", lambda m: m.exact_y, _information, _SOLID),
    Bound(
        "limit", "capacity line", lambda m: not m.exact_y and (m.noiseless or m.gaussian_noise), _information, _SOLID
    ),
    Bound("limit", "Gaussian reference", lambda m: not (m.noiseless or m.gaussian_noise), _information, (9, 1.5)),
    Bound("neighbours", "neighbour line", lambda m: _rational(m) and not m.noiseless, _neighbours, _DOTTED),
    Bound(
        "theorem_2_1", "Theorem 2.1", lambda m: m.integer_design and m.iid_design and _rational(m), _elo, solver="elo"
    ),
    Bound("theorem_2_4_a", "Theorem 2.4.A", lambda m: _real_model(m) and _bounded_noise(m), _lbr(False), solver="lbr"),
    Bound("theorem_2_4_b", "Theorem 2.4.B", _iid_noise, _lbr(True), (2, 2), "lbr"),
    Bound("proposition_2_5", "Proposition 2.5 (asymptotic)", _iid_noise, _guaranteed, _DASH_DOT, "lbr"),
    Bound("proposition_2_6", "Proposition 2.6 (impossible)", _gaussian_model, _impossible, _DASH_DOT),
    Bound("proposition_2_7", "σ₀ of Proposition 2.7", _gaussian_model, _sharp, unasked=False),
    Bound(
        "theorem_2_8",
        "Theorem 2.8",
        _integer_noiseless,
        lambda m, s: s.N - theorems.jirss_bits(s.n, s.p, c=_c(m, s)),
        solver="jirss",
    ),
    _relation("2.9", "ihdr"),
    Bound(
        "theorem_2_10",
        "Theorem 2.10",
        _integer_noiseless,
        lambda m, s: s.N - theorems.mirr_bits(s.n, s.p, **_told(m, s)),
        solver="mirr",
    ),
    Bound("theorem_2_11", "Theorem 2.11", lambda m: m.iid_design and m.noiseless, _mirr_c, solver="mirr_c"),
    _relation("2.12", "ira"),
    Bound(
        "theorem_2_13",
        "Theorem 2.13",
        lambda m: m.design == "uniform_int" and m.noiseless,
        lambda m, s: s.N - theorems.phase_bits(s.p),
        solver="phase_discrete",
    ),
    Bound(
        "proposition_2_14",
        "Proposition 2.14",
        lambda m: m.design == "products" and m.signal == "binary" and m.noiseless,
        lambda m, s: s.N - theorems.phase_bits(s.p),
        solver="subset_sum",
    ),
    _relation("2.15", "phase_continuous"),
    Bound(
        "lagarias_odlyzko",
        f"Lagarias-Odlyzko, {classical.LAGARIAS_ODLYZKO_DENSITY}",
        _subset_sum,
        _density(classical.LAGARIAS_ODLYZKO_DENSITY),
        _DOTTED,
    ),
    Bound("coster", f"Coster et al., {classical.COSTER_DENSITY}", _subset_sum, _density(classical.COSTER_DENSITY)),
    Bound(
        "donoho_tanner",
        "Donoho-Tanner",
        lambda m: _gaussian_rows(m, "sparse"),
        lambda m, s: s.n - classical.donoho_tanner_rows(s.k, s.p),
        solver="basis_pursuit",
    ),
    Bound(
        "box_lp",
        "n = p/2",
        lambda m: _gaussian_rows(m, "binary"),
        lambda m, s: s.n - s.p / 2,
        solver="box_lp",
    ),
    Bound(
        "wainwright",
        "Wainwright, 2k ln(p − k)",
        lambda m: m.design == "gaussian" and m.signal == "sparse",
        lambda m, s: s.n - classical.wainwright_rows(s.k, s.p),
        solver="lasso",
    ),
)
BOUND_NAMES = tuple(dict.fromkeys(bound.name for bound in BOUNDS))


def bound_named(name: str) -> Bound:
    return next(bound for bound in BOUNDS if bound.name == name)
