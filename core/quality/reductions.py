"""From the ground to the grid of a projected CRS."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, wrap
from ..estimation.adjustment import Adjustment
from ..geometry.ellipsoid import EllipsoidFigure
from ..geometry.plane import PlaneFigure
from ..geometry.projection import Projection
from ..survey.vocabulary import Kind


class Reductions(NamedTuple):
    """Ground to grid, for each entry and, in `convergence`, for each point.

    grid_distance = (horizontal distance + height_reduction) * scale_factor
    grid azimuth = true azimuth - convergence at the station + arc_to_chord
    An angle's `arc_to_chord` is that of its target less that of its backsight.
    """

    grid_distance: Array
    scale_factor: Array
    height_reduction: Array
    arc_to_chord: Array
    convergence: Array


def grid_reductions(adjustment: Adjustment) -> Reductions | None:
    """The reductions of an adjustment on the ellipsoid in a projected CRS; None for any other.

    Lengths are in metres and angles in radians.
    """
    network, observations = adjustment.network, adjustment.network.observations
    projection = network.surface.projection
    if projection is None or projection.geographic or network.surface.name != "ellipsoid":
        return None
    ground = EllipsoidFigure(projection, adjustment.coordinates, network.points.plumb, network.surface)
    grid = PlaneFigure(adjustment.coordinates)
    station, target = observations.station, observations.target

    def arc_to_chord(end: Array) -> Array:
        return wrap(grid.azimuth(station, end).value - ground.azimuth(station, end).value + ground.convergence[station])

    with np.errstate(all="ignore"):
        azimuth, _, length = ground.geodesic(station, target)
        grid_distance = grid.distance(station, target).value
        turn = arc_to_chord(target) - np.where(observations.are(Kind.ANGLE), arc_to_chord(observations.backsight), 0)
        height_reduction = length * (1 - ground.height_factor(station, target, azimuth))
        turn = np.where(length > 0, turn, np.nan)
        return Reductions(grid_distance, grid_distance / length, height_reduction, turn, ground.convergence)


def scale_errors(projection: Projection, coordinates: Array, station: Array, target: Array) -> Array:
    """Grid length over ground length, less one, at each sight's station."""
    heading = coordinates[target, :2] - coordinates[station, :2]
    ground = np.einsum("mij,mj->mi", projection.ground_rates(coordinates)[station], heading)
    with np.errstate(all="ignore"):
        return np.nan_to_num(np.linalg.norm(heading, axis=1) / np.linalg.norm(ground, axis=1) - 1)
