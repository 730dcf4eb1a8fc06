"""The sights that could be added to a plan."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString
from shapely.ops import unary_union
from shapely.prepared import prep

from .. import limits
from ..arrays import Array, look_up
from ..network import Kind, Network, Observations
from ..progress import SILENT, Progress


def sights_in_range(
    network: Network, reach: float, obstacles: Sequence[Any] = (), progress: Progress = SILENT
) -> Observations:
    """Candidates between all points within `reach` metres whose line crosses no obstacle (shapely polygons in map units).

    Each pair gives a distance, and a direction from each end that has a set in the plan.
    """
    placed = np.flatnonzero(network.observed[:, 0] & np.isfinite(network.points.coordinates[:, 0]))
    tree = cKDTree(network.surface.figure(network.points.coordinates).chart().coordinates[placed, :2])
    count = (int(tree.count_neighbors(tree, reach)) - len(placed)) // 2
    limits.refuse_above(limits.DESIGN_CANDIDATES // 3, count, "pairs of points in range", "Shorten RANGE.")
    pairs = placed[np.array(sorted(tree.query_pairs(reach)), dtype=np.int64).reshape(-1, 2)]
    if len(obstacles):
        walls = prep(unary_union([polygon.buffer(0) for polygon in obstacles]))
        clear = []
        for ends in network.points.coordinates[pairs, :2] / network.units.coordinate:
            progress.check()
            line = LineString(ends)
            clear.append(not walls.intersects(line) or walls.touches(line))
        pairs = pairs[np.array(clear, dtype=bool)]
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
