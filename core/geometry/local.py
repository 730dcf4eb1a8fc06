"""The local surface: a site grid on a sphere, with curvature and converging plumb lines, and no need of a CRS."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyproj

from ..arrays import Array
from ..errors import NetworkError
from .ellipsoid import EllipsoidFigure
from .geoid import Geoid
from .projection import Projection
from .surface import EARTH_RADIUS, Quantity


class SiteGrid(Projection):
    """Stereographic about `centre`, which is put on the equator, and true to scale there at `height`."""

    def __init__(self, centre: tuple[float, float], radius: float, height: float) -> None:
        self.name, self.geographic, self.on_earth, self.unit = "the site grid", False, True, 1.0
        self.geod = pyproj.Geod(a=radius, b=radius)
        self.centre, self.diameter = np.array(centre), 2 * (radius + height)

    def geodetic(self, coordinates: Array) -> tuple[Array, Array]:
        east, north = ((coordinates[:, :2] - self.centre) / self.diameter).T
        outward = 1 - east**2 - north**2
        return np.arctan2(2 * east, outward), np.arctan2(2 * north, np.hypot(2 * east, outward))

    def from_geodetic(self, longitude: Array, latitude: Array) -> Array:
        scale = self.diameter / (1 + np.cos(latitude) * np.cos(longitude))
        return self.centre + np.column_stack([np.cos(latitude) * np.sin(longitude), np.sin(latitude)]) * scale[:, None]


@dataclass(frozen=True)
class Local:
    """Adjust ground observations in a site grid on a sphere. Azimuths count from grid north. All is in metres.

    The grid is true to scale at `centre` and `height`, which is also that of points without one. By default those are
    the middle and the mean height of the given points. `projection` and `unit`, metres per map unit, serve `geoid`.
    """

    radius: float = EARTH_RADIUS
    height: float | None = None
    centre: tuple[float, float] | None = None
    geoid: Geoid | None = None
    projection: Projection | None = None
    unit: float = 1.0
    name, curved = "local", True

    def __post_init__(self) -> None:
        if not 1e6 <= self.radius <= 1e9:
            raise NetworkError(f"EARTH_RADIUS is {self.radius:,.0f} m. Give it in metres, such as 6,371,000.")

    def settled(self, coordinates: Array) -> Local:
        placed, heights = (
            coordinates[np.isfinite(coordinates[:, 0]), :2],
            coordinates[np.isfinite(coordinates[:, 2]), 2],
        )
        east, north = (placed.min(axis=0) + placed.max(axis=0)) / 2 if len(placed) else (0.0, 0.0)
        height = self.height if self.height is not None else float(heights.mean()) if len(heights) else 0.0
        return replace(self, centre=self.centre or (float(east), float(north)), height=height)

    def figure(self, coordinates: Array, geoid: Array | None = None) -> LocalFigure:
        own = self if self.centre and self.height is not None else self.settled(coordinates)
        grid = SiteGrid(own.centre or (0, 0), own.radius, own.height or 0.0)
        return LocalFigure(grid, coordinates, geoid, own)


class LocalFigure(EllipsoidFigure):
    def azimuth(self, station: Array, target: Array) -> Quantity:
        sight = super().azimuth(station, target)
        # Grid north stays as it is where the meridian turns.
        turn = np.tan(self.latitude[station]) / self.prime[station]
        meridian = self._by_displacement(station, turn, 0 * turn)
        return Quantity(sight.value - self.convergence[station], sight.at_station - meridian, sight.at_target)

    @cached_property
    def convergence(self) -> Array:
        return np.arctan2(
            np.sin(self.longitude) * np.sin(self.latitude), np.cos(self.longitude) + np.cos(self.latitude)
        )

    @cached_property
    def geoid(self) -> Array:
        """Only its relief counts: the sphere lies at its mean."""
        return self._plumb[:, 0] - self._plumb[:, 0].mean()

    @property
    def true_north(self) -> Array:
        return 0 * self.convergence
