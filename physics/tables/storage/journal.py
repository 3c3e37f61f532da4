"""The finished parts of a table, kept so that a run can resume. SQLite makes that safe against a kill."""

import contextlib
import hashlib
import io
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from physics.kernels.compiler import source
from physics.tables.axes import Array
from physics.tables.request import Request

_VERSION = 1
_SECONDS_BETWEEN_COMMITS = 0.5


class Journal:
    """Named sets of arrays."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database, self._committed = database, -np.inf

    def __contains__(self, key: str) -> bool:
        return bool(self._database.execute("SELECT 1 FROM parts WHERE key = ?", [key]).fetchone())

    def __getitem__(self, key: str) -> dict[str, Array]:
        (blob,) = self._database.execute("SELECT arrays FROM parts WHERE key = ?", [key]).fetchone()
        return dict(np.load(io.BytesIO(blob), allow_pickle=False))

    def __setitem__(self, key: str, arrays: dict[str, Array]) -> None:
        np.savez(blob := io.BytesIO(), **arrays)  # type: ignore[arg-type]
        self._database.execute("INSERT OR REPLACE INTO parts VALUES (?, ?)", [key, blob.getvalue()])
        if time.monotonic() - self._committed > _SECONDS_BETWEEN_COMMITS:
            self._database.commit()
            self._committed = time.monotonic()


@contextlib.contextmanager
def open_journal(path: Path, request: object, overwrite: bool) -> Iterator[Journal]:
    """The journal of a request, locked against other runs. It is deleted when the block ends normally.

    The repr of `request` must tell it from any other.
    """
    try:
        with _alone_with(path) as database:
            _claim(database, path, repr((_VERSION, source.LIBRARY, request)), overwrite)
            try:
                yield Journal(database)
            except BaseException as error:
                error.add_note(f"The work so far is kept in {path}: the same command resumes it.")
                raise
            finally:
                database.commit()
    except sqlite3.Error as error:
        cause = "another run is writing the same table" if "locked" in str(error) else error
        raise OSError(f"cannot use {path}: {cause}") from None
    path.unlink(missing_ok=True)


@contextlib.contextmanager
def _alone_with(path: Path) -> Iterator[sqlite3.Connection]:
    """A lock keeps other runs out, and ends with its process. On a disk without locks a file must do."""
    with contextlib.closing(sqlite3.connect(path, timeout=0)) as database:
        try:
            _lock(database)
        except sqlite3.OperationalError:
            if _has_locks(path.parent):
                raise
        else:
            yield database
            return
    mark = path.with_suffix(".lock")
    try:
        mark.touch(exist_ok=False)
    except FileExistsError:
        raise FileExistsError(
            f"another run is writing the same table, or was killed: this disk has no file locks to tell "
            f"which. If none is running, delete {mark}, and the same command resumes"
        ) from None
    try:
        with contextlib.closing(
            sqlite3.connect(f"{path.absolute().as_uri()}?nolock=1", uri=True)
        ) as database:
            _lock(database)
            yield database
    finally:
        mark.unlink(missing_ok=True)


def _lock(database: sqlite3.Connection) -> None:
    database.execute("PRAGMA locking_mode = EXCLUSIVE")
    database.execute("BEGIN EXCLUSIVE")


def _has_locks(folder: Path) -> bool:
    """Some disks answer every attempt as if another run held the lock. None can hold that of a new file."""
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        try:
            with contextlib.closing(sqlite3.connect(Path(scratch, "trial"), timeout=0)) as database:
                _lock(database)
        except sqlite3.OperationalError:
            return False
    return True


def _claim(database: sqlite3.Connection, path: Path, fingerprint: str, overwrite: bool) -> None:
    database.execute("CREATE TABLE IF NOT EXISTS parts (key TEXT PRIMARY KEY, arrays BLOB)")
    database.execute("CREATE TABLE IF NOT EXISTS request (fingerprint TEXT)")
    if database.execute("SELECT fingerprint FROM request").fetchall() != [(fingerprint,)]:
        if database.execute("SELECT 1 FROM parts").fetchone() and not overwrite:
            raise FileExistsError(
                f"{path} holds unfinished work for another request, or from another version of the code: "
                "run that again to finish it, "
                "or pass --overwrite (overwrite=True) to discard it"
            )
        database.execute("DELETE FROM parts")
        database.execute("DELETE FROM request")
        database.execute("INSERT INTO request VALUES (?)", [fingerprint])
    database.commit()


def fingerprint_of(request: Request) -> dict[str, object]:
    axes = request.grid | ({"cdf": request.cdf.cosines} if request.cdf else {})
    grid = {name: hashlib.sha256(nodes.tobytes()).hexdigest() for name, nodes in axes.items()}
    bins = request.cdf and request.cdf.wanted
    return vars(request) | {"grid": grid, "cdf": bins}
