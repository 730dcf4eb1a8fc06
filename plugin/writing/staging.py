"""All of a run's files change together, or none does.

Each is written in a hidden folder beside its target. A plain file is then renamed into place. An existing GeoPackage is
instead overwritten through SQLite, in one transaction: that works while it is open, on Windows too, and keeps its
journal in step.
"""

from __future__ import annotations

import os
import shutil
import sqlite3
import tempfile
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Callable

from ...core import NetworkError, Progress
from .destinations import DATABASES, Place

_PAGES_AT_ONCE = 4096
_SQLITE_BUSY = (5, 6)
_MOST_WAITS = 8
_enclosing = threading.local()


@contextmanager
def _writing(name: str, place: Place) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        raise cannot_write(name, place, getattr(error, "strerror", None) or str(error)) from error


def cannot_write(name: str, place: Place, reason: str) -> NetworkError:
    return NetworkError(
        f"{name} cannot be written to {place.uri} ({reason.strip().rstrip('.')}). Check the free space and your right "
        "to write there, and close the file in other programs and in the project; or choose another place. Earlier "
        "results are as they were."
    )


def tables_in(path: Path) -> list[str] | None:
    """The user's tables in a GeoPackage; empty for another SQLite file, and None for anything else."""
    if path.suffix.lower() not in DATABASES or not path.is_file() or not path.stat().st_size:
        return None
    try:
        with closing(sqlite3.connect(path)) as database:
            if not database.execute("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_contents'").fetchone():
                return []
            listed = database.execute("SELECT table_name FROM gpkg_contents WHERE table_name != 'layer_styles'")
            return [name for (name,) in listed]
    except sqlite3.OperationalError:
        raise  # It is locked or unreadable, which says nothing of what it holds.
    except sqlite3.DatabaseError:
        return None


def _copy_database(source: Path, target: Path, check: Callable[[], None] = lambda: None, staged: bool = False) -> None:
    """A `staged` copy is synced later, once, when it is sealed."""
    waits = []

    def step(status: int, remaining: int, total: int) -> None:
        if remaining:
            check()
        waits.extend([status] * (status in _SQLITE_BUSY))
        if len(waits) > _MOST_WAITS:
            raise sqlite3.OperationalError("it is locked")

    with closing(sqlite3.connect(source, timeout=1)) as old, closing(sqlite3.connect(target, timeout=1)) as new:
        if staged:
            new.execute("PRAGMA synchronous = OFF")
        old.backup(new, pages=_PAGES_AT_ONCE, progress=step)


