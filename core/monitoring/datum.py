"""One datum for the whole series: every epoch laid on the mean places of the stable points."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, gather, transposed
from ..solver.cofactors import datum_fit
from .stack import Stack

# Of the largest eigenvalue: a smaller one belongs to a motion that every epoch leaves open.
_OPEN = 1e-6


class Datum:
    """`offsets` (epochs, n, 3) and their cofactors `blocks` in that datum.

    Where the same stable points carry every epoch, the epochs stay independent. Where some were missed, the error of
    their mean places is shared, and `combined` and `against_first` add what that does.
    """

    def __init__(self, stack: Stack, stable: Array) -> None:
        self.stack, self._is_even = stack, True
        if stack.blocks is not None:
            self.offsets, self.blocks = stack.offsets, stack.blocks
            return
        self._held = [part.rows(stable) * 1.0 for part in stack.parts]
        self._fits = [datum_fit(part.motions, held) for part, held in zip(stack.parts, self._held)]
        self._rows = [stack.index[seen] for seen in stack.seen]
        counts = {part.motions.shape[1] for part in stack.parts}
        self._is_even = len(counts) == 1 and bool((stack.seen[:, stable] == stack.seen[0, stable]).all())
        places = np.zeros(stack.size) if self._is_even else self._mean_places()
        self.offsets = np.stack(
            [
                gather(part.difference - part.motions @ (fit.T @ (part.difference - places[rows])), part.index)
                for part, fit, rows in zip(stack.parts, self._fits, self._rows)
            ]
        )
        self.blocks = np.stack([part.shift_cofactors(stable * 1.0) for part in stack.parts])

    def _mean_places(self) -> Array:
        size = self.stack.size
        normal, right, spread = np.zeros((size, size)), np.zeros(size), np.zeros((size, size))
        for epoch, (part, fit, held, rows) in enumerate(zip(self.stack.parts, self._fits, self._held, self._rows)):
            residual = np.diag(held) - (part.motions * held[:, None]) @ fit.T
            normal[np.ix_(rows, rows)] += residual
            right[rows] += residual @ part.difference
            spread[rows] += self._links(epoch)[1][rows] * held[:, None]
        values, vectors = np.linalg.eigh(normal)
        real = values > _OPEN * values[-1]
        self._inverse = vectors[:, real] / values[real] @ vectors[:, real].T
        self._cofactors = self._inverse @ spread @ self._inverse
        return self._inverse @ right

    def _links(self, epoch: int) -> tuple[Array, Array]:
        """(size, size) each.

        How the epoch's offsets follow the mean places, and their cofactors with its pull on those.
        """
        part, fit, rows = self.stack.parts[epoch], self._fits[epoch], np.ix_(*[self._rows[epoch]] * 2)
        half: Array = part.cofactors - part.motions @ (fit.T @ part.cofactors)
        follows, shared = np.zeros((2, self.stack.size, self.stack.size))
        follows[rows], shared[rows] = part.motions @ fit.T, (half - half @ fit @ part.motions.T) * self._held[epoch]
        return follows, shared

    def _shared(self, follows: Array, shared: Array) -> Array:
        """(n, 3, 3): what the mean places add to the cofactors of sums (n, 3, size) of the epochs' links."""
        size = self.stack.size
        left = shared.reshape(-1, size) @ self._inverse + follows.reshape(-1, size) @ self._cofactors / 2
        half = left.reshape(follows.shape) @ transposed(follows)
        return half + transposed(half)

    def combined(self, estimators: Array) -> tuple[Array, Array]:
        """(n, 3) and its cofactors: the sum over the epochs of these (epochs, n, 3, 3) times the offsets."""
        cofactors = (estimators @ self.blocks @ transposed(estimators)).sum(axis=0)
        if not self._is_even:
            sums = np.zeros((2, *self.stack.index.shape, self.stack.size))
            for epoch, estimator in enumerate(estimators):
                sums += estimator @ np.stack([gather(link, self.stack.index) for link in self._links(epoch)])
            cofactors += self._shared(*sums)
        return (estimators @ self.offsets[..., None]).sum(axis=0)[..., 0], cofactors

    def against_first(self) -> tuple[Array, Array]:
        """(epochs, n, 3) and the cofactors: the displacements since each coordinate was first seen."""
        seen, index = self.stack.seen, self.stack.index
        first, points = seen.argmax(axis=0), np.arange(len(index))[:, None]
        later = seen & (np.arange(len(seen))[:, None, None] > first)
        base = self.blocks[first, points, np.arange(3)] * (first[:, :, None] == first[:, None, :])
        cofactors = self.blocks + base
        if not self._is_even:
            links = np.zeros((2, self.stack.size, self.stack.size))
            for epoch in range(len(seen)):
                own = np.stack(self._links(epoch))
                fresh = index[(first == epoch) & (index >= 0)]
                links[:, fresh] = own[:, fresh]
                cofactors[epoch] += self._shared(*(gather(each, index) for each in own - links))
        shifts = (self.offsets - self.offsets[first, points, np.arange(3)]) * later
        return shifts, cofactors * (later[..., :, None] & later[..., None, :])
