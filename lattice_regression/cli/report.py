"""latreg report DIR [plot.KEY=VALUE ...]"""

import argparse
from pathlib import Path

from lattice_regression.errors import InputError, shown


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a results folder, or a folder of them")
    parser.add_argument(
        "keys", nargs="*", metavar="plot.KEY=VALUE", help="plot.x, plot.y, plot.facet, plot.metric or plot.bounds"
    )
    parser.add_argument(
        "--export",
        type=Path,
        metavar="OUT",
        help="also copy the summaries, claims, figures and provenance to OUT, without the stores",
    )


def run(arguments: argparse.Namespace) -> int:
    from lattice_regression.report.build import build_report
    from lattice_regression.report.export import check_destination, export

    overrides = dict(map(_plot_key, arguments.keys))
    if arguments.export:
        check_destination(arguments.export)
    print(f"Report: {build_report(arguments.folder, overrides)}")
    if arguments.export:
        print(f"Exported: {arguments.export} ({export(arguments.folder, arguments.export) / 1e6:.1f} MB)")
    return 0


def _plot_key(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.startswith("plot."):
        raise InputError(f"report takes plot keys such as plot.x=n, got {shown(text)}")
    return key.removeprefix("plot."), value
