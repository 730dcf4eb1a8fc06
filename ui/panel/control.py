"""The points, to hold or to free: in a list, and on the map."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCsException, QgsFeatureRequest, QgsPointXY, QgsRectangle
from qgis.gui import QgsMapCanvas

from ...core.reading import NotationError, parse_number
from .. import job_file
from ..job_file import CONTROL, POINTS, JobFile, Row
from ..translation import tr
from .layers import JobLayers
from .rows import Rows
from .session import ENDS, Cell, Change

_AXES = ("east", "north", "height")
_PIXELS = 12


class Control(Rows):
    """A point of the control list has its role and its coordinates there."""

    fields, editable, numeric = ("id", "role", *_AXES), _AXES, _AXES

    def __init__(self) -> None:
        super().__init__([tr("Point"), tr("Role"), tr("East"), tr("North"), tr("Height")])

    def load(self, job: JobFile) -> None:
        """Control comes first; a row keeps its place when it is ticked."""
        named = {row[end] for row in job.rows(job_file.OBSERVATIONS, ENDS) for end in ENDS}
        rows: dict[str, Row] = {}
        for table in (POINTS, CONTROL):
            for row in job.rows(table, ("role_h", *self.fields)):
                if row["id"] in named:
                    homes = [*rows.get(row["id"], {}).get("homes", ()), (table, row["fid"])]
                    rows[row["id"]] = {**row, "key": row["id"], "homes": homes}
        order = {row["key"]: place for place, row in enumerate(self.every)}
        is_same = {key: len(row["homes"]) for key, row in rows.items()} == {
            r["key"]: len(r["homes"]) for r in self.every
        }
        self.show(sorted(rows.values(), key=lambda row: order[row["key"]] if is_same else not self.is_ticked(row)))

    def is_ticked(self, row: Row) -> bool:
        return any(row[name] not in (None, "", "new") for name in ("role", "role_h"))

    def tick(self, row: Row, ticked: bool) -> Change:
        if ticked and all(row[axis] is None for axis in _AXES):
            raise ValueError(
                tr("Point {0} has no given coordinates. Type them here, or add a control list.").format(row["id"])
            )
        homes = row["homes"][-1:] if ticked else row["homes"]
        roles = {"role": "fixed" if ticked else "new", "role_h": None}
        return {Cell(table, fid, field): role for table, fid in homes for field, role in roles.items()}

    def type(self, row: Row, field: str, text: str) -> Change:
        table, fid = row["homes"][-1]
        try:
            return {Cell(table, fid, field): parse_number(text) if text else None}
        except NotationError as error:
            raise ValueError(f"'{text}' {error}.") from error

    def text(self, row: Row, field: str) -> str:
        if field == "role" and row["role_h"]:
            return f"{row['role']} / {row['role_h']}"
        return f"{row[field]:.4f}" if isinstance(row[field], float) else super().text(row, field)

    def searched(self, row: Row) -> list[str]:
        return [row["id"], row["role"]]


def point_at(canvas: QgsMapCanvas, layers: JobLayers, place: QgsPointXY) -> Any:
    """The id of the job's point that is drawn nearest to a click, if any is near."""
    reach, settings = canvas.mapUnitsPerPixel() * _PIXELS, canvas.mapSettings()
    around = QgsRectangle(place.x() - reach, place.y() - reach, place.x() + reach, place.y() + reach)
    for layer in (each for each in map(layers.find, (job_file.RESULT_POINTS, CONTROL, POINTS)) if each is not None):
        try:
            request = QgsFeatureRequest(settings.mapToLayerCoordinates(layer, around))
        except QgsCsException:
            continue
        if near := list(layer.getFeatures(request)):
            return min(
                near, key=lambda f: settings.layerToMapCoordinates(layer, f.geometry().asPoint()).distance(place)
            )["id"]
    return None
