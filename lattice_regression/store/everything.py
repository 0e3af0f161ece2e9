"""Every trial in a store as one table, whichever command ran it."""

from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from operator import attrgetter
from sys import intern
from typing import Any

import pandas as pd

from lattice_regression.exact.expression import Expression
from lattice_regression.exact.numbers import log2
from lattice_regression.store.database import Store
from lattice_regression.store.row import Row
from lattice_regression.store.summary import LEADING

_TYPES = {"trial": int, "time_limit": float, "seconds": float, "relative_error": float}
_FLAGS = ("cut_short", "support_recovered")


def all_trials(store: Store) -> pd.DataFrame:
    """Built a column at a time, with equal texts shared, so that a million rows stay well under a gigabyte."""
    keys, sizes, ids = [], [], []
    fields: dict[str, list] = {name: [] for name in Row._fields if name != "setup"}
    for values, rows in _groups(store):
        keys.append(values)
        sizes.append(len(rows))
        ids += [row.trial_id for row in rows]
        for name, column in fields.items():
            column += (intern(x) if isinstance(x, str) else x for x in map(attrgetter(name), rows))
    groups = pd.DataFrame(keys, columns=list(dict.fromkeys([*LEADING, *(key for line in keys for key in line)])))
    sigmas = [log2(Expression.parse(text).to_fraction()) for text in groups["sigma"]]
    typed = {name: _typed(groups[name]) for name in groups if name not in fields} | {"log2_sigma": pd.Series(sigmas)}
    columns = {
        "trial_id": pd.Series(ids),
        **{name: column.array.repeat(pd.array(sizes, dtype=int)) for name, column in typed.items()},
        **{
            name: pd.Series(fields.pop(name), dtype=bool if name in _FLAGS else _TYPES.get(name))
            for name in list(fields)
        },
    }
    return pd.DataFrame(columns, copy=False)


def _groups(store: Store) -> Iterator[tuple[dict[str, Any], list[Row]]]:
    """The latest command's cells, then each other trial's most complete row, unless its solver was since revised."""
    study, setups = store.study(), store.setups()
    seen: dict[str, set[int]] = {}
    for part in study.parts if study else ():
        for cell in part.cells:
            rows = store.rows_of(cell)
            seen.setdefault(cell.setup, set()).update(row.trial for row in rows)
            yield {**cell.values, "part": part.name, "latest": True}, rows
    for key in {setup["lineage"]: key for key, setup in setups.items()}.values():
        best: dict[int, Row] = {}
        for row in store.rows(key):
            if row.trial not in seen.get(key, ()) and row.completeness >= best.get(row.trial, row).completeness:
                best[row.trial] = row
        if best:
            yield {**setups[key]["values"], "latest": False}, list(best.values())


def _typed(column: pd.Series) -> pd.Series:
    """Numbers if that loses nothing of any value; else the exact text."""
    texts = [None if pd.isna(text) or text == "null" else text for text in column]
    present = [text for text in texts if text is not None]
    if present and all(text in ("true", "false") for text in present):
        return pd.Series([text and text == "true" for text in texts])
    if not present or not all(isinstance(text, str) and _fits_a_double(text) for text in present):
        return pd.Series(texts)
    is_whole = len(present) == len(texts) and all(text.lstrip("-").isdigit() for text in present)
    return pd.Series([text and float(text) for text in texts], dtype=int if is_whole else float)


def _fits_a_double(text: str) -> bool:
    try:
        return Decimal(text).is_finite() and Decimal(text) == Decimal(f"{float(text):.15g}") and len(text) < 19
    except (InvalidOperation, ValueError):
        return False
