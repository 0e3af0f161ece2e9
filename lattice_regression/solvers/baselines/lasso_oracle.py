"""LASSO with the best penalty on its path. The scorer picks it by looking at β*, so this is a ceiling, not a method."""

from lattice_regression.model.attempt import Attempt, Budget
from lattice_regression.model.problem import Problem
from lattice_regression.solvers.baselines._paths import estimates
from lattice_regression.solvers.baselines._system import System, objection
from lattice_regression.solvers.baselines.lasso import knots
from lattice_regression.solvers.solver import Solver


def lasso_oracle(problem: Problem, budget: Budget) -> Attempt:
    system = System.of(problem)
    alphabet = system.alphabet
    distinct = {x.tobytes(): x for x in map(alphabet.nearest, estimates(system, knots, budget.deadline))}.values()
    return Attempt(alphabet.candidate(system.best(distinct)), alternatives=tuple(map(alphabet.candidate, distinct)))


SOLVER = Solver("lasso_oracle", lasso_oracle, objection, oracle=True)
