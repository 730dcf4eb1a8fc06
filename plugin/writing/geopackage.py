"""Rows and a style for a GeoPackage table that GDAL has just created. Through QGIS each row would be an object."""

from __future__ import annotations

import math
import sqlite3
import struct
from collections.abc import Sequence
from contextlib import closing
from datetime import date, datetime, time
from pathlib import Path
from typing import Any, Callable

import numpy as np
from qgis.PyQt.QtCore import QByteArray

from ...core import Progress, Sheet
from ...core.results import Cells
from ...ui.sql import quoted
from .features import ROWS_AT_ONCE, Typed
from .inserting import insert
from .spatial_index import fill_index

_STORED: dict[type, Callable[[Any], Any]] = {
    date: date.isoformat,
    time: time.isoformat,
    datetime: lambda cell: cell.isoformat(timespec="milliseconds").replace("+00:00", "Z"),
    QByteArray: bytes,
}
# As QGIS lays it out.
_STYLES = """CREATE TABLE layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256),
f_table_schema TEXT(256), f_table_name TEXT(256), f_geometry_column TEXT(256), styleName TEXT(30), styleQML TEXT,
styleSLD TEXT, useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30),
update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now')))"""


def fill_table(path: Path, table: str, typed: Typed, style: str, progress: Progress) -> None:
    """With its spatial index, and the QML `style` as its default."""
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        # The file is only staged: it is thrown away on any failure, and synced before it takes its place.
        database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN")
        # The triggers call functions that only GDAL has.
        triggers = database.execute(
            "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?", [table]
        ).fetchall()
        for name, _ in triggers:
            database.execute(f"DROP TRIGGER {quoted(name)}")
        query = "SELECT column_name, srs_id FROM gpkg_geometry_columns WHERE table_name = ?"
        geometry, crs = database.execute(query, [table]).fetchone() or ("", 0)
        _insert(database, table, typed, geometry, crs, progress.part(0, 0.9))
        if geometry and typed.sheet.has_shape.any():
            _index(database, table, geometry, typed.sheet, progress)
        for _, sql in triggers:
            database.execute(sql)
        if _has(database, "gpkg_ogr_contents"):
            database.execute(
                "UPDATE gpkg_ogr_contents SET feature_count = ? WHERE table_name = ?", [len(typed.sheet), table]
            )
        if style:
            _store_style(database, table, geometry, style)
        database.execute("COMMIT")


def _has(database: sqlite3.Connection, table: str) -> bool:
    return bool(database.execute("SELECT 1 FROM sqlite_master WHERE name = ?", [table]).fetchone())


def _bound(cells: Cells, kind: type) -> Sequence[Any]:
    """Nothing if all are empty. SQLite stores NaN as NULL, and Python hands it over several times faster than None."""
    if type(cells) is np.ndarray:
        if kind is not float:
            return cells.astype(np.int64).tolist()
        filled = np.isfinite(cells)
        return np.where(filled, cells, np.nan).tolist() if filled.any() else []
    cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
    if kind in _STORED:
        return [None if cell is None else _STORED[kind](cell) for cell in cells]
    if None not in cells:
        return cells
    return [] if cells.count(None) == len(cells) else [math.nan if cell is None else cell for cell in cells]


def _insert(
    database: sqlite3.Connection, table: str, typed: Typed, geometry: str, crs: int, progress: Progress
) -> None:
    sheet, header = typed.sheet, bytearray(struct.pack("<2sBBi", b"GP", 0, 1, crs))
    for start in range(0, len(sheet), ROWS_AT_ONCE):
        progress.reach(start / len(sheet))
        rows = slice(start, start + ROWS_AT_ONCE)
        columns = dict(zip(sheet.columns, map(_bound, (cells[rows] for cells in typed.columns), typed.types)))
        if geometry and sheet.vertices.size:
            columns[geometry] = [shape and header + shape for shape in sheet.geometries(rows)]
        filled = {name: cells for name, cells in columns.items() if len(cells)}
        insert(database, table, filled or dict.fromkeys(columns, [None] * len(range(len(sheet))[rows])))


def _index(database: sqlite3.Connection, table: str, geometry: str, sheet: Sheet, progress: Progress) -> None:
    rows = np.flatnonzero(sheet.has_shape)
    vertices = sheet.vertices[rows] / sheet.units.coordinate
    boxes = np.column_stack(
        [pick.reduce(vertices[:, :, axis], axis=1) for axis in (0, 1) for pick in (np.fmin, np.fmax)]
    )
    fill_index(database, f"rtree_{table}_{geometry}", rows + 1, boxes, progress)
    extent = [*boxes[:, ::2].min(axis=0).tolist(), *boxes[:, 1::2].max(axis=0).tolist()]
    database.execute(
        "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = ?", [*extent, table]
    )


def _store_style(database: sqlite3.Connection, table: str, geometry: str, style: str) -> None:
    """The user's own styles of that table stay, but are no longer its default."""
    if not _has(database, "layer_styles"):
        database.execute(_STYLES)
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier) "
            "VALUES ('layer_styles', 'attributes', 'layer_styles')"
        )
    database.execute("DELETE FROM layer_styles WHERE f_table_name = ? AND styleName = 'NetAdjust'", [table])
    database.execute("UPDATE layer_styles SET useAsDefault = 0 WHERE f_table_name = ?", [table])
    database.execute(
        "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, styleName, "
        "styleQML, styleSLD, useAsDefault, description, owner) VALUES ('', '', ?, ?, 'NetAdjust', ?, '', 1, '', '')",
        [table, geometry, style],
    )
