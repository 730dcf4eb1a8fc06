"""An output table, before it is written anywhere."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, text_array
from ..reading.conversion import unit_fields
from ..reading.table import guard_formula
from ..reading.tidy import free_name
from ..units import Units

Cells = Any
"""An array, a masked array or a list. NaN, a masked value and None are empty."""

_WKB_TYPES = {"Point": 1, "LineString": 2, "Polygon": 3}


@dataclass(frozen=True, eq=False)
class Sheet:
    """An output table. Its columns are in the user's `units`, and `subject` says what its rows are.

    `vertices` (n, k, 2) are in metres or radians. NaN vertices are left out, and shapes with too few.
    """

    columns: dict[str, Cells]
    subject: str
    units: Units
    shape: str = "NoGeometry"
    vertices: Array = field(default_factory=lambda: np.zeros((0, 0, 2)))

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    @classmethod
    def stacked(cls, sheets: Sequence[Sheet]) -> Sheet:
        """The rows of all, which have the same columns."""

        def joined(parts: list[Cells]) -> Cells:
            if any(isinstance(part, np.ma.MaskedArray) for part in parts):
                return np.ma.concatenate(parts)
            return (
                np.concatenate(parts) if isinstance(parts[0], np.ndarray) else [cell for part in parts for cell in part]
            )

        columns = {name: joined([sheet.columns[name] for sheet in sheets]) for name in sheets[0].columns}
        return replace(sheets[0], columns=columns, vertices=np.concatenate([sheet.vertices for sheet in sheets]))

    def records(self) -> list[dict[str, Any]]:
        """One mapping of field to plain value for each row. An empty cell is None."""
        return [dict(zip(self.columns, row)) for row in zip(*map(plain_cells, self.columns.values()))]

    def csv(self) -> str:
        """The table without its geometry. Text that a spreadsheet would run as a formula gets an apostrophe."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(map(_csv_cell, self.columns))
        writer.writerows(map(_csv_cell, record.values()) for record in self.records())
        return text.getvalue()

    @cached_property
    def has_shape(self) -> Array:
        """The rows with vertices enough for a geometry."""
        if not self.vertices.size:
            return np.zeros(len(self), dtype=bool)
        return _present(self.vertices).sum(axis=1) >= _WKB_TYPES[self.shape]

    def geometries(self, rows: slice) -> Iterator[bytes | None]:
        """Well-known binary, which spares making a Python object of each vertex."""
        vertices = (self.vertices[rows] / self.units.coordinate).astype("<f8")
        present = _present(vertices)
        kind = _WKB_TYPES[self.shape]
        counts = range(vertices.shape[1] + 1)
        headers = [_wkb_header(self.shape, count) for count in counts]
        data, ends = vertices[present].tobytes(), (16 * np.cumsum(present.sum(axis=1))).tolist()
        for start, end in zip([0, *ends], ends):
            count = (end - start) // 16
            yield headers[count] + data[start:end] if count >= kind else None


def _present(vertices: Array) -> Array:
    return np.isfinite(vertices[:, :, 0] + vertices[:, :, 1])


def _wkb_header(shape: str, vertices: int) -> bytes:
    counts = {"Point": [], "LineString": [vertices], "Polygon": [1, vertices]}[shape]
    return b"\1" + np.array([_WKB_TYPES[shape], *counts], "<u4").tobytes()


def plain_cells(cells: Cells) -> list[Any]:
    """Python's own values, with None for what is empty or infinite."""
    if not isinstance(cells, np.ndarray):
        return list(cells)
    if cells.dtype.kind == "f" and not np.isfinite(cells).all():
        cells = np.ma.masked_invalid(cells)
    return cells.tolist()


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, bool):
        return str(cell).lower()
    return guard_formula(cell) if isinstance(cell, str) else cell


def where_known(values: Array, known: Array) -> Cells:
    """Whole numbers or truth values, empty where they are not `known`."""
    return np.ma.masked_array(values, ~known)


def carry(
    own: dict[str, Cells], given: Mapping[str, Sequence[Any]], rows: Array, replaced: Sequence[str] = ()
) -> dict[str, Cells]:
    """`own` followed by the input's fields at these `rows` (-1 for none).

    An input field with the name of a result gets `_in` added, unless the result is its successor (`replaced`).
    """
    columns = dict(own)
    for name, cells in given.items():
        if name not in replaced:
            padded = text_array([*cells, None])
            # A GeoPackage would take `fid` for its key, which need be neither unique nor a number here.
            columns[free_name(name, [*columns, "fid", "geom"])] = padded[rows].tolist()
    return columns


def sds(covariance: Array, units: Units) -> Array:
    return np.sqrt(np.maximum(np.diagonal(covariance, axis1=1, axis2=2), 0)) / units.length


def coordinate_columns(coordinates: Array, units: Units) -> dict[str, Cells]:
    east, north = coordinates[:, :2].T / units.coordinate
    return {"east": east, "north": north, "height": coordinates[:, 2] / units.height}


def azimuths(radians: Array) -> Array:
    """Those of ellipses and arrows are in decimal degrees whatever the angle unit, as QGIS's symbols want them."""
    return np.degrees(radians)


def with_units(columns: dict[str, Cells], units: Units, *names: str) -> dict[str, Cells]:
    """With fields that say which units the rest are in, so that no later run can take them for others."""
    count, words = len(next(iter(columns.values()))), unit_fields(units)
    return {**columns, **{name: np.array([words[name]], dtype=object).repeat(count) for name in names}}
