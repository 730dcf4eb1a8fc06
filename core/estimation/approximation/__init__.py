"""Approximate coordinates for the points that have none.

They need only lead the iteration to the right minimum, so the work is done on a flat chart, and each point goes
where most of its observations agree.
"""

from __future__ import annotations

import numpy as np

from ...arrays import Array
from ...errors import NetworkError, UndeterminedError
from ...progress import Progress
from ...survey.diagnosis import ON_DANGER_CIRCLE, danger_circles, explain_points
from ...survey.network import Network
from ...survey.vocabulary import COORDINATES, Kind, Role
from ..marks import oriented
from .differences import above_and_below, heights_from_differences, points_from_spheres, points_from_vectors
from .frames import locate
from .hinges import place_hinged
from .sketch import sketch


def approximate(network: Network, seeds: Array, progress: Progress, thorough: bool = True) -> tuple[Array, list[str]]:
    """`seeds` with every observed coordinate filled in, and notes for the user; else UndeterminedError.

    Only a `thorough` search tries the costly last resort.
    """
    observed, network = network.observed, oriented(network)
    observations = network.observations
    coordinates = seeds.copy()
    for entry in np.flatnonzero(observations.used & observations.are(*COORDINATES)):
        place = observations.station[entry], observations.kind[entry] - Kind.COORDINATE_E
        if np.isnan(coordinates[place]):
            coordinates[place] = observations.value[entry]
    if network.surface.name == "ellipsoid" and observed[:, 0].any() and np.isnan(coordinates[observed[:, 0], 0]).all():
        raise NetworkError(
            "On the ellipsoid at least one observed point needs coordinates. Give them, or choose the local surface."
        )
    if observed[:, 2].any() and np.isnan(coordinates[observed[:, 2], 2]).all():
        coordinates[np.argmax(observed[:, 2] * (1 + np.isfinite(coordinates[:, 0]))), 2] = network.surface.height or 0

    notes: list[str] = []
    mirrored: list[int] = []
    missing = int((np.isnan(coordinates) & observed).sum())
    while missing:
        coordinates = points_from_vectors(network, coordinates)
        chart = network.surface.figure(coordinates).chart()
        flat = heights_from_differences(network, chart.coordinates.copy(), chart.vector_axes)
        flat = above_and_below(network, flat)
        mirrored = []
        for merged in (False, True):
            if np.isnan(flat[observed[:, 0], 0]).any():
                mirrored = locate(sketch(network, flat, chart, merged), flat, observed[:, 0], notes, progress)
        mirrored += points_from_spheres(network, flat)
        if thorough and np.isnan(flat[observed[:, 0], 0]).any():
            place_hinged(sketch(network, flat, chart, True), flat, observed[:, 0], progress)
        coordinates = np.where(np.isnan(coordinates) & observed, chart.restore(flat), coordinates)
        before, missing = missing, int((np.isnan(coordinates) & observed).sum())
        if missing == before:
            break

    flat = network.surface.figure(coordinates).chart().coordinates
    dangers = danger_circles(network, flat, ON_DANGER_CIRCLE)
    dangers = {point: words for point, words in dangers.items() if network.points.role[point] != Role.FIXED}
    lost = np.setdiff1d(np.flatnonzero((np.isnan(coordinates) & observed).any(axis=1)), list(dangers))
    if dangers or len(lost):
        raise UndeterminedError(
            [*dangers, *lost], *dangers.values(), *explain_points(network, lost, np.array(mirrored))
        )
    return coordinates, notes
