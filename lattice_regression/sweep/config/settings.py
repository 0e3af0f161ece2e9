"""The keys that say how and where a run happens. None of them changes an outcome, short of a crash."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from joblib import cpu_count

from lattice_regression.errors import InputError, shown, unknown_name
from lattice_regression.sweep.values import as_text, split_list

RUN_KEYS = ("out", "jobs", "backend", "backend.address", "shard", "memory_limit", "retry", "plugins", "part")
MAX_JOBS = 1024
_UNITS = {"m": 10**6, "g": 10**9, "t": 10**12, "mi": 2**20, "gi": 2**30, "ti": 2**40}


@dataclass(frozen=True)
class Settings:
    out: Path
    jobs: int
    backend: str
    address: str | None
    shard: tuple[int, int]
    """This run's number, from 1, and how many there are."""
    memory_limit: int | None
    retry: frozenset[str]

    @classmethod
    def of(cls, config: Mapping[str, Any]) -> "Settings":
        backend, address = as_text(config["backend"]), config.get("backend.address")
        if backend not in ("local", "dask"):
            raise unknown_name("backend", backend, ("local", "dask"))
        if address is not None and backend != "dask":
            raise InputError("backend.address needs backend=dask")
        retry = frozenset(items_of(config["retry"]))
        for outcome in retry - {"crashed", "timeout"}:
            raise unknown_name("value of retry", outcome, ("crashed", "timeout"))
        return cls(
            out=Path(as_text(config["out"])).expanduser(),
            jobs=_jobs(config["jobs"]),
            backend=backend,
            address=None if address is None else as_text(address),
            shard=_shard(config["shard"]),
            memory_limit=_memory(config["memory_limit"]),
            retry=retry,
        )


def items_of(value: Any) -> list[str]:
    """A list, or text with commas, as a list; null as an empty one."""
    items = value if isinstance(value, list) else [] if value is None else split_list(as_text(value))
    return [as_text(item) for item in items if item != ""]


def _jobs(value: Any) -> int:
    if value is None or value == -1:
        return cpu_count()
    if type(value) is not int or not 1 <= value <= MAX_JOBS:
        raise InputError(f"jobs must be an integer from 1 to {MAX_JOBS}, or null for every core, got {shown(value)}")
    return value


def _shard(value: Any) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", "1/1" if value is None else as_text(value))
    if match is None or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"shard must be i/k with i from 1 to k, such as 2/8, got {shown(value)}")
    return int(match[1]), int(match[2])


def _memory(value: Any) -> int | None:
    if value is None:
        return None
    match = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?) ?([mgt]i?)b?", as_text(value).lower())
    if match is None or float(match[1]) * _UNITS[match[2]] < 10**6:
        raise InputError(f"memory_limit must be a size with its unit, such as 500MB or 4GB, got {shown(value)}")
    return int(float(match[1]) * _UNITS[match[2]])
