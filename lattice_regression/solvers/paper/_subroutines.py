"""The two subroutines that the paper's boxes call, LLL and the integer relation algorithm, and their options."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from lattice_regression.exact.expression import MAX_BITS
from lattice_regression.lattice.lll import REDUCERS, lll
from lattice_regression.lattice.relation import RELATION_METHODS, integer_relation
from lattice_regression.model.attempt import Budget
from lattice_regression.solvers.paper._harness import Halt
from lattice_regression.solvers.paper._reals import Real
from lattice_regression.solvers.solver import OptionCheck, one_of

Reducer = Literal["fpylll", "fast"]
Relation = Literal["lll", "pslq"]
DEFAULT_REDUCER: Reducer = "fpylll"
CHECKS: dict[str, OptionCheck] = {
    "reducer": one_of(*REDUCERS),
    "relation": one_of(*RELATION_METHODS),
    "truncation": (
        f"a positive integer up to {MAX_BITS:,}, or null",
        lambda N: N is None or (type(N) is int and 0 < N <= MAX_BITS),
    ),
}


@dataclass(frozen=True)
class Subroutines:
    budget: Budget
    reducer: Reducer
    relation: Relation = "lll"

    def short_vector(self, generators: Sequence[Sequence[int]]) -> list[int]:
        """LLL's output: the first vector of a reduced basis. The generators are the columns of the paper's matrix."""
        self.budget.progress(f"reducing a lattice of dimension {len(generators)}")
        return lll(generators, reducer=self.reducer, deadline=self.budget.deadline)[0]

    def express(self, target: Real, terms: Sequence[Real]) -> list[Fraction]:
        """The coefficients −b_k/b_0 of an integer relation b for (target, terms)."""
        self.budget.progress(f"seeking a relation among {len(terms) + 1} numbers")
        values, errors = [x.value for x in (target, *terms)], [x.error for x in (target, *terms)]
        b = integer_relation(values, errors, method=self.relation, reducer=self.reducer, deadline=self.budget.deadline)
        if b is None:
            raise Halt("no integer relation was found at the precision of the data")
        if b[0] == 0:
            raise Halt("the integer relation that was found leaves y out, as when X has a zero or repeats an entry")
        return [Fraction(-b_k, b[0]) for b_k in b[1:]]

    def express_in_integers(self, target: Real, terms: Sequence[Real]) -> list[int]:
        coefficients = self.express(target, terms)
        if any(c.denominator != 1 for c in coefficients):
            raise Halt("the integer relation that was found is not one that an allowed β gives")
        return [c.numerator for c in coefficients]


def unit(j: int, length: int, factor: int = 1) -> list[int]:
    """Column j of an identity matrix, times the factor."""
    return [0] * j + [factor] + [0] * (length - j - 1)
