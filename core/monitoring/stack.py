"""The epochs of a series, as offsets from one list of points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .. import limits
from ..arrays import Array, gather
from ..deformation.congruence import Congruence, ground_motions, joined_motions
from ..deformation.displacements import Noise
from ..errors import NetworkError, named
from ..notices import Notice
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.points import Points


@dataclass(frozen=True, eq=False)
class Stack:
    """`network` holds the points that were seen twice or more, at their first coordinates.

    `seen` and `offsets` are (epochs, n, 3). Where the datum is given, `blocks` (epochs, n, 3, 3) are the cofactors.
    Else `parts` has each epoch's dense cofactors and open motions, with its offsets as the difference.
    """

    network: Network
    seen: Array
    offsets: Array
    noise: Noise
    blocks: Array | None = None
    parts: Sequence[Congruence] = ()

    @cached_property
    def index(self) -> Array:
        """(n, 3): numbers the compared coordinates; -1 for the others."""
        compared = self.seen.any(axis=0)
        return np.where(compared, np.cumsum(compared).reshape(-1, 3) - 1, -1)

    @property
    def size(self) -> int:
        return int(self.index.max()) + 1

    def take(self, epochs: Array) -> Stack:
        parts = [self.parts[k] for k in np.flatnonzero(epochs)]
        return Stack(self.network, self.seen[epochs], self.offsets[epochs], self.noise, None, parts)

    def with_free_scale(self, of_heights: bool) -> Stack:
        placed = self.seen[:, :, 0].any(axis=0)
        if placed.sum() < 2:
            return self
        motion = ground_motions(self.network, self.network.points.coordinates, placed)[:, :, 6] * [1, 1, of_heights]
        parts = [
            replace(part, motions=joined_motions(part.motions, motion[part.common][:, None])) for part in self.parts
        ]
        return replace(self, parts=parts)

    def between(self, first: int, second: int) -> tuple[Array, Congruence]:
        """The points that two epochs share, and the congruence of those."""
        both, (one, two) = self.seen[first] & self.seen[second], (self.parts[first], self.parts[second])
        mine, theirs, shared = one.index[both], two.index[both], both.any(axis=1)
        cofactors = one.cofactors[np.ix_(mine, mine)] + two.cofactors[np.ix_(theirs, theirs)]
        motions = joined_motions(one.motions[mine], two.motions[theirs])
        return shared, Congruence(both[shared], two.difference[theirs] - one.difference[mine], cofactors, motions)


class Roll:
    """Which coordinates the epochs have, before any is adjusted. `places[k]` is each point's index in epoch k."""

    def __init__(self, networks: Sequence[Network], has: Sequence[Array], excluded: Sequence[str], dense: bool) -> None:
        every = Points.of(dict.fromkeys(name for network in networks for name in network.points.ids))
        places = [network.points.numbers(every.ids) for network in networks]
        seen = (
            np.stack([gather(mask, place) for mask, place in zip(has, places)])
            & ~every.mask(excluded, "EXCLUDE")[:, None]
        )
        ever = seen.any(axis=0)
        seen &= seen.sum(axis=0) > 1
        kept = seen.any(axis=(0, 2))
        if not kept.any():
            raise NetworkError("No point is in two epochs. Check that the epochs use the same ids.")
        self.ids, self.seen, self.places = every.ids[kept], seen[:, kept], [place[kept] for place in places]
        self.notes = list(_gaps(every.ids, ever, seen))
        self.first, self._like = np.full((len(self.ids), 3), np.nan), networks[0]
        numbers = int((self.seen.sum(axis=(1, 2)) ** 2).sum()) * dense
        limits.refuse_above(
            limits.SERIES_COVARIANCES,
            numbers,
            "covariances in the series",
            "Monitor fewer points or epochs at once, or set HOLD_CONTROL.",
        )

    def offsets(self, epoch: int, coordinates: Array) -> Array:
        """From the first coordinates, which these become where there are none yet. `coordinates` are the epoch's."""
        own, seen = gather(coordinates, self.places[epoch], np.nan), self.seen[epoch]
        # Until it is observed, a coordinate is as given, which serves for drawing and for the surface.
        fresh = seen & ~self.seen[:epoch].any(axis=0) | np.isnan(self.first)
        self.first = np.where(fresh, own, self.first)
        moved = self._like.surface.figure(np.where(seen, own, self.first)).offsets(self.first)
        return np.where(seen, moved, 0.0)

    def forget(self, epoch: int) -> None:
        """The first coordinates that this epoch gave, before it is adjusted anew."""
        self.first[self.seen[epoch] & ~self.seen[:epoch].any(axis=0)] = np.nan

    @property
    def network(self) -> Network:
        return Network(
            Points.of(self.ids, self.first), Observations.of([], [], []), self._like.surface, self._like.units
        )


def _gaps(ids: Array, ever: Array, seen: Array) -> Iterator[str]:
    """What was observed but cannot be compared, and what the last epoch lacks."""
    compared = seen.any(axis=0)
    kept = compared.any(axis=1)
    if (alone := ever.any(axis=1) & ~kept).any():
        yield f"Only one epoch has {named('point', ids[alone])}: not compared."
    for axis, what, rest in ((0, "positions", "heights"), (2, "heights", "positions")):
        alone = kept & ever[:, axis] & ~compared[:, axis]
        if alone.any() and compared[:, axis].any():
            yield f"Only one epoch has {what} at {named('point', ids[alone])}: those are not compared."
        elif alone.any():
            yield Notice(f"Only one epoch has {what}, so just the {rest} are compared.", leads=True)
    if (lost := kept & ~seen[-1].any(axis=1)).any():
        yield f"The last epoch lacks {named('point', ids[lost])}: a recent movement there would not show."
