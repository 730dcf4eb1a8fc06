"""Mistakes about the earth that show in the input itself."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Array
from ..errors import NetworkError, named
from ..geometry.projection import horizon_axes
from ..geometry.surface import EARTH_RADIUS
from ..notices import Notice
from ..survey.network import Network
from ..survey.vocabulary import Frame, Kind

# A network of vectors climbs more steeply than this only in the mountains, and then not over a kilometre.
_LEVEL_GROUND, _STEEP, _LONG = 0.05, 0.25, 1000.0


def refuse_outside_geoid(network: Network, coordinates: Array) -> None:
    geoid, points = network.surface.geoid, network.points
    if geoid is None:
        return
    needed = network.observed.any(axis=1) & np.isfinite(coordinates[:, 0]) & np.isnan(points.geoid)
    outside = needed & np.isnan(geoid.at(coordinates, network.surface.projection, network.units.coordinate))
    if outside.any():
        raise NetworkError(
            f"GEOID has no value at {named('point', points.ids[outside])}: that is outside the raster. Choose a model "
            "that covers the network, and check both CRSs."
        )


def geocentric_doubts(network: Network) -> Iterator[str]:
    """Vectors that are taken as east, north and up, but lie in a tilted plane, as geocentric ones do."""
    observations, projection = network.observations, network.surface.projection
    first = np.flatnonzero(
        observations.used & observations.are(Kind.VECTOR_X) & (observations.optional("frame") == Frame.UNSTATED)
    )
    if network.surface.name == "ellipsoid" or not len(first):
        return
    given = network.points.coordinates[np.isfinite(network.points.coordinates[:, 0])]
    if (
        len(given)
        and (np.abs(np.linalg.norm(given, axis=1) / EARTH_RADIUS - 1) < 0.005).all()
        and np.abs(given[:, 2]).max() > 1e4
    ):
        return  # The points are geocentric too, and the plane is simply a Cartesian frame.
    vectors = np.nan_to_num(observations.value[first[:, None] + np.arange(3)])
    size = np.linalg.norm(vectors) or 1.0
    climb = np.linalg.norm(vectors[:, 2]) / size
    if projection is not None and projection.on_earth and len(given):
        up = horizon_axes(*projection.geodetic(given[:1]))[0, 2]
        doubtful = climb > _LEVEL_GROUND and np.linalg.norm(vectors @ up) / size < climb / 2
    else:
        flat = len(first) > 2 and np.linalg.svd(vectors, compute_uv=False)[2] < _LEVEL_GROUND * size
        doubtful = climb > _STEEP and size / np.sqrt(len(first)) > (_LONG / 10 if flat else _LONG)
    if doubtful:
        yield Notice(
            "The vectors seem to be geocentric: taken as east, north and up, they climb by up to "
            f"{np.abs(vectors[:, 2]).max():,.0f} m. Set SURFACE to ellipsoid, with the points' CRS. If they are east, "
            "north and up, set their `frame` to enu.",
            leads=True,
            settings={"SURFACE": 1},
        )
