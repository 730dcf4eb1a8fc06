"""How well each pattern of movement explains each point's series.

The epochs are independent, and every point has an unknown place of its own. So the first epoch's error, which all its
displacements share, is estimated with the rest instead of being taken for movement.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from math import comb

import numpy as np

from ..arrays import Array
from ..deformation.displacements import Noise

# Of a matrix's trace: added to its diagonal, so that a direction without weight solves to nothing.
_FLOOR = 1e-10


class Pattern(Enum):
    """From some epoch on. Each value is the power of the time since then; a spike is in that epoch alone."""

    STEP = 0
    RAMP = 1
    BEND = 2
    SPIKE = -1


# How a point's chance of a false alarm is shared. The rest goes to a creep from the first epoch, the likeliest case.
_SHARES, _ANY_SHAPE = {Pattern.STEP: 0.25, Pattern.RAMP: 0.2, Pattern.SPIKE: 0.1}, 0.1
_CREEP = 1 - sum(_SHARES.values()) - _ANY_SHAPE


def solve(matrices: Array, right: Array, scale: Array | None = None) -> Array:
    """For semi-definite matrices (..., k, k) and right-hand sides (..., k, m)."""
    trace = np.trace(matrices if scale is None else scale, axis1=-2, axis2=-1)
    return np.linalg.solve(matrices + (_FLOOR * trace + 1e-200)[..., None, None] * np.eye(matrices.shape[-1]), right)


def _from_each_on(values: Array) -> Array:
    return np.cumsum(values[::-1], axis=0)[::-1]


@dataclass(frozen=True, eq=False)
class Tracks:
    """`weights` (epochs, n, 3, 3) are zero where a point was missed, and `pulls` (epochs, n, 3) are weighted offsets.

    `times` run from -1 to 0: the sums from a late epoch on then lose no digits.
    """

    times: Array
    weights: Array
    pulls: Array
    seen: Array

    @cached_property
    def total(self) -> Array:
        return self.weights.sum(axis=0)

    @cached_property
    def centred(self) -> Array:
        """(epochs, n, 3, 1): the pulls about each point's mean place."""
        pulls = self.pulls[..., None]
        return pulls - self.weights @ solve(self.total, pulls.sum(axis=0))

    @cached_property
    def ranks(self) -> Array:
        return (self.seen.sum(axis=0) > 1).sum(axis=1)

    @cached_property
    def freedom(self) -> Array:
        return np.maximum(self.seen.sum(axis=0) - 1, 0).sum(axis=1)

    @cached_property
    def scatter(self) -> Array:
        """(n,): the sum of squares of a point that is taken as still."""
        return (self.centred * solve(self.weights, self.centred)).sum(axis=(0, 2, 3))

    def shape(self, pattern: Pattern, start: Array) -> Array:
        """(epochs, n): the pattern from each point's own epoch on."""
        since = np.arange(len(self.times))[:, None] - start
        return (
            (since == 0) * 1.0
            if pattern == Pattern.SPIKE
            else (since >= 0) * (self.times[:, None] - self.times[start]) ** pattern.value
        )

    def _sums(self, values: Array, power: int) -> Array:
        """For each epoch, the sum from there on of the values times that power of the time since."""
        t = self.times[:, None, None, None]
        terms = [comb(power, k) * (-t) ** (power - k) * _from_each_on(values * t**k) for k in range(power + 1)]
        return np.sum(terms, axis=0)

    def gains(self, pattern: Pattern) -> Array:
        """(epochs, n): how much of the sum of squares the pattern from that epoch on explains."""
        if pattern == Pattern.SPIKE:
            pull, once, twice = self.centred, self.weights, self.weights
        else:
            power = pattern.value
            pull, once, twice = (
                self._sums(self.centred, power),
                self._sums(self.weights, power),
                self._sums(self.weights, 2 * power),
            )
        normal: Array = twice - once @ solve(self.total, np.broadcast_to(np.eye(3), self.total.shape)) @ once
        # Where the point is not seen after that epoch, these sums are rounding.
        is_real = (
            self.seen.any(axis=2)
            if pattern == Pattern.SPIKE
            else _from_each_on(self.seen.any(axis=2) * 1) > (pattern != Pattern.STEP)
        )
        return np.where(
            is_real, (pull * solve(normal, pull, 100 * np.abs(twice) + self.total / 1000)).sum(axis=(2, 3)), 0
        )

    def estimators(self, shapes: Array) -> Array:
        """(epochs, n, 3k, 3): summed over the epochs' offsets, they give the amounts of k shapes (epochs, n, k)."""
        count = shapes.shape[2]
        weighted = (shapes[..., None, None] * self.weights[:, :, None]).reshape(*shapes.shape[:2], 3 * count, 3)
        centred = weighted - weighted.sum(axis=0) @ solve(self.total, self.weights)
        normal = np.einsum("enij,enk->nikj", centred, shapes).reshape(-1, 3 * count, 3 * count)
        # A shape that is the same in all of a point's epochs leaves only rounding, which must be judged by what was
        # there.
        whole = np.einsum("enij,enk->nikj", weighted, shapes).reshape(normal.shape)
        return solve(normal, np.broadcast_to(np.eye(3 * count), normal.shape), whole / 100) @ centred


@dataclass(frozen=True, eq=False)
class Evidence:
    """Each point's strongest test: its `form` with `rank` degrees of freedom, and the `share` of the level it may use.

    `shape` (epochs, n) is the pattern tested; zero where the test was that of any shape.
    """

    form: Array
    rank: Array
    share: Array
    shape: Array

    @classmethod
    def of(cls, tracks: Tracks, noise: Noise, level: float) -> Evidence:
        epochs, ranks = tracks.seen.any(axis=2).sum(axis=0), tracks.ranks
        gains = {pattern: tracks.gains(pattern) for pattern in _SHARES}
        starts = {pattern: gain.argmax(axis=0) for pattern, gain in gains.items()}
        tests = [
            cls(
                gains[Pattern.RAMP][0], ranks, np.where(epochs > 2, _CREEP, 1.0), tracks.shape(Pattern.RAMP, 0 * epochs)
            ),
            cls(tracks.scatter, tracks.freedom, np.full(len(ranks), _ANY_SHAPE), np.zeros(tracks.seen.shape[:2])),
            *(
                cls(gains[each].max(axis=0), ranks, share / np.maximum(epochs - 1, 1), tracks.shape(each, starts[each]))
                for each, share in _SHARES.items()
            ),
        ]
        excess = np.array([test.excess(noise, level) for test in tests])

        best, every = excess.argmax(axis=0), np.arange(len(ranks))
        form, rank, share = (
            np.array([getattr(test, name) for test in tests])[best, every] for name in ("form", "rank", "share")
        )
        return cls(form, rank, share, np.array([test.shape for test in tests])[best, :, every].T)

    def excess(self, noise: Noise, level: float) -> Array:
        """The form over its critical value: above one, the point moved."""
        rank = np.maximum(self.rank, 1)
        return np.where(self.rank > 0, self.form / rank / noise.variance / noise.critical(level * self.share, rank), 0)
