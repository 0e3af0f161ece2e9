"""Parses the command line and turns errors into exit statuses."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from lattice_regression import __version__
from lattice_regression.errors import InputError, unknown_name
from lattice_regression.store.halt import Halt

# Each is a module with `add_arguments(parser)` and `run(arguments) -> int`; only the one asked for is imported.
COMMANDS = {
    "solve": "recover β from a data file",
    "plan": "say how many measurements, or how many bits, a recovery takes",
    "run": "run an experiment, or a sweep of your own",
    "reproduce": "run every experiment, then write the report",
    "list": "list the experiments, solvers and distributions",
    "report": "draw the figures and the HTML report of stored results",
    "compare": "list the cells that differ from the reference results by more than chance",
    "replay": "rerun one stored trial in the foreground",
    "merge": "join the results of several runs or shards",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status 0: done or solved; 1: not solved, a crash or a full disk; 2: bad input; 130: interrupted."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # Not every terminal can show β.
    try:
        return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        print(f"latreg: {error}", file=sys.stderr)
        return 2
    except Halt as error:
        print(f"latreg: {error}. Stored trials are safe, and the same command goes on from here.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("latreg: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _dispatch(argv: list[str]) -> int:
    if not argv or argv[0].startswith("-"):
        overview = _overview()
        overview.parse_args(argv)
        overview.print_help()
        return 0
    name = argv[0]
    if name not in COMMANDS:
        raise unknown_name("command", name, COMMANDS)
    command = import_module(f"lattice_regression.cli.{name}")
    parser = Parser(prog=f"latreg {name}", description=COMMANDS[name], allow_abbrev=False)
    command.add_arguments(parser)
    return command.run(parser.parse_intermixed_args(argv[1:]))


def _overview() -> Parser:
    parser = Parser(
        prog="latreg",
        usage="latreg COMMAND [options]",
        description="Exact recovery of a discrete β from y = Xβ + w, by lattice reduction.\n\ncommands:\n"
        + "\n".join(f"  {name:<11}{summary}" for name, summary in COMMANDS.items()),
        epilog="latreg COMMAND --help describes a command.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"latreg {__version__}")
    return parser
