import errno
import html
import json
import os
import re
import shutil
import subprocess

import pytest

from lattice_regression.cli.main import main
from lattice_regression.report.build import build_report
from lattice_regression.report.latex import escaped, to_latex
from lattice_regression.report.tabulation import Table
from tests.report.stores import always, rename_solver, stored

MARKUP = r'<img src=x onerror="alert(1)"><b id=loud>$\input{x}$'
ELO = "solver=elo design=uniform_int signal=positive R=5 p=6 n=1 N=100,400"

# A frame gives the page an exact width, which a headless window does not.
PROBE = """<!doctype html><link rel="icon" href="data:,"><pre></pre>
<iframe src="report.html" style="width: {width}px; height: 800px; border: 0" onload="
  const page = this.contentDocument;
  page.querySelectorAll('details').forEach(details => details.open = true);
  document.querySelector('pre').textContent = JSON.stringify({{
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    images: [...page.images].map(image => image.naturalWidth),
    headings: [...page.querySelectorAll('h2')].map(heading => heading.textContent),
    injected: page.getElementById('loud') !== null,
    text: page.body.innerText,
  }})"></iframe>"""


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    root = tmp_path_factory.mktemp("results")
    stored(root / "paper", ELO, always, claims=["theorem_2_1"], title="Paper")
    stored(root / "mine", "solver=lbr p=4,5 n=1,2 trials=2", always, caption=MARKUP)
    rename_solver(root / "mine", MARKUP)
    build_report(root)
    return root


def in_chromium(page, profile):
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if program is None and not os.environ.get("CI"):
        pytest.skip("needs Chromium on PATH")
    assert program, "needs Chromium on PATH"
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
        *("--disable-component-update", "--disable-sync", "--allow-file-access-from-files", "--enable-logging=stderr"),
        f"--user-data-dir={profile}",
        *(["--no-sandbox"] if os.geteuid() == 0 else []),
    ]
    done = subprocess.run([program, *flags, "--dump-dom", page.as_uri()], capture_output=True, text=True, timeout=300)
    return done.stdout, [line for line in done.stderr.splitlines() if "CONSOLE" in line]


@pytest.mark.parametrize("width", [1280, 360])
def test_the_page_in_a_browser(results, tmp_path, width):
    shutil.copy(results / "report.html", tmp_path)  # Alone, away from its figures.
    (tmp_path / "probe.html").write_text(PROBE.format(width=width))
    dom, console = in_chromium(tmp_path / "probe.html", tmp_path / "profile")
    seen = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.DOTALL)[1]))
    assert console == []
    assert seen["overflow"] == 0
    assert len(seen["images"]) == 2
    assert all(seen["images"])
    assert seen["headings"] == ["Claims", "Experiments", "Paper", "mine"]
    assert not seen["injected"]
    assert seen["text"].count(MARKUP) == 5  # The caption, and a row for each cell.
    assert "20 of 20 recovered" in seen["text"]
    assert f"latreg report {results / 'paper'}" in seen["text"]


def test_console_errors_would_be_seen(tmp_path):
    (tmp_path / "page.html").write_text("<script>missing()</script>")
    assert in_chromium(tmp_path / "page.html", tmp_path / "profile")[1]


def test_the_page_refers_to_nothing_outside_itself(results):
    addresses = re.findall(r'(?:src|href)="([^"]*)"', (results / "report.html").read_text())
    assert addresses
    assert all(address.startswith(("data:", "#")) for address in addresses)


def test_each_run_has_its_own_page_and_claims(results):
    assert "Theorem 2.15" in (results / "claims.csv").read_text()
    assert len((results / "paper/claims.csv").read_text().splitlines()) == 2
    assert not (results / "mine/claims.csv").exists()
    assert "<h2 id" not in (results / "mine/report.html").read_text()


def test_latex_tables_keep_markup_as_text(results):
    assert r"\input" not in (results / "mine/tables/main.tex").read_text()
    assert (results / "claims.tex").read_text().isascii()
    assert escaped(r"a_b & 5% \x{#} $") == r"a\_b \& 5\% \textbackslash{}x\{\#\} \$"
    assert escaped("log₂ σ = 2⁻⁴⁰") == r"log$_{2}$ $\sigma$ = 2$^{-40}$"
    assert to_latex(Table(["n", "rate", "crashed"], [["1", "0.5", "0"]])).splitlines() == [
        r"{\footnotesize\setlength{\tabcolsep}{3pt}%",
        *(r"\begin{tabular}{ll}", r"\toprule", r"n & rate \\", r"\midrule"),
        *(r"1 & 0.5 \\", r"\bottomrule", r"\end{tabular}}"),
    ]


@pytest.mark.parametrize(
    ("words", "message"),
    [(["missing"], "not a folder"), (["paper/tables"], "holds no results"), (["paper", "n=3"], "takes plot keys")],
)
def test_the_command_refuses_bad_input(results, capsys, words, message):
    assert main(["report", str(results / words[0]), *words[1:]]) == 2
    assert message in capsys.readouterr().err


def test_latex_tables_that_may_not_fit_a_page_can_break(results):
    assert r"\begin{longtable}" in (results / "claims.tex").read_text()
    assert r"\begin{longtable}{ll}" in to_latex(Table(["n", "crashed"], [["1", "0"]] * 50 + [["2", "1"]]))


def test_a_joint_report_spares_the_users_files(tmp_path, capsys):
    stored(tmp_path / "run", "solver=lbr p=4 trials=1", always)
    (tmp_path / "claims.csv").write_text("mine")
    assert main(["report", str(tmp_path)]) == 2
    assert "overwrite your" in capsys.readouterr().err
    assert (tmp_path / "claims.csv").read_text() == "mine"


def test_a_full_disk_is_not_bad_input(tmp_path, capsys, monkeypatch):
    def fill(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    stored(tmp_path, "solver=lbr p=4 trials=1", always)
    monkeypatch.setattr("lattice_regression.report.build.draw_section", fill)
    assert main(["report", str(tmp_path)]) == 1
    assert "Stored trials are safe" in capsys.readouterr().err
