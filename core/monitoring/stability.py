"""The reference points that stay still through the whole series."""

from __future__ import annotations

import numpy as np
from scipy import linalg

from ..arrays import Array, gather
from ..deformation.displacements import Displacements
from ..deformation.localisation import NoStableSetError, Rules, localise
from ..progress import Progress
from ..survey.network import Network
from ..survey.observations import Observations
from .patterns import Evidence, Tracks
from .stack import Stack

# After so many points one by one, all that fail at least half as badly as the worst go together.
_ONE_BY_ONE = 6
# Of a point's own weight: what is left of it below this share is rounding.
_NO_WEIGHT = 1e-8


def first_against_last(stack: Stack, reference: Array, rules: Rules, progress: Progress) -> tuple[Array, Displacements]:
    """The deformation check of those two, which also finds the stable points where many moved together."""
    shared, congruence = stack.between(0, len(stack.parts) - 1)
    network = Network(
        stack.network.points.take(shared), Observations.of([], [], []), stack.network.surface, stack.network.units
    )
    return shared, localise(network, congruence, reference[shared], rules, progress)


class Search:
    """Each epoch's weight matrix, with the points that are not stable free to be anywhere."""

    def __init__(self, stack: Stack, times: Array, stable: Array, progress: Progress) -> None:
        self.stack, self.times, self.stable, self.progress = stack, times, np.ones(len(stable), dtype=bool), progress
        self.weights = []
        for part in stack.parts:
            progress.check()
            self.weights.append(part.weight.copy())
        self._floor = (
            _NO_WEIGHT * np.stack([part.blocks(weight) for part, weight in zip(stack.parts, self.weights)]) * np.eye(3)
        )
        self._free(~stable)

    def _free(self, points: Array) -> None:
        self.stable &= ~points
        for part, weight in zip(self.stack.parts, self.weights):
            self.progress.check()
            if len(rows := np.flatnonzero(part.rows(points))):
                block = weight[np.ix_(rows, rows)] + np.diag(1e-12 * part.weight.diagonal()[rows] + 1e-30)
                taken = linalg.solve_triangular(np.linalg.cholesky(block), weight[rows], lower=True, check_finite=False)
                weight -= taken.T @ taken
                weight[rows] = weight[:, rows] = 0

    def tracks(self) -> Tracks:
        """Each stable point against the other stable points, at their best places over the whole series."""
        stack = self.stack
        normal, right, rows = (
            np.zeros((stack.size, stack.size)),
            np.zeros(stack.size),
            [stack.index[each] for each in stack.seen],
        )
        for part, weight, own in zip(stack.parts, self.weights, rows):
            normal[np.ix_(own, own) if len(own) < stack.size else slice(None)] += weight
            right[own] += weight @ part.difference
        # The datum is open, and any will do: no weight matrix sees it.
        places = np.linalg.solve(normal + np.eye(stack.size) * (1e-10 * normal.diagonal().max() + 1e-30), right)
        pulls = [
            gather(weight @ (part.difference - places[own]), part.index)
            for part, weight, own in zip(stack.parts, self.weights, rows)
        ]
        blocks = np.stack([part.blocks(weight) for part, weight in zip(stack.parts, self.weights)]) + self._floor
        return Tracks(self.times, blocks[:, self.stable], np.stack(pulls)[:, self.stable], stack.seen[:, self.stable])

    def remove_in_turn(self, level: float, fewest: int) -> Array:
        """The stable points once none of them fails its test."""
        removed = 0
        while True:
            excess = np.zeros(len(self.stable))
            excess[self.stable] = Evidence.of(self.tracks(), self.stack.noise, level).excess(self.stack.noise, level)
            if excess.max() <= 1:
                return self.stable
            worst = (
                excess > max(excess.max() / 2, 1)
                if removed >= _ONE_BY_ONE
                else np.arange(len(excess)) == excess.argmax()
            )
            if 2 * worst.sum() > self.stable.sum():
                worst = np.arange(len(excess)) == excess.argmax()
            removed += int(worst.sum())
            if (self.stable & ~worst).sum() < fewest:
                raise NoStableSetError("Too few points are left.")
            self._free(worst)
