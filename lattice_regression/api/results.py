"""Stored trials as a DataFrame."""

from os import PathLike
from pathlib import Path

import pandas as pd

from lattice_regression.errors import InputError, shown
from lattice_regression.store.database import reading
from lattice_regression.store.everything import all_trials


def load_results(out: str | PathLike[str]) -> pd.DataFrame:
    """A row for each trial in a results folder: trial_id, every key, trial, outcome, status, seconds and more.

    `latest` marks the trials of the latest command. A key's column holds numbers where a double loses nothing, and
    otherwise exact text such as "2**-4000"; `log2_sigma` is always a number.
    """
    if not isinstance(out, (str, PathLike)):
        raise InputError(f"out must be the path of a results folder, got {shown(out)}")
    with reading(Path(out).expanduser()) as store:
        return all_trials(store)
