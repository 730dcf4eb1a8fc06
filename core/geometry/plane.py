"""The plane: parallel verticals, and observations taken as they are."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .projection import Projection
from .surface import Chart, Quantity


@dataclass(frozen=True)
class Plane:
    """Adjust in the coordinates themselves. A `projection` serves only to warn of its scale error.

    Coordinates are in metres.
    """

    projection: Projection | None = None
    name, curved, height, geoid = "plane", False, None, None

    def settled(self, coordinates: Array) -> Plane:
        return self

    def figure(self, coordinates: Array, geoid: Array | None = None) -> PlaneFigure:
        return PlaneFigure(coordinates)


def _of_difference(value: Array, *at_target: Array) -> Quantity:
    partials = np.column_stack(at_target)
    return Quantity(value, -partials, partials)


@dataclass(frozen=True)
class PlaneFigure:
    coordinates: Array

    def _difference(self, station: Array, target: Array, axis: int) -> Array:
        column = np.ascontiguousarray(self.coordinates[:, axis])
        return column[target] - column[station]

    def distance(self, station: Array, target: Array) -> Quantity:
        east, north = (self._difference(station, target, axis) for axis in (0, 1))
        length = np.sqrt(east**2 + north**2)
        return _of_difference(length, east / length, north / length)

    def azimuth(self, station: Array, target: Array) -> Quantity:
        east, north = (self._difference(station, target, axis) for axis in (0, 1))
        square = east**2 + north**2
        return _of_difference(np.arctan2(east, north), north / square, -east / square)

    def slope_distance(self, station: Array, target: Array, hi: Array, ht: Array) -> Quantity:
        east, north, up = (self._difference(station, target, axis) for axis in range(3))
        up = up + ht - hi
        length = np.sqrt(east**2 + north**2 + up**2)
        return _of_difference(length, east / length, north / length, up / length)

    def zenith(self, station: Array, target: Array, hi: Array, ht: Array, refraction: float) -> Quantity:
        east, north, up = (self._difference(station, target, axis) for axis in range(3))
        up = up + ht - hi
        level = np.hypot(east, north)
        square = level**2 + up**2
        lean = up / (level * square)
        return _of_difference(np.arctan2(level, up), east * lean, north * lean, -level / square)

    def grid_azimuth(self, station: Array, target: Array) -> Quantity:
        return self.azimuth(station, target)

    @property
    def true_north(self) -> Array:
        return np.zeros(len(self.coordinates))

    def in_horizon(self, station: Array, target: Array, hi: Array, ht: Array, axis: int, plumb: bool) -> Quantity:
        return self.vector(station, target, hi, ht, axis)

    def vector(self, station: Array, target: Array, hi: Array, ht: Array, axis: int) -> Quantity:
        partials = np.broadcast_to(np.eye(3)[axis], (len(station), 3))
        return Quantity(self._difference(station, target, axis) + (ht - hi) * (axis == 2), -partials, partials)

    def cartesian(self) -> Array:
        return self.coordinates

    def from_cartesian(self, cartesian: Array) -> Array:
        return cartesian

    def vector_axes(self) -> Array:
        return np.broadcast_to(np.eye(3), (len(self.coordinates), 3, 3))

    def coordinate_rates(self) -> Array:
        return self.vector_axes()

    def offsets(self, reference: Array) -> Array:
        return self.coordinates - reference

    def chart(self) -> Chart:
        return Chart(
            self.coordinates, np.zeros(len(self.coordinates)), np.eye(3), lambda flat: flat, lambda: self.true_north
        )
