"""A job: one GeoPackage with the points, the observations, the settings and the latest results."""

from __future__ import annotations

import hashlib
import json
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from .resources import package_table
from .sql import quoted
from .translation import tr

FORMAT = 2
"""Release 1's layers are format 1, and had no jobs.

A later format needs a migration here, and a sample in the tests.
"""
POINTS, OBSERVATIONS, CONTROL, NOTES, SETTINGS = "points", "observations", "control", "import_notes", "netadjust_job"
INPUTS = (CONTROL, POINTS, OBSERVATIONS)
RESULT_POINTS, RESULT_OBSERVATIONS, FINDINGS = (
    package_table("adjust", name) for name in ("POINTS", "OBSERVATIONS", "FINDINGS")
)

Row = dict[str, Any]


class JobError(Exception):
    """Its text is for the user."""


def _fields(database: sqlite3.Connection, table: str) -> list[str]:
    return [row[1] for row in database.execute(f"PRAGMA table_info({quoted(table)})")]


class JobFile:
    """In the table of settings, values are JSON. Names in capitals are parameters of `netadjust:adjust`."""

    def __init__(self, path: str) -> None:
        self.path = Path(path).absolute()
        self._database: sqlite3.Connection | None = None
        if not self.path.is_file() or not self.fields(SETTINGS):
            raise JobError(tr("{0} is no job. To make one of its layers, choose New job from layers.").format(path))
        if self.stored("format") != FORMAT:
            raise JobError(tr("{0} was made by a later NetAdjust. Update the plugin to open it.").format(path))

    @contextmanager
    def opened(self) -> Iterator[sqlite3.Connection]:
        """All that is done meanwhile shares the connection: a new one costs more than most queries."""
        outer = self._database
        try:
            if not self.path.is_file():  # SQLite would make an empty one.
                raise sqlite3.OperationalError("it is gone")
            with nullcontext(outer) if outer else closing(sqlite3.connect(self.path)) as database, database:
                self._database = database
                yield database
        except sqlite3.Error as error:
            raise JobError(
                tr("{0} cannot be used ({1}). Check that it is there, and that you may write to it.").format(
                    self.path, error
                )
            ) from error
        finally:
            self._database = outer

    def uri(self, table: str) -> str:
        return f"{self.path}|layername={table}"

    def fields(self, table: str) -> list[str]:
        """Empty if there is no such table."""
        with self.opened() as database:
            return _fields(database, table)

    def rows(self, table: str, fields: Sequence[str]) -> list[Row]:
        """With `fid`. A field that the table lacks is empty."""
        fields = ("fid", *fields)
        with self.opened() as database:
            own = _fields(database, table)
            columns = ", ".join(quoted(name) if name in own else "NULL" for name in fields)
            rows = database.execute(f"SELECT {columns} FROM {quoted(table)} ORDER BY fid") if own else []  # nosec B608
            return [dict(zip(fields, row)) for row in rows]

    def has_rows(self, table: str) -> bool:
        with self.opened() as database:
            query = f"SELECT 1 FROM {quoted(table)} LIMIT 1"  # nosec B608
            return bool(_fields(database, table) and database.execute(query).fetchone())

    def unit(self, field: str) -> str:
        """`angle_unit` or `length_unit`, as the first observation states it."""
        with self.opened() as database:
            return (database.execute(f"SELECT {quoted(field)} FROM {OBSERVATIONS} LIMIT 1").fetchone() or [""])[0] or ""  # nosec B608

    def stored(self, name: str) -> Any:
        with self.opened() as database:
            row = database.execute(f"SELECT value FROM {SETTINGS} WHERE name = ?", [name]).fetchone()  # nosec B608
        return row and self._decoded(name, row[0])

    def _decoded(self, name: str, text: str) -> Any:
        try:
            return json.loads(text)
        except (ValueError, TypeError):
            raise JobError(
                tr("The setting {0} in {1} is damaged. Delete its row.").format(name, self.uri(SETTINGS))
            ) from None

    def settings(self) -> dict[str, Any]:
        with self.opened() as database:
            rows = database.execute(f"SELECT name, value FROM {SETTINGS} WHERE name = upper(name)").fetchall()  # nosec B608
        return {name: self._decoded(name, value) for name, value in rows}

    def store(self, values: Mapping[str, Any]) -> None:
        """None removes a name."""
        with self.opened() as database:
            database.executemany(f"DELETE FROM {SETTINGS} WHERE name = ?", [[name] for name in values])  # nosec B608
            kept = [(name, json.dumps(value)) for name, value in values.items() if value is not None]
            database.executemany(f"INSERT INTO {SETTINGS} (name, value) VALUES (?, ?)", kept)  # nosec B608
        self.gather()

    def gather(self) -> None:
        """Moves the journal into the file, so that a copy of it is whole even while QGIS has it open."""
        with self.opened() as database:
            database.execute("PRAGMA wal_checkpoint(PASSIVE)")

    def fingerprint(self) -> str:
        """Of all that the results depend on. It is the same on every machine."""
        digest = hashlib.sha256(json.dumps(self.settings(), sort_keys=True).encode())
        for table in filter(self.fields, INPUTS):
            # An edit writes a geometry anew, perhaps in other bytes. Its coordinates are in the last sixteen.
            columns = ", ".join(
                "hex(substr(geom, -16))" if name == "geom" else quoted(name) for name in self.fields(table)
            )
            with self.opened() as database:
                rows = database.execute(f"SELECT {columns} FROM {table} ORDER BY fid").fetchall()  # nosec B608
            digest.update(json.dumps(rows, default=bytes.hex).encode())
        return digest.hexdigest()
