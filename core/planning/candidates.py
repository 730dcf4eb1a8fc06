"""The sights that could be added to a plan."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString
from shapely.ops import unary_union
from shapely.prepared import prep

from .. import limits
from ..arrays import Array, look_up
from ..progress import SILENT, Progress
from ..survey.network import VECTORS, Kind, Network, Observations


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


def sights_in_range(network: Network, reach: float) -> Observations:
    """Between points within `reach` metres: a distance, and a direction from each end that has a set in the plan."""
    placed = np.flatnonzero(network.observed[:, 0] & np.isfinite(network.points.coordinates[:, 0]))
    tree = cKDTree(network.surface.figure(network.points.coordinates).chart().coordinates[placed, :2])
    count = (int(tree.count_neighbors(tree, reach)) - len(placed)) // 2
    limits.refuse_above(limits.DESIGN_CANDIDATES // 3, count, "pairs of points in range", "Shorten RANGE.")
    pairs = placed[np.array(sorted(tree.query_pairs(reach)), dtype=np.int64).reshape(-1, 2)]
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
