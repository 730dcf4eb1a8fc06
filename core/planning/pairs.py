"""Pairs of points whose relative covariance is wanted though no observation joins them, such as adjacent corners."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from .. import limits
from ..errors import counted
from ..estimation.adjustment import Adjustment
from ..quality.acceptance import first_of_each_pair
from ..reading import Reading
from ..survey.observations import Observations
from ..survey.vocabulary import PAIR_GROUP, Kind, Use


def with_pairs(
    reading: Reading,
    adjustment: Adjustment,
    within: float = 0.0,
    lines: Sequence[Any] = (),
    snap_tolerance: float = 1.0,
) -> Reading:
    """The reading with a check line for each pair, to be adjusted again.

    The pairs are all points `within` so many metres, and the neighbouring vertices of `lines`, each (k, 2) in the map
    units of the points. A vertex snaps to a point within `snap_tolerance` metres.
    """
    network = reading.network
    placed = np.flatnonzero(adjustment.network.observed[:, 0])
    vertices = np.vstack([np.zeros((0, 2)), *lines]) * network.units.coordinate
    both = np.vstack([adjustment.coordinates[placed, :2], vertices])
    flat = np.nan_to_num(network.surface.figure(np.c_[both, np.zeros(len(both))]).chart().coordinates[:, :2], nan=1e15)
    tree, pairs = cKDTree(flat[: len(placed)]), [np.zeros((0, 2), dtype=np.int64)]
    if within and len(placed):
        count = (int(tree.count_neighbors(tree, within)) - len(placed)) // 2
        limits.refuse_above(limits.PAIRS, count, "pairs within PAIRS_WITHIN", "Give a shorter distance.")
        pairs.append(tree.query_pairs(within, output_type="ndarray"))
    if len(vertices) and len(placed):
        gaps, nearest = tree.query(flat[len(placed) :])
        starts = np.setdiff1d(np.arange(len(vertices)), np.cumsum([len(line) for line in lines]) - 1)
        found = (gaps[starts] <= snap_tolerance) & (gaps[starts + 1] <= snap_tolerance)
        pairs.append(np.column_stack([nearest[starts], nearest[starts + 1]])[found])
        if not found.all():
            east, north = vertices[np.argmax(gaps)] / network.units.coordinate
            network = network.noting(
                f"Of PAIRS, {counted(int((~found).sum()), 'side')} cannot be tested: a vertex, such as that at "
                f"{east:.9g}, {north:.9g}, is on no adjusted point. Snap it there, or raise SNAP_TOLERANCE."
            )
    near, far = placed[np.vstack(pairs)].T
    near, far = near[near != far], far[near != far]
    once = first_of_each_pair(near, far)
    checks = Observations.of(Kind.DISTANCE, near[once], far[once], use=Use.CHECK, group=PAIR_GROUP, row=0)
    return replace(reading, network=replace(network, observations=network.observations.joined(checks)))