class _Stage:
    """One target file with its sidecars. `keep` starts from the present file, so that its other tables stay."""

    def __init__(self, name: str, place: Place) -> None:
        self.name, self.place, self.target = name, place, place.real
        self.made = [folder for folder in self.target.parents if not folder.exists()]
        self.folder: Path | None = None
        self.undo: list[Callable[[], object]] = []
        self._watch: sqlite3.Connection | None = None

    def open(self, keep: bool, progress: Progress) -> None:
        if self.target.is_dir() and self.place.suffix != ".gdb":
            raise OSError(0, "it is a folder")
        if self.target.exists() and not (os.access(self.target, os.W_OK) and not self.target.is_char_device()):
            raise OSError(0, "it is read-only, or no ordinary file")
        self.target.parent.mkdir(parents=True, exist_ok=True)
        self.folder = Path(tempfile.mkdtemp(prefix=".netadjust-", dir=self.target.parent))
        self.new, self.old = self.folder / "new", self.folder / "old"
        self.new.mkdir()
        self.old.mkdir()
        self.path = self.new / self.target.with_suffix(self.target.suffix or self.place.suffix).name
        self.in_place = tables_in(self.target) is not None
        if keep and self.in_place:
            self._watch = sqlite3.connect(self.target, check_same_thread=False)
            self._version = self._data_version()
            _copy_database(self.target, self.path, progress.check, staged=True)
            with closing(sqlite3.connect(self.path)) as copy:
                copy.executescript("PRAGMA synchronous = OFF; PRAGMA journal_mode = DELETE")
        elif keep and self.target.is_file() and self.target.stat().st_size:
            if self.place.suffix in DATABASES:
                raise OSError(0, "the file is no database, so a table cannot be added")
            shutil.copyfile(self.target, self.path)

    def _data_version(self) -> object:
        return self._watch and self._watch.execute("PRAGMA data_version").fetchall()

    def seal(self) -> None:
        """GDAL takes a failed write in silence. A file that was cut short cannot grow by one more byte either."""
        for path in filter(Path.is_file, self.new.rglob("*")):
            with path.open("r+b", buffering=0) as file:
                size = file.seek(0, os.SEEK_END)
                file.write(b"\0")
                os.fsync(file.fileno())
                file.truncate(size)

    def commit(self, undoable: bool) -> None:
        if self.in_place:
            if self._watch is not None and self._data_version() != self._version:
                raise OSError(0, "it was changed meanwhile: run again")
            if undoable:
                _copy_database(self.target, self.old / self.target.name)
            _copy_database(self.path, self.target)
            if undoable:
                self.undo.append(lambda: _copy_database(self.old / self.target.name, self.target))
            return
        fresh = list(self.new.iterdir())
        stale = [file for file in self.place.files() if file.parent == self.target.parent]
        for path in dict.fromkeys([*stale, *(self.target.with_name(file.name) for file in fresh)]):
            if os.path.lexists(path):
                with suppress(OSError):
                    shutil.copymode(path, self.new / path.name)
                self._move(path, self.old / path.name)
        for path in fresh:
            self._move(path, self.target.with_name(path.name))

    def _move(self, source: Path, target: Path) -> None:
        os.replace(source, target)
        self.undo.append(lambda: os.replace(target, source))

    def close(self, failed: bool) -> None:
        if self._watch is not None:
            self._watch.close()
        try:
            while failed and self.undo:
                self.undo.pop()()
        except (OSError, sqlite3.Error) as error:
            raise NetworkError(
                f"The run failed, and the earlier {self.target.name} could not be put back ({error}). It is safe in "
                f"{self.old}: copy it from there."
            ) from error
        if self.folder is not None:
            shutil.rmtree(self.folder, ignore_errors=True)
        for folder in self.made if failed else ():
            with suppress(OSError):
                folder.rmdir()


class Staging:
    """A context in which files are staged and committed. If it ends in an error, all is put back.

    One that is opened inside another, as a model's step is, leaves that to the outer one.
    """

    def __init__(self) -> None:
        self._stages: dict[Path, _Stage] = {}
        self._inherited: list[_Stage] = []

    def __enter__(self) -> Staging:
        self._outer: Staging | None = getattr(_enclosing, "staging", None)
        _enclosing.staging = self
        return self

    def __exit__(self, failure: type | None, *_: object) -> None:
        _enclosing.staging = self._outer
        stages, problems = [*self._inherited, *self._stages.values()], []
        if failure is None and self._outer is not None:
            self._outer._inherited += stages
            return
        for stage in reversed(stages):
            try:
                stage.close(failure is not None)
            except NetworkError as error:
                problems += error.problems
        if problems:
            raise NetworkError(*problems)

    @contextmanager
    def file(self, name: str, place: Place, progress: Progress) -> Iterator[Path]:
        """The path to write this output to. Tables of one file share it."""
        with _writing(name, place):
            if place.real not in self._stages:
                self._stages[place.real] = _Stage(name, place)
                self._stages[place.real].open(bool(place.table), progress)
            yield self._stages[place.real].path

    def commit(self) -> None:
        stages = sorted(self._stages.values(), key=lambda stage: stage.in_place)
        for stage in stages:
            with _writing(stage.name, stage.place):
                stage.seal()
        for stage in stages:
            with _writing(stage.name, stage.place):
                stage.commit(self._outer is not None or stage is not stages[-1])
