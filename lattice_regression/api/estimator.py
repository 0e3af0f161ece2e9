"""`solve` as a scikit-learn regressor."""

import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import r2_score
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from lattice_regression.api.arguments import constant, is_sequence
from lattice_regression.api.intercept import with_intercept
from lattice_regression.api.problem import make_problem, read_data
from lattice_regression.api.solve import solve_problem
from lattice_regression.errors import InputError, shown
from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import to_float

# With these, scikit-learn checks shapes and names and converts nothing. Its result is not used, as it may have rounded.
_CHECKS_ONLY: dict[str, Any] = {"dtype": None, "accept_sparse": "csr"}


class LatticeRegression(RegressorMixin, BaseEstimator):
    """Linear regression whose coefficients are integers, fractions or known values, and are recovered exactly.

    The parameters are those of `lattice_regression.solve`; `fit_intercept` adds a free real constant. `fit` gives a
    ConvergenceWarning unless the answer is "solved".

    Attributes:
        solution_: the exact coefficients, the verdict and its evidence. An intercept is its last coefficient.
        coef_: the coefficients as floats; NaN if no fit was found.
        intercept_: the constant as a float; 0 without `fit_intercept`.
    """

    def __init__(
        self,
        bound: Any = None,
        *,
        denominator: int | str = 1,
        support: Sequence[Any] | None = None,
        sigma: Any = None,
        noise_bound: Any = None,
        precision: int | tuple[int | None, int | None] | None = None,
        real_columns: Sequence[int] = (),
        fit_intercept: bool = False,
        method: str = "cvp",
        options: Mapping[str, Any] | None = None,
        time_limit: float | None = 60,
        seed: int = 0,
    ) -> None:
        self.bound = bound
        self.denominator = denominator
        self.support = support
        self.sigma = sigma
        self.noise_bound = noise_bound
        self.precision = precision
        self.real_columns = real_columns
        self.fit_intercept = fit_intercept
        self.method = method
        self.options = options
        self.time_limit = time_limit
        self.seed = seed

    def fit(self, X: Any, y: Any) -> Self:
        if not isinstance(self.fit_intercept, (bool, np.bool_)):
            raise InputError(f"fit_intercept must be True or False, got {shown(self.fit_intercept)}")
        X, y = _sized(X), _sized(y)
        with _as_input_error():
            validate_data(LatticeRegression(), X, y, **_CHECKS_ONLY)  # On a spare, so that a refusal changes nothing.
        problem = make_problem(
            *read_data(X, y),
            bound=self.bound,
            denominator=self.denominator,
            support=self.support,
            sigma=self.sigma,
            noise_bound=self.noise_bound,
            precision=self.precision,
            real_columns=self.real_columns,
        )
        solution = solve_problem(
            with_intercept(problem) if self.fit_intercept else problem,
            method=self.method,
            options=self.options,
            time_limit=self.time_limit,
            seed=self.seed,
        )
        validate_data(self, X, skip_check_array=True)
        self.solution_ = solution
        floats = [math.nan] * (problem.p + 1) if solution.coef is None else list(map(to_float, self._exact_terms()))
        self.coef_ = np.array(floats[: problem.p])
        self.intercept_ = floats[-1] if self.fit_intercept else 0.0
        if solution.status != "solved":
            warnings.warn(f"{solution.status}: {solution.reason}", ConvergenceWarning, stacklevel=2)
        return self

    def predict(self, X: Any) -> np.ndarray:
        """Floats; or exact Fractions, if X is not made of floats and a prediction is 2⁵³ or more in size."""
        check_is_fitted(self)
        X = _sized(X)
        with _as_input_error():
            checked = validate_data(self, X, reset=False, **_CHECKS_ONLY)
        if self.solution_.coef is None:
            return np.full(checked.shape[0], math.nan)
        dtypes = X.dtypes if hasattr(X, "iloc") else [getattr(X, "dtype", None)]
        if all(getattr(dtype, "kind", None) == "f" for dtype in dtypes) and not np.ma.is_masked(X):
            return checked @ self.coef_ + self.intercept_
        exact = self._exact_predictions(read_data(X, np.zeros(checked.shape[0], dtype=int))[0])
        return np.array(exact, dtype=float if max(map(abs, exact)) < 2**53 else object)

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """R², at any size of the data; NaN if no fit was found."""
        predictions = self.predict(X)
        if self.solution_.coef is None:
            return math.nan
        targets = read_data(np.zeros((len(predictions), 1), dtype=int), _sized(y))[1].values()
        # R² is the same after a shift and a scaling, which bring the values into the range of doubles.
        scale = max(targets) - min(targets) or Fraction(1)
        true, predicted = (
            [to_float((Fraction(value) - targets[0]) / scale) for value in values] for values in (targets, predictions)
        )
        with _as_input_error():
            return float(r2_score(true, predicted, sample_weight=sample_weight))

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.string = True
        # Real coefficients, such as those of scikit-learn's test data, are not on the grid.
        tags.regressor_tags.poor_score = True
        return tags

    def _exact_terms(self) -> list[Fraction]:
        return [constant("a coefficient", value).to_fraction() for value in self.solution_.coef or ()]

    def _exact_predictions(self, X: Sequence[Column]) -> list[Fraction]:
        terms = self._exact_terms()
        columns = [*X, Column.exact([1] * len(X[0]))][: len(terms)]
        weights = Column.of([term / column.denominator for term, column in zip(terms, columns, strict=True)])
        numerators = np.array([column.numerators for column in columns], dtype=object)
        return [
            Fraction(total, weights.denominator) for total in np.array(weights.numerators, dtype=object) @ numerators
        ]


def _sized(values: Any) -> Any:
    """An object that can only be converted to an array becomes one; all else stays as it is."""
    return np.asarray(values) if hasattr(values, "__array__") and not is_sequence(values) else values


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError) as error:
        raise InputError(str(error)) from None
