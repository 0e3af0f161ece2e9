"""Tables for a paper. They need the package booktabs."""

import re

from lattice_regression.report.tabulation import Table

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
_LONG = 45


def escaped(text: str) -> str:
    """LaTeX that prints the text, and does nothing else."""
    latex = " ".join(text.split()).translate(_ESCAPES)
    for sign, characters in (("^", _RAISED), ("_", _LOWERED)):
        latex = re.sub(f"[{characters}]+", rf"${sign}{{\g<0>}}$", latex)
    return latex.translate(_ON_THE_LINE)


def to_latex(table: Table) -> str:
    """Columns of long text wrap, and share most of the line between them."""
    wraps = [max(map(len, column)) > _LONG for column in zip(table.header, *table.rows, strict=True)]
    paragraph = f"p{{{min(0.6 / max(sum(wraps), 1), 0.3):.2f}\\linewidth}}"
    header, *rows = (" & ".join(map(escaped, row)) + r" \\" for row in (table.header, *table.rows))
    columns = "".join(paragraph if wrap else "l" for wrap in wraps)
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", header, r"\midrule", *rows, r"\bottomrule"]
    return "\n".join([*lines, r"\end{tabular}", ""])
