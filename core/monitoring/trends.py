"""The simplest trend that a moving point's series supports."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..arrays import Array
from ..deformation.displacements import Noise
from .patterns import Pattern, Tracks, solve


class Trend(IntEnum):
    """How a point moves: not at all, at a steady speed from its onset, in one jump, ever faster, or in no such way."""

    STABLE = 0
    LINEAR = 1
    STEP = 2
    ACCELERATING = 3
    OTHER = 4


# By how much each must lower the sum of squares to beat a steady creep from the first epoch. An onset is one more
# unknown, which chance improves by 6 once in a hundred times.
_PRICES = {Pattern.STEP: 2.0, Pattern.RAMP: 6.0, Pattern.BEND: 6.0}
_TRENDS = {Pattern.STEP: Trend.STEP, Pattern.RAMP: Trend.LINEAR, Pattern.BEND: Trend.ACCELERATING}
# The levels at which a change of speed is believed, and at which a trend is refused for what it leaves unexplained.
_CHANGE, _MISFIT = 0.005, 0.001
# A real acceleration is no exact parabola. It keeps its name where that explains this share of the movement.
_MOSTLY = 0.98


@dataclass(frozen=True, eq=False)
class Trends:
    """`onset` is an epoch's number, or -1. `curve` (epochs, n, 3) is the trend about the point's first place.

    `rate` (n, 3) is that of the trend in the last epoch, for the whole length of the series.
    """

    kind: Array
    onset: Array
    curve: Array
    rate: Array


def find_trends(tracks: Tracks, offsets: Array, moved: Array, first_moved: Array, noise: Noise) -> Trends:
    """`first_moved` is the epoch in which each point's displacement first stands out."""
    count, every = len(moved), np.arange(len(moved))
    gains = {pattern: tracks.gains(pattern) / noise.variance for pattern in _PRICES}
    first, times = tracks.seen.any(axis=2).argmax(axis=0), tracks.times[:, None] + np.zeros(count)
    # A pattern begins at an epoch that saw the point.
    starts = {pattern: np.where(tracks.seen.any(axis=2), gain, -1).argmax(axis=0) for pattern, gain in gains.items()}
    curved = tracks.estimators(np.stack([times, times**2], axis=2))
    speed, bend = np.split((curved @ offsets[..., None]).sum(axis=0)[..., 0], 2, axis=1)
    parabola = speed * times[..., None] + bend * times[..., None] ** 2
    explained = (tracks.centred[..., 0] * parabola).sum(axis=(0, 2)) / noise.variance
    is_faster = ((speed + bend * times[first, every][:, None]) * bend).sum(axis=1) > 0

    steady = gains[Pattern.RAMP][0]
    explains = np.array([steady, *(gain.max(axis=0) for gain in gains.values()), explained])
    prices = [
        0 * steady,
        *(price + 0 * steady for price in _PRICES.values()),
        tracks.ranks * Noise().critical(_CHANGE, tracks.ranks),
    ]
    best = (explains - prices).argmax(axis=0)
    is_curved = best == len(prices) - 1
    kind = np.choose(best, [Trend.LINEAR, *_TRENDS.values(), np.where(is_faster, Trend.ACCELERATING, Trend.OTHER)])
    onset = np.choose(best, [first, *starts.values(), first])

    shape = np.choose(best, [times, *(tracks.shape(pattern, start) for pattern, start in starts.items()), times])
    amount = (tracks.estimators(shape[..., None]) @ offsets[..., None]).sum(axis=0)[..., 0]
    curve = np.where(is_curved[:, None], parabola, shape[..., None] * amount)
    slope = np.choose(best, [1, 0, 1, -2 * tracks.times[onset], 0])
    rate = np.where(is_curved[:, None], speed, slope[:, None] * amount)

    whole, spare = tracks.scatter / noise.variance, tracks.freedom - tracks.ranks * (1 + is_curved)
    misfit = whole - explains[best, every]
    fails = (spare > 0) & (misfit > spare * noise.critical(_MISFIT, spare))
    fails &= (kind != Trend.ACCELERATING) | (misfit > (1 - _MOSTLY) * whole)
    kind = np.where(moved, np.where(fails, Trend.OTHER, kind), Trend.STABLE)
    onset = np.where(moved, np.where(kind == Trend.OTHER, first_moved, onset), -1)
    level = solve(tracks.total, (tracks.weights @ (offsets - curve)[..., None]).sum(axis=0))[..., 0]
    has_curve = np.isin(kind, list(_TRENDS.values()))[:, None]
    return Trends(kind, onset, np.where(has_curve, curve + level, np.nan), np.where(has_curve, rate, np.nan))
