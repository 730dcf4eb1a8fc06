"""CSV and spreadsheet tables, checked and rewritten with the format's own field names and real numbers."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np

from ..errors import NetworkError
from ..reading.columns import Columns
from ..reading.conventions import Conventions
from ..reading.conversion import MEASURED, Statement
from ..reading.headings import plain
from ..reading.observation_doubts import doubt_observations
from ..reading.observations import observation_columns, prepare_observations, with_observations
from ..reading.points import point_columns, points_of
from ..reading.table import Table
from ..reading.tidy import tidy_columns
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.points import Points
from ..units import AngleUnit, LengthUnit
from .imported import Imported
from .job import Job


def import_tables(
    tables: Sequence[Table], angle_unit: AngleUnit = AngleUnit.DEGREES, job: Job | None = None
) -> Imported:
    """Takes the first table of points and the first of observations among these, such as a workbook's sheets."""
    job = job or Job()
    conventions = Conventions(
        job.crs,
        False,
        angle_unit,
        job.length_unit,
        point_columns=job.point_columns,
        observation_columns=job.observation_columns,
    )
    found: dict[str, Columns] = {}
    notes, fields = [], []
    for table in tables:
        holds, columns = _recognised(table, conventions)
        if not len(table) or holds in found or (holds == "points" and not _lists_points(columns)):
            notes.append(f"{table.name} is left out: it is empty, or not the first table of points or of observations.")
            fields.append(columns.field_list)
        else:
            found[holds] = columns
    surface, units = conventions.frame()
    statements = {holds: Statement(found[holds], units) for holds in ("points", "observations") if holds in found}
    lengths = [
        each.length(("east", "north", "height") if holds == "points" else MEASURED)
        for holds, each in statements.items()
    ]
    units = conventions.units(surface.projection, next(filter(None, lengths), None))
    if "observations" in found:
        angle = statements["observations"].angle
        units = replace(units, angle=angle_unit if angle is None else angle)
        prepare_observations(statements["observations"], replace(units, length=lengths[-1] or units.length), units)
        # Whether geocentric vectors suit the surface is for the adjustment to say.
        columns = copy(found["observations"])
        columns.found = {name: field for name, field in columns.found.items() if name != "frame"}
        network = with_observations(Network(Points.of([]), Observations.of([], [], []), units=units), columns, 0.0)[0]
        doubt_observations(columns, network)
    if "points" in found:
        statements["points"].restate(units, units, on_map=surface.projection is not None)
        geographic = plain(found["points"].found.get("north", "")).startswith(("lat", "위도")) or surface.curved
        points_of(found["points"], units, geographic)
        for name in filter(found["points"].__contains__, ("east", "north") * geographic):
            found["points"].restate(
                name, [None if np.isnan(x) else x for x in found["points"].latitudes(name).tolist()]
            )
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
    length = LengthUnit.of(units.length) if any(lengths) else conventions.length_unit
    return Imported(points, observations, units.angle, length, unsupported=len(notes), notes=said, on_ground=False)


def holds_points(table: Table, conventions: Conventions) -> bool:
    """A list without a header counts, so that reading it can ask for the order of its columns."""
    holds, columns = _recognised(table, conventions)
    return holds == "points" and bool(len(table)) and (_lists_points(columns) or columns.headerless)


def _lists_points(columns: Columns) -> bool:
    return "id" in columns and len(columns.found) > 1


def _recognised(table: Table, conventions: Conventions) -> tuple[str, Columns]:
    """Columns that are named for the other kind of table do not make this one wrong."""
    try:
        columns = observation_columns(table, conventions)
        if "station" in columns and "target" in columns:
            return "observations", columns
    except NetworkError:
        if "station" in observation_columns(table, Conventions()):
            raise
    return "points", point_columns(table, conventions)
