"""The sights that could be added to a plan."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString
from shapely.ops import unary_union
from shapely.prepared import prep

from .. import limits
from ..arrays import Array, look_up
from ..errors import NetworkError, named
from ..progress import SILENT, Progress
from ..reading import Table
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.vocabulary import VECTORS, Kind


def unobstructed(
    network: Network, sights: Observations, obstacles: Sequence[Any], progress: Progress = SILENT
) -> Observations:
    """The sights whose lines cross none of these shapely polygons, which are in map units. Touching one is fine."""
    if not obstacles:
        return sights
    walls = prep(unary_union([polygon.buffer(0) for polygon in obstacles]))
    places = (network.points.coordinates[:, :2] / network.units.coordinate).tolist()

    @cache
    def blocked(station: int, end: int) -> bool:
        progress.check()
        if end < 0 or np.isnan(places[station] + places[end]).any():
            return False
        line = LineString([places[station], places[end]])
        return walls.intersects(line) and not walls.touches(line)

    ends = zip(sights.station.tolist(), sights.target.tolist(), sights.backsight.tolist())
    hidden = np.array(
        [blocked(station, target) or blocked(station, back) for station, target, back in ends], dtype=bool
    )
    return sights.take(~hidden | sights.are(*VECTORS))


def _pairs_in_range(network: Network, among: Array, reach: float) -> Array:
    placed = np.flatnonzero(among & np.isfinite(network.points.coordinates[:, 0]))
    if len(placed) < 2:
        return np.zeros((0, 2), dtype=np.int64)
    tree = cKDTree(network.surface.figure(network.points.coordinates).chart().coordinates[placed, :2])
    count = (int(tree.count_neighbors(tree, reach)) - len(placed)) // 2
    limits.refuse_above(limits.DESIGN_CANDIDATES // 3, count, "pairs of points in range", "Shorten RANGE.")
    return placed[np.array(sorted(tree.query_pairs(reach)), dtype=np.int64).reshape(-1, 2)]


def plan_in_range(stations: Network, reach: float, obstacles: Sequence[Any] = (), progress: Progress = SILENT) -> Table:
    """A table of observations: between all points within `reach` metres, a distance and a direction from each end.

    `obstacles` are as for `unobstructed`.
    """
    ids = stations.points.ids
    stations = replace(stations, surface=stations.surface.settled(stations.points.coordinates))
    pairs = _pairs_in_range(stations, np.ones(len(ids), dtype=bool), reach)
    lines = unobstructed(stations, Observations.of(Kind.DISTANCE, *pairs.T), obstacles, progress)
    lonely = np.setdiff1d(np.arange(len(ids)), np.r_[lines.station, lines.target])
    if len(lonely) or not len(ids):
        raise NetworkError(
            f"No sight within {reach:g} m reaches {named('point', ids[lonely]) if len(ids) else 'any point'}. "
            "Lengthen RANGE, or draw a station between."
        )
    rows = [
        {"kind": kind, "station": station, "target": target}
        for near, far in zip(ids[lines.station], ids[lines.target])
        for kind, station, target in (("distance", near, far), ("direction", near, far), ("direction", far, near))
    ]
    return Table.of("the sights within range", rows)


def sights_in_range(network: Network, reach: float) -> Observations:
    """Between points within `reach` metres: a distance, and a direction from each end that has a set in the plan."""
    pairs = _pairs_in_range(network, network.observed[:, 0], reach)
    plan, points = network.observations, len(network.points)
    sets = np.flatnonzero(plan.used & plan.are(Kind.DIRECTION))
    both = np.vstack([pairs, pairs[:, ::-1]])
    own_set = look_up(plan.station[sets], both[:, 0])
    both, own_set = both[own_set >= 0], sets[own_set[own_set >= 0]]
    sights = Observations.of(Kind.DISTANCE, *pairs.T).joined(
        Observations.of(Kind.DIRECTION, *both.T, set=plan.set[own_set])
    )

    def keys(rows: Observations) -> Array:
        flip = rows.are(Kind.DISTANCE) & (rows.station > rows.target)
        return (
            np.where(flip, rows.target * points + rows.station, rows.station * points + rows.target) * len(Kind)
            + rows.kind
        )

    return sights.take(~np.isin(keys(sights), keys(plan)[plan.used]))
