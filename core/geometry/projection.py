"""A coordinate reference system: its ellipsoid, its unit, and how its grid lies on the ground."""

from __future__ import annotations

import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import Any, Callable

import numpy as np
import pyproj
from pyproj.transformer import AreaOfInterest, TransformerGroup

from ..arrays import Array
from ..errors import NetworkError


class Projection:
    """A geographic or projected CRS, given as anything that pyproj understands.

    Coordinates here are in the GIS order, easting or longitude first, and in metres or radians.
    """

    def __init__(self, crs: Any) -> None:
        try:
            self._in_safe_thread(self._describe, crs)
        except pyproj.exceptions.ProjError as error:
            raise NetworkError(f"The CRS is not understood ({error}). Choose another, or none.") from error

    def _describe(self, crs: Any) -> None:
        system: Any = pyproj.CRS.from_user_input(crs)
        self.height_unit: float | None = None
        self.height_datum = ""
        if system.is_compound:
            system, vertical = system.sub_crs_list[:2]
            vertical = vertical.source_crs if vertical.is_bound else vertical
            self.height_unit, self.height_datum = vertical.axis_info[0].unit_conversion_factor, vertical.datum.name
        if system.is_bound:
            system = system.source_crs
        self.name: str = system.name
        if system.is_geocentric:
            raise NetworkError(
                f"The CRS of the points, {system.name}, is geocentric, and has no east, north and height. Reproject "
                "the layer to the geographic CRS of the same datum, with its Z as the height."
            )
        self._system = system
        self._to_wgs84: list[Array | None] = []
        self.geographic: bool = system.is_geographic
        self.on_earth: bool = system.is_geographic or system.is_projected
        self.unit: float = system.axis_info[0].unit_conversion_factor if system.axis_info else 1.0
        self.geod: Any = system.get_geod()
        self.area: tuple[float, ...] | None = system.area_of_use.bounds if system.area_of_use else None
        meridian = system.prime_meridian if self.on_earth else None
        self._meridian: float = meridian.longitude * meridian.unit_conversion_factor if meridian else 0.0
        if system.is_projected:
            self._to_geodetic = pyproj.Transformer.from_crs(system, system.geodetic_crs, always_xy=True)
            self._geodetic_unit: float = system.geodetic_crs.axis_info[0].unit_conversion_factor

    @cached_property
    def _worker(self) -> ThreadPoolExecutor:
        return ThreadPoolExecutor(1)

    def _in_safe_thread(self, work: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
        """pyproj 3.7 crashes the process when one of Qt's pooled threads calls it in a second task."""
        if threading.current_thread() is threading.main_thread():
            return work(*arguments, **named)
        return self._worker.submit(work, *arguments, **named).result()

    def _transform(self, first: Array, second: Array, direction: str) -> Array:
        """(2, n). pyproj answers a single point with plain numbers."""
        found = self._in_safe_thread(self._to_geodetic.transform, first, second, direction=direction)
        return np.reshape(found, (2, -1))

    def geodetic(self, coordinates: Array) -> tuple[Array, Array]:
        """Longitude from Greenwich, and latitude; NaN where the coordinates are missing or off the projection."""
        if self.geographic:
            return coordinates[:, 0] + self._meridian, coordinates[:, 1]
        result = self._transform(coordinates[:, 0] / self.unit, coordinates[:, 1] / self.unit, "FORWARD")
        longitude, latitude = np.where(np.isfinite(result), result * self._geodetic_unit, np.nan)
        return longitude + self._meridian, latitude

    def covers(self, coordinates: Array, margin: float) -> Array:
        """Whether each point lies within `margin` degrees of the area that the CRS is meant for."""
        longitude, latitude = np.degrees(self.geodetic(coordinates))
        west, south, east, north = self.area or (-180, -90, 180, 90)
        width = (east - west) % 360 or 360
        return ((longitude - west + margin) % 360 <= width + 2 * margin) & (
            np.abs(latitude - (south + north) / 2) <= (north - south) / 2 + margin
        )

    def from_geodetic(self, longitude: Array, latitude: Array) -> Array:
        longitude = longitude - self._meridian
        if self.geographic:
            return np.column_stack([longitude, latitude])
        unit = self._geodetic_unit
        result = self._transform(longitude / unit, latitude / unit, "INVERSE").T
        return np.where(np.isfinite(result), result * self.unit, np.nan)

    @property
    def is_modern(self) -> bool:
        """Whether its ellipsoid is that of satellite geodesy, and so its axes are within a plate's drift of theirs."""
        return abs(self.geod.a - 6_378_137) < 1.5

    def from_frame(self, frame: str, anchors: Array, vectors: Array, years: Array) -> Array | None:
        """Geocentric vectors (m, 3) from that CRS, at these decimal years, in this one's datum.

        None if PROJ knows no way.

        `anchors` are coordinates near each vector's start.
        """
        longitude, latitude = self.geodetic(anchors)
        start = self.geocentric(longitude, latitude, 0.0)
        try:
            ends = self._in_safe_thread(
                self._from_frame,
                frame,
                np.degrees([longitude[0], latitude[0]]),
                np.r_[start, start + vectors],
                np.r_[years, years],
            )
        except pyproj.exceptions.ProjError as error:
            raise NetworkError(
                f"The vectors' `frame` {frame[:40]} is not understood. Use enu, geocentric, or a geocentric CRS such "
                "as EPSG:7789."
            ) from error
        return None if ends is None else ends[len(start) :] - ends[: len(start)]

    def in_wgs84(self, coordinates: Array) -> Array | None:
        """The geocentric places in WGS 84 of these points of this ellipsoid. None if PROJ knows no way."""
        longitude, latitude = self.geodetic(coordinates)
        own, placed = self.geocentric(longitude, latitude, 0.0), np.flatnonzero(np.isfinite(latitude))
        if not len(placed):
            return own
        if not self._to_wgs84:  # Without grids the way is linear, so four points give it.
            place, probes = np.degrees([longitude, latitude])[:, placed[0]], own[placed[0]] + 1e4 * np.eye(4, 3)
            ends = self._in_safe_thread(self._from_frame, "EPSG:4978", place, probes, np.full(4, np.inf))
            self._to_wgs84.append(None if ends is None else np.linalg.solve(np.c_[ends, np.ones(4)], probes))
        way = self._to_wgs84[0]
        return None if way is None else own @ way[:3] + way[3]

    def _from_frame(self, frame: str, place: Array, points: Array, years: Array) -> Array | None:
        source, target = pyproj.CRS.from_user_input(frame), self._system.geodetic_crs.to_3d()
        if not source.is_geocentric:
            raise NetworkError(
                f"The vectors' `frame` {frame[:40]} is {source.name}, which is not geocentric. Give that datum's "
                "geocentric CRS."
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of a better operation whose grid is not installed.
            ways = TransformerGroup(
                source, target, always_xy=True, area_of_interest=AreaOfInterest(*place, *place)
            ).transformers
        # A grid of shifts holds the old network's distortions, which belong to the control and not to a vector.
        way = next(
            (w for w in ways if "ballpark" not in w.description.lower() and "gridshift" not in w.definition), None
        )
        if way is None:
            return None
        longitude, latitude, height = np.array(way.transform(points[:, 0], points[:, 1], points[:, 2], years)[:3])
        unit = target.axis_info[0].unit_conversion_factor
        return self.geocentric(longitude * unit + self._meridian, latitude * unit, height)

    def radii(self, latitude: Array) -> tuple[Array, Array]:
        """The radii of curvature in the prime vertical and in the meridian."""
        w2 = 1 - self.geod.es * np.sin(latitude) ** 2
        prime = self.geod.a / np.sqrt(w2)
        return prime, prime * (1 - self.geod.es) / w2

    def geocentric(self, longitude: Array, latitude: Array, height: Array | float) -> Array:
        prime = self.radii(latitude)[0]
        axial = (prime + height) * np.cos(latitude)
        polar = (prime * (1 - self.geod.es) + height) * np.sin(latitude)
        return np.column_stack([axial * np.cos(longitude), axial * np.sin(longitude), polar])

    def from_geocentric(self, geocentric: Array) -> tuple[Array, Array, Array]:
        x, y, z = geocentric.T
        axial = np.hypot(x, y)
        latitude = np.arctan2(z, axial * (1 - self.geod.es))
        for _ in range(5):  # Each round gains a factor of the squared eccentricity.
            latitude = np.arctan2(z + self.geod.es * self.radii(latitude)[0] * np.sin(latitude), axial)
        height = axial * np.cos(latitude) + z * np.sin(latitude) - self.geod.a**2 / self.radii(latitude)[0]
        return np.arctan2(y, x), latitude, height

    def ground_rates(self, coordinates: Array) -> Array:
        """(n, 2, 2): metres true east and north on the ellipsoid, per unit of each coordinate."""
        longitude, latitude = self.geodetic(coordinates)
        rates = np.zeros((len(coordinates), 2, 2))
        if self.geographic:
            prime, meridian = self.radii(latitude)
            rates[:, 0, 0], rates[:, 1, 1] = prime * np.cos(latitude), meridian
            return rates
        level = horizon_axes(longitude, latitude)[:, :2]
        for axis, step in enumerate(50 * np.eye(2)):
            ahead, behind = (self.geocentric(*self.geodetic(coordinates[:, :2] + s), 0.0) for s in (step, -step))
            rates[:, :, axis] = np.einsum("nij,nj->ni", level, ahead - behind) / 100
        return rates


def horizon_axes(longitude: Array, latitude: Array) -> Array:
    """(n, 3, 3): true east, north and up as geocentric rows."""
    sin_lon, cos_lon, sin_lat, cos_lat = np.sin(longitude), np.cos(longitude), np.sin(latitude), np.cos(latitude)
    east = np.column_stack([-sin_lon, cos_lon, np.zeros_like(longitude)])
    north = np.column_stack([-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat])
    up = np.column_stack([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat])
    return np.stack([east, north, up], axis=1)
