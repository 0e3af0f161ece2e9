"""latreg solve: the flags. The work is in `solve_files`, which `--help` does not have to import."""

import argparse
import re

_EXAMPLES = """\
examples:
  latreg solve mixtures.csv --bound 0:50
  latreg solve X.npy y.npy --bound 100 --denominator 4 --sigma 1e-9 --json
  latreg solve lab.xlsx --target total --ignore batch --bound=-5:5 --y-precision 3dp --intercept

Exit status: 0 solved, 1 not solved, 2 bad input."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [Y_FILE] (--bound R | --support VALUES) [options]"
    parser.epilog, parser.formatter_class = _EXAMPLES, argparse.RawDescriptionHelpFormatter
    # argparse takes -5 for a value, but -5:5 and -pi for flags. This command has no flags of one dash but -h.
    parser._negative_number_matcher = re.compile(r"-[^-]")
    add = parser.add_argument
    add("file", metavar="FILE", help="CSV or other text, .xlsx, .npy or .npz, a measurement a row; - is standard input")
    add("y_file", metavar="Y_FILE", nargs="?", help="y, if FILE holds only X")

    add = parser.add_argument_group("what is known of β").add_argument
    add("--bound", metavar="R", help="R for -R..R, LOW:HIGH, or one for each column with commas between")
    add("--denominator", metavar="Q", default="1", help="entries are multiples of 1/Q; auto finds Q (default: 1)")
    add("--support", metavar="VALUES", action="append", help="the possible values, such as '0,sqrt(2),pi'")
    add("--real-columns", metavar="COLUMNS", action="append", default=[], help="those with free real coefficients")
    add("--intercept", action="store_true", help="add a free real constant")

    add = parser.add_argument_group("noise and precision").add_argument
    add("--sigma", metavar="S", help="the noise's standard deviation; 0 for rounding only (default: unknown)")
    add("--noise-bound", metavar="B", help="instead of --sigma, a bound on the noise of every row")
    add("--x-precision", metavar="P", help="exact, decimals (3dp) or significant figures (6sf) (default: inferred)")
    add("--y-precision", metavar="P", help="the same for y; 0dp if y was rounded to whole numbers")
    add("--precision", metavar="N", help="instead, bits after the binary point; N,M for X and y")
    add("--magnitude", action="store_true", help="y = |Xβ|")
    add("--link", metavar="F", help="y = f(|Xβ|): a polynomial's coefficients (0,0,1) or f's inverse ('sqrt(y)')")

    add = parser.add_argument_group("reading the file (a column is its name, or its number from 1)").add_argument
    add("--target", metavar="COLUMN", help="y (default: the last column of numbers)")
    add("--columns", metavar="COLUMNS", action="append", default=[], help="X, such as a,b,c or 2-9 (default: the rest)")
    add("--ignore", metavar="COLUMNS", action="append", default=[], help="columns to leave out")
    add("--sheet", metavar="NAME", help="the sheet of an .xlsx file, or the array of an .npz file")
    add("--header", choices=("yes", "no"), help="whether a row names the columns (default: detected)")
    add("--delimiter", metavar="D", help="one character, tab or space (default: detected)")
    add("--decimal", metavar="MARK", choices=(".", ","), help="the decimal mark, . or , (default: detected)")

    add = parser.add_argument_group("search and output").add_argument
    add("--method", default="cvp", help="a solver that `latreg list` names (default: cvp)")
    add("--option", metavar="KEY=VALUE", action="append", default=[], help="an option of the method")
    add("--time-limit", metavar="SECONDS", type=float, default=60, help="inf for none (default: 60)")
    add("--seed", type=int, default=0, help="for the methods that draw random numbers (default: 0)")
    add("--json", action="store_true", help="print one JSON object")
    add("--output", metavar="PATH", help="also write the coefficients to a .csv or .json file")


def run(arguments: argparse.Namespace) -> int:
    from lattice_regression.cli.solve_files import solve_files

    return solve_files(arguments)
