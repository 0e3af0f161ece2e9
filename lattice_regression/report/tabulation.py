"""The tables of the report, as plain text in rows."""

from collections.abc import Sequence
from typing import NamedTuple

from lattice_regression.report.claims.findings import Finding
from lattice_regression.report.dataset import Point, Section, Threshold, distinct
from lattice_regression.report.labels import number_label, symbol, value_label

TROUBLES = ("solved wrongly", "cut short", "crashed", "note")
"""The columns that are zero or blank when all goes well."""


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def section_table(section: Section) -> Table:
    """A row for each cell or threshold, led by the keys that tell them apart."""
    search = section.part.search
    named = dict.fromkeys(["solver", *section.part.axes, *section.part.derived])
    keys = [key for key in named if key == "solver" or _varies(section, key)]
    lead = [[value_label(key, mark.values.get(key, "")) for key in keys] for mark in section.marks]
    if search:
        axis = symbol(search.axis, search.scale == "log2")
        header = [f"{axis} at {search.level:.0%}", "95% interval", "trials", "cut short", "crashed", "note"]
        results = [_threshold_row(threshold) for threshold in section.thresholds]
    else:
        header = ["recovered", "95% interval", "solved", "solved wrongly", "cut short", "crashed", "median s"]
        results = [_cell_row(point) for point in section.points]
    return Table([*map(symbol, keys), *header], [[*a, *b] for a, b in zip(lead, results, strict=True)])


def _varies(section: Section, key: str) -> bool:
    """Between the table's rows; and not within a search, unless it has a label."""
    is_searched = key not in section.part.axes and any(key in threshold.moving for threshold in section.thresholds)
    return len(distinct(section.marks, key)) > 1 and not is_searched


def _cell_row(point: Point) -> list[str]:
    line = point.line
    if not point.trials:
        return ["n/a", point.cell.objection, *[""] * 5] if point.cell.objection else ["not run", *[""] * 6]
    return [
        f"{line['recovered']} of {point.trials}",
        f"{line['rate_low']:.2f} to {line['rate_high']:.2f}",
        *(str(line[column]) for column in ("solved", "solved_wrong", "cut_short", "crashed")),
        number_label(line["seconds_median"], 2),
    ]


def _threshold_row(threshold: Threshold) -> list[str]:
    line = threshold.line
    counts = [*(str(line[column]) for column in ("trials", "cut_short", "crashed")), line["note"]]
    if not threshold.is_found:
        return [line["crossing"], "", *counts]
    estimate, low, high = (number_label(line[f"threshold{end}"]) for end in ("", "_low", "_high"))
    return [estimate, f"{low} to {high}", *counts]


def claims_table(findings: Sequence[Finding]) -> Table:
    header = ["claim", "says", "setting", "prediction", "measurement", "verdict", "reason"]
    rows = [
        [claim.title, claim.says, found.setting, claim.prediction, found.measurement, found.verdict, found.reason]
        for claim, found, _ in findings
    ]
    return Table(header, rows)
