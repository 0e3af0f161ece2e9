import random

import pytest
from scipy.stats import binom

from lattice_regression.errors import InputError
from lattice_regression.report.claims.catalogue import CLAIMS
from lattice_regression.report.claims.findings import check_claims, findings_of
from lattice_regression.report.claims.verdict import ERROR_RATE
from lattice_regression.report.labels import number_in
from lattice_regression.solvers.paper import elo
from lattice_regression.theory.classical import box_lp_probability
from tests.report.stores import always, stored

# Theorem 2.1 asks for N = 268 here.
ELO = "solver=elo design=uniform_int signal=positive R=5 p=6 n=1"
JIRSS = "solver=jirss design=uniform_int signal=irrational p=6 n=1 N=60"
LBR = "solver=lbr n=2 p=8 R=10 N=4100 sigma=2**-4000"


def judged(out, claim, command, script=None):
    (finding,) = findings_of([stored(out, command, script, claims=[claim])], every_claim=False)
    return finding.judgement


def never(values, trial):
    return "wrong"


def test_a_broken_solver_turns_its_claim_to_contradicted(tmp_path, monkeypatch):
    command = f"{ELO} N=400 trials=10"
    assert judged(tmp_path / "sound", "theorem_2_1", command).verdict == "consistent"
    sound = elo.elo
    monkeypatch.setattr(elo, "elo", lambda *arguments: [entry + 1 for entry in sound(*arguments)])
    judgement = judged(tmp_path / "broken", "theorem_2_1", command)
    assert judgement.verdict == "contradicted"
    assert judgement.measurement.startswith("0 of 10 recovered")


@pytest.mark.parametrize(
    ("claim", "command", "script", "verdict"),
    [
        ("theorem_2_1", f"{ELO} N=400 trials=2", always, "too few trials"),
        ("theorem_2_1", f"{ELO} N=400", lambda v, t: "timeout", "too few trials"),
        ("theorem_2_1", f"{ELO} N=400", lambda v, t: "crashed", "too few trials"),
        ("theorem_2_1", f"{ELO} N=400", lambda v, trial: trial > 1, "consistent"),
        ("theorem_2_1", f"{ELO} N=100,400", lambda v, t: v["N"] == "400", "consistent"),
        ("theorem_2_1", f"{ELO} N=400,500,600", lambda v, t: v["N"] != "500", "contradicted"),
        ("theorem_2_1", f"{ELO} N=200", never, "not testable at this size"),
        ("theorem_2_1", f"{ELO} N=400 told.R=2", never, "not testable at this size"),
        ("theorem_2_4_b", f"{LBR} solver.truncation=4000", never, "contradicted"),
        ("theorem_2_4_b", f"{LBR} solver.truncation=4100", never, "not testable at this size"),
        ("theorem_2_4_b", f"{LBR} solver.truncation=4000 Q=4 told.Q=6", never, "not testable at this size"),
        ("theorem_2_4_b", f"{LBR} solver.truncation=4000 design=correlated", never, "not testable at this size"),
        ("theorem_2_4_b", f"{LBR} solver.truncation=4000 told.sigma=sigma/2", never, "not testable at this size"),
        ("theorem_2_4_a", f"{LBR} solver.truncation=4000", never, "not testable at this size"),
        ("theorem_2_4_a", f"{LBR} solver.truncation=4000 noise=adversarial", always, "consistent"),
        ("proposition_2_5", f"{LBR} solver.truncation=4000", always, "consistent"),
        ("proposition_2_5", f"{LBR} solver.truncation=200", never, "not testable at this size"),
        ("proposition_2_6", "solver=lbr R=50 sigma=2**11", never, "consistent"),
        ("proposition_2_6", "solver=lbr R=50 sigma=2**11", always, "not testable at this size"),
        ("theorem_2_8", f"{JIRSS} y_bits=500", always, "consistent"),
        ("theorem_2_8", f"{JIRSS} y_bits=500", never, "not testable at this size"),
        ("theorem_2_9", "solver=ihdr signal=irrational n=1 p=3 N=400", never, "contradicted"),
        ("theorem_2_9", "solver=ihdr signal=irrational n=1 p=3 N=40", never, "not testable at this size"),
        ("box_lp", "solver=box_lp signal=binary n=12,18 trials=40", always, "contradicted"),
        ("beats_lasso", "solver=lbr,lasso", lambda v, t: v["solver"] == "lbr", "consistent"),
        ("beats_lasso", "solver=lbr,lasso", always, "too few trials"),
        ("beats_lasso", "solver=lbr,lasso", lambda v, t: v["solver"] == "lbr" or "crashed", "too few trials"),
    ],
)
def test_verdicts(tmp_path, claim, command, script, verdict):
    assert judged(tmp_path, claim, command, script).verdict == verdict


