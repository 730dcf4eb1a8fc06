"""External reliability: how far an error that the outlier test just misses can move each point."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, members
from ..estimation.adjustment import Adjustment
from ..progress import SILENT, Progress

_POINTS_AT_ONCE = 100
EXACT_UP_TO = 20_000_000
"""Unknowns times observations. A larger network counts only the observations at each point itself."""
# A point rests on an unchecked observation if that one makes this share of its variance.
_RESTS_ON = 0.05


class Reliability(NamedTuple):
    """The largest shift in position and in height: infinite where nothing checks an observation that it rests on."""

    position: Array
    height: Array
    exact: bool


def external_reliability(adjustment: Adjustment, progress: Progress = SILENT) -> Reliability:
    """For each point, in metres: the largest shift that an error of one MDB in any observation causes."""
    solution = adjustment.solution
    index, weights, observations = solution.model.index, solution.weights, adjustment.network.observations
    pull = solution.pull
    progress.check()
    own = np.diagonal(adjustment.cofactors.blocks(index, index), axis1=1, axis2=2)
    worst = np.zeros((len(index), 2))

    def consider(points: Array, entries: Array, shift: Array) -> None:
        """`shift` (k, 3) is that of each point per unit error in its entry."""
        for column, axes in enumerate((slice(0, 2), slice(2, 3))):
            size = np.sqrt((shift[:, axes] ** 2).sum(axis=1))
            rests = (size * weights.sd[entries]) ** 2 > _RESTS_ON * own[points, axes].sum(axis=1) + 1e-16
            effect = np.where(
                adjustment.fit.tests.checked[entries], size * adjustment.mdb[entries], np.where(rests, np.inf, 0)
            )
            order = np.argsort(effect)
            largest = np.zeros(len(index))
            largest[points[order]] = effect[order]
            worst[:, column] = np.maximum(worst[:, column], largest)

    active = np.flatnonzero(weights.active)
    exact = solution.model.size * len(active) <= EXACT_UP_TO
    if exact:
        worst = _from_every_observation(adjustment, own, progress)
    else:
        width, axes = np.diff(pull.indptr), np.flatnonzero(adjustment.adjusted.any(axis=0))
        for alike in members(width[active]):
            slots = np.arange(width[active[alike[0]]])
            for entries in np.array_split(active[alike], len(alike) * len(slots) // 1_000_000 + 1):
                places = pull.indptr[entries, None] + slots
                for ends in (observations.station, observations.target, observations.backsight):
                    progress.check()
                    there = ends[entries] >= 0
                    points, shift = ends[entries[there]], np.zeros((there.sum(), 3))
                    blocks = adjustment.cofactors.blocks(index[points][:, axes], pull.indices[places[there]])
                    shift[:, axes] = np.einsum("mij,mj->mi", blocks, pull.data[places[there]])
                    consider(points, entries[there], shift)
    position, height = np.where(adjustment.network.observed[:, 1:], worst, np.nan).T
    return Reliability(position, height, exact)


def _from_every_observation(adjustment: Adjustment, own: Array, progress: Progress) -> Array:
    """(n, 2), from the cofactors of a few points at a time with all unknowns. `own` (n, 3) are their variances."""
    solution, checked = adjustment.solution, adjustment.fit.tests.checked
    index, unchecked = solution.model.index, solution.weights.active & ~checked
    of_errors = sparse.diags(adjustment.mdb[checked]) @ solution.pull[checked]
    of_noise = sparse.diags(solution.weights.sd[unchecked]) @ solution.pull[unchecked]
    worst = np.zeros((len(index), 2))
    for column, axes in enumerate((slice(0, 2), slice(2, 3))):
        placed = np.flatnonzero((index[:, axes] >= 0).any(axis=1))
        for points in np.array_split(placed, len(placed) // _POINTS_AT_ONCE + 1) if len(placed) else ():
            progress.check()
            unknowns = index[points, axes].T
            right = np.zeros((solution.model.size + 1, unknowns.size))  # The last row takes the held coordinates.
            right[unknowns.ravel(), np.arange(unknowns.size)] = 1
            cofactors = adjustment.cofactors.times(right[:-1])
            shifts = ((rows @ cofactors).reshape(-1, *unknowns.shape) for rows in (of_errors, of_noise))
            largest, rests = (np.einsum("map,map->mp", shift, shift).max(axis=0, initial=0) for shift in shifts)
            worst[points, column] = np.where(
                rests > _RESTS_ON * own[points, axes].sum(axis=1) + 1e-16, np.inf, np.sqrt(largest)
            )
    return worst
