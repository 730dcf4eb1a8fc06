"""Columns into an SQLite table, many rows to a statement. That takes a third less time than one by one."""

from __future__ import annotations

import sqlite3
from collections.abc import Mapping, Sequence
from typing import Any

from ...ui.sql import quoted

# The limit of SQLite before 3.32.
_MOST_VALUES = 999


def insert(database: sqlite3.Connection, table: str, columns: Mapping[str, Sequence[Any]]) -> None:
    count, at_once = len(next(iter(columns.values()))), max(_MOST_VALUES // len(columns), 1)
    start = f"INSERT INTO {quoted(table)} ({', '.join(map(quoted, columns))}) VALUES "  # nosec B608
    row, rest = f"({', '.join('?' * len(columns))})", count - count % at_once
    if rest:
        database.executemany(start + ", ".join([row] * at_once), zip(*[*map(iter, columns.values())] * at_once))
    database.executemany(start + row, zip(*(cells[rest:] for cells in columns.values())))
