"""The built-in solvers by name. Each is the `SOLVER` of one module, imported when it is first asked for."""

from importlib import import_module
from pkgutil import iter_modules

from lattice_regression.errors import unknown_name
from lattice_regression.solvers import baselines, paper
from lattice_regression.solvers.solver import Solver

_MODULES = {
    "cvp": "lattice_regression.solvers.cvp.solver",
    **{
        module.name: f"{package.__name__}.{module.name}"
        for package in (paper, baselines)
        for module in iter_modules(package.__path__)
        if not module.name.startswith("_")
    },
}
SOLVER_NAMES = tuple(_MODULES)


def get_solver(name: str) -> Solver:
    if name not in SOLVER_NAMES:
        raise unknown_name("solver", name, SOLVER_NAMES)
    return import_module(_MODULES[name]).SOLVER
