"""The planner's practical figure against measured thresholds, on one core.

python benchmarks/planner_check.py [--time-limit 3] [--steps 12]

Each threshold comes from a staircase: up a step after a failure and down after a recovery, on a new instance each
time, which settles around the point where half are recovered.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import statistics
from fractions import Fraction

from joblib import Parallel, delayed

import lattice_regression as lr
from lattice_regression.deadline import Deadline
from lattice_regression.model.attempt import Budget
from lattice_regression.solvers.pipeline import run_solver, warm_up
from lattice_regression.solvers.registry import get_solver
from lattice_regression.synthetic.instance import draw_instance
from lattice_regression.synthetic.spec import InstanceSpec

# The model's constants were set at p = 100, which is therefore left out.
SETTINGS = [
    *({"p": p, "bound": 50, "n": 1, "integer": True} for p in (150, 120, 80, 50, 20)),
    *({"p": p, "bound": 100, "bits": 53} for p in (150, 70, 20)),
    {"p": 120, "bound": 1, "n": 4},
    {"p": 60, "bound": 10, "bits": 40, "sigma": Fraction(1, 2**10)},
    {"p": 40, "bound": 3, "bits": 30, "sigma": Fraction(1, 4)},
]


def is_recovered(setting, value, trial, time_limit):
    sizes = {"n": setting["n"], "N": value} if "n" in setting else {"n": value, "N": setting["bits"]}
    design = "uniform_int" if setting.get("integer") else "gaussian"
    spec = InstanceSpec(p=setting["p"], R=setting["bound"], sigma=setting.get("sigma", 0), design=design, **sizes)
    instance = draw_instance(spec, 0, trial)
    attempt, _ = run_solver(get_solver("cvp"), instance.problem, Budget(deadline=Deadline.after(time_limit)))
    return attempt.candidate == instance.beta


def compare(setting, time_limit, steps):
    warm_up()
    plan = lr.plan(**setting, time_limit=time_limit)
    value, step, crossings = plan.practical, max(1, round(plan.practical / 40)), []
    for trial in range(steps):
        move = -step if is_recovered(setting, value, trial, time_limit) else step
        crossings.append(value + move / 2)
        value = max(1, value + move)
    measured = statistics.mean(crossings[steps // 3 :])
    label = " ".join(f"{key}={value}" for key, value in setting.items())
    return f"{label:45} {plan.quantity}: limit {plan.limit:5}  planned {plan.practical:5}  measured {measured:7.1f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--time-limit", type=float, default=3)
    parser.add_argument("--steps", type=int, default=12)
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    work = (delayed(compare)(setting, arguments.time_limit, arguments.steps) for setting in SETTINGS)
    for line in Parallel(arguments.jobs, return_as="generator")(work):
        print(line, flush=True)


if __name__ == "__main__":
    main()
