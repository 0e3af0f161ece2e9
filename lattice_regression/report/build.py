"""Writes figures, tables, claims and the page, from stores alone."""

import csv
import errno
import os
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from lattice_regression.errors import InputError
from lattice_regression.report.claims.findings import Finding, check_claims, findings_of, first_claim
from lattice_regression.report.dataset import Run, read_runs
from lattice_regression.report.figures.drawing import draw_section
from lattice_regression.report.latex import claims_to_latex, to_latex
from lattice_regression.report.page import Exhibit, render_page
from lattice_regression.report.plot import check_plot
from lattice_regression.report.tabulation import claims_table, section_table
from lattice_regression.store.database import has_store
from lattice_regression.store.halt import Halt

__all__ = ["build_report", "check_claims", "check_plot", "check_report_files"]

_LISTING = ".written"
"""Names what the last report wrote into a folder, so that only its own stale files are ever removed."""
_SIGNS = {
    "report.html": b"img-src data:; style-src 'unsafe-inline'",
    "claims.csv": b"claim,says,",
    "claims.tex": b"claim & says",
}
"""Each is near the start of the file that a report writes."""
_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def check_report_files(out: Path, parts: Iterable[str] = ()) -> None:
    """Raise InputError if a report on these parts would replace a file that no report wrote."""
    theirs = []
    for name, sign in _SIGNS.items():
        with suppress(OSError), open(out / name, "rb") as file:
            start = file.read(1000)
            theirs += [out / name] if start and sign not in start else []  # A full disk leaves an empty one.
    for stem in () if has_store(out) or os.path.exists(out / _LISTING) else map(_stem, parts):
        names = (f"figures/{stem}.png", f"figures/{stem}.pdf", f"tables/{stem}.tex")
        theirs += [out / name for name in names if os.path.exists(out / name)]
    if theirs:
        raise InputError(f"this would overwrite your {theirs[0]}; move it, or choose another folder")


def build_report(out: Path, plot_overrides: Mapping[str, Any] | None = None, only: Collection[str] = ()) -> Path:
    """Report on a results folder, or jointly on a folder of them. Returns the page.

    `plot_overrides` are plot keys without their prefix, such as {"x": "n"}. `only` names the subfolders to take.
    """
    overrides = dict(plot_overrides or {})
    runs = sorted(read_runs(out, only), key=first_claim)
    check_plot(overrides, {key for run in runs for part in run.study.parts for c in part.cells for key in c.values})
    for folder in (out, *(run.out for run in runs)):
        check_report_files(folder)
    findings = findings_of(runs, every_claim=False)
    if findings and not has_store(out):
        findings = findings_of(runs, every_claim=True)
    try:
        chapters = {run: _exhibits(run, overrides) for run in runs}
        if not has_store(out):
            for run, exhibits in chapters.items():
                _write_page(run.out, {run: exhibits}, findings_of([run], every_claim=False), overrides)
        return _write_page(out, chapters, findings, overrides)
    except OSError as error:
        kind = Halt if error.errno in _FULL else InputError
        raise kind(f"cannot write the report to {error.filename or out}: {error.strerror}") from None


def _stem(part: str) -> str:
    return re.sub(r"[^\w-]", "_", part)


def _exhibits(run: Run, overrides: Mapping[str, Any]) -> list[Exhibit]:
    for name in ("figures", "tables"):
        (run.out / name).mkdir(exist_ok=True)
    exhibits, written = [], []
    for section in run.sections:
        stem = _stem(section.part.name)
        figures, table = draw_section(section, run.out / "figures" / stem, overrides), section_table(section)
        (run.out / "tables" / f"{stem}.tex").write_text(to_latex(table), encoding="utf-8")
        written += [f"tables/{stem}.tex", *(f"figures/{f.png.stem}.{end}" for f in figures for end in ("png", "pdf"))]
        exhibits.append(Exhibit(section, figures, table))
    _remove_stale(run.out, written)
    return exhibits


def _remove_stale(out: Path, written: Sequence[str]) -> None:
    listing = out / _LISTING
    stale = set(listing.read_text(encoding="utf-8").split()) - set(written) if listing.is_file() else set()
    for name in stale:
        if re.fullmatch(r"(figures|tables)/[\w-]+\.(png|pdf|tex)", name):
            (out / name).unlink(missing_ok=True)
    listing.write_text("\n".join(written), encoding="utf-8")


def _write_page(
    out: Path, chapters: Mapping[Run, Sequence[Exhibit]], findings: Sequence[Finding], overrides: Mapping[str, Any]
) -> Path:
    if findings:
        table = claims_table(findings)
        (out / "claims.tex").write_text(claims_to_latex(findings), encoding="utf-8")
        with open(out / "claims.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows([table.header, *table.rows])
    else:
        for name in ("claims.tex", "claims.csv"):
            (out / name).unlink(missing_ok=True)
    page = out / "report.html"
    page.write_text(render_page(chapters, findings, overrides), encoding="utf-8")
    return page
