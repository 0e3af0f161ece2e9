"""Every theorem and proposition of the paper's Section 2, and the known results that validate the other solvers."""

from lattice_regression.report.claims import trends
from lattice_regression.report.claims.hypotheses import (
    beyond,
    covered_by,
    has_enough_features,
    has_truncation,
    inside,
    is_nearly_exact,
    is_told_chebyshev_bound,
)
from lattice_regression.report.claims.rates import AtLeast, BinomialFormula, Hypothesis, InTheLimit, beats_lasso
from lattice_regression.report.claims.verdict import Claim


def _name(title: str) -> str:
    return title.lower().replace(" ", "_").replace(".", "_")


def _with_rate(title: str, says: str, holds: Hypothesis) -> Claim:
    prediction = "fails with probability at most 1/(np): the theorem's O(1/np), its constant read as 1"
    judge = AtLeast(holds, lambda point: 1 / (point.sizes.n * point.sizes.p))
    return Claim(_name(title), title, says, prediction, judge, finite=True)


def _surely(title: str, says: str, holds: Hypothesis) -> Claim:
    prediction = "never fails on exact reals; 10⁻⁶ is allowed for their rounding"
    return Claim(_name(title), title, says, prediction, AtLeast(holds, lambda point: 1e-6), finite=True)


def _in_the_limit(title: str, says: str, holds: Hypothesis) -> Claim:
    return Claim(_name(title), title, says, "recovery tends to 1 as p grows", InTheLimit(holds))


CLAIMS = (
    _with_rate(
        "Theorem 2.1",
        "ELO recovers an integer β* from an integer X of about (2n + p)²/2n bits or more, even from one sample.",
        inside("theorem_2_1"),
    ),
    _with_rate(
        "Theorem 2.4.A",
        "LBR recovers a Q-rational β* from a continuous X under small bounded noise, adversarial or not.",
        inside("theorem_2_4_a", has_truncation),
    ),
    _with_rate(
        "Theorem 2.4.B",
        "The same holds under iid noise of small variance.",
        inside("theorem_2_4_b", has_truncation, is_told_chebyshev_bound),
    ),
    _with_rate(
        "Proposition 2.5",
        "LBR tolerates log σ up to −(1 + ε)[(p + 2n)²/2n + (2 + p/n) log RQ], once p is large for that ε.",
        inside("proposition_2_5", has_enough_features),
    ),
    Claim(
        "proposition_2_6",
        "Proposition 2.6",
        "Above a stated level of Gaussian noise, no method recovers β* with high probability.",
        "recovery stays below 1 as p grows",
        InTheLimit(beyond("proposition_2_6"), recovers=False),
    ),
    Claim(
        "proposition_2_7",
        "Proposition 2.7",
        "For a huge range, LBR's noise threshold is the information-theoretic one, σ₀ = (RQ)^(−p/n).",
        "log σ / log σ₀ at the threshold tends to 1, for n ≪ p",
        trends.sharp_threshold,
    ),
    _in_the_limit(
        "Theorem 2.8",
        "JIRSS recovers a β* on a known irrational support from an integer X of about (n + p)²/2n bits or more.",
        inside("theorem_2_8", is_nearly_exact("2.8")),
    ),
    _surely(
        "Theorem 2.9",
        "IHDR recovers a β* on a known irrational support from one sample of a continuous X.",
        inside("theorem_2_9", is_nearly_exact("2.9")),
    ),
    _in_the_limit(
        "Theorem 2.10",
        "MIRR recovers a β* with rational and irrational entries from an integer X of enough bits.",
        inside("theorem_2_10", is_nearly_exact("2.10")),
    ),
    _in_the_limit(
        "Theorem 2.11",
        "MIRR-C does so from a continuous X, at a high enough truncation level.",
        inside("theorem_2_11", is_nearly_exact("2.12")),
    ),
    _surely(
        "Theorem 2.12",
        "One integer relation recovers such a mixed β* from one sample of a continuous X.",
        inside("theorem_2_12", is_nearly_exact("2.12")),
    ),
    _in_the_limit(
        "Theorem 2.13",
        "One magnitude |⟨X, β*⟩| gives a complex β* on a known support, for an integer X of over p⁴/8 bits.",
        inside("theorem_2_13", is_nearly_exact("2.13")),
    ),
    _in_the_limit(
        "Proposition 2.14",
        "LLL solves a subset sum over the dependent products XᵢXⱼ, for an X of over p⁴/8 bits.",
        inside("proposition_2_14"),
    ),
    _in_the_limit(
        "Theorem 2.15",
        "One magnitude gives a complex β* on a known support, for a continuous X.",
        inside("theorem_2_15", is_nearly_exact("2.15")),
    ),
    Claim(
        "polynomial_time",
        "Theorem 2.1, run time",
        "ELO takes time polynomial in p and N.",
        "time grows no faster than LLL's worst case, p⁶N³",
        trends.polynomial_time,
    ),
    Claim(
        "beats_lasso",
        "Section 1",
        "Discreteness lets LBR recover β* from fewer samples than methods that rely on sparsity.",
        "at some n below p, LBR recovers more often than LASSO",
        beats_lasso,
    ),
    Claim(
        "coster",
        "Coster et al.",
        "A closest vector solves almost every subset sum of density p/N below 0.9408.",
        "recovery by cvp tends to 1 as p grows",
        InTheLimit(inside("coster", solver="cvp")),
    ),
    Claim(
        "donoho_tanner",
        "Donoho-Tanner",
        "Basis pursuit recovers a sparse vector up to a known curve of k/n against n/p.",
        f"the threshold in k/n lies within {trends.DONOHO_TANNER_TOLERANCE} of the curve",
        trends.donoho_tanner,
    ),
    Claim(
        "box_lp",
        "Donoho-Tanner, box",
        "The box LP recovers a binary β* from Gaussian rows with a known probability.",
        "recovery equals P[Binomial(p − 1, ½) ≤ n − 1]",
        BinomialFormula(covered_by("box_lp")),
        finite=True,
    ),
)
