"""Sums and differences of numbers that are known by their base-2 logarithms. Zero is −inf."""

from math import expm1, inf, log, log2


def log2_sum(*terms: float) -> float:
    """log₂ Σ 2^term."""
    top = max(terms)
    return top if abs(top) == inf else top + log2(sum(2.0 ** (term - top) for term in terms))


def log2_difference(larger: float, smaller: float) -> float:
    """log₂(2^larger − 2^smaller), and −inf where the difference is not positive."""
    return larger + log2(-expm1((smaller - larger) * log(2))) if larger > smaller else -inf
