"""Known thresholds of convex relaxations and of lattice attacks on subset sums, to validate solvers against."""

from math import comb, log
from statistics import NormalDist

LAGARIAS_ODLYZKO_DENSITY = 0.6463
"""Below this p/N, a shortest vector solves almost every subset sum (Lagarias and Odlyzko 1985)."""

COSTER_DENSITY = 0.9408
"""The same with the lattice centred (Coster, Joux, LaMacchia, Odlyzko, Schnorr and Stern 1992)."""

_NORMAL = NormalDist()


def donoho_tanner_rows(k: float, p: float, *, signed: bool = True) -> float:
    """The n at which basis pursuit recovers half the k-sparse vectors from Gaussian rows (Donoho and Tanner 2009).

    It is the statistical dimension of the descent cone of ‖·‖₁ (Amelunxen, Lotz, McCoy and Tropp 2014), the least
    over τ of k(1 + τ²) + (p − k)·sides·[(1 + τ²)Φ(−τ) − τφ(τ)]. Knowing that β ≥ 0 leaves one side of the two.
    """
    zeros = (p - k) * (2 if signed else 1)
    low, high = 0.0, 10.0
    for _ in range(24):  # Bisection on the derivative, which rises.
        tau = (low + high) / 2
        if k * tau < zeros * (_NORMAL.pdf(tau) - tau * _NORMAL.cdf(-tau)):
            low = tau
        else:
            high = tau
    return k * (1 + tau**2) + zeros * ((1 + tau**2) * _NORMAL.cdf(-tau) - tau * _NORMAL.pdf(tau))


def donoho_tanner_sparsity(delta: float, *, signed: bool = True) -> float:
    """The same weak threshold as k/n, at n/p = delta."""
    low, high = 0.0, 1.0
    for _ in range(24):
        rho = (low + high) / 2
        if donoho_tanner_rows(rho * delta, 1, signed=signed) < delta:
            low = rho
        else:
            high = rho
    return rho


def box_lp_probability(n: int, p: int) -> float:
    """The chance that a binary β* is the only point of [0, 1]^p to fit n Gaussian rows (Donoho and Tanner 2010).

    It is P[Binomial(p − 1, ½) ≤ n − 1].
    """
    return sum(comb(p - 1, j) for j in range(min(n, p))) / 2 ** (p - 1)


def wainwright_rows(k: float, p: float) -> float:
    """The n near which LASSO starts to find the support of a k-sparse vector: 2k ln(p − k) (Wainwright 2009)."""
    return 2 * k * log(max(p - k, 1))
