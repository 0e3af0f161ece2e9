"""A solution beside the names of its columns: as text for a person, as JSON, and as CSV."""

import csv
import io
import json
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from lattice_regression.exact.column import Column
from lattice_regression.exact.numbers import format_rounded
from lattice_regression.model.solution import Solution, format_coefficient

_FORMULA_START = tuple("=+-@\t\r\n＝＋－＠")
_PLAIN_NUMBER = re.compile(r"-?[0-9][0-9./e+-]*")


@dataclass(frozen=True)
class Answer:
    solution: Solution
    names: Sequence[str]
    target: str
    X: Sequence[Column]
    y: Column
    notes: Sequence[str]

    def as_text(self) -> str:
        solution = self.solution
        n, p = len(self.y), len(self.X)
        facts = {
            **solution.evidence(),
            "data": f"{n:,} row{'s' * (n > 1)}, {p:,} unknown{'s' * (p > 1)}; y is {self.target}",
            "X taken as": self._x_precision(),
            "y taken as": self.y.assumption,
        }
        blocks = [
            [f"{solution.status}: {solution.reason}"],
            self._coefficient_lines(),
            _aligned([*facts.items(), *(("note", note) for note in self.notes)]),
        ]
        return "\n\n".join("\n".join(map(printable, lines)) for lines in blocks if lines)

    def as_json(self) -> str:
        solution = self.solution
        figures = {
            name: value if value is None or math.isfinite(value) else None
            for name in ("bits_supplied", "bits_needed", "log2_chance_fits", "seconds")
            for value in [getattr(solution, name)]
        }
        record = {
            "status": solution.status,
            "coef": _texts(solution.coef),
            "reason": solution.reason,
            "columns": list(self.names),
            "target": self.target,
            "rival": _texts(solution.rival),
            "proved": solution.proved,
            "residual": None if solution.residual is None else format_rounded(solution.residual),
            "sigma": None if solution.sigma is None else format_rounded(solution.sigma),
            **figures,
            "rows": len(self.y),
            "x_precision": [column.assumption for column in self.X],
            "y_precision": self.y.assumption,
            "notes": list(self.notes),
        }
        return json.dumps(record)

    def as_csv(self) -> str:
        """The status is on every row, so that no copy of a coefficient loses it."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(["column", "coefficient", "status"])
        for name, value in zip(self.names, _texts(self.solution.coef) or [""] * len(self.names), strict=True):
            writer.writerow(
                [_inert(name), value if _PLAIN_NUMBER.fullmatch(value) else _inert(value), self.solution.status]
            )
        return text.getvalue()

    def _coefficient_lines(self) -> list[str]:
        coef, rival = self.solution.coef, self.solution.rival
        if coef is None:
            return []
        rows = [[name, _with_decimal(value)] for name, value in zip(self.names, coef, strict=True)]
        if rival is not None:
            rows = [["", "best fit", "also fits"]] + [
                [*row, _with_decimal(value)] for row, value in zip(rows, rival, strict=True)
            ]
        return [f"  {line}" for line in _aligned(rows)]

    def _x_precision(self) -> str:
        groups = defaultdict(list)
        for name, column in zip(self.names, self.X, strict=True):
            groups[column.assumption].append(name)
        if len(groups) == 1:
            return next(iter(groups))
        return "; ".join(
            f"{assumption} ({', '.join(names) if len(names) <= 3 else f'{len(names)} columns'})"
            for assumption, names in groups.items()
        )


def printable(text: str) -> str:
    """Text from a file, with nothing left in it that a terminal would obey."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)


def _inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula, whichever delimiter it splits the line at."""
    text = re.sub(r"(?<=;)(?=[ \"]*[=+@-])", "'", printable(text))
    return f"'{text}" if text.lstrip().startswith(_FORMULA_START) else text


def _texts(values: Sequence[object] | None) -> list[str] | None:
    return None if values is None else list(map(format_coefficient, values))


def _with_decimal(value: object) -> str:
    text = format_coefficient(value)
    if not isinstance(value, Fraction) or value.denominator == 1:
        return text
    decimal = format_rounded(value, 12)
    return f"{text} = {decimal}" if Fraction(decimal) == value else f"{text} ≈ {format_rounded(value, 6)}"


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [min(max(map(len, column)), 40) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
