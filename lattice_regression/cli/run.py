"""latreg run: one experiment, or a sweep of one's own."""

from argparse import SUPPRESS, ArgumentParser, Namespace, RawDescriptionHelpFormatter

_EPILOG = """\
examples:
  latreg run elo_phase_transition
  latreg run p=20,30,40 sigma=2**-30 solver=lbr,lasso
  latreg run '+s=range(10,60,2)' 'sigma=2**-s'
  latreg run p=20,30 search.axis=sigma search.low=2**-60 search.high=1

keys (a list or a range makes an axis; a value may be an exact expression of other keys):
  data    n p N y_bits Q R k sigma design signal noise support support_size magnitude
  solver  solver solver.OPTION told.R told.Q told.sigma
  trials  trials seed time_limit stop_width search.axis search.low search.high search.level
  run     out jobs memory_limit retry shard backend backend.address plugins part
  figure  plot.x plot.y plot.facet plot.metric

`latreg list` names the experiments, solvers and distributions."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "latreg run [EXPERIMENT | FILE.yaml] [key=value ...] [--full] [--dry-run]"
    parser.epilog, parser.formatter_class = _EPILOG, RawDescriptionHelpFormatter
    parser.add_argument("words", nargs="*", help=SUPPRESS)
    parser.add_argument("--full", action="store_true", help="use the experiment's full size")
    parser.add_argument("--dry-run", action="store_true", help="show the cells and estimate the time; store nothing")
    parser.add_argument("-m", "--multirun", action="store_true", help="accepted, as in Hydra; it changes nothing")


def run(arguments: Namespace) -> int:
    from lattice_regression.sweep.config.experiment import load_experiments
    from lattice_regression.sweep.config.layers import read_overrides

    words = list(arguments.words)
    source = words.pop(0) if words and "=" not in words[0] else None
    (experiment,) = load_experiments([source], read_overrides(words), arguments.full)

    from lattice_regression.cli._dry_run import dry_run
    from lattice_regression.cli._studies import checked_plan, command_line, run_studies

    plan = checked_plan(experiment)
    if arguments.dry_run:
        dry_run(plan)
        return 0
    return run_studies([(plan, command_line(source, words, arguments.full))])
