"""The calls into fpylll and mpmath. Only the helper process imports this; reach it through `isolation.call`."""

from fractions import Fraction

from fpylll import LLL, IntegerMatrix

Rows = list[list[int]]


def lll(rows: Rows) -> Rows:
    return _rows(LLL.reduction(IntegerMatrix.from_matrix(rows)))


def lll_transform(rows: Rows) -> Rows:
    """The unimodular U for which U·rows is LLL-reduced."""
    transform = IntegerMatrix.identity(len(rows))
    LLL.reduction(IntegerMatrix.from_matrix(rows), transform)
    return _rows(transform)


def pslq(values: list[Fraction], bits: int, log2_tolerance: int, largest: int) -> list[int] | None:
    import mpmath

    with mpmath.workprec(bits):
        numbers = [mpmath.mpf(value.numerator) / value.denominator for value in values]
        return mpmath.pslq(numbers, tol=mpmath.ldexp(1, log2_tolerance), maxcoeff=largest, maxsteps=10**9)


def _rows(matrix: IntegerMatrix) -> Rows:
    return matrix.to_matrix([[0] * matrix.ncols for _ in range(matrix.nrows)])
