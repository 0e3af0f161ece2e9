"""The conditions of Section 2 of Gamarnik, Kızıldağ and Zadik, each as it is printed. Logarithms are base 2.

`c` bounds the density of an entry of X or, for an integer design, 2^N times the probability of any one value.
R and Q are those that the algorithm is told. A function named `*_bits` gives the N that the result asks for.
"""

from math import inf, log2

from lattice_regression.theory.logs import log2_difference, log2_sum


def elo_bits(n: float, p: float, *, log2_R: float, log2_W: float = -inf, c: float = 1) -> float:
    """Theorem 2.1: ELO recovers β* from this N on, where ‖W‖∞ = 2^log2_W."""
    log2_length = log2_sum(log2_R + log2(p) / 2, log2_sum(log2_W, 0) + log2(n) / 2)
    return (2 * n + p) / (2 * n) * (2 * n + p + 10 * log2_length) + 6 * log2((1 + c) * n * p)


def lbr_slack(
    N: float,
    n: float,
    p: float,
    *,
    log2_R: float,
    log2_Q: float = 0,
    log2_sigma: float,
    c: float = 1,
    iid: bool = False,
) -> float:
    """The bits by which truncation level N exceeds what LBR needs. It is guaranteed where this is positive.

    Theorem 2.4.A, where σ bounds every |W_i|; or with `iid` Theorem 2.4.B, where σ is the standard deviation.
    """
    log2_noise = log2_sum(N + log2_sigma + _log2_chebyshev(n, p, iid), log2_R + log2(p))
    return N - _lbr_requirement(n, p, log2_Q, log2_noise, c)


def lbr_best_level(n: float, p: float, *, log2_R: float, log2_sigma: float, iid: bool = False) -> float:
    """The truncation level with the most slack in Theorem 2.4: past it, a bit of N asks for more than a bit."""
    return log2_R + log2(p / (5 * (2 * n + p) - 1)) - log2_sigma - _log2_chebyshev(n, p, iid)


def lbr_bits(n: float, p: float, *, log2_R: float, log2_Q: float = 0, c: float = 1) -> float:
    """Theorem 2.4 without noise: the truncation level has to exceed this. Noise only raises it."""
    return _lbr_requirement(n, p, log2_Q, log2_R + log2(p), c)


def lbr_log2_sigma(
    n: float, p: float, *, log2_R: float, log2_Q: float = 0, c: float = 1, iid: bool = False, N: float | None = None
) -> float:
    """Theorem 2.4 solved for σ: the noise has to stay below this at level N, or at the best level by default."""
    log2_Rp, slope = log2_R + log2(p), 5 * (2 * n + p)
    if N is None:  # Here one more bit of N asks for exactly one more bit.
        N = _lbr_requirement(n, p, log2_Q, log2_Rp + log2(slope / (slope - 1)), c)
    log2_noise = (N - _lbr_requirement(n, p, log2_Q, 0, c)) / slope
    return log2_difference(log2_noise, log2_Rp) - N - _log2_chebyshev(n, p, iid)


def _lbr_requirement(n: float, p: float, log2_Q: float, log2_noise: float, c: float) -> float:
    return (2 * n + p) / 2 * (2 * n + p + 10 * log2_Q + 10 * log2_noise + 20 * log2(3 * (1 + c) * n * p))


def _log2_chebyshev(n: float, p: float, iid: bool) -> float:
    return log2(n * p) / 2 if iid else 0


def guaranteed_log2_sigma(n: float, p: float, *, log2_R: float, log2_Q: float = 0, epsilon: float = 0) -> float:
    """Proposition 2.5: LBR tolerates noise up to this, at a truncation level between minus this and log 1/σ."""
    return -(1 + epsilon) * ((p + 2 * n) ** 2 / (2 * n) + (2 + p / n) * (log2_R + log2_Q))


def guaranteed_from_p(epsilon: float, c: float = 1) -> float:
    """Proposition 2.5 is proved from this p on."""
    return 300 / epsilon * log2(300 / ((1 + c) * epsilon))


def impossible_log2_sigma(n: float, p: float, *, log2_R: float, log2_Q: float = 0) -> float:
    """Proposition 2.6: above this Gaussian noise no method recovers β* with high probability."""
    log2_choices = log2_sum(1 + log2_Q + log2_R, 0)
    return log2_R + 3 * log2(n * p) - log2_difference(2 * p * log2_choices / n, 0) / 2


def sharp_log2_sigma(n: float, p: float, *, log2_R: float, log2_Q: float = 0) -> float:
    """Proposition 2.7: σ₀, where recovery turns impossible and LBR stops, as log RQ outgrows p."""
    return -p * (log2_R + log2_Q) / n


def jirss_bits(n: float, p: float, *, c: float = 1) -> float:
    """Theorem 2.8: the N at which its expression is zero. The theorem needs it to tend to −∞.

    The sign of log c is the printed one.
    """
    return (n + p + n * log2(n * n * p) + (n + p) / 2 * log2(p) + (n + p) ** 2 / 2 - n * log2(c)) / n


def mirr_bits(n: float, p: float, *, log2_R: float, log2_Q: float = 0, c: float = 1) -> float:
    """Theorem 2.10: MIRR recovers β* from this N on. It is Theorem 2.1 for Q̂β*, without noise."""
    return elo_bits(n, p, log2_R=log2_R + log2_Q, c=c)


def mirr_c_bits(n: float, p: float, *, log2_R: float, log2_Q: float = 0, c: float = 1) -> float:
    """Theorem 2.11: MIRR-C's truncation level has to exceed this. It is Theorem 2.4 without noise."""
    return lbr_bits(n, p, log2_R=log2_R, log2_Q=log2_Q, c=c)


def phase_bits(p: float, *, epsilon: float = 0) -> float:
    """Theorem 2.13 and Proposition 2.14: phase retrieval, and the dependent subset sum, work from this N on."""
    return (1 / 8 + epsilon) * p**4


def relation_terms(theorem: str, p: float, support_size: float) -> float:
    """The length of the one integer relation behind Theorem "2.9", "2.12" or "2.15", y included.

    These results assume exact real numbers and ask only for n ≥ 1. On data of finite precision, a relation among
    m numbers takes at least as many bits as its coefficients hold, which grows with m.
    """
    pairs = p * (p - 1) / 2
    terms = {
        "2.9": p * support_size,
        "2.12": p * (support_size + 1),
        "2.15": (p + pairs) * support_size + pairs * support_size * (support_size - 1) / 2,
    }
    return 1 + terms[theorem]


def relation_bits(terms: float, coefficient_bits: float) -> float:
    """Bits of data that stand in for exact reals in a relation. This is no result of the paper.

    A chance relation has coefficients of about bits/terms bits. This puts it beyond the true one by LLL's worst
    factor, 2^(terms/2) (Lenstra, Lenstra and Lovász 1982), with eight bits a term to spare.
    """
    return terms * (coefficient_bits + terms / 2 + 8)
