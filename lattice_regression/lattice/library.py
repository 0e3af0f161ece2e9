"""The calls into fpylll and mpmath. Only the helper process imports this; reach it through `isolation.call`."""

from fractions import Fraction

from fpylll import BKZ, FPLLL, GSO, LLL, IntegerMatrix, Pruning
from fpylll.fplll.bkz_param import Strategy

Rows = list[list[int]]


def lll(rows: Rows) -> Rows:
    return _rows(LLL.reduction(IntegerMatrix.from_matrix(rows)))


def lll_transform(rows: Rows) -> Rows:
    """The unimodular U for which U·rows is LLL-reduced."""
    transform = IntegerMatrix.identity(len(rows))
    LLL.reduction(IntegerMatrix.from_matrix(rows), transform)
    return _rows(transform)


def bkz_transform(rows: Rows, block_size: int, tours: int) -> Rows:
    """The transform of a few BKZ tours. The entries must fit machine words with room to spare."""
    FPLLL.set_random_seed(0)
    basis, transform = IntegerMatrix.from_matrix(rows, int_type="long"), IntegerMatrix.identity(len(rows), "long")
    gso = GSO.Mat(basis, U=transform, float_type="double" if len(rows) <= 150 else "long double")
    parameters = BKZ.Param(
        block_size,
        strategies=[_strategy(size) for size in range(block_size + 1)],
        max_loops=tours,
        flags=BKZ.MAX_LOOPS | BKZ.GH_BND,
    )
    reducer = LLL.Reduction(gso)
    reducer()
    BKZ.Reduction(gso, reducer, parameters)()
    return _rows(transform)


def pslq(values: list[Fraction], bits: int, log2_tolerance: int, largest: int) -> list[int] | None:
    import mpmath

    with mpmath.workprec(bits):
        numbers = [mpmath.mpf(value.numerator) / value.denominator for value in values]
        return mpmath.pslq(numbers, tol=mpmath.ldexp(1, log2_tolerance), maxcoeff=largest, maxsteps=10**9)


def _strategy(size: int) -> Strategy:
    """One pass of linear pruning for each block; fpylll's wheel ships no strategies."""
    if size < 24:
        return Strategy(size)
    coefficients = [min(1.0, 0.08 + 1.05 * (size - k) / size) for k in range(size)]
    preprocessing = [size - 26] if size >= 46 else []
    return Strategy(size, preprocessing, [Pruning.PruningParams(1.0, coefficients, 1.0)])


def _rows(matrix: IntegerMatrix) -> Rows:
    return matrix.to_matrix([[0] * matrix.ncols for _ in range(matrix.nrows)])
