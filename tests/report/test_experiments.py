import pytest

from lattice_regression.report.build import check_claims, check_plot
from lattice_regression.report.claims.catalogue import CLAIMS
from lattice_regression.report.claims.findings import findings_of
from lattice_regression.sweep.config.blocks import experiment_files
from lattice_regression.sweep.config.experiment import load_experiments
from lattice_regression.sweep.plan import Plan
from tests.report.stores import always, stored


@pytest.mark.parametrize("name", experiment_files())
def test_the_full_size_is_valid_and_every_solver_applies(name, tmp_path):
    (experiment,) = load_experiments([name], {"out": str(tmp_path)}, True)
    study = Plan(experiment).study("")
    assert study.config["title"]
    assert study.config["claims"]
    check_claims(study.config["claims"])
    for part in study.parts:
        assert part.config["caption"]
        check_plot(part.config.get("plot", {}), {key for cell in part.cells for key in cell.values})
        assert not any(cell.objection for cell in part.cells)


def test_the_quick_sizes_meet_the_hypotheses_of_every_claim(tmp_path):
    runs = [stored(tmp_path / name, f"{name} trials=1", always) for name in experiment_files()]
    findings = findings_of(runs, every_claim=False)
    assert len(findings) == len(CLAIMS)
    assert [finding.claim.name for finding in findings if "no cell of" in finding.judgement.reason] == []
