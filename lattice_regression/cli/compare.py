"""latreg compare DIR [REFERENCE]"""

import argparse
from pathlib import Path

from lattice_regression.errors import InputError

_REFERENCE = Path("results", "reference")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a results folder, or a folder of them")
    parser.add_argument(
        "reference", type=Path, nargs="?", metavar="REFERENCE", help=f"another run, or an export ({_REFERENCE})"
    )


def run(arguments: argparse.Namespace) -> int:
    from lattice_regression.report.comparison import ERROR_RATE, compare

    reference = arguments.reference or _default_reference()
    differences, compared, unmatched = compare(arguments.folder, reference)
    for pair in differences:
        print(pair)
    print(
        f"{len(differences)} of {compared} cells and thresholds differ from {reference} by more than chance "
        f"(the risk of any false alarm is {ERROR_RATE:.0%})."
    )
    if unmatched:
        print(f"{unmatched} more have no counterpart there.")
    return 1 if differences else 0


def _default_reference() -> Path:
    """In the working folder, or in the checkout that this package runs from."""
    for root in (Path(), Path(__file__).parents[2]):
        if (root / _REFERENCE).is_dir():
            return root / _REFERENCE
    raise InputError(f"the reference results are in the repository's {_REFERENCE}; give its path as REFERENCE")
