"""The result of monitoring."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from ..arrays import Array
from ..deformation.displacements import Displacements
from ..errors import NetworkError
from ..reading.dates import date_words
from ..survey.network import Network
from .surveys import Survey
from .trends import Trends

_YEAR = 365.25 * 86_400


@dataclass(frozen=True, eq=False)
class Monitoring:
    """The points of `network` through the `times`, in metres and years.

    `displacements` has a row for each true entry of `seen` (epochs, n), since the point was first seen. `velocity`
    (n, 3) is the slope over the whole series. `excess` is a point's test over its critical value.
    """

    network: Network
    times: tuple[datetime, ...]
    seen: Array
    displacements: Displacements
    moved: Array
    stable: Array
    excess: Array
    velocity: Array
    velocity_covariance: Array
    trends: Trends
    surveys: tuple[Survey, ...]
    warnings: tuple[str, ...]

    @property
    def moved_ids(self) -> list[str]:
        return self.network.points.ids[self.moved].tolist()

    @property
    def years(self) -> Array:
        return years_of(self.times)

    @property
    def names(self) -> list[str]:
        return names_of(self.times)

    def levels(self, warn: float, alarm: float) -> Array:
        """For each displacement 0, or 1 or 2 where its length in space reaches these metres.

        A level of 0 is not set.
        """
        if 0 < alarm < warn:
            raise NetworkError("WARN_MM is above ALARM_MM. Give the warning the lower level.")
        size = np.linalg.norm(np.nan_to_num(self.displacements.shift), axis=1)
        return np.select([(size >= alarm) & (alarm > 0), (size >= warn) & (warn > 0)], [2, 1])

    def highest(self, rows: Array) -> Array:
        """(n,): each point's largest of these counts, which follow the displacements."""
        return np.fmax.reduce(self.by_epoch(rows), axis=0, initial=0).astype(int)

    @property
    def latest(self) -> Array:
        """(n,): each point's last row among the displacements."""
        return self.highest(np.arange(self.seen.sum()))

    def by_epoch(self, rows: Array) -> Array:
        """(epochs, n, ...) from values that follow the displacements; NaN where a point was missed."""
        values = np.full((*self.seen.shape, *rows.shape[1:]), np.nan)
        values[self.seen] = rows
        return values


def years_of(times: Sequence[datetime]) -> Array:
    return np.array([(time - times[0]).total_seconds() for time in times]) / _YEAR


def names_of(times: Sequence[datetime]) -> list[str]:
    with_clock = len({time.date() for time in times}) < len(times)
    return [date_words(time, with_clock) for time in times]
