"""The ellipsoid: geodesics for level sights, geocentric chords for spatial ones."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array, wrap
from ..errors import NetworkError
from .geoid import Geoid
from .plane import PlaneFigure
from .projection import Projection, horizon_axes
from .surface import Chart, Quantity


@dataclass(frozen=True)
class Ellipsoid:
    """Adjust ground observations on the ellipsoid of a CRS, and give coordinates in that CRS.

    Coordinates are in metres, or radians of longitude and latitude. `height`, in metres, is that of the points that
    have none.
    """

    projection: Projection
    height: float | None = None
    geoid: Geoid | None = None
    name, curved = "ellipsoid", True

    @property
    def unit(self) -> float:
        return self.projection.unit

    def settled(self, coordinates: Array) -> Ellipsoid:
        return self

    def __post_init__(self) -> None:
        if not self.projection.on_earth:
            raise NetworkError(
                f"The CRS {self.projection.name} has no ellipsoid. Choose a geographic or projected CRS, or the plane."
            )

    def figure(self, coordinates: Array, geoid: Array | None = None) -> EllipsoidFigure:
        return EllipsoidFigure(self.projection, coordinates, geoid, self)


# Metres: far below any model's cell, and far above the rounding of a projection.
_SLOPE_STEP = 2.0


def _dot(first: Array, second: Array) -> Array:
    return np.einsum("mi,mi->m", first, second)


def _apply(matrices: Array, vectors: Array) -> Array:
    return np.einsum("mij,mj->mi", matrices, vectors)


class EllipsoidFigure:
    """`surface` is the Ellipsoid or the Local that it lies on."""

    def __init__(self, projection: Projection, coordinates: Array, geoid: Array | None, surface: Any) -> None:
        self.projection, self.coordinates, self.surface, self._given = projection, coordinates, surface, geoid
        self.longitude, self.latitude = projection.geodetic(coordinates)
        self.prime, self.meridian = projection.radii(self.latitude)

    @cached_property
    def _plumb(self) -> Array:
        """(n, 3): undulation, xi and eta. A point's own come first, then the model's, then its nearest neighbour's."""
        plumb = np.full((len(self.coordinates), 3), np.nan)
        if self._given is None:
            return np.zeros_like(plumb)
        given = self._given.reshape(len(plumb), -1)
        plumb[:, : given.shape[1]] = given
        if self.surface.geoid is not None and np.isnan(plumb).any():
            plumb = np.where(np.isnan(plumb), self._from_model(), plumb)
        return np.column_stack([self._filled(column) for column in plumb.T])

    def _from_model(self) -> Array:
        """The plumb line leans towards where the geoid falls."""

        def undulation(coordinates: Array) -> Array:
            surface = self.surface
            return surface.geoid.at(coordinates, surface.projection, surface.unit, 1, surface.name == "ellipsoid")

        placed = np.isfinite(self._ground_rates).all(axis=(1, 2))
        steps = np.zeros((len(placed), 2, 2))
        steps[placed] = np.linalg.inv(self._ground_rates[placed]) * _SLOPE_STEP
        level = self.coordinates[:, :2]
        east, north = (
            (undulation(level - steps[:, :, k]) - undulation(level + steps[:, :, k])) / (2 * _SLOPE_STEP)
            for k in (0, 1)
        )
        return np.column_stack([undulation(level), north, east])

    def _filled(self, values: Array) -> Array:
        """Zero would be tens of metres off."""
        if np.isnan(values).all():
            return np.zeros(len(values))
        placed = np.isfinite(self.latitude)
        known, wanted = np.isfinite(values) & placed, np.isnan(values) & placed
        filled = np.where(np.isnan(values), np.nanmean(values), values)
        if known.any() and wanted.any():
            up = self._horizon[:, 2]
            filled[wanted] = values[known][cKDTree(up[known]).query(up[wanted])[1]]
        return filled

    @cached_property
    def geoid(self) -> Array:
        return self._plumb[:, 0]

    @cached_property
    def height(self) -> Array:
        return self.coordinates[:, 2] + self.geoid

    @cached_property
    def _level_height(self) -> Array:
        """That at which distances are reduced."""
        usual = self.surface.height
        return self.height if usual is None else np.where(np.isnan(self.height), usual + self.geoid, self.height)

    @cached_property
    def _instrument(self) -> Array:
        """(n, 3, 3): the horizon of a levelled instrument, by the astronomic longitude and latitude."""
        _, xi, eta = self._plumb.T
        if not xi.any() and not eta.any():
            return self._horizon
        return horizon_axes(self.longitude + eta / np.cos(self.latitude), self.latitude + xi)

    @cached_property
    def _horizon(self) -> Array:
        return horizon_axes(self.longitude, self.latitude)

    @cached_property
    def _ground_rates(self) -> Array:
        return self.projection.ground_rates(self.coordinates)

    @cached_property
    def convergence(self) -> Array:
        """The true azimuth of the CRS's north."""
        return np.arctan2(self._ground_rates[:, 0, 1], self._ground_rates[:, 1, 1])

    @cached_property
    def _footprint(self) -> Array:
        """(n, 2, 2): metres true east and north on the ellipsoid, per metre of displacement at the point's height."""
        cos, sin, height = np.cos(self.convergence), np.sin(self.convergence), np.nan_to_num(self._level_height)
        east = np.column_stack([cos, sin]) * (self.prime / (self.prime + height))[:, None]
        north = np.column_stack([-sin, cos]) * (self.meridian / (self.meridian + height))[:, None]
        return np.stack([east, north], axis=1)

    def _by_displacement(self, points: Array, east: Array, north: Array) -> Array:
        footprint = self._footprint[points]
        return east[:, None] * footprint[:, 0] + north[:, None] * footprint[:, 1]

    def geodesic(self, station: Array, target: Array) -> tuple[Array, Array, Array]:
        """The forward azimuth at either end, and the length."""
        longitude, latitude = np.degrees(self.longitude), np.degrees(self.latitude)
        start, back, length = self.projection.geod.inv(
            longitude[station], latitude[station], longitude[target], latitude[target]
        )
        return np.radians(start), np.radians(back) + np.pi, length

    def _radius(self, station: Array, azimuth: Array) -> Array:
        return 1 / (np.sin(azimuth) ** 2 / self.prime[station] + np.cos(azimuth) ** 2 / self.meridian[station])

    def height_factor(self, station: Array, target: Array, azimuth: Array) -> Array:
        """A level length at the mean height of its ends, over its length on the ellipsoid."""
        first, second = self._level_height[station], self._level_height[target]
        mean = np.nan_to_num((np.fmin(first, second) + np.fmax(first, second)) / 2)
        return 1 + mean / self._radius(station, azimuth)

    def distance(self, station: Array, target: Array) -> Quantity:
        # Heights only reduce the distance: a derivative by them would pretend that it measures them.
        start, end, length = self.geodesic(station, target)
        factor = self.height_factor(station, target, start)
        return Quantity(
            length * factor,
            self._by_displacement(station, -factor * np.sin(start), -factor * np.cos(start)),
            self._by_displacement(target, factor * np.sin(end), factor * np.cos(end)),
        )

    def azimuth(self, station: Array, target: Array) -> Quantity:
        start, end, length = self.geodesic(station, target)
        radius = np.sqrt(self.prime[station] * self.meridian[station])
        reduced_length, spread = radius * np.sin(length / radius), np.cos(length / radius)
        meridian_turn = np.tan(self.latitude[station]) / self.prime[station]
        # Where both heights are known the instrument sights the target itself, whose normal is skew to the station's.
        local = _apply(self._instrument[station], self._chord(station, target, 0.0, 0.0))
        sighted = np.arctan2(local[:, 0], local[:, 1])
        return Quantity(
            np.where(np.isnan(sighted), start + self._plumb[station, 2] * np.tan(self.latitude[station]), sighted),
            self._by_displacement(
                station,
                meridian_turn - spread * np.cos(start) / reduced_length,
                spread * np.sin(start) / reduced_length,
            ),
            self._by_displacement(target, np.cos(end) / reduced_length, -np.sin(end) / reduced_length),
        )

    @cached_property
    def _geocentric(self) -> Array:
        return self.projection.geocentric(self.longitude, self.latitude, self.height)

    @cached_property
    def _axes(self) -> Array:
        cos, sin = np.cos(self.convergence)[:, None], np.sin(self.convergence)[:, None]
        east, north, up = (self._horizon[:, axis] for axis in range(3))
        return np.stack([cos * east - sin * north, sin * east + cos * north, up], axis=1)

    def _chord(self, station: Array, target: Array, hi: Array | float, ht: Array | float) -> Array:
        up = self._instrument[:, 2]
        lift = np.reshape(ht, (-1, 1)) * up[target] - np.reshape(hi, (-1, 1)) * up[station]
        return self._geocentric[target] - self._geocentric[station] + lift

    def _of_chord(self, value: Array, gradient: Array, station: Array, target: Array) -> Quantity:
        return Quantity(value, -_apply(self._axes[station], gradient), _apply(self._axes[target], gradient))

    def slope_distance(self, station: Array, target: Array, hi: Array, ht: Array) -> Quantity:
        chord = self._chord(station, target, hi, ht)
        length = np.linalg.norm(chord, axis=1)
        return self._of_chord(length, chord / length[:, None], station, target)

    def zenith(self, station: Array, target: Array, hi: Array, ht: Array, refraction: float) -> Quantity:
        chord = self._chord(station, target, hi, ht)
        east, north, up = _apply(self._instrument[station], chord).T
        level = np.hypot(east, north)
        vertical = self._instrument[station, 2]
        outward = (chord - up[:, None] * vertical) / level[:, None]
        bend = refraction / (2 * self._radius(station, np.arctan2(east, north)))
        gradient = (up[:, None] * outward - level[:, None] * vertical) / _dot(chord, chord)[:, None]
        sight = self._of_chord(
            np.arctan2(level, up) - bend * level, gradient - bend[:, None] * outward, station, target
        )
        # The station's vertical leans towards the target as the station moves that way.
        sight.at_station[:, :2] -= self._by_displacement(
            station, east / level / self.prime[station], north / level / self.meridian[station]
        )
        return sight

    def grid_azimuth(self, station: Array, target: Array) -> Quantity:
        if self.projection.geographic:
            raise NetworkError(
                f"{self.projection.name} has no grid, and so no grid azimuths. Use a projected CRS, or the kind "
                "azimuth."
            )
        chord, rates = PlaneFigure(self.coordinates).azimuth(station, target), self.coordinate_rates()[:, :2, :2]
        ends = ((chord.at_station, station), (chord.at_target, target))
        return Quantity(chord.value, *(np.einsum("mi,mij->mj", partials, rates[end]) for partials, end in ends))

    @property
    def true_north(self) -> Array:
        return self.convergence

    def vector(self, station: Array, target: Array, hi: Array, ht: Array, axis: int) -> Quantity:
        value = self._chord(station, target, hi, ht)[:, axis]
        return Quantity(value, -self._axes[station, :, axis], self._axes[target, :, axis])

    def in_horizon(self, station: Array, target: Array, hi: Array, ht: Array, axis: int, plumb: bool) -> Quantity:
        axes = (self._instrument if plumb else self._horizon)[station]
        east, north, up = (local := _apply(axes, self._chord(station, target, hi, ht))).T
        sight = self._of_chord(local[:, axis], axes[:, axis], station, target)
        # The horizon turns as the station moves.
        spin = np.tan(self.latitude[station])
        by_east, by_north = ((north * spin - up, 0 * up), (-east * spin, -up), (east, north))[axis]
        sight.at_station[:, :2] += self._by_displacement(
            station, by_east / self.prime[station], by_north / self.meridian[station]
        )
        return sight

    def cartesian(self) -> Array:
        return self._geocentric

    def from_cartesian(self, cartesian: Array) -> Array:
        longitude, latitude, height = self.projection.from_geocentric(cartesian)
        return np.column_stack([self.projection.from_geodetic(longitude, latitude), height - self.geoid])

    def vector_axes(self) -> Array:
        return self._axes

    def coordinate_rates(self) -> Array:
        rates = np.tile(np.eye(3), (len(self.coordinates), 1, 1))
        placed = np.isfinite(self._ground_rates).all(axis=(1, 2))
        rates[placed, :2, :2] = np.linalg.solve(self._ground_rates[placed], self._footprint[placed])
        return rates

    def offsets(self, reference: Array) -> Array:
        difference = self.coordinates - reference
        if self.projection.geographic:
            difference[:, 0] = wrap(difference[:, 0])
        difference[:, :2] = _apply(np.linalg.inv(self.coordinate_rates()[:, :2, :2]), difference[:, :2])
        return difference

    def chart(self) -> Chart:
        """An azimuthal equidistant chart about the points' centre, so that no meridian cuts the network."""
        geod, count = self.projection.geod, len(self.coordinates)
        x, y, z = np.nansum(self._horizon[:, 2], axis=0)
        centre = np.array([[np.arctan2(y, x)], [np.arctan2(z, np.hypot(x, y))]])
        origin = [np.full(count, degrees) for degrees in np.degrees(centre[:, 0])]
        start, back, length = geod.inv(*origin, np.degrees(self.longitude), np.degrees(self.latitude))
        start = np.radians(start)

        def restore(flat: Array) -> Array:
            east, north, height = flat.T
            longitude, latitude, _ = geod.fwd(*origin, np.degrees(np.arctan2(east, north)), np.hypot(east, north))
            return np.column_stack([self.projection.from_geodetic(np.radians(longitude), np.radians(latitude)), height])

        flat = np.column_stack([length * np.sin(start), length * np.cos(start), self.coordinates[:, 2]])
        return Chart(
            flat,
            np.nan_to_num(wrap(start - np.radians(back) - np.pi)),
            horizon_axes(*centre)[0],
            restore,
            lambda: self.true_north,
        )
