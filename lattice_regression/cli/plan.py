"""latreg plan: how many rows, or how many bits, a recovery takes."""

import argparse
import json
import re
from dataclasses import asdict


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser._negative_number_matcher = re.compile(r"-[0-9.]")  # So that -5:5 is a value, not a flag.
    add = parser.add_argument
    add("-p", type=int, required=True, help="the number of coefficients")
    add("--bound", metavar="R", required=True, help="R for -R..R, or LOW:HIGH")
    add("--denominator", metavar="Q", type=int, default=1, help="entries are multiples of 1/Q (default: 1)")
    add("-n", type=int, metavar="N_SAMPLES", help="the rows that you have; the answer is then in bits")
    add(
        "--bits",
        type=int,
        default=53,
        help="bits after the binary point of X, which is standard normal, and y (default: 53)",
    )
    add("--sigma", metavar="S", default="0", help="the noise's standard deviation, for X of variance 1 (default: 0)")
    add("--integer", action="store_true", help="X is exact, and uniform on 1..2^bits")
    add("--time-limit", metavar="SECONDS", type=float, default=60, help="for one solve (default: 60)")
    add("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    from lattice_regression.api.plan import plan

    result = plan(
        arguments.p,
        arguments.bound.split(":") if ":" in arguments.bound else arguments.bound,
        denominator=arguments.denominator,
        n=arguments.n,
        bits=arguments.bits,
        sigma=arguments.sigma,
        integer=arguments.integer,
        time_limit=arguments.time_limit,
    )
    print(json.dumps(asdict(result)) if arguments.json else result)
    return 0
