"""Recover β from data."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from lattice_regression.api.arguments import seconds, text, whole_number
from lattice_regression.api.problem import make_problem, read_data
from lattice_regression.deadline import Deadline
from lattice_regression.errors import InputError, shown
from lattice_regression.lattice.warm import compile_kernels
from lattice_regression.model.attempt import Budget
from lattice_regression.model.problem import Problem
from lattice_regression.model.solution import Solution
from lattice_regression.solvers.pipeline import run_solver
from lattice_regression.solvers.registry import get_solver


def solve(
    X: Any,
    y: Any,
    bound: Any = None,
    *,
    denominator: int | str = 1,
    support: Sequence[Any] | None = None,
    sigma: Any = None,
    noise_bound: Any = None,
    precision: int | tuple[int | None, int | None] | None = None,
    magnitude: bool = False,
    link: Sequence[Any] | Callable[[Any], Any] | str | None = None,
    real_columns: Sequence[int] = (),
    method: str = "cvp",
    options: Mapping[str, Any] | None = None,
    time_limit: float | None = 60,
    seed: int = 0,
) -> Solution:
    """Find the discrete β in y = Xβ + w, and say whether it can be trusted.

    Args:
        X: n × p values, or p values for a single measurement: int, Fraction, Decimal, str, float, mpmath, NumPy or
            pandas. Nothing is cast to float.
        y: n values.
        bound: R, (low, high), or one such pair per column: the range of the rational entries of β.
        denominator: a multiple of the entries' common denominator, or "auto".
        support: known values, as numbers or exact expressions such as "sqrt(2)". With `bound`, an entry is either.
        sigma: the noise's standard deviation; 0 for rounding only; None if unknown.
        noise_bound: instead of `sigma`, a bound on every |w_i|.
        precision: bits after the binary point to which the data hold, or a pair for X and y; None infers them.
        magnitude: y = |Xβ| + w.
        link: y = f(|Xβ|) + w: a polynomial f, as NumPy's or as coefficients with the constant first, or the inverse of
            a monotone f, as a function or an expression in y.
        real_columns: indices of the columns whose coefficients are free real numbers.
        method: "cvp", one of the paper's algorithms, or a baseline.
        options: the method's own, such as {"reducer": "fpylll"}.
        time_limit: seconds, not counting the reading of the data, or the compilation that a first call needs.
        seed: for the methods that draw random numbers.

    Raises:
        InputError: if an argument cannot be used, or the method does not apply.
    """
    problem = make_problem(
        *read_data(X, y),
        bound=bound,
        denominator=denominator,
        support=support,
        sigma=sigma,
        noise_bound=noise_bound,
        precision=precision,
        magnitude=magnitude,
        link=link,
        real_columns=real_columns,
    )
    return solve_problem(problem, method=method, options=options, time_limit=time_limit, seed=seed)


def solve_problem(
    problem: Problem,
    *,
    method: str = "cvp",
    options: Mapping[str, Any] | None = None,
    time_limit: float | None = 60,
    seed: int = 0,
    progress: Callable[[str], None] = lambda stage: None,
) -> Solution:
    solver = get_solver(text("method", method))
    if options is not None and not isinstance(options, Mapping):
        raise InputError(f"options must be a dict, got {shown(options)}")
    options = solver.options(
        {name: value.item() if isinstance(value, np.generic) else value for name, value in (options or {}).items()}
    )
    limit, seed = seconds("time_limit", time_limit), whole_number("seed", seed)
    if solver.oracle:
        raise InputError(f"{method} has to know β*, so it runs in sweeps only")
    if objection := solver.objection(problem):
        raise InputError(f"{method} {objection}")
    compile_kernels()
    return run_solver(solver, problem, Budget(seed, Deadline.after(limit), progress), options)[1]
