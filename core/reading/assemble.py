"""Puts the two tables together."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ..arrays import Array
from ..errors import NetworkError
from ..geometry.projection import Projection
from ..notices import explained_by
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.options import Options
from ..survey.points import Points
from ..survey.roles import read_roles
from ..survey.sideshots import with_sideshots
from ..survey.validation import refuse_oversize, validate
from ..survey.vocabulary import Role
from .account import ColumnUse, account
from .columns import Columns
from .conventions import Conventions
from .conversion import Statement, is_sexagesimal
from .observation_doubts import doubt_observations
from .observations import observation_columns, prepare_observations, with_observations
from .placing import area_notes, height_datum_notes, turned_from
from .point_doubts import doubt_points
from .points import point_columns, points_of
from .table import Table


@dataclass(frozen=True, eq=False)
class Reading:
    """A network with the tables that it was read from. The point table's rows are the network's first points.

    The network is in metres and radians, and its `units` are those of the tables.
    """

    network: Network
    point_columns: Columns
    observation_columns: Columns | None = None
    control_columns: Columns | None = None

    def table_rows(self, rows: Array) -> Array:
        """The observation table's index for each of these row numbers."""
        return (
            np.where(rows > 0, np.searchsorted(self.observation_columns.table.rows, rows), -1)
            if self.observation_columns
            else rows
        )

    def accounts(self) -> dict[str, list[ColumnUse]]:
        """For each table by name, what became of each of its columns."""
        tables = filter(None, (self.point_columns, self.control_columns, self.observation_columns))
        return {columns.table.name: account(columns) for columns in tables if columns.table.columns}

    @property
    def set_names(self) -> list[str]:
        """The direction sets' names, by number."""
        return list(dict.fromkeys(self.observation_columns.texts("set"))) if self.observation_columns else []

    def read_sights(self, table: Table, conventions: Conventions) -> Reading:
        """Another table of observations between this network's points, in the same direction sets."""
        columns = observation_columns(table, conventions)
        prepare_observations(Statement(columns, self.network.units), self.network.units, self.network.units)
        network = with_observations(self.network, columns, conventions.snap_tolerance, self.set_names)[0]
        if columns.problems:
            raise NetworkError(*columns.problems)
        self.network.points.find(network.points.ids[len(self.network.points) :], table.name)
        return replace(self, network=replace(network, notes=tuple(columns.notes)), observation_columns=columns)


def _own_crs(table: Table, run: Projection | None) -> Projection | None:
    return run if table.crs is None else Projection(table.crs)


def _points_only(
    table: Table, conventions: Conventions, roles: bool = True, measured: Statement | None = None
) -> Reading:
    """`measured` is what the observations say of their units.

    Without a CRS, the points follow that if they are silent.
    """
    surface, usual = conventions.frame()
    projection, columns = surface.projection, point_columns(table, conventions, roles)
    columns.progress = measured.columns.progress if measured else SILENT
    origin = _own_crs(table, projection)
    statement = Statement(columns, conventions.units(origin))
    stated = statement.length(("east", "north", "height") if projection is None else ("height",))
    if (
        stated is None
        and measured
        and not conventions.length_unit
        and (projection is None or not columns.filled("height").any())
    ):
        stated = measured.length()
    own = conventions.units(origin, stated)
    angle = measured.angle if measured else None
    units = replace(usual if table.crs else own, angle=usual.angle if angle is None else angle)
    if table.crs:
        for name in filter(columns.__contains__, ("east", "north")):
            columns.drop(name, "in the layer's own CRS: its geometry is transformed instead")
    statement.restate(own, units, on_map=projection is not None)
    sighted = (
        {*measured.columns.texts("station").tolist(), *measured.columns.texts("target").tolist()} if measured else ()
    )
    points = points_of(
        columns, units, projection is not None and projection.geographic, sighted, own.height, conventions.usual_role
    )
    if table.crs and origin and projection:
        points = turned_from(points, origin, projection)
        columns.notes += height_datum_notes(table.name, origin, projection)
    columns.notes += area_notes(table.name, points, projection)
    return Reading(Network(points, Observations.of([], [], []), conventions.surface(projection, units), units), columns)


def holding(network: Network, ids: Sequence[str]) -> Network:
    points = network.points
    held = points.mask(ids, "FIXED")
    return (
        network.with_roles(*(np.where(held, Role.FIXED, role) for role in (points.role, points.role_h)))
        if ids
        else network
    )


def read_points(table: Table, conventions: Conventions | None = None, roles: bool = True) -> Reading:
    """A network of points alone. Without `roles`, a field of that name may hold anything.

    The table is in the units of `conventions`; the points are in metres, or radians of longitude and latitude.
    """
    refuse_oversize(len(table), 0)
    conventions = conventions or Conventions()
    reading = _points_only(table, conventions, roles)
    columns = reading.point_columns
    doubt_points(columns, reading.network)
    with explained_by(columns.notes):
        if columns.problems:
            raise NetworkError(*columns.problems)
    return replace(reading, network=holding(reading.network, conventions.fixed).noting(*columns.notes))


def read_network(
    points: Table,
    observations: Table,
    conventions: Conventions | None = None,
    landmarks: Points | None = None,
    progress: Progress = SILENT,
) -> Reading:
    """Reads both tables. If a cell cannot be read, the error lists the network's other faults with it.

    `landmarks` are further points that lines may snap to. They join the network where an observation names them.
    The tables are in the units of `conventions`; the network is in metres and radians.
    """
    conventions = conventions or Conventions()
    refuse_oversize(len(points), len(observations))
    columns = observation_columns(observations, conventions, progress)
    statement = Statement(columns, conventions.frame()[1])
    reading = _points_only(points, conventions, measured=statement)
    units, given = reading.network.units, reading.point_columns
    # Lengths that state no unit follow their table's, then the parameter and the CRS, then the points.
    usual = units.length if conventions.crs is None and not conventions.length_unit else statement.usual.length
    usual = units.length if "length_unit" in given and not conventions.length_unit else usual
    prepare_observations(statement, replace(units, length=statement.length() or usual), units)
    with explained_by(chain(given.notes, columns.notes)):
        network, excused = with_observations(
            holding(reading.network, conventions.fixed), columns, conventions.snap_tolerance, landmarks=landmarks
        )
        network = with_sideshots(network)
        doubt_points(given, network, landmarks is not None)
        doubt_observations(columns, network)
        if not network.surface.curved and (conventions.geoid or conventions.project_height is not None):
            given.notes.append(
                f"{'GEOID' if conventions.geoid else 'PROJECT_HEIGHT'} has no effect on the plane. Set SURFACE to "
                "local or ellipsoid."
            )
        if problems := (*given.problems, *columns.problems):
            excused[: len(given.spoilt)] |= given.spoilt
            control = None
            with suppress(NetworkError):  # A control point whose coordinates are unreadable is listed already.
                control = read_roles(network, Options())
            if control is not None and len(network.points):
                validate(control, problems, excused)
            raise NetworkError(*problems)
    network = replace(network, units=replace(units, sexagesimal=is_sexagesimal(columns, units)))
    return replace(reading, network=network.noting(*given.notes, *columns.notes), observation_columns=columns)
