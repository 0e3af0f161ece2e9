"""The SQLite file that holds a results folder's rows."""

import fcntl
import json
import os
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from lattice_regression.errors import InputError
from lattice_regression.store.halt import Halt
from lattice_regression.store.row import Row
from lattice_regression.store.study import Cell, Study

FILE_NAME = "store.sqlite"
FORMAT = 1
"""Raise it with any change that an older release would misread. Every earlier format must still open."""

_SCHEMA = f"""
BEGIN;
CREATE TABLE study (id INTEGER PRIMARY KEY CHECK (id = 1), record TEXT NOT NULL);
CREATE TABLE runs (run TEXT PRIMARY KEY, record TEXT NOT NULL);
CREATE TABLE setups (setup TEXT PRIMARY KEY, record TEXT NOT NULL);
CREATE TABLE trials (
    setup TEXT NOT NULL, trial INTEGER NOT NULL, time_limit REAL NOT NULL, outcome TEXT NOT NULL, status TEXT,
    seconds REAL NOT NULL, cut_short INTEGER NOT NULL, support_recovered INTEGER NOT NULL, relative_error REAL,
    reason TEXT NOT NULL, candidate TEXT, beta TEXT, run TEXT NOT NULL,
    PRIMARY KEY (setup, trial, time_limit)
) WITHOUT ROWID;
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_COLUMNS = ", ".join(Row._fields)
_INTO_TRIALS = f"INTO trials ({_COLUMNS}) VALUES ({', '.join('?' * len(Row._fields))})"


class Store:
    """Each write is one transaction, so a kill at any moment leaves whole rows only."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def study(self) -> Study | None:
        found = self._connection.execute("SELECT record FROM study").fetchone()
        return Study.from_json(found[0]) if found else None

    def runs(self) -> dict[str, dict[str, Any]]:
        """The command line, config, versions and machine of every command that ran here."""
        return {key: json.loads(record) for key, record in self._connection.execute("SELECT run, record FROM runs")}

    def setups(self) -> dict[str, dict[str, Any]]:
        """All that it takes to rerun a trial of each setup, the most recently used last."""
        found = self._connection.execute("SELECT setup, record FROM setups ORDER BY rowid")
        return {key: json.loads(record) for key, record in found}

    def rows(self, setup: str) -> Iterator[Row]:
        """Every row of a setup, by trial and then by time limit."""
        query = f"SELECT {_COLUMNS} FROM trials WHERE setup = ? ORDER BY trial, time_limit"
        return map(Row._make, self._connection.execute(query, (setup,)))

    def setups_with_rows(self) -> list[str]:
        query = "SELECT setup FROM setups WHERE EXISTS (SELECT 1 FROM trials WHERE trials.setup = setups.setup)"
        return [setup for (setup,) in self._connection.execute(query)]

    def rows_of(self, cell: Cell) -> list[Row]:
        """The rows that stand under the cell's time limit, one for each of its trials that has any."""

        def rank(row: Row) -> tuple[bool, bool]:
            return row.outcome != "crashed", row.time_limit == cell.time_limit

        rows: dict[int, Row] = {}
        for row in self.rows(cell.setup) if cell.trials else ():
            if row.serves(cell.time_limit) and (row.trial not in rows or rank(row) > rank(rows[row.trial])):
                rows[row.trial] = row
        return [rows[trial] for trial in cell.trials if trial in rows]

    def recovered(self, cell: Cell) -> int:
        return sum(row.outcome == "recovered" for row in self.rows_of(cell))

    def set_study(self, study: Study) -> None:
        self._write("REPLACE INTO study VALUES (1, ?)", [(study.to_json(),)])

    def add_runs(self, runs: Mapping[str, Mapping[str, Any]]) -> None:
        self._write("REPLACE INTO runs VALUES (?, ?)", ((key, json.dumps(run)) for key, run in runs.items()))

    def add_setups(self, setups: Mapping[str, Mapping[str, Any]]) -> None:
        self._write("REPLACE INTO setups VALUES (?, ?)", ((key, json.dumps(setup)) for key, setup in setups.items()))

    def add_rows(self, rows: Iterable[Row]) -> None:
        """Store rows, in place of any with the same setup, trial and time limit."""
        self._write(f"REPLACE {_INTO_TRIALS}", rows)

    def _write(self, statement: str, values: Iterable[tuple]) -> None:
        try:
            with self._connection:
                self._connection.executemany(statement, values)
        except sqlite3.OperationalError as error:
            raise Halt(f"cannot write results ({error})") from None


def has_store(out: Path) -> bool:
    return os.path.isfile(out / FILE_NAME)


@contextmanager
def reading(out: Path) -> Iterator[Store]:
    """The store of a results folder as it is now, also while a run writes to it."""
    if not has_store(out):
        raise InputError(f"{out} holds no results: there is no {FILE_NAME} in it")
    try:
        with closing(sqlite3.connect(out / FILE_NAME, timeout=30)) as connection:
            connection.execute("BEGIN")
            if _format(connection, out):
                yield Store(connection)
                return
        with empty() as store:  # A run was killed before its first write.
            yield store
    except sqlite3.DatabaseError as error:
        raise InputError(f"cannot read {out / FILE_NAME}: {error}") from None


@contextmanager
def empty() -> Iterator[Store]:
    """A store in memory."""
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.executescript(_SCHEMA)
        yield Store(connection)


@contextmanager
def writing(out: Path) -> Iterator[Store]:
    """The store of a results folder, made if need be, and closed to other writers."""
    with ExitStack() as stack:
        try:
            out.mkdir(parents=True, exist_ok=True)
            # The system drops this lock when its holder dies, so it is never stale.
            fcntl.flock(stack.enter_context(open(out / ".lock", "a")), fcntl.LOCK_EX | fcntl.LOCK_NB)
            connection = stack.enter_context(closing(sqlite3.connect(out / FILE_NAME, timeout=30)))
            if not _format(connection, out):
                connection.executescript(_SCHEMA)
            connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL")
        except BlockingIOError:
            raise InputError(f"another run is writing to {out}; wait for it, or give this one its own out") from None
        except (OSError, sqlite3.DatabaseError) as error:
            raise InputError(f"cannot write to out={out}: {getattr(error, 'strerror', None) or error}") from None
        stack.callback(_fold_log, connection)
        yield Store(connection)


def _format(connection: sqlite3.Connection, out: Path) -> int:
    """The store's format; 0 if the file is still empty."""
    (found,) = connection.execute("PRAGMA user_version").fetchone()
    if found > FORMAT:
        raise InputError(
            f"{out / FILE_NAME} has store format {found}, which is newer than this release's format {FORMAT}; "
            "upgrade lattice-regression to open it"
        )
    if not found and connection.execute("SELECT 1 FROM sqlite_master").fetchone():
        raise InputError(f"{out / FILE_NAME} is some other program's database")
    return found


def _fold_log(connection: sqlite3.Connection) -> None:
    """Leave a single file, which can be copied, and read from a read-only folder."""
    with suppress(sqlite3.OperationalError):  # A reader or a full disk is in the way; the log stays valid.
        connection.executescript("PRAGMA busy_timeout = 200; PRAGMA journal_mode = DELETE")
