from types import SimpleNamespace

import pytest

from lattice_regression.cli import _studies
from lattice_regression.cli.main import main
from lattice_regression.sweep.backends.local import LocalBackend


@pytest.fixture(scope="session")
def warm_backend():
    backend = LocalBackend(2)
    yield SimpleNamespace(run=backend.run, close=lambda: None)
    backend.close()


@pytest.fixture
def latreg(capsys, monkeypatch, tmp_path, warm_backend):
    """The command line in this process. To save time it draws nothing, and keeps its workers unless given `jobs`."""
    open_backend = _studies.open_backend
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_studies, "build_report", lambda out, only: out / "report.html")

    def call(*words, status=0):
        is_own = any(str(word).startswith(("jobs=", "backend=")) for word in words)
        monkeypatch.setattr(_studies, "open_backend", open_backend if is_own else lambda settings: warm_backend)
        capsys.readouterr()
        code = main(list(map(str, words)))
        printed = capsys.readouterr()
        assert code == status, printed.err
        return printed

    return call
