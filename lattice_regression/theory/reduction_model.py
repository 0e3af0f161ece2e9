"""What lattice reduction needs beyond the information limit."""


def surplus_needed(p: int, seconds: float) -> float:
    return max(0.0, 0.012 * p * p - 0.4 * p)
