"""Which cells and thresholds of a run differ from a reference by more than chance."""

from collections.abc import Hashable, Sequence
from math import hypot
from pathlib import Path
from typing import NamedTuple

from scipy import stats

from lattice_regression.errors import InputError
from lattice_regression.report.labels import assignment, number_label, symbol
from lattice_regression.report.measurements import Measurement, has_measurements, read_measurements

ERROR_RATE = 0.01
"""If the two runs measure the same rates, the chance that any difference is listed."""


class Pair(NamedTuple):
    experiment: str
    ours: Measurement
    theirs: Measurement

    def __str__(self) -> str:
        keys = self.ours["keys"]
        where = ", ".join(
            assignment(key, keys[key]) for key in dict.fromkeys(["solver", *self.ours["axes"]]) if key in keys
        )
        return f"{self.experiment}: {where}: {_reading(self.ours)}, against {_reading(self.theirs)}"


class Comparison(NamedTuple):
    differences: Sequence[Pair]
    compared: int
    unmatched: int
    """The run's cells and thresholds that the reference does not have."""


def compare(run: Path, reference: Path) -> Comparison:
    """Either may be one experiment's folder, or a folder of them. Measurements match if their keys do."""
    theirs: dict[Hashable, Measurement] = {}
    for _, measurement in sorted(_measurements(reference), key=lambda found: found[1].get("trials", 0)):
        theirs[_identity(measurement)] = measurement
    ours = _measurements(run)
    pairs = [Pair(name, one, theirs[_identity(one)]) for name, one in ours if _identity(one) in theirs]
    if not pairs:
        raise InputError(f"{run} and {reference} have no cell or threshold in common")
    rejected = holm([_p_value(pair.ours, pair.theirs) for pair in pairs], ERROR_RATE)
    return Comparison([pairs[index] for index in rejected], len(pairs), len(ours) - len(pairs))


def holm(p_values: Sequence[float], error_rate: float) -> list[int]:
    """The indices that Holm's method rejects. It holds however the tests depend on each other."""
    rejected: list[int] = []
    for index in sorted(range(len(p_values)), key=p_values.__getitem__):
        if p_values[index] > error_rate / (len(p_values) - len(rejected)):
            break
        rejected.append(index)
    return sorted(rejected)


def _measurements(folder: Path) -> list[tuple[str, Measurement]]:
    folders = [folder] if has_measurements(folder) or not folder.is_dir() else sorted(folder.iterdir())
    folders = list(filter(has_measurements, folders))
    if not folders:
        raise InputError(f"{folder} holds no results")
    return [(one.resolve().name, measurement) for one in folders for measurement in read_measurements(one)]


def _identity(measurement: Measurement) -> Hashable:
    search = tuple(measurement.get(name) for name in ("axis", "level", "crossing"))
    return frozenset(item for item in measurement["keys"].items() if item[0] not in ("seed", "time_limit")), search


def _p_value(one: Measurement, other: Measurement) -> float:
    """Fisher's exact test for two cells. For two thresholds, a t test on the facing halves of their intervals."""
    if "threshold" not in one:
        return stats.fisher_exact([[m["recovered"], m["trials"] - m["recovered"]] for m in (one, other)]).pvalue
    lower, upper = sorted((one, other), key=lambda measurement: measurement["threshold"])
    radius = hypot(lower["threshold_high"] - lower["threshold"], upper["threshold"] - upper["threshold_low"])
    # An interval from few trials has heavier tails than a normal law.
    spread = radius / stats.t.ppf(0.975, 10)
    return 2 * stats.t.sf((upper["threshold"] - lower["threshold"]) / spread, 10)


def _reading(measurement: Measurement) -> str:
    causes = {"cut_short": "cut short", "crashed": "crashed"}
    troubles = "".join(f" ({measurement[name]} {words})" for name, words in causes.items() if measurement[name])
    if "threshold" not in measurement:
        return f"{measurement['recovered']} of {measurement['trials']} recovered{troubles}"
    axis = symbol(measurement["axis"], measurement["scale"] == "log2")
    return f"threshold at {axis} = {number_label(measurement['threshold'])}{troubles}"
