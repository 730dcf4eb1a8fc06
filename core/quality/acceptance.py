"""Whether a survey meets its specification: the 95 % semi-major axis against a limit."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import NetworkError
from ..estimation.adjustment import Adjustment
from ..survey.ellipses import NO_SIZE, Ellipses, confidence_factor, standard_ellipses
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.options import Scaling
from ..survey.vocabulary import HORIZONTAL, Use

TESTED_AT = 0.95


@dataclass(frozen=True)
class Tolerance:
    """A `constant` in metres plus `ppm` of the line's length, or one part in `ratio`. All zero sets no limit."""

    constant: float = 0.0
    ppm: float = 0.0
    ratio: float = 0.0

    def __post_init__(self) -> None:
        if min(self.constant, self.ppm, self.ratio) < 0 or (self.ratio and (self.constant or self.ppm)):
            raise NetworkError(
                "Give the limit either as LIMIT_MM plus LIMIT_PPM, or as LIMIT_RATIO, and not below zero."
            )

    def __bool__(self) -> bool:
        return bool(self.constant or self.ppm or self.ratio)

    def limit(self, length: Array) -> Array:
        """NaN where there is none. A point has no length, so only the constant can limit it."""
        limit = length / self.ratio if self.ratio else self.constant + self.ppm * 1e-6 * length
        return np.where(limit > 0, limit, np.nan)


ALTA_NSPS = Tolerance(0.020, 50)


@dataclass(frozen=True, eq=False)
class Acceptance:
    """Points, or pairs of points, judged. For a point, `first` equals `second` and `length` is zero.

    `length`, the ellipses and `limit` are in metres.
    """

    first: Array
    second: Array
    length: Array
    standard: Ellipses
    major_95: Array
    limit: Array

    @property
    def failed(self) -> Array:
        return self.major_95 > self.limit

    @property
    def ratio(self) -> Array:
        """The N of 1:N; NaN for a line between held points."""
        return self.length / np.where(self.major_95 > 1e-12, self.major_95, np.nan)


def distinct_pairs(observations: Observations, chosen: Array) -> tuple[Array, Array]:
    """Each pair of points that the chosen entries sight, once, in order of appearance."""
    near, far = observations.sights(chosen & (observations.station != observations.target))
    first = first_of_each_pair(near, far)
    return near[first], far[first]


def first_of_each_pair(near: Array, far: Array) -> Array:
    keys = np.minimum(near, far) * (max(near.max(initial=0), far.max(initial=0)) + 1) + np.maximum(near, far)
    return np.sort(np.unique(keys, return_index=True)[1])


def judge(
    network: Network,
    coordinates: Array,
    pairs: tuple[Array, Array],
    covariance: Array,
    tolerance: Tolerance,
    scaling: Scaling = Scaling.CHI_SQUARE,
    redundancy: float = np.inf,
) -> Acceptance:
    """Judges these pairs by the covariance of their coordinate differences. Those without one are left out."""
    known = np.isfinite(covariance[:, :2, :2]).all(axis=(1, 2)) & np.isfinite(
        coordinates[pairs[0], 0] + coordinates[pairs[1], 0]
    )
    first, second, standard = pairs[0][known], pairs[1][known], standard_ellipses(covariance[known])
    with np.errstate(all="ignore"):
        length = network.surface.figure(coordinates).distance(first, second).value
    major = standard.major * confidence_factor(TESTED_AT, 2, scaling, redundancy)
    # What the datum holds has no error of its own, so it would pass any limit.
    held = standard.major <= NO_SIZE
    return Acceptance(first, second, length, standard, major, np.where(held, np.nan, tolerance.limit(length)))


def assess(adjustment: Adjustment, tolerance: Tolerance, on_points: bool = False) -> Acceptance:
    """Judges the ellipses of the points, or the relative ellipses of all observed and check lines.

    The sizes and limits in the result are in metres.
    """
    observations = adjustment.network.observations
    if on_points:
        points = np.flatnonzero(adjustment.adjusted[:, :2].any(axis=1))
        pairs, covariance = (points, points), adjustment.covariance[points]
    else:
        pairs = distinct_pairs(observations, (observations.use != Use.NO) & observations.are(*HORIZONTAL))
        covariance = adjustment.relative_covariance(*pairs)
    scaling, redundancy = adjustment.options.scaling, adjustment.degrees_of_freedom
    return judge(adjustment.network, adjustment.coordinates, pairs, covariance, tolerance, scaling, redundancy)
