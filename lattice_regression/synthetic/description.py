"""The plain numbers about a setting that the bounds are computed from."""

from dataclasses import dataclass
from fractions import Fraction

from lattice_regression.exact.numbers import log2
from lattice_regression.synthetic.designs import IntegerDesign
from lattice_regression.synthetic.knowledge import told_noise
from lattice_regression.synthetic.noises import GaussianNoise
from lattice_regression.synthetic.spec import TRUTH, InstanceSpec


@dataclass(frozen=True, kw_only=True)
class Description:
    """Sizes are base-2 logarithms, which never overflow. None stands for one that is unknown, zero or not used."""

    n: int
    p: int
    columns: int
    """The length of β*: p, or p(p−1)/2 for the design `products`."""
    N: int
    y_bits: int
    k: int | None
    support_size: int
    log2_R: float | None
    """The true bound on the rational entries, which is 1 for `binary` whatever the key R says."""
    log2_Q: float
    log2_sigma: float | None
    integer_design: bool
    iid_design: bool
    log2_mean_square: float | None
    """E[X²]."""
    log2_density: float | None
    """The paper's c for a continuous design, and its c/2^N for an integer one."""
    entropy: float | None
    """H, in bits for the whole of β*."""
    log2_variance: float | None
    """Var β of one entry."""
    log2_signal_mean_square: float | None
    gaussian_noise: bool
    magnitude: bool
    exact_y: bool
    log2_told_R: float | None
    log2_told_Q: float | None
    sigma_is_told: bool
    log2_told_sigma: float | None
    log2_told_noise_bound: float | None
    """The law's own bound on |W_i|, or one that fails with probability 10⁻⁶."""


def describe(spec: InstanceSpec) -> Description:
    design, signal = spec.design, spec.signal
    variance, noise = signal.variance(spec), told_noise(spec)
    return Description(
        n=spec.n,
        p=spec.p,
        columns=spec.columns,
        N=spec.N,
        y_bits=spec.y_precision,
        k=spec.k if "k" in signal.uses else None,
        support_size=len(spec.support_values),
        log2_R=_logarithm(spec.largest),
        log2_Q=log2(spec.denominator),
        log2_sigma=_logarithm(spec.sigma),
        integer_design=isinstance(design, IntegerDesign),
        iid_design=design.iid,
        log2_mean_square=_logarithm(design.mean_square(spec.N)),
        log2_density=_logarithm(design.density(spec.N)),
        entropy=signal.entropy(spec),
        log2_variance=_logarithm(variance),
        log2_signal_mean_square=None if variance is None else _logarithm(variance + signal.squared_mean(spec)),
        gaussian_noise=isinstance(spec.noise, GaussianNoise),
        magnitude=spec.magnitude,
        exact_y=spec.has_exact_y,
        log2_told_R=_logarithm(spec.largest if spec.told.R == TRUTH else spec.told.R),
        log2_told_Q=_logarithm(spec.denominator if spec.told.Q == TRUTH else spec.told.Q),
        sigma_is_told=noise.is_stated,
        log2_told_sigma=_logarithm(noise.level),
        log2_told_noise_bound=_logarithm(noise.worst_case(spec.n)),
    )


def _logarithm(value: Fraction | float | None) -> float | None:
    return log2(Fraction(value)) if value else None
