"""A sheet as QGIS features, for any sink."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFeatureSink, QgsFields, QgsGeometry, QgsWkbTypes

from ...core import Progress, Sheet
from ...core.reading import guard_formula
from ...core.results import Cells, plain_cells
from .. import compat

ROWS_AT_ONCE = 4096


@dataclass(frozen=True, eq=False)
class Typed:
    """A sheet whose columns each have one type."""

    sheet: Sheet
    types: list[type]
    columns: list[Cells]

    @classmethod
    def of(cls, sheet: Sheet, progress: Progress) -> Typed:
        typed = []
        for cells in sheet.columns.values():
            progress.check()
            typed.append(_typed(cells))
        return cls(sheet, [kind for kind, _ in typed], [cells for _, cells in typed])

    @property
    def fields(self) -> QgsFields:
        fields = QgsFields()
        for label, python_type in zip(self.sheet.columns, self.types):
            fields.append(compat.field(label, python_type))
        return fields

    @property
    def shape(self) -> Any:
        return getattr(QgsWkbTypes.Type, self.sheet.shape)

    def guard_formulas(self) -> bool:
        """Whether any text needed it."""
        needed = False
        for number, (kind, cells) in enumerate(zip(self.types, self.columns)):
            if kind is str:
                self.columns[number] = [cell and guard_formula(cell) for cell in cells]
                needed |= self.columns[number] != cells
        return needed

    def fill(self, sink: QgsFeatureSink, progress: Progress) -> None:
        """Raises OSError if the sink refuses a row."""
        sheet = self.sheet
        for start in range(0, len(sheet), ROWS_AT_ONCE):
            progress.reach(start / len(sheet))
            rows = slice(start, start + ROWS_AT_ONCE)
            features = []
            for attributes in zip(*(_attributes(cells[rows], kind) for cells, kind in zip(self.columns, self.types))):
                features.append(QgsFeature())
                features[-1].setAttributes(list(attributes))
            for feature, binary in zip(features, sheet.geometries(rows) if sheet.vertices.size else ()):
                if binary is not None:
                    geometry = QgsGeometry()
                    geometry.fromWkb(binary)
                    feature.setGeometry(geometry)
            if not sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert):
                raise OSError(0, sink.lastError() or "a row was refused")
        if not sink.flushBuffer():
            raise OSError(0, sink.lastError() or "the last rows were refused")


def _attributes(cells: Cells, kind: type) -> list[Any]:
    if kind in (date, time, datetime):
        return [None if cell is None else compat.qt_time(cell) for cell in cells]
    return plain_cells(cells)


def _typed(cells: Cells) -> tuple[type, Cells]:
    """The type of a column's field. A column of mixed types becomes text."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "bif":
        return {"b": bool, "i": int, "f": float}[cells.dtype.kind], cells
    cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
    kinds = set(map(type, cells)) - {type(None)}
    if kinds == {int, float}:
        return float, cells

    if len(kinds) == 1 and kinds <= compat.FIELD_TYPES:
        return kinds.pop(), cells
    return str, cells if not kinds else [None if cell is None else str(cell) for cell in cells]
