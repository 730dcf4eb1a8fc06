"""A geoid model: a raster of undulations, interpolated so that its slope is continuous too."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import NetworkError
from .projection import Projection


class Geoid:
    """`undulations` (rows, columns) are metres above the ellipsoid at the cells' centres, NaN where unknown.

    `first` is the centre of cell [0, 0] and `step` the change for each column and row, both as x and y in the units of
    `crs`. Without a CRS they are those of the points.
    """

    def __init__(
        self, undulations: Array, first: tuple[float, float], step: tuple[float, float], crs: Any = None
    ) -> None:
        if min(np.shape(undulations)) < 2:
            raise NetworkError("GEOID has fewer than two rows or columns, and so no slope. Choose a larger raster.")
        self.undulations, self.first, self.step = np.asarray(undulations, dtype=float), np.array(first), np.array(step)
        self.projection = None if crs is None else Projection(crs)

    @cached_property
    def _padded(self) -> Array:
        """With one more cell all round, which continues the curvature at the edge."""
        cells = self.undulations
        for _ in range(2):
            ends = [3 * c[0] - 3 * c[1] + c[2] if len(c) > 2 else 2 * c[0] - c[1] for c in (cells, cells[::-1])]
            cells = np.vstack([ends[0], cells, ends[1]]).T
        return cells

    def shifted(self, coordinates: Array, projection: Projection) -> tuple[Array, Array, Array] | None:
        """Longitude, latitude and height of points of an older ellipsoid, on that of a modern model; else None."""
        own = self.projection
        if own is None or not own.on_earth or not own.is_modern or projection.is_modern:
            return None
        geocentric = projection.in_wgs84(coordinates)
        return None if geocentric is None else own.from_geocentric(geocentric)

    def _in_own_units(
        self, coordinates: Array, projection: Projection | None, unit: float, shift: bool
    ) -> tuple[Array, Array | float]:
        """And the height of the points' ellipsoid above the model's."""
        own = self.projection
        if own is None or not own.on_earth:
            return coordinates[:, :2] / unit, 0.0
        if projection is None or not projection.on_earth:
            raise NetworkError(
                f"GEOID is in {own.name}, but the points have no CRS to find their place in it. Set CRS, or fill in "
                "`geoid`."
            )
        shifted = self.shifted(coordinates, projection) if shift else None
        longitude, latitude, lift = shifted or (*projection.geodetic(coordinates), 0.0)
        places = own.from_geodetic(longitude, latitude) / own.unit
        if own.geographic:  # Some models count longitude from 0 to 360.
            turn, middle = 2 * np.pi / own.unit, self.first[0] + self.step[0] * (self.undulations.shape[1] - 1) / 2
            places[:, 0] -= turn * np.round((places[:, 0] - middle) / turn)
        return places, lift

    def at(
        self, coordinates: Array, projection: Projection | None, unit: float, beyond: float = 0.5, shift: bool = False
    ) -> Array:
        """By cubic convolution. With `shift`, a modern model is brought onto the points' older ellipsoid.

        NaN further than `beyond` cells from the outer centres, and beside a cell without a value.
        """
        places, lift = self._in_own_units(coordinates, projection, unit, shift)
        cell = (places - self.first) / self.step
        last = np.array(self.undulations.shape[::-1]) - 1
        inside = ((cell >= -beyond) & (cell <= last + beyond)).all(axis=1)
        cell = np.where(inside[:, None], cell, 0)
        corner = np.clip(np.floor(cell), 0, last - 1).astype(np.int64)
        t = (cell - corner)[:, :, None]
        cubic = (
            np.concatenate(
                [((2 - t) * t - 1) * t, (3 * t - 5) * t**2 + 2, ((4 - 3 * t) * t + 1) * t, (t - 1) * t**2], axis=2
            )
            / 2
        )
        near = self._padded[corner[:, 1, None, None] + np.arange(4)[:, None], corner[:, 0, None, None] + np.arange(4)]
        linear = np.concatenate([1 - t, t], axis=2)
        smooth = np.einsum("nr,nrc,nc->n", cubic[:, 1], near, cubic[:, 0])
        at_a_hole = np.einsum("nr,nrc,nc->n", linear[:, 1], near[:, 1:3, 1:3], linear[:, 0])
        return np.where(inside, np.where(np.isnan(smooth), at_a_hole, smooth) - lift, np.nan)
