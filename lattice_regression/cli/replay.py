"""latreg replay: one stored trial again, in this process, where a debugger or a profiler can see it."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="DIR", help="a results folder")
    parser.add_argument("trial_id", metavar="TRIAL_ID", help="from the column trial_id of lr.load_results")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="write X.csv, y.csv and beta.csv there, exactly")
    parser.add_argument(
        "--plugin", type=Path, action="append", default=[], metavar="FILE", help="a plug-in that the trial used"
    )


def run(arguments: Namespace) -> int:
    from lattice_regression.sweep.replay import Replay, save_instance

    replay = Replay(arguments.out, arguments.trial_id, arguments.plugin)
    print(*replay.history(), sep="\n")
    if arguments.save:
        save_instance(replay.trial.instance, arguments.save)
        print(f"saved     X.csv, y.csv and beta.csv in {arguments.save}")
    sys.stdout.flush()  # The solver may be about to crash.
    attempt, solution = replay.trial.solve(lambda stage: print(stage, file=sys.stderr))
    row = replay.trial.row(attempt, solution)
    print(f"replayed  {row.outcome}, {row.status}, {row.seconds:.3g} s. {solution.reason}")
    if row.outcome != replay.stored.outcome:
        print("The outcome differs from the stored one.")
    return 0