def test_true_finite_claims_share_one_error_rate(tmp_path):
    """With a cell for each count of failures, the chance of a contradiction is a plain sum."""
    trials, share = 30, ERROR_RATE / sum(claim.finite for claim in CLAIMS)
    verdicts = [
        judged(tmp_path / str(f), "theorem_2_1", f"{ELO} N=400 trials={trials}", lambda v, t, f=f: t >= f).verdict
        for f in range(trials + 1)
    ]
    chance = sum(binom.pmf(f, trials, 1 / 6) for f, verdict in enumerate(verdicts) if verdict == "contradicted")
    assert 0 < chance <= share


def test_draws_from_the_box_formula_agree_with_it(tmp_path):
    rng = random.Random(0)
    command = "solver=box_lp signal=binary n=9,12,15,18,21 trials=200"
    judgement = judged(tmp_path, "box_lp", command, lambda v, t: rng.random() < box_lp_probability(int(v["n"]), 30))
    assert judgement.verdict == "consistent"


@pytest.mark.parametrize(("power", "verdict"), [(0, "consistent"), (2, "not testable at this size")])
def test_sharpness_is_a_ratio_that_nears_one(tmp_path, power, verdict):
    def tolerates(values, trial):
        r = int(values["r"])
        return number_in(values["sigma"]) < 2.0 ** (-3 * r - 12 * (r / 8) ** power)

    command = "solver=lbr n=2 p=8 N=200 +r=8,16 R=2**r search.axis=sigma search.low=2**-160 search.high=1 trials=60"
    assert judged(tmp_path, "proposition_2_7", command, tolerates).verdict == verdict


@pytest.mark.parametrize(("most", "verdict"), [(77, "consistent"), (50, "not testable at this size")])
def test_donoho_tanner_has_a_tolerance(tmp_path, most, verdict):
    command = "solver=basis_pursuit signal=sparse p=400 n=200 search.axis=k search.low=1 search.high=200 trials=40"
    assert judged(tmp_path, "donoho_tanner", command, lambda v, t: int(v["k"]) <= most).verdict == verdict


@pytest.mark.parametrize(("exponent", "verdict"), [(4, "consistent"), (8, "not testable at this size")])
def test_run_time_is_held_against_the_worst_case(tmp_path, exponent, verdict):
    def timed(values, trial):
        return {"outcome": "recovered", "seconds": 1e-12 * int(values["p"]) ** exponent}

    command = "solver=elo design=uniform_int p=5,10,20,40 trials=1"
    assert judged(tmp_path, "polynomial_time", command, timed).verdict == verdict


def test_every_result_of_section_2_has_a_row():
    numbers = {finding.claim.title.partition(" ")[2] for finding in findings_of([], every_claim=True)}
    assert {"2.1", "2.4.A", "2.4.B", *(f"2.{number}" for number in range(5, 16))} <= numbers


def test_an_unknown_claim_is_refused():
    with pytest.raises(InputError, match="Did you mean 'theorem_2_1'"):
        check_claims(["theorem2_1"])
