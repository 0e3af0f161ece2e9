"""Exact recovery of a discrete β from y = Xβ + w, with far fewer samples than features."""

from importlib import import_module
from typing import TYPE_CHECKING

from lattice_regression.errors import InputError

if TYPE_CHECKING:
    from lattice_regression.api.estimator import LatticeRegression
    from lattice_regression.api.plan import plan
    from lattice_regression.api.relation import find_relation
    from lattice_regression.api.results import load_results
    from lattice_regression.api.solve import solve
    from lattice_regression.model.solution import Solution

__version__ = "0.1.0"
__all__ = ["InputError", "LatticeRegression", "Solution", "find_relation", "load_results", "plan", "solve"]

# Loaded on first use, so that importing the package costs no Numba, pandas or scikit-learn.
_HOMES = {
    "LatticeRegression": "api.estimator",
    "Solution": "model.solution",
    "find_relation": "api.relation",
    "load_results": "api.results",
    "plan": "api.plan",
    "solve": "api.solve",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
