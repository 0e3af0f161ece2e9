"""The report as one HTML file that needs nothing else."""

import shlex
from base64 import b64encode
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from lattice_regression.report.claims.findings import Finding
from lattice_regression.report.claims.verdict import ERROR_RATE
from lattice_regression.report.dataset import Run, Section
from lattice_regression.report.figures.drawing import Drawn
from lattice_regression.report.tabulation import Table

_MOST_ROWS = 400


class Exhibit(NamedTuple):
    section: Section
    figures: Sequence[Drawn]
    table: Table


def render_page(chapters: Mapping[Run, Sequence[Exhibit]], findings: Sequence[Finding], overrides: Mapping) -> str:
    environment = Environment(
        loader=PackageLoader("lattice_regression.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["embedded"] = _embedded
    points = {p.cell.setup: p for run in chapters for section in run.sections for p in section.points}.values()
    columns = ("trials", "solved", "solved_wrong", "cut_short", "crashed")
    return environment.get_template("report.html").render(
        chapters=chapters,
        findings=findings,
        verdicts=Counter(finding.judgement.verdict for finding in findings),
        totals={column: sum(point.line[column] for point in points) for column in columns},
        redraw={run: _redraw_command(run.out, overrides) for run in chapters},
        error_rate=ERROR_RATE,
        most_rows=_MOST_ROWS,
    )


def _embedded(png: Path) -> str:
    return "data:image/png;base64," + b64encode(png.read_bytes()).decode()


def _redraw_command(out: Path, overrides: Mapping[str, Any]) -> str:
    keys = [f"plot.{key}={','.join(value) if isinstance(value, list) else value}" for key, value in overrides.items()]
    return shlex.join(["latreg", "report", str(out), *keys])
