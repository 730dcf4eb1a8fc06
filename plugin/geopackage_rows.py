"""A whole GeoPackage table, read as columns. Through QGIS each row would be an object.

It goes through SQLite, since the Arrow stream of GDAL 3.6 misreads truth values and older versions have none.
"""

from __future__ import annotations

import re
import sqlite3
from contextlib import closing
from typing import Any

from qgis.core import QgsGeometry

from ..core import Progress
from ..ui.sql import quoted
from .origins import Origin

_PLAIN_TYPES = re.compile(r"(TINY|SMALL|MEDIUM)?INT(EGER)?|REAL|DOUBLE|TEXT(\(\d+\))?|BOOLEAN")
# So few that their tuples are gone before the garbage collector looks at them.
_ROWS_AT_ONCE = 500
# The bytes of a geometry's header, by the kind of its envelope.
_HEADERS = (8, 40, 56, 56, 72)


def read_columns(
    origin: Origin, names: list[str], count: int, progress: Progress
) -> tuple[list[list[Any]], list[Any]] | None:
    """The cells of these fields, and the stored geometries. None wherever QGIS might see anything else."""
    options = origin.uri.split("|")[1:]
    is_plain = origin.provider == "ogr" and origin.whole and all(each.startswith("layername=") for each in options)
    if not (is_plain and origin.path.lower().endswith(".gpkg") and names):
        return None
    try:
        with closing(sqlite3.connect(origin.path)) as database:
            return _read(database, origin.layer_name, names, count, progress)
    except sqlite3.Error:
        return None


def _read(
    database: sqlite3.Connection, name: str, names: list[str], count: int, progress: Progress
) -> tuple[list[list[Any]], list[Any]] | None:
    query = (
        "SELECT name, column_name FROM sqlite_master JOIN gpkg_contents ON name = gpkg_contents.table_name LEFT JOIN "
        "gpkg_geometry_columns USING (table_name) WHERE type = 'table' AND (name = ? OR ? = '' AND name != "
        "'layer_styles')"
    )
    if len(found := database.execute(query, [name, name]).fetchall()) != 1:
        return None
    table, geometry = found[0]
    types = {
        row[1]: row[2].upper() for row in database.execute(f"PRAGMA table_info({quoted(table)})") if row[1] != geometry
    }
    if list(types) != names or not all(map(_PLAIN_TYPES.fullmatch, types.values())):
        return None
    wanted = ", ".join([*map(quoted, names), quoted(geometry) if geometry else "NULL"])
    rows = database.execute(f"SELECT {wanted} FROM {quoted(table)} ORDER BY rowid")  # nosec B608
    columns = [list[Any]() for _ in range(len(names) + 1)]
    # One object for each distinct text: a million copies would make every later pass over them slow.
    distinct = [dict[Any, Any]() if kind.startswith("TEXT") else None for kind in (*types.values(), "")]
    while part := rows.fetchmany(_ROWS_AT_ONCE):
        progress.reach(min(len(columns[0]) / max(count, 1), 1))
        for column, known, cells in zip(columns, distinct, zip(*part)):
            column += cells if known is None else map(known.setdefault, cells, cells)
    for number, kind in enumerate(types.values()):
        if kind == "BOOLEAN":
            columns[number] = [None if cell is None else bool(cell) for cell in columns[number]]
    return columns[:-1], columns[-1]


def geometry_of(stored: bytes | QgsGeometry | None) -> QgsGeometry:
    if not isinstance(stored, bytes):
        return QgsGeometry() if stored is None else QgsGeometry(stored)
    geometry = QgsGeometry()
    geometry.fromWkb(stored[_HEADERS[stored[3] >> 1 & 7] :])
    return geometry
