"""Problems built with mpmath alone, as a user would, at settings where each algorithm is known to work."""

import random
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

import mpmath

import lattice_regression as lr

WORKING_BITS = 12_000
with mpmath.workprec(WORKING_BITS):
    REAL = {"sqrt(2)": mpmath.sqrt(2), "sqrt(3)": mpmath.sqrt(3), "pi": +mpmath.pi}
    COMPLEX = {
        "sqrt(2)+I*log(3)": mpmath.mpc(mpmath.sqrt(2), mpmath.log(3)),
        "pi+I*sqrt(5)": mpmath.mpc(mpmath.pi, mpmath.sqrt(5)),
        "log(2)-I*e": mpmath.mpc(mpmath.log(2), -mpmath.e),
    }
VALUES = REAL | COMPLEX


@dataclass(frozen=True)
class Case:
    method: str
    design: str
    p: int
    N: int
    y_bits: int
    prior: dict = field(repr=False)
    n: int = 1

    def draw_X(self, rng):
        if self.design == "continuous":
            return [
                [Fraction(rng.randrange(-(2**2000), 2**2000), 2**2000) for _ in range(self.p)] for _ in range(self.n)
            ]
        low = -(2**self.N) if self.design == "signed" else 1
        rows = [[rng.randint(low, 2**self.N) for _ in range(self.p)] for _ in range(self.n)]
        return [[a * b for a, b in combinations(row, 2)] for row in rows] if self.design == "products" else rows

    def draw_entry(self, rng):
        support, bound, Q = self.prior.get("support"), self.prior.get("bound"), self.prior.get("denominator", 1)
        if support and (not bound or rng.random() < 0.5):
            return rng.choice(support)
        return Fraction(rng.randint(bound[0] * Q, bound[1] * Q), Q)

    def draw(self, seed):
        rng = random.Random(seed)
        X = self.draw_X(rng)
        return X, tuple(self.draw_entry(rng) for _ in X[0])

    def measure(self, X, beta, f=None):
        """y to `y_bits` bits after the point, through the link f if there is one."""
        with mpmath.workprec(WORKING_BITS):
            entries = [VALUES[b] if isinstance(b, str) else _mpf(b) for b in beta]
            sums = [mpmath.fdot(map(_mpf, row), entries) for row in X]
            sums = [(f or mpmath.mpf)(abs(total)) for total in sums] if self.prior.get("magnitude") else sums
            return [Fraction(int(mpmath.nint(total * 2**self.y_bits)), 2**self.y_bits) for total in sums]

    def solve(self, X, y, **arguments):
        is_continuous = self.design == "continuous"
        if is_continuous:
            X = [[Fraction(int(x * 2**self.N), 2**self.N) for x in row] for row in X]
        precision = (self.N if is_continuous else None, self.y_bits)
        return lr.solve(
            X, y, **{"method": self.method, "precision": precision, "time_limit": 600, **self.prior, **arguments}
        )

    def recovers(self, X, beta, **arguments):
        solution = self.solve(X, self.measure(X, beta), **arguments)
        return solution.status == "solved" and solution.coef == tuple(beta)


def _mpf(value):
    return mpmath.mpf(value.numerator) / value.denominator


IRRATIONAL = {"support": list(REAL)}
MIXED = {"support": list(REAL), "bound": (-10, 10), "denominator": 3}
PHASE = {"support": list(COMPLEX), "magnitude": True}

ENOUGH = {
    case.method: case
    for case in (
        Case("elo", "integer", 30, 400, 10, {"bound": (1, 100)}),
        Case("lbr", "continuous", 12, 53, 53, {"bound": (-50, 50), "denominator": 4}, n=4),
        Case("jirss", "integer", 20, 100, 400, IRRATIONAL),
        Case("ihdr", "continuous", 10, 200, 200, IRRATIONAL),
        Case("mirr", "integer", 20, 300, 1500, MIXED),
        Case("mirr_c", "continuous", 10, 400, 400, MIXED),
        Case("ira", "continuous", 10, 400, 400, MIXED),
        Case("subset_sum", "products", 8, 100, 10, {"bound": (0, 1)}),
        Case("phase_discrete", "integer", 8, 100, 1600, PHASE),
        Case("phase_continuous", "continuous", 4, 400, 400, PHASE),
    )
}
TOO_FEW = {
    method: replace(ENOUGH[method], N=N, y_bits=y_bits)
    for method, N, y_bits in (
        ("elo", 250, 10),
        ("lbr", 16, 16),
        ("jirss", 100, 200),
        ("ihdr", 40, 40),
        ("mirr", 300, 800),
        ("mirr_c", 100, 100),
        ("ira", 100, 100),
        ("subset_sum", 15, 10),
        ("phase_discrete", 100, 1000),
        ("phase_continuous", 60, 60),
    )
}
