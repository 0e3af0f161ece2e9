"""The look that all figures share."""

from typing import Any, NamedTuple
from zlib import crc32

COLUMN_WIDTH, PAGE_WIDTH = 3.5, 7.0
INK, FAINT = "#1a1a1a", "#8a8a8a"

Style = dict[str, Any]

SLANTED: Style = {"rotation": 30, "ha": "right"}
RC: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "axes.titlesize": 8,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "legend.columnspacing": 1.0,
    "legend.handlelength": 2.2,
    "legend.handletextpad": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "grid.color": "#e8e8e8",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "savefig.dpi": 220,
    "pdf.fonttype": 42,  # TrueType: journals refuse Type 3.
    "text.parse_math": False,  # A "$" in a user's name stays a dollar sign.
}


class Look(NamedTuple):
    colour: str
    marker: str


# From the colour-blind-safe sets of Okabe and Ito and of Tol. Markers tell solvers apart in grey too.
_LOOKS = {
    "cvp": Look("#0072b2", "o"),
    "elo": Look("#e69f00", "D"),
    "lbr": Look("#d55e00", "s"),
    "jirss": Look("#cc6677", "s"),
    "ihdr": Look("#aa4499", "s"),
    "mirr": Look("#882255", "s"),
    "mirr_c": Look("#ee7733", "s"),
    "ira": Look("#44aa99", "D"),
    "phase_discrete": Look("#cc3311", "s"),
    "phase_continuous": Look("#ee3377", "s"),
    "subset_sum": Look("#762a83", "s"),
    "lasso": Look("#009e73", "^"),
    "lasso_oracle": Look("#225555", "v"),
    "basis_pursuit": Look("#cc79a7", "D"),
    "box_lp": Look("#999933", "p"),
    "omp": Look("#56b4e9", "<"),
    "amp": Look("#332288", ">"),
    "milp": Look("#663333", "h"),
    "exhaustive": Look("#555555", "*"),
}
_SPARE_COLOURS = ("#6699cc", "#994455", "#ddaa33", "#117733", "#997700", "#004488", "#a6761d")
_SPARE_MARKERS = "Pd8H"


def look_of(solver: str) -> Look:
    """A solver's colour and marker. A user's own gets them from its name, so they hold in every figure."""
    code = crc32(solver.encode())
    spare = Look(_SPARE_COLOURS[code % len(_SPARE_COLOURS)], _SPARE_MARKERS[code % len(_SPARE_MARKERS)])
    return _LOOKS.get(solver, spare)
