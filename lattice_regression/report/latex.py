"""Tables for a paper. They need the packages booktabs, array and longtable."""

import re
from collections.abc import Sequence

from lattice_regression.report.claims.findings import Finding
from lattice_regression.report.tabulation import TROUBLES, Table

_MATH = {
    **{"σ": r"\sigma", "α": r"\alpha", "β": r"\beta", "δ": r"\delta", "ρ": r"\rho", "ε": r"\varepsilon"},
    **{"≤": r"\le", "≥": r"\ge", "≪": r"\ll", "±": r"\pm", "−": "-", "→": r"\to", "∞": r"\infty", "×": r"\times"},
    **{"⟨": r"\langle", "⟩": r"\rangle", "½": r"\frac{1}{2}", "…": r"\ldots", "<": "<", ">": ">", "|": "|"},
}
_ESCAPES = str.maketrans(
    {
        **{character: f"\\{character}" for character in "&%$#_{}"},
        **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
        # After a row's end, these would be read as its options.
        **{"[": "{[}", "]": "{]}", "*": "{*}"},
        **{character: f"${command}$" for character, command in _MATH.items()},
    }
)
_RAISED, _LOWERED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂ᵢⱼ"
_ON_THE_LINE = str.maketrans(_RAISED + _LOWERED, "-0123456789012ij")
_LONG = 30
"""A column with more characters than this wraps."""
_ROWS_A_PAGE = 40


def escaped(text: str) -> str:
    """LaTeX that prints the text, and does nothing else."""
    latex = " ".join(text.split()).translate(_ESCAPES)
    for sign, characters in (("^", _RAISED), ("_", _LOWERED)):
        latex = re.sub(f"[{characters}]+", rf"${sign}{{\g<0>}}$", latex)
    return latex.translate(_ON_THE_LINE)


def to_latex(table: Table) -> str:
    """To save width, a column for a trouble that never arose is left out."""
    columns = [
        column
        for column in zip(table.header, *table.rows, strict=True)
        if column[0] not in TROUBLES or set(column[1:]) - {"", "0"}
    ]
    kinds = [_wrapping(0.25) if max(map(len, column)) > _LONG else "l" for column in columns]
    lines = [list(map(escaped, line)) for line in zip(*columns, strict=True)]
    return _table(kinds, lines, is_long=len(table.rows) > _ROWS_A_PAGE or set(kinds) != {"l"})


def claims_to_latex(findings: Sequence[Finding]) -> str:
    """Four wide columns, since seven would be a word or two across."""
    lines = [["claim", "says, and predicts", "setting, and measurement", "verdict"]]
    for claim, found, _ in findings:
        pairs = (claim.says, claim.prediction), (found.setting, found.measurement), (found.verdict, found.reason)
        lines.append([escaped(claim.title), *(r" \par\smallskip ".join(map(escaped, pair)) for pair in pairs)])
    return _table(list(map(_wrapping, (0.17, 0.3, 0.3, 0.23))), lines, is_long=True, row_end=r" \\ \addlinespace")


def _wrapping(share: float) -> str:
    return rf">{{\raggedright\arraybackslash}}p{{\dimexpr {share}\linewidth-2\tabcolsep\relax}}"


def _table(kinds: Sequence[str], lines: Sequence[Sequence[str]], is_long: bool, row_end: str = r" \\") -> str:
    """A tabular cannot break, and what does not fit on its page is lost."""
    name = "longtable" if is_long else "tabular"
    header, *rows = (" & ".join(line) for line in lines)
    head = [r"\toprule", header + r" \\", r"\midrule", *([r"\endhead"] if is_long else [])]
    body = [rf"\begin{{{name}}}{{{''.join(kinds)}}}", *head, *(row + row_end for row in rows), r"\bottomrule"]
    return "\n".join([r"{\footnotesize\setlength{\tabcolsep}{3pt}%", *body, rf"\end{{{name}}}}}", ""])
