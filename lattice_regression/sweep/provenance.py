"""What produced a row: the versions, the commit and the machine."""

import json
import platform
import subprocess
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

import lattice_regression

_LIBRARIES = (
    *("fpylll", "cysignals", "python-flint", "numba", "numpy", "scipy", "scikit-learn", "mpmath"),
    *("pandas", "matplotlib", "hydra-core", "joblib", "distributed"),
)


@cache
def environment() -> dict[str, Any]:
    libraries = {}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            libraries[name] = metadata.version(name)
    return {
        "version": lattice_regression.__version__,
        "commit": _commit(),
        "python": platform.python_version(),
        "libraries": libraries,
        "machine": {
            "host": platform.node(),
            "system": platform.platform(),
            "processor": _processor(),
            "cores": psutil.cpu_count(),
            "memory_gb": round(psutil.virtual_memory().total / 1e9, 1),
        },
    }


def _commit() -> str | None:
    """The checkout's commit, marked if files differ from it; or the one that pip installed from."""
    root = Path(lattice_regression.__file__).parents[1]
    if (root / ".git").exists():
        command = ["git", "--no-optional-locks", "-C", str(root)]
        with suppress(OSError, subprocess.SubprocessError):
            commit, changes = (
                subprocess.run([*command, *query], capture_output=True, text=True, check=True, timeout=10).stdout
                for query in (["rev-parse", "HEAD"], ["status", "--porcelain", "--", "lattice_regression", "conf"])
            )
            return commit.strip() + ("-dirty" if changes else "")
    with suppress(metadata.PackageNotFoundError):
        origin = json.loads(metadata.distribution("lattice-regression").read_text("direct_url.json") or "{}")
        return origin.get("vcs_info", {}).get("commit_id")
    return None


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.machine()
