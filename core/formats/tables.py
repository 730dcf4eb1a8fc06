"""CSV and spreadsheet tables, checked and rewritten with the format's own field names and real numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..errors import NetworkError
from ..reading.columns import Columns
from ..reading.observations import observation_columns, with_observations
from ..reading.points import points_of
from ..reading.spellings import POINT_FIELDS
from ..reading.table import Table
from ..reading.tidy import tidy_columns
from ..survey.network import Network, Observations, Points
from ..units import AngleUnit, Units
from .imported import Imported


def import_tables(tables: Sequence[Table], angle_unit: AngleUnit = AngleUnit.DEGREES) -> Imported:
    """Takes the first table of points and the first of observations among these, such as a workbook's sheets."""
    units = Units(angle_unit)
    found: dict[str, Columns] = {}
    notes, fields = [], []
    for table in tables:
        columns = observation_columns(table, {})
        holds = "observations" if "station" in columns and "target" in columns else "points"
        if holds == "points":
            columns = Columns(table, POINT_FIELDS)
        if not len(table) or holds in found or (holds == "points" and not ("id" in columns and len(columns.found) > 1)):
            notes.append(f"{table.name} is left out: it is empty, or not the first table of points or of observations.")
            fields.append(columns.field_list)
            continue
        found[holds] = columns
        if holds == "points":
            points_of(columns, units)
        else:
            # Whether geocentric vectors suit the surface is for the adjustment to say.
            columns.found.pop("frame", None)
            with_observations(Network(Points.of([]), Observations.of([], [], []), units=units), columns, 0.0)
    problems = [problem for columns in found.values() for problem in columns.problems]
    if problems:
        raise NetworkError(*problems)
    if not found:
        raise NetworkError(
            "The file yields no points and no observations. Points need the fields `id`, `east` and `north` or "
            f"`height`; observations need `station` and `target`. But {' '.join(fields)}"
        )
    points, observations = (
        replace(found[name].table, columns=tidy_columns(found[name])) if name in found else Table.of(name, [])
        for name in ("points", "observations")
    )
    said = (*notes, *(note for columns in found.values() for note in columns.notes))
    return Imported(points, observations, angle_unit, unsupported=len(notes), notes=said)
