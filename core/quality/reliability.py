"""External reliability: how far an error that the outlier test just misses can move each point."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Array, gather, members
from ..estimation.adjustment import Adjustment
from ..progress import SILENT, Progress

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
        for entries in np.array_split(active, len(active) * len(index) // 500_000 + 1):
            progress.check()
            shifts = gather(adjustment.cofactors.times(pull[entries].T.toarray()), index)
            pairs = np.repeat(np.arange(len(index)), len(entries)), np.tile(entries, len(index))
            consider(*pairs, np.swapaxes(shifts, 1, 2).reshape(-1, 3))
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
