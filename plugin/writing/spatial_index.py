"""A GeoPackage's R-tree, packed in one pass. Inserting its entries one by one takes ten times as long."""

from __future__ import annotations

import math
import sqlite3
from typing import Any

import numpy as np

from ...core import Progress
from ...ui.sql import quoted
from .inserting import insert

# A node of SQLite's R*Tree is two bytes of depth, two of count, and these cells.
_CELL = np.dtype([("id", ">i8"), ("box", ">f4", 4)])
_HEADER = 4


def fill_index(database: sqlite3.Connection, name: str, ids: np.ndarray, boxes: np.ndarray, progress: Progress) -> None:
    """Fills an empty index. `boxes` (n, 4) are the least and greatest x, then y."""
    try:
        _pack(database, name, ids, boxes, progress)
    except sqlite3.OperationalError as error:
        if "may not be modified" not in str(error):  # Some builds of SQLite keep the index's own tables closed.
            raise
        database.executemany(f"INSERT INTO {quoted(name)} VALUES (?, ?, ?, ?, ?)", zip(ids.tolist(), *boxes.T.tolist()))  # nosec B608


def _outward(boxes: np.ndarray) -> np.ndarray:
    """In single precision, and no smaller."""
    rounded, away = boxes.astype(np.float32), np.array([-np.inf, np.inf, -np.inf, np.inf], dtype=np.float32)
    return np.where((rounded - boxes) * np.sign(away) < 0, np.nextafter(rounded, away), rounded)


def _tiled(boxes: np.ndarray, capacity: int) -> np.ndarray:
    """An order in which each `capacity` boxes lie together: strips from west to east, each from south to north."""
    strip = np.empty(len(boxes), dtype=np.int64)
    width = capacity * math.ceil(math.sqrt(len(boxes) / capacity))
    strip[np.argsort(boxes[:, 0] + boxes[:, 1])] = np.arange(len(boxes)) // width
    return np.lexsort((boxes[:, 2] + boxes[:, 3], strip))


def _pack(database: sqlite3.Connection, name: str, ids: np.ndarray, boxes: np.ndarray, progress: Progress) -> None:
    nodes = quoted(f"{name}_node")
    (size,) = database.execute(f"SELECT length(data) FROM {nodes} WHERE nodeno = 1").fetchone()  # nosec B608
    capacity, boxes, depth, next_node = (size - _HEADER) // _CELL.itemsize, _outward(boxes), 0, 2
    while len(ids):
        progress.check()
        order, starts = _tiled(boxes, capacity), np.arange(0, len(ids), capacity)
        is_root, cells = len(starts) == 1, np.empty(len(ids), dtype=_CELL)
        cells["id"], cells["box"] = ids[order], boxes[order]
        numbers = np.array([1]) if is_root else next_node + np.arange(len(starts))
        pages = (cells[start : start + capacity] for start in starts)
        blobs = ((np.array([depth * is_root, len(p)], ">u2").tobytes() + p.tobytes()).ljust(size, b"\0") for p in pages)
        database.executemany(f"INSERT OR REPLACE INTO {nodes} VALUES (?, ?)", zip(numbers.tolist(), blobs))  # nosec B608
        owners = np.empty_like(ids)
        owners[order] = numbers[np.arange(len(ids)) // capacity]
        table, *fields = (f"{name}_parent", "nodeno", "parentnode") if depth else (f"{name}_rowid", "rowid", "nodeno")
        for start in range(0, len(ids), 100_000):
            progress.check()
            rows = (column[start : start + 100_000].tolist() for column in (ids, owners))
            insert(database, table, dict(zip(fields, rows)))
        extremes: tuple[Any, ...] = (np.minimum, np.maximum) * 2
        boxes = np.column_stack([pick.reduceat(side, starts) for pick, side in zip(extremes, boxes[order].T)])
        ids, depth, next_node = numbers[: 0 if is_root else None], depth + 1, next_node + len(starts)
