"""The points that two epochs have in common."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, gather, transposed, turn_and_scale
from ..errors import NetworkError, named
from ..estimation.adjustment import Adjustment
from ..notices import Notice
from ..progress import Progress
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.vocabulary import COORDINATES
from .congruence import Congruence, joined_motions, open_motions

# A mirror image is believed where it fits this many times better, and the points stand off one line by this share.
_MIRROR_BETTER, _OFF_LINE = 20, 1e-3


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
            self.notes += half_compared(f"epoch {number}", self.points.ids, network.observed[places], self.common)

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
        motions = joined_motions(*(open_motions(e, places, self.common) for e, places in zip((one, two), self.places)))
        return Congruence(self.common, self.shift(one, two)[self.common], cofactors, motions)

    def held_cofactors(self, one: Adjustment, two: Adjustment) -> Array:
        """(k, 3, 3) of the shifts. The error of weighted control is the same in both epochs, and mostly cancels."""
        indices = [epoch.solution.model.index[places] for epoch, places in zip((one, two), self.places)]
        cofactors = one.cofactors.blocks(indices[0], indices[0]) + two.cofactors.blocks(indices[1], indices[1])
        first, second = (control_entries(epoch) for epoch in (one, two))
        shared = [key for key in first if key in second]
        if not shared:
            return cofactors
        entries = [np.array([own[key] for key in shared]) for own in (first, second)]
        responses = [gather(e.response(rows), index) for e, rows, index in zip((one, two), entries, indices)]
        rows = one.network.observations.take(entries[0])
        correlation = np.eye(len(rows)) + (0 if rows.correlation is None else rows.correlation.toarray())
        cross = responses[0] @ (correlation * np.outer(rows.sd, rows.sd)) @ transposed(responses[1])
        return cofactors - cross - transposed(cross)


def half_compared(side: str, ids: Array, own: Array, common: Array) -> list[str]:
    """Of points that both sides have, the positions or heights that only this one has."""
    notes: list[str] = []
    for axis, what, rest in ((0, "positions", "heights"), (2, "heights", "positions")):
        alone = own[:, axis] & ~common[:, axis]
        if alone.any() and common[:, axis].any():
            notes.append(f"Only {side} has {what} at {named('point', ids[alone])}: those are not compared.")
        elif alone.any():
            notes.append(Notice(f"Only {side} has {what}, so just the {rest} are compared.", leads=True))
    return notes


def swapped_axes(sides: str, before: Array, after: Array) -> list[str]:
    """Of the same points' coordinates (n, 3). No shift, turn or scale lays a figure on its mirror image."""
    both = np.isfinite(before[:, 0]) & np.isfinite(after[:, 0])
    if both.sum() < 3:
        return []
    first, second = ((each[both, :2] - each[both, :2].mean(axis=0)) @ [1, 1j] for each in (before, after))
    direct, mirrored = (
        np.linalg.norm(first - figure * turn_and_scale(figure, first)) for figure in (second, second.conj())
    )
    if direct <= max(_MIRROR_BETTER * mirrored, _OFF_LINE * np.linalg.norm(first)):
        return []
    return [Notice(f"{sides} are mirror images. Check whether east and north are swapped in one.", leads=True)]


def control_entries(adjustment: Adjustment) -> dict[tuple[str, int], int]:
    """The entry of each weighted coordinate, by its point's id and its axis."""
    rows, ids = adjustment.network.observations, adjustment.network.points.ids
    chosen = np.flatnonzero(adjustment.solution.weights.active & rows.are(*COORDINATES) & (rows.row == 0))
    return {(ids[rows.station[entry]], int(rows.kind[entry] - COORDINATES[0])): int(entry) for entry in chosen}
