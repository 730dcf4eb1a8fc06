"""The points that two epochs have in common."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, gather
from ..errors import NetworkError, named
from ..estimation.adjustment import Adjustment
from ..progress import Progress
from ..survey.network import Network, Observations
from .congruence import Congruence, joined_motions


class Match:
    """`places` holds the common points' indices in either network, and `common` their coordinates observed in both."""

    def __init__(self, first: Network, second: Network, excluded: Sequence[str]) -> None:
        self.networks = first, second
        partner = second.points.numbers(first.points.ids)
        partner[np.isin(first.points.ids, list(excluded))] = -1
        shared = first.observed & gather(second.observed, partner)
        mine = np.flatnonzero(shared.any(axis=1))
        if not len(mine) and first.observed.any() and second.observed.any():
            raise NetworkError("The two epochs have no point in common. Check that they use the same ids.")
        self.places, self.common, self.points = (mine, partner[mine]), shared[mine], first.points.take(mine)
        self.notes = []
        for number, (network, places) in enumerate(zip(self.networks, self.places), 1):
            ids = network.points.ids[np.setdiff1d(np.flatnonzero(network.observed.any(axis=1)), places)]
            if alone := [name for name in ids if name not in excluded]:
                self.notes.append(f"Only epoch {number} has {named('point', alone)}: not compared.")

    def points_of(self, one: Adjustment) -> Network:
        points = replace(self.points, coordinates=one.coordinates[self.places[0]])
        return Network(points, Observations.of([], [], []), one.network.surface, one.network.units)

    def reference(self, ids: Sequence[str]) -> Array:
        absent = [n for n in ids if n not in self.points.index and any(n in net.points.index for net in self.networks)]
        if absent:
            self.notes.append(f"Reference {named('point', absent)} cannot serve: not compared between the epochs.")
        return self.points.mask([name for name in ids if name not in absent], "REFERENCE") | (not ids)

    def shift(self, one: Adjustment, two: Adjustment) -> Array:
        before = one.coordinates[self.places[0]]
        after = np.where(self.common, two.coordinates[self.places[1]], before)
        return one.network.surface.figure(after).offsets(before)

    def congruence(self, one: Adjustment, two: Adjustment, progress: Progress | None = None) -> Congruence:
        """Without `progress` the costly cofactors are left empty, which still serves for S-transformations."""
        unknowns = [e.solution.model.index[places][self.common] for e, places in zip((one, two), self.places)]
        cofactors = np.zeros((0, 0))
        if progress is not None:
            cofactors = one.cofactors.among(unknowns[0], progress.part(0, 0.5))
            cofactors += two.cofactors.among(unknowns[1], progress.part(0.5, 1))
        motions = joined_motions(*(e.solution.normals.motions[rows] for e, rows in zip((one, two), unknowns)))
        return Congruence(self.common, self.shift(one, two)[self.common], cofactors, motions)
