"""Imported tables as layers."""

from __future__ import annotations

import numpy as np

from ..formats import Imported
from ..reading import Table
from ..survey.observations import Observations
from ..units import Units
from .observations import line_vertices
from .sheet import Cells, Sheet, carry


def _columns(table: Table, words: tuple[str, ...], numbers: tuple[str, ...]) -> dict[str, Cells]:
    """The main fields are there even where the file fills none of them, so that the user can."""
    columns: dict[str, Cells] = {name: table.columns.get(name, [None] * len(table)) for name in words}
    columns.update({name: table.columns.get(name, np.full(len(table), np.nan)) for name in numbers})
    return carry(columns, table.columns, np.arange(len(table)), (*words, *numbers))


def imported_sheets(imported: Imported) -> tuple[Sheet, Sheet]:
    units = Units(imported.angle_unit, imported.length_unit.metres(1.0))
    points = _columns(imported.points, ("id", "role"), ("east", "north", "height"))
    listed = "kind" in imported.observations.columns or not len(imported.observations)
    observations = _columns(
        imported.observations, ("kind", "station", "target")[not listed :], ("value", "sd") * listed
    )
    for columns, name, usual in ((points, "role", "new"), (observations, "use", "yes")):
        columns[name] = [
            cell or usual for cell in columns.get(name, [None] * len(columns["target" if name == "use" else "id"]))
        ]
    coordinates = np.array([points["east"], points["north"]], dtype=float).T
    index = {name: number for number, name in enumerate(points["id"])}
    count = len(imported.observations)
    station, target, backsight = (
        [index.get(name, -1) for name in observations.get(end, [None] * count)]
        for end in ("station", "target", "backsight")
    )
    lines = line_vertices(Observations.of(0, station, target, backsight=backsight), coordinates)
    return (
        Sheet(points, "points", units, "Point", coordinates[:, None]),
        Sheet(observations, "plan", units, "LineString", lines),
    )
