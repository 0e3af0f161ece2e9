"""Tables for the terminal."""

from collections.abc import Sequence

import pandas as pd

from lattice_regression.store.row import OUTCOMES

MAX_LINES = 60


def print_results(summary: pd.DataFrame, thresholds: pd.DataFrame) -> None:
    searched = set(thresholds["part"]) if "part" in thresholds else set()
    if len(thresholds) == 0 or searched:
        grids = summary[~summary["part"].isin(searched)] if searched else summary
        counts = [name for name in (*OUTCOMES, "solved_wrong") if name == "recovered" or grids[name].any()]
        rates = [_interval(*line) for line in grids[["rate", "rate_low", "rate_high"]].to_numpy()]
        table = grids.assign(**{"rate (95%)": rates, "seconds": grids["seconds_median"]})
        print_table(table[[*_telling(grids, "trials"), "trials", *counts, "rate (95%)", "seconds"]])
    if len(thresholds):
        found = [
            f"{'log2 ' * (line.scale == 'log2')}{line.axis} = {line.threshold:.4g} "
            f"({line.threshold_low:.4g} to {line.threshold_high:.4g}), {line.crossing}"
            + (f"; {line.note}" if line.note else "")
            if line.crossing in ("rising", "falling")
            else line.note
            for line in thresholds.itertuples()
        ]
        trouble = [name for name in ("cut_short", "crashed") if thresholds[name].any()]
        table = thresholds.assign(**{"threshold (95%)": found})
        print_table(table[[*_telling(thresholds, "axis"), "trials", *trouble, "threshold (95%)"]])


def print_table(table: pd.DataFrame) -> None:
    if len(table):
        shown = table.head(MAX_LINES).map(lambda value: _clipped(value, 100))
        print(shown.to_string(index=False))
        print(f"… and {len(table) - MAX_LINES:,} more\n" if len(table) > MAX_LINES else "")


def _clipped(value: object, width: int) -> str:
    text = "" if pd.isna(value) else f"{value:.3g}" if isinstance(value, float) else str(value)
    return text if len(text) <= width else text[: width - 1] + "…"


def _telling(table: pd.DataFrame, first_statistic: str) -> Sequence[str]:
    """The solver, and the keys that differ between lines."""
    keys = table.columns[: table.columns.get_loc(first_statistic)]
    return [key for key in keys if key == "solver" or table[key].nunique() > 1]


def _interval(rate: float, low: float, high: float) -> str:
    return "n/a" if pd.isna(rate) else f"{rate:.2f} ({low:.2f} to {high:.2f})"
