import operator
import pickle
import random
from fractions import Fraction
from functools import partial

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils.estimator_checks import parametrize_with_checks

import lattice_regression as lr

BETA = [3, -7, 0, 12, 5, -1]
X = np.random.default_rng(0).standard_normal((9, 6))


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@parametrize_with_checks([lr.LatticeRegression(bound=100)])
def test_scikit_learn_checks(estimator, check):
    """None is expected to fail. The tag `poor_score` waives R² > 0.5 on data whose coefficients are off the grid.
    scikit-learn skips its array API check unless SCIPY_ARRAY_API is set."""
    check(estimator)


def fitted(design=X, y=X @ BETA, **parameters):
    return lr.LatticeRegression(**{"bound": 20, **parameters}).fit(design, y)


@pytest.mark.filterwarnings("error")
def test_fewer_rows_than_columns():
    model = fitted(X[:3], X[:3] @ BETA)
    assert (model.coef_.tolist(), model.intercept_, model.solution_.status) == (BETA, 0, "solved")
    assert model.predict(X) == pytest.approx(X @ BETA)
    assert model.score(X, X @ BETA) == pytest.approx(1)


def test_intercept():
    model = fitted(y=X @ BETA + np.pi, fit_intercept=True)
    assert (model.coef_.tolist(), model.intercept_) == (BETA, pytest.approx(np.pi))
    assert model.predict(X.tolist()) == pytest.approx(X @ BETA + np.pi)


def test_support():
    model = fitted(X[:, :2], X[:, :2] @ [np.pi, 2**0.5], bound=None, support=["sqrt(2)", "pi"])
    assert model.solution_.coef == ("pi", "sqrt(2)")
    assert model.coef_.tolist() == [np.pi, 2**0.5]


@pytest.mark.parametrize(
    "container", [list, lambda rows: np.array(rows, dtype=object), partial(pd.DataFrame, dtype=object)]
)
def test_big_integers_are_never_rounded(container):
    """The rows differ only in bits that a double would lose."""
    rng = random.Random(0)
    rows = [[2**2000 + rng.getrandbits(80) for _ in BETA] for _ in range(2)]
    y = [sum(map(operator.mul, row, BETA)) for row in rows]
    model = fitted(container(rows), y, sigma=0)
    assert model.solution_.coef == tuple(BETA)
    assert model.predict(container(rows)).tolist() == y
    assert model.score(container(rows), y) == 1
    assert model.score(container(rows), y[::-1]) == -3


def test_a_frame_of_mixed_types_keeps_its_integers():
    frame = pd.DataFrame({"big": [2**62 + 1, 2**61 + 3], "half": [0.5, 1.5]})
    y = [3 * big + 2 * Fraction(half) for big, half in zip(frame.big.tolist(), frame.half, strict=True)]
    assert fitted(frame, y, bound=3, sigma=0).predict(frame).tolist() == y


def test_float32_counts_as_24_bits():
    single = X.astype(np.float32)
    model = fitted(single, single @ np.array(BETA, dtype=np.float32), sigma=0)
    assert (model.coef_.tolist(), model.solution_.status) == (BETA, "solved")


def test_feature_names():
    frame = pd.DataFrame(X, columns=list("abcdef"))
    model = fitted(frame)
    assert model.feature_names_in_.tolist() == list("abcdef")
    with pytest.raises(lr.InputError, match="same order"):
        model.predict(frame[list("fedcba")])


def test_clone_pickle_and_pipeline():
    model = fitted()
    assert pickle.loads(pickle.dumps(model)).solution_ == model.solution_
    pipeline = make_pipeline(FunctionTransformer(np.negative), clone(model))
    assert cross_val_score(pipeline, X, X @ BETA, cv=3) == pytest.approx([1, 1, 1])


def test_an_ambiguous_answer_warns():
    with pytest.warns(ConvergenceWarning, match="^ambiguous: "):
        model = fitted([[1, 1]], [3], sigma=0)
    assert model.coef_.sum() == 3


def test_no_answer_warns_and_predicts_nothing():
    with pytest.warns(ConvergenceWarning, match="^not_found: "):
        model = fitted(bound=2, sigma=0)
    assert np.isnan([*model.coef_, *model.predict(X), model.score(X, X @ BETA)]).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda model: model.fit(pd.DataFrame(X, columns=[0, *"bcdef"]), X @ BETA), "string names"),
        (lambda model: model.fit(pd.DataFrame(X, dtype=object).mask(X > 1, pd.NA), X @ BETA), "NA"),
        (lambda model: model.predict(np.ma.masked_greater(X, 1)), "masked"),
        (lambda model: model.score(X, X @ BETA, sample_weight=[1, 2]), "numbers of samples"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(lr.InputError, match=message):
        call(fitted())


def test_a_refused_fit_keeps_the_last_one():
    model = fitted()
    with pytest.raises(lr.InputError, match="bound"):
        model.set_params(bound=None).fit(X[:, :2], X @ BETA)
    assert model.predict(X) == pytest.approx(X @ BETA)
