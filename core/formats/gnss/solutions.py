"""What the GNSS readers share: geocentric positions on the map, and full covariance matrices as correlated rows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ... import limits
from ...arrays import Array
from ...geometry.projection import horizon_axes
from ...reading.records import RecordError
from ...reading.spellings import COVARIANCE_FIELDS, VECTOR_FIELDS
from ..imported import Collector, Record


def on_earth(out: Collector, crs: str = "EPSG:4326", datum: str = "WGS 84") -> None:
    """For a file that has positions, but no map."""
    if out.job.adopt(crs):
        out.note(f"No CRS is set, so the points are in {datum}, as longitude and latitude.", 1)


def geodetic(out: Collector, geocentric: Sequence[float]) -> tuple[float, float, float]:
    """Degrees of longitude and latitude, and the height above the job's ellipsoid."""
    projection = out.job.projection
    if projection is None or not projection.on_earth or not 6e6 < np.linalg.norm(geocentric) < 7e6:
        raise RecordError("The position is not on the earth of the job's CRS. Check both.")
    longitude, latitude, height = (float(part[0]) for part in projection.from_geocentric(np.array([geocentric])))
    return float(np.degrees(longitude)), float(np.degrees(latitude)), height


def place(out: Collector, name: str, longitude: float, latitude: float, height: float | None) -> Record:
    point = out.point(name)
    point.update(zip(("east", "north"), out.on_map(longitude, latitude)), height=height)
    return point


def to_map_axes(out: Collector, longitude: float, latitude: float) -> Array:
    """(3, 3): turns a geocentric vector at that place into the map's east, north and up."""
    projection, at = out.job.projection, np.radians([[longitude], [latitude]])
    rates = np.eye(2) if projection is None else projection.ground_rates(projection.from_geodetic(at[0], at[1]))[0]
    turn = np.arctan2(rates[0, 1], rates[1, 1])
    return (
        np.array([[np.cos(turn), -np.sin(turn), 0], [np.sin(turn), np.cos(turn), 0], [0, 0, 1]])
        @ horizon_axes(at[0], at[1])[0]
    )


def vector(out: Collector, station: str, target: str, components: Sequence[float], **fields: object) -> Record:
    if not station or not target:
        raise RecordError("The vector lacks a point id. Add it.")
    return out.observe(
        "vector",
        station,
        target,
        **dict(zip(VECTOR_FIELDS, map(float, components))),
        **{"frame": "geocentric", **fields},
    )


def correlate(rows: Sequence[Record], covariance: Array, cluster: str) -> None:
    """Gives the rows, vectors or single values, this joint covariance."""
    limits.refuse_above(
        limits.CLUSTER_MEMBERS, len(covariance), "values in one correlated cluster", "Export fewer stations."
    )
    if not (np.diag(covariance) > 0).all():
        raise RecordError("A variance is missing, zero or negative. Correct it.")
    sd, start = np.sqrt(np.diag(covariance)), 0
    coefficients = covariance / np.outer(sd, sd)
    for row in rows:
        stop = start + (3 if row["kind"] == "vector" else 1)
        if row["kind"] == "vector":
            row.update(zip(COVARIANCE_FIELDS, covariance[start:stop, start:stop][np.triu_indices(3)].tolist()))
        else:
            row["sd"] = float(sd[start])
        if len(rows) > 1:
            lists = (
                " ".join(f"{k}:{c:.13g}" for k, c in enumerate(own[stop:].tolist(), stop + 1) if c)
                for own in coefficients[start:stop]
            )
            row.update(cluster=cluster, member=start + 1, correlated="|".join(lists).rstrip("|") or None)
        start = stop
