"""Do the paper's algorithms have the same thresholds on the fast reducer as on fpylll?

Both reducers meet the same instances, on a grid across each threshold. Run it from the repository's root:

    python benchmarks/paired_reducers.py [--trials 40] [--only elo]
"""

import argparse
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.stats import ttest_1samp

from lattice_regression.model.attempt import Budget
from lattice_regression.solvers.pipeline import warm_up
from lattice_regression.solvers.registry import get_solver
from lattice_regression.synthetic import InstanceSpec, draw_instance

REDUCERS = ("fpylll", "fast")


@dataclass(frozen=True)
class Setting:
    method: str
    label: str
    axis: str
    grid: range
    """From too hard to easy."""
    spec: Callable[[int], InstanceSpec]


def positive_integers(n: int) -> Callable[[int], InstanceSpec]:
    return lambda N: InstanceSpec(n=n, p=30, R=100, N=N, design="uniform_int", signal="positive")


SETTINGS = (
    Setting("elo", "n=1, p=30", "N", range(288, 331, 6), positive_integers(1)),
    Setting("elo", "n=10, p=30", "N", range(26, 35), positive_integers(10)),
    Setting("lbr", "n=10, p=30", "−log σ", range(18, 25), lambda s: InstanceSpec(n=10, p=30, R=50, sigma=f"2^-{s}")),
    Setting(
        "jirss",
        "n=1, p=20",
        "N",
        range(14, 39, 4),
        lambda N: InstanceSpec(n=1, p=20, N=N, y_bits=400, design="uniform_int", signal="irrational"),
    ),
    Setting("ihdr", "n=1, p=10", "N", range(60, 79, 3), lambda N: InstanceSpec(n=1, p=10, N=N, signal="irrational")),
)


def measure(setting: Setting, trials: int) -> tuple[np.ndarray, np.ndarray]:
    """Whether β* was recovered, and the seconds taken, indexed by reducer, grid point and trial."""
    solver = get_solver(setting.method)
    warm_up()
    recovered, seconds = np.zeros((2, len(REDUCERS), len(setting.grid), trials))
    for point, value in enumerate(setting.grid):
        spec = setting.spec(value)
        for trial in range(trials):
            instance = draw_instance(spec, 0, trial)
            for r, reducer in enumerate(REDUCERS):
                started = time.perf_counter()
                attempt = solver.run(instance.problem, Budget(trial), reducer=reducer)
                seconds[r, point, trial] = time.perf_counter() - started
                recovered[r, point, trial] = attempt.candidate == instance.beta
    return recovered, seconds


def thresholds(grid: range, recovered: np.ndarray) -> np.ndarray:
    """The Spearman-Kärber estimate of the 50% point, for each reducer and trial. Trials are independent."""
    return grid[-1] + grid.step * (0.5 - recovered.sum(axis=1))


def summary(setting: Setting, recovered: np.ndarray, seconds: np.ndarray) -> list[str]:
    slow, fast = thresholds(setting.grid, recovered)
    shift = fast - slow
    low, high = ttest_1samp(shift, 0).confidence_interval() if shift.std() else (shift[0], shift[0])
    return [
        f"{setting.method}, {setting.label}",
        setting.axis,
        f"{slow.mean():.1f}",
        f"{fast.mean():.1f}",
        f"{shift.mean():+.1f} ({low:+.1f} to {high:+.1f})",
        f"{np.median(seconds[0] / seconds[1]):.1f}×",
    ]


def table_row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trials", type=int, default=40, help="for each point of a grid")
    parser.add_argument("--only", choices=sorted({setting.method for setting in SETTINGS}))
    arguments = parser.parse_args()
    if arguments.trials < 2:
        parser.error("--trials must be at least 2")

    rows = []
    for setting in (setting for setting in SETTINGS if arguments.only in (None, setting.method)):
        recovered, seconds = measure(setting, arguments.trials)
        print(f"{setting.method}, {setting.label}: recovered of {arguments.trials}")
        for name, numbers in ((setting.axis, setting.grid), *zip(REDUCERS, recovered.sum(axis=2), strict=True)):
            print(f"  {name:8}" + "".join(f"{number:6.0f}" for number in numbers), flush=True)
        rows.append(summary(setting, recovered, seconds))

    header = ["Setting", "Axis", "50% point, fpylll", "50% point, fast", "Shift (95% interval)", "Median speed-up"]
    print("", *map(table_row, (header, ["---"] * len(header), *rows)), sep="\n")


if __name__ == "__main__":
    main()
