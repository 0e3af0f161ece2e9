"""The two subroutines that the paper's boxes call, LLL and the integer relation algorithm, and their options."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from lattice_regression.lattice.lll import lll
from lattice_regression.lattice.relation import integer_relation
from lattice_regression.model.attempt import Budget
from lattice_regression.solvers.paper._harness import Halt
from lattice_regression.solvers.paper._reals import Real
from lattice_regression.solvers.solver import POSITIVE_OR_NONE, one_of

Reducer = Literal["fpylll", "fast"]
Relation = Literal["lll", "pslq"]
DEFAULT_REDUCER: Reducer = "fpylll"
CHECKS = {"reducer": one_of("fpylll", "fast"), "relation": one_of("lll", "pslq"), "truncation": POSITIVE_OR_NONE}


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
            raise Halt("the integer relation that was found leaves y out")
        return [Fraction(-b_k, b[0]) for b_k in b[1:]]

    def express_in_integers(self, target: Real, terms: Sequence[Real]) -> list[int]:
        coefficients = self.express(target, terms)
        if any(c.denominator != 1 for c in coefficients):
            raise Halt("the integer relation that was found is not one that an allowed β gives")
        return [c.numerator for c in coefficients]


def unit(j: int, length: int) -> list[int]:
    """Column j of an identity matrix."""
    return [0] * j + [1] + [0] * (length - j - 1)
