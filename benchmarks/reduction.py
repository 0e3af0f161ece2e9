"""The reduction engine against fpylll's LLL.reduction and FLINT's LLL, on the same instances.

python benchmarks/reduction.py [--sizes 30:450 60:900 ...] [--engine-only] [--cores 1] [--no-extras]

n = 1, β* uniform on 1..100, X uniform on 1..2^N, and the (p+1)-dimensional lattice [I | X] with the row (0 | −y).
Each reducer runs in a fresh process, whose peak memory is reported, after a warm-up that is not timed.
"""

import argparse
import math
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import chain
from multiprocessing import get_context

SIZES = ["30:450", "60:900", "100:1100", "200:2800", "400:9000"]
LARGEST_FOR_PEERS = 200


def instance(p, N, seed):
    draw = random.Random(f"{p} {N} {seed}")
    X, beta = [draw.getrandbits(N) + 1 for _ in range(p)], [draw.randint(1, 100) for _ in range(p)]
    rows = [[*(int(i == j) for j in range(p)), x] for i, x in enumerate(X)]
    return [*rows, [0] * p + [-sum(x * b for x, b in zip(X, beta, strict=True))]], beta


def by_engine(rows):
    from lattice_regression.lattice.lll import lll

    return lll(rows, reducer="fast")


def by_engine_stopping_early(rows):
    """Stop at the first row with small entries and no residual."""
    import numpy as np

    from lattice_regression.lattice.lll import start_reduction

    reduction = start_reduction(rows)
    for _ in chain(reduction.feed(np.zeros(len(rows))), reduction.settle()):
        if not reduction.basis.is_nonzero(-1).all():
            logs = reduction.basis.log_entries()
            if len(found := np.flatnonzero((logs[:, -1] < 0) & (logs.max(axis=1) < 7))):
                return reduction.basis.integers(found).tolist()
    return []


def by_fpylll(rows):
    from fpylll import LLL, IntegerMatrix

    return [list(row) for row in LLL.reduction(IntegerMatrix.from_matrix(rows))]


def by_flint(rows):
    from flint import fmpz_mat

    return fmpz_mat(rows).lll().tolist()


def root_hermite_factor(basis):
    """Of the lattice orthogonal to the first row, since the hidden vector would flatter every reducer alike."""
    import numpy as np

    if len(basis) < 3:
        return math.nan
    logs = np.log(np.abs(np.linalg.qr(np.array([[float(int(x)) for x in row] for row in basis]).T, "r").diagonal()))[1:]
    logs = logs[logs < logs[0] + 3]  # A row that only carries the residual is no part of the slope.
    return math.exp((logs[0] - logs.mean()) / len(logs))


def measure(reducer, p, N, trials):
    reducer(instance(8, 200, 0)[0])
    seconds, found, factors = [], 0, []
    for seed in range(trials):
        rows, beta = instance(p, N, seed)
        started = time.perf_counter()
        basis = reducer(rows)
        seconds.append(time.perf_counter() - started)
        found += any([abs(int(entry)) for entry in row] == [*beta, 0] for row in basis)
        factors.append(root_hermite_factor(basis) if 20 * p > N or p > 100 else math.nan)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return statistics.median(seconds), found, statistics.mean(factors), peak


def in_fresh_process(function, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def compare(p, N, engine_only):
    trials = 20 if p <= 30 else 10 if p <= 60 else 5 if p <= 100 else 1
    reducers = [] if engine_only or p > LARGEST_FOR_PEERS else [by_fpylll, by_flint]
    reducers += [by_engine] * (p <= 400) + [by_engine_stopping_early]
    best_peer = math.inf
    for reducer in reducers:
        seconds, found, factor, peak = in_fresh_process(measure, reducer, p, N, trials)
        if reducer in (by_fpylll, by_flint):
            best_peer, ratio = min(best_peer, seconds), ""
        else:
            ratio = f"{best_peer / seconds:.1f}×" if best_peer < math.inf else ""
        name = reducer.__name__.removeprefix("by_").replace("_", " ")
        quality = "" if math.isnan(factor) else f"root Hermite factor {factor:.4f}"
        print(
            f"p={p:<4} N={N:<6} {name:22} {seconds:9.4f} s {ratio:>7} {peak:5.0f} MB  found {found}/{trials}  {quality}"
        )


def bailey():
    import mpmath

    import lattice_regression as lr

    mpmath.mp.dps = 250
    powers = [(mpmath.root(3, 5) - mpmath.root(2, 6)) ** k for k in range(31)]
    seconds = []
    for _ in range(4):
        started = time.perf_counter()
        ours = lr.find_relation(powers)
        seconds.append(time.perf_counter() - started)
    started = time.perf_counter()
    theirs = mpmath.pslq(powers, tol=mpmath.mpf(10) ** -225, maxcoeff=10**7, maxsteps=10**7)
    slow, fast = time.perf_counter() - started, min(seconds)
    agree = [abs(m) for m in theirs] == [abs(m) for m in ours]
    print(f"Bailey's relation: {fast:.4f} s, mpmath.pslq {slow:.1f} s, {slow / fast:.0f}×, agree: {agree}")


def extras():
    needed, ample = (in_fresh_process(measure, by_engine_stopping_early, 60, N, 10)[0] for N in (750, 7500))
    print(f"Stopping early at p=60: N=750 {needed:.4f} s, N=7500 {ample:.4f} s, ratio {ample / needed:.2f}")
    with tempfile.TemporaryDirectory() as cache:
        code = "import lattice_regression as lr; lr.solve([23, 31, 47], 254, bound=(0, 7))"
        for label in ("First solve, with compilation", "The same in a new process, compiled"):
            started = time.perf_counter()
            subprocess.run([sys.executable, "-c", code], env={**os.environ, "NUMBA_CACHE_DIR": cache}, check=True)
            print(f"{label}: {time.perf_counter() - started:.1f} s")
    in_fresh_process(bailey)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--sizes", nargs="*", default=SIZES, metavar="P:N")
    parser.add_argument("--engine-only", action="store_true")
    parser.add_argument("--cores", default="1")
    parser.add_argument(
        "--no-extras", action="store_true", help="skip compilation time, surplus bits and Bailey's test"
    )
    arguments = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = arguments.cores
    sys.stdout.reconfigure(line_buffering=True)
    for size in arguments.sizes:
        compare(*map(int, size.split(":")), arguments.engine_only)
    if not arguments.no_extras:
        extras()


if __name__ == "__main__":
    main()
