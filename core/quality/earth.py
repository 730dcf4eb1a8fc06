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
# Twice the largest deflection of the vertical on earth.
_STEEPEST_GEOID = 1e-3


def refuse_unfit_geoid(network: Network, coordinates: Array) -> None:
    geoid, points, projection = network.surface.geoid, network.points, network.surface.projection
    if geoid is None:
        return
    needed = network.observed.any(axis=1) & np.isfinite(coordinates[:, 0]) & np.isnan(points.geoid)
    step = 1 / EARTH_RADIUS if projection is not None and projection.geographic else 1.0
    east, north, here = (
        geoid.at(coordinates[:, :2] + away, projection, network.units.coordinate, 0.5, network.surface.name != "local")
        for away in step * np.eye(3, 2)
    )
    if (outside := needed & np.isnan(here)).any():
        cure = "check both CRSs" if geoid.projection else "assign the raster its CRS, for it has none"
        raise NetworkError(
            f"GEOID has no value at {named('point', points.ids[outside])}: that is outside the raster. Choose a model "
            f"that covers the network, and {cure}."
        )
    if (steep := needed & (np.hypot(east - here, north - here) > _STEEPEST_GEOID)).any():
        raise NetworkError(
            f"GEOID is steeper at {named('point', points.ids[steep])} than any geoid. It may be a terrain model, or "
            "have empty cells that are not declared as no-data. Choose a geoid model, or declare that value."
        )


def geoid_datum_doubts(network: Network) -> Iterator[str]:
    """An older ellipsoid lies tens of metres from the modern one, and is tilted against it by seconds."""
    geoid, projection = network.surface.geoid, network.surface.projection
    if geoid is None or projection is None or network.surface.name != "ellipsoid":
        return
    own, given = geoid.projection, network.points.coordinates[np.isfinite(network.points.coordinates[:, 0])]
    if own is None or not own.on_earth or own.is_modern == projection.is_modern or not len(given):
        return
    start = f"GEOID is in {own.name}, whose ellipsoid is not that of {projection.name}."
    if (shifted := geoid.shifted(given[:1], projection)) is None:
        yield (
            f"{start} Its undulations are taken as above the latter. If they are not, heights from vectors may be off "
            "by 50 mm in each kilometre: adjust in a CRS of the model's datum."
        )
    else:
        yield (
            f"{start} Its undulations were brought onto the latter, which changes them by {-shifted[2][0]:+.1f} m and "
            "tilts them. If they are above that ellipsoid already, assign the raster a CRS of the points' datum."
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
