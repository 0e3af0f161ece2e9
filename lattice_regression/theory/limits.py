"""Where information runs out, for any method. These lines mark where recovery stops being likely, not a wall.

They are the channel argument of the paper's Proposition 2.6 with the real signal power, P = p·E[X²]·Var(β), and with
`entropy`, the bits in all of β*, taken from the signal's own law.
"""

from math import e, inf, log, log2, pi
from statistics import NormalDist

from lattice_regression.theory.logs import log2_difference, log2_sum


def log2_signal_power(p: float, *, log2_var_beta: float, log2_x_square: float = 0) -> float:
    """P, the variance of one noiseless measurement, from Var(β_j) and E[X²]."""
    return log2(p) + log2_x_square + log2_var_beta


def row_information(*, log2_power: float, log2_sigma: float) -> float:
    """The most bits that a measurement holds under Gaussian noise: ½ log(1 + P/σ²) (Shannon 1948)."""
    return log2_sum(0, log2_power - 2 * log2_sigma) / 2


def capacity_log2_sigma(n: float, *, entropy: float, log2_power: float) -> float:
    """The capacity line over σ: (n/2) log(1 + P/σ²) = H. For noise that is not Gaussian it is only a reference."""
    return (log2_power - log2_difference(2 * entropy / n, 0)) / 2


def capacity_rows(*, entropy: float, log2_power: float, log2_sigma: float) -> float:
    """The capacity line over n. Count rounding into σ with `rounding_log2_sigma` or `grid_log2_sigma`."""
    information = row_information(log2_power=log2_power, log2_sigma=log2_sigma)
    return entropy / information if information > 0 else inf


def rounding_log2_sigma(
    p: float, *, log2_beta_square: float, x_bits: float, y_bits: float, log2_sigma: float = -inf
) -> float:
    """The noise that σ and cutting X and y after the point amount to together. Exact data have inf bits.

    A cut to b bits errs evenly over a step of 2⁻ᵇ, and each error in X is multiplied by a β_j of mean square E[β²].
    """
    from_x = log2(p / 12) + log2_beta_square - 2 * x_bits
    return log2_sum(2 * log2_sigma, from_x, -log2(12) - 2 * y_bits) / 2


def capacity_bits(
    n: float, p: float, *, entropy: float, log2_power: float, log2_beta_square: float, log2_sigma: float = -inf
) -> float:
    """The capacity line over N, for a continuous X that is cut with y to N bits; inf if σ alone is too much."""
    allowed = capacity_log2_sigma(n, entropy=entropy, log2_power=log2_power)
    at_no_bits = rounding_log2_sigma(p, log2_beta_square=log2_beta_square, x_bits=0, y_bits=0)
    return at_no_bits - log2_difference(2 * allowed, 2 * log2_sigma) / 2


def grid_log2_sigma(log2_Q: float = 0) -> float:
    """The Gaussian noise that hides as much as y's falling on multiples of 1/Q does: (2πe)^(−1/2)/Q."""
    return -log2(2 * pi * e) / 2 - log2_Q


def counting_bits(n: float, p: float, *, entropy: float, log2_var_beta: float, log2_Q: float = 0) -> float:
    """The counting limit over N, for X uniform on 1..2^N and no noise: n·(N + ½ log(2πe·p·Var(Qβ)/3)) = H."""
    return entropy / n - _bits_beyond_N(p, log2_var_beta, log2_Q)


def counting_rows(N: float, p: float, *, entropy: float, log2_var_beta: float, log2_Q: float = 0) -> float:
    """The counting limit over n."""
    information = N + _bits_beyond_N(p, log2_var_beta, log2_Q)
    return entropy / information if information > 0 else inf


def _bits_beyond_N(p: float, log2_var_beta: float, log2_Q: float) -> float:
    return log2_signal_power(p, log2_var_beta=log2_var_beta, log2_x_square=-log2(3)) / 2 - grid_log2_sigma(log2_Q)


def neighbour_log2_sigma(n: float, p: float, *, log2_x_square: float = 0, log2_Q: float = 0) -> float:
    """The σ at which one of the 2p vectors a step of 1/Q from β* fits better half the time.

    It solves 2p·Φ(−√(n·E[X²])/(2Qσ)) = ln 2, and binds before capacity does from about n = p on.
    """
    return (log2(n) + log2_x_square) / 2 - 1 - log2_Q - log2(-NormalDist().inv_cdf(log(2) / (2 * p)))


def neighbour_rows(p: float, *, log2_sigma: float, log2_x_square: float = 0, log2_Q: float = 0) -> float:
    """The neighbour line over n."""
    log2_rows = 2 * (log2_sigma - neighbour_log2_sigma(1, p, log2_x_square=log2_x_square, log2_Q=log2_Q))
    return 2.0**log2_rows if log2_rows < 1023 else inf
