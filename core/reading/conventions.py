"""What the tables do not say of themselves."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..errors import NetworkError
from ..geometry.ellipsoid import Ellipsoid
from ..geometry.geoid import Geoid
from ..geometry.local import Local
from ..geometry.plane import Plane
from ..geometry.projection import Projection
from ..geometry.surface import EARTH_RADIUS, Surface
from ..survey.vocabulary import Role
from ..units import AngleUnit, LengthUnit, Units


@dataclass(frozen=True)
class Conventions:
    """How to read the tables. `crs` is anything that pyproj understands; `fields` maps the format's names to others.

    `snap_tolerance` is in metres. `point_columns` and `observation_columns` are as the parameters of those names, and
    `fixed` lists ids to hold. A unit that a table states wins over those given here. `local` chooses that surface, with
    `earth_radius` in metres. `project_height` is in the unit of the heights.
    """

    crs: Any = None
    ellipsoid: bool = False
    angle_unit: AngleUnit = AngleUnit.DEGREES
    length_unit: LengthUnit = LengthUnit.OF_CRS
    fields: Mapping[str, str] = field(default_factory=dict)
    snap_tolerance: float = 1.0
    point_columns: str = ""
    observation_columns: str = ""
    fixed: Sequence[str] = ()
    local: bool = False
    earth_radius: float = EARTH_RADIUS
    project_height: float | None = None
    geoid: Geoid | None = None
    usual_role: Role = Role.NEW
    """That of the points of a table that gives no role at all."""

    def frame(self) -> tuple[Surface, Units]:
        projection = None if self.crs is None else Projection(self.crs)
        units = self.units(projection)
        return self.surface(projection, units), units

    def surface(self, projection: Projection | None, units: Units) -> Surface:
        height = None if self.project_height is None else self.project_height * units.height
        if projection is not None and (self.ellipsoid or projection.geographic):
            return Ellipsoid(projection, height, self.geoid)
        if self.ellipsoid:
            raise NetworkError(
                "The ellipsoid needs a CRS, and the points have none. Set the parameter CRS, or choose the local "
                "surface."
            )
        return (
            Local(self.earth_radius, height, None, self.geoid, projection, units.coordinate)
            if self.local
            else Plane(projection)
        )

    def units(self, projection: Projection | None, stated: float | None = None) -> Units:
        """Those of a layer in this CRS, which may state a unit of length itself."""
        of_crs = 1.0 if projection is None or projection.geographic else projection.unit
        length = stated or self.length_unit.metres(of_crs)
        if projection is None:
            return Units(self.angle_unit, length, length)
        own_height = (
            projection.height_unit and math.isclose(length, of_crs) and not math.isclose(length, projection.height_unit)
        )
        return Units(self.angle_unit, length, projection.unit, projection.height_unit if own_height else None)
