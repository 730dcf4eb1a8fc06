"""Puts the two tables together."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import NetworkError
from ..geometry.ellipsoid import Ellipsoid
from ..geometry.plane import Plane
from ..geometry.projection import Projection
from ..geometry.surface import Surface
from ..progress import SILENT, Progress
from ..survey.network import Network, Observations, Points
from ..survey.options import Options
from ..survey.roles import read_roles
from ..survey.validation import refuse_oversize, validate
from ..units import AngleUnit, LengthUnit, Units
from .columns import Columns
from .observations import observation_columns, with_observations
from .points import points_of
from .spellings import POINT_FIELDS
from .table import Table


@dataclass(frozen=True)
class Conventions:
    """How to read the tables. `crs` is anything that pyproj understands; `fields` maps the format's names to others.

    `snap_tolerance` is in metres.
    """

    crs: Any = None
    ellipsoid: bool = False
    angle_unit: AngleUnit = AngleUnit.DEGREES
    length_unit: LengthUnit = LengthUnit.OF_CRS
    fields: Mapping[str, str] = field(default_factory=dict)
    snap_tolerance: float = 1.0

    def frame(self) -> tuple[Surface, Units]:
        if self.crs is None:
            if self.ellipsoid:
                raise NetworkError(
                    "The ellipsoid needs a CRS, and the points have none. Set the parameter CRS, or choose the plane."
                )
            length = self.length_unit.metres(1.0)
            return Plane(), Units(self.angle_unit, length, length)
        projection = Projection(self.crs)
        length = self.length_unit.metres(1.0 if projection.geographic else projection.unit)
        surface = Ellipsoid(projection) if self.ellipsoid or projection.geographic else Plane(projection)
        return surface, Units(self.angle_unit, length, projection.unit)


@dataclass(frozen=True, eq=False)
class Reading:
    """A network with the tables that it was read from. The point table's rows are the network's first points.

    The network is in metres and radians, and its `units` are those of the tables.
    """

    network: Network
    point_columns: Columns
    observation_columns: Columns | None = None

    def table_rows(self, rows: Array) -> Array:
        """The observation table's index for each of these row numbers."""
        return np.searchsorted(self.observation_columns.table.rows, rows) if self.observation_columns else rows

    @property
    def set_names(self) -> list[str]:
        """The direction sets' names, by number."""
        return list(dict.fromkeys(self.observation_columns.texts("set"))) if self.observation_columns else []

    def read_sights(self, table: Table, conventions: Conventions) -> Reading:
        """Another table of observations between this network's points, in the same direction sets."""
        columns = observation_columns(table, conventions.fields)
        network = with_observations(self.network, columns, conventions.snap_tolerance, self.set_names)[0]
        if columns.problems:
            raise NetworkError(*columns.problems)
        self.network.points.find(network.points.ids[len(self.network.points) :], table.name)
        return replace(self, network=replace(network, notes=tuple(columns.notes)), observation_columns=columns)


def _points_only(table: Table, conventions: Conventions, roles: bool = True) -> Reading:
    surface, units = conventions.frame()
    spellings = {name: names for name, names in POINT_FIELDS.items() if roles or not name.startswith("role")}
    columns = Columns(table, spellings, conventions.fields)
    network = Network(points_of(columns, units), Observations.of([], [], []), surface, units, tuple(columns.notes))
    projection, placed = surface.projection, network.points.coordinates[np.isfinite(network.points.coordinates[:, 0])]
    if projection is not None and projection.on_earth and not projection.geographic:
        with np.errstate(invalid="ignore"):
            mirrored = (np.linalg.det(projection.ground_rates(placed[:10])) < 0).any()
        if mirrored:
            raise NetworkError(
                f"The axes of {projection.name} are mirrored on the map, so clockwise angles would turn the wrong way. "
                "Reproject the layers to the east/north form of this CRS."
            )
    return Reading(network, columns)


def read_points(table: Table, conventions: Conventions | None = None, roles: bool = True) -> Reading:
    """A network of points alone. Without `roles`, a field of that name may hold anything.

    The table is in the units of `conventions`; the points are in metres, or radians of longitude and latitude.
    """
    refuse_oversize(len(table), 0)
    reading = _points_only(table, conventions or Conventions(), roles)
    if reading.point_columns.problems:
        raise NetworkError(*reading.point_columns.problems)
    return reading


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
    reading = _points_only(points, conventions)
    columns = observation_columns(observations, conventions.fields, progress)
    network, excused = with_observations(reading.network, columns, conventions.snap_tolerance, landmarks=landmarks)
    problems = (*reading.point_columns.problems, *columns.problems)
    if problems:
        excused[: len(points)] |= reading.point_columns.spoilt
        control = None
        with suppress(NetworkError):  # A control point whose coordinates are unreadable is listed already.
            control = read_roles(network, Options())
        if control is not None and len(network.points):
            validate(control, problems, excused)
        raise NetworkError(*problems)
    return replace(reading, network=network.noting(*columns.notes), observation_columns=columns)
