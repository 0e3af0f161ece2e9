"""The claims that runs name, each judged on the results of those runs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.report.claims.catalogue import CLAIMS
from lattice_regression.report.claims.verdict import ERROR_RATE, TOO_FEW, Claim, Judgement
from lattice_regression.report.dataset import Run


class Finding(NamedTuple):
    claim: Claim
    judgement: Judgement
    experiments: Sequence[str]


def check_claims(names: Any) -> None:
    """Raise InputError unless this is a study's `claims`: a list of known names."""
    if not isinstance(names, list | tuple):
        raise InputError(f"claims must be a list of names such as [theorem_2_1], got {shown(names)}")
    known = [claim.name for claim in CLAIMS]
    for name in names:
        if name not in known:
            raise unknown_name("claim", name, known)


def findings_of(runs: Sequence[Run], every_claim: bool) -> list[Finding]:
    """A claim's share of the error rate is fixed, so its verdict does not depend on what else is reported."""
    share = ERROR_RATE / sum(claim.finite for claim in CLAIMS)
    findings = []
    for claim in CLAIMS:
        naming = [
            (run, section)
            for run in runs
            for section in run.sections
            if claim.name in (*_names(run.study.config), *_names(section.part.config))
        ]
        if naming:
            judgement = claim.judge([section for _, section in naming], share)
            findings.append(Finding(claim, judgement, list(dict.fromkeys(run.out.name for run, _ in naming))))
        elif every_claim:
            findings.append(Finding(claim, Judgement(TOO_FEW, "no run in this folder names it"), ()))
    return findings


def first_claim(run: Run) -> int:
    """Puts runs in the paper's order, by the first claim that each names."""
    named = _names(run.study.config)[:1]
    return next((rank for rank, claim in enumerate(CLAIMS) if claim.name in named), len(CLAIMS))


def _names(config: Mapping[str, Any]) -> Sequence[str]:
    names = config.get("claims") or ()
    check_claims(names)
    return names
