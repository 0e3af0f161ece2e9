"""latreg reproduce: every experiment, each in a folder of its own, then one report."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "overrides", nargs="*", metavar="key=value", help="for every experiment; out is their parent folder (results)"
    )
    parser.add_argument("--full", action="store_true", help="use the full sizes, as the reference results do")
    parser.add_argument("-m", "--multirun", action="store_true", help="accepted, as in Hydra; it changes nothing")


def run(arguments: Namespace) -> int:
    from lattice_regression.cli._studies import checked_plan, command_line, run_studies
    from lattice_regression.sweep.config.blocks import experiment_files
    from lattice_regression.sweep.config.experiment import load_experiments
    from lattice_regression.sweep.config.layers import read_overrides

    overrides = read_overrides(arguments.overrides)
    root = Path(overrides.pop("out", None) or "results").expanduser()
    shared = [word for word in arguments.overrides if not word.startswith("out=")]
    plans = []
    for experiment in load_experiments(list(experiment_files()), overrides, arguments.full):
        out = root / experiment.name
        moved = replace(
            experiment, config={**experiment.config, "out": str(out)}, settings=replace(experiment.settings, out=out)
        )
        # An override that is meant for other experiments would be refused if this one were rerun alone.
        words = [word for word in shared if experiment.uses(word.partition("=")[0])]
        words += [] if root == Path("results") else [f"out={out}"]
        plans.append((checked_plan(moved), command_line(experiment.name, words, arguments.full)))
    return run_studies(plans, root)
