"""Confidence ellipses and ellipsoids, and their outlines on the map."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import stats
from scipy.spatial import cKDTree

from ..arrays import Array, positive, transposed
from ..errors import NetworkError
from ..geometry.surface import Surface
from .options import Scaling

VERTICES = 72
FEW_DEGREES_OF_FREEDOM = 10
# Metres: the ellipse of a held point is no larger, and is not drawn.
NO_SIZE = 1e-9


class Ellipses(NamedTuple):
    """Semi-axes in metres, and the major axis's azimuth in radians clockwise from north."""

    major: Array
    minor: Array
    azimuth: Array

    def scaled(self, factor: float) -> Ellipses:
        return Ellipses(self.major * factor, self.minor * factor, self.azimuth)


def standard_ellipses(covariance: Array) -> Ellipses:
    """Semi-axes, and the major axis's azimuth clockwise from north, of east/north covariances (n, 2+, 2+).

    Square metres give metres; the azimuth is in radians.

    >>> standard_ellipses(np.array([[[9.0, 0.0], [0.0, 4.0]]])).major
    array([3.])
    """
    ee, en, nn = covariance[:, 0, 0], covariance[:, 0, 1], covariance[:, 1, 1]
    mean, spread = (ee + nn) / 2, np.hypot((nn - ee) / 2, en)
    # Rounding can push the eigenvalue of a held coordinate below zero.
    major, minor = np.sqrt(np.maximum(mean + spread, 0)), np.sqrt(np.maximum(mean - spread, 0))
    return Ellipses(major, minor, positive(np.arctan2(2 * en, nn - ee) / 2, np.pi))


def ellipsoid_axes(covariance: Array) -> Array:
    """The standard semi-axes (n, 3), longest first, of covariances (n, 3, 3); NaN where a dimension is missing."""
    axes = np.full((len(covariance), 3), np.nan)
    whole = np.isfinite(covariance).all(axis=(1, 2))
    axes[whole] = np.sqrt(np.maximum(np.linalg.eigvalsh(covariance[whole]), 0))[:, ::-1]
    return axes


def confidence_factor(
    confidence: float, dimensions: int = 2, scaling: Scaling = Scaling.CHI_SQUARE, redundancy: float = np.inf
) -> float:
    """What turns a standard interval, ellipse or ellipsoid into a confidence region.

    `confidence` is a fraction, not percent.

    >>> round(confidence_factor(0.95), 4)
    2.4477
    """
    if scaling == Scaling.CHI_SQUARE or np.isinf(redundancy):
        return float(np.sqrt(stats.chi2.ppf(confidence, dimensions)))
    if not redundancy >= 1:
        raise NetworkError(
            "Fisher scaling needs the adjustment's redundancy. Fill in REDUNDANCY, or choose chi-square."
        )
    return float(np.sqrt(dimensions * stats.f.ppf(confidence, dimensions, redundancy)))


def circle_radius_95(standard: Ellipses) -> Array:
    """The radius of the circle that holds 95 % of the distribution, by a cubic in the ratio of the axes.

    It is in the unit of the semi-axes.
    """
    ratio = standard.minor / np.where(standard.major > 0, standard.major, 1)
    return standard.major * np.polyval([0.371625, 0.114276, 0.004071, 1.960790], ratio)


def round_down(value: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that does not exceed the value."""
    power = 10.0 ** np.floor(np.log10(value))
    return float(power * max(step for step in (1, 2, 5) if step == 1 or step * power <= value * (1 + 1e-9)))


def suitable_magnification(surface: Surface, coordinates: Array, sizes: Array) -> float:
    """A round factor that draws the larger of these sizes at up to a third of the points' spacing."""
    flat = surface.figure(coordinates).chart().coordinates[:, :2]
    flat, sizes = flat[np.isfinite(flat).all(axis=1)], sizes[np.isfinite(sizes) & (sizes > NO_SIZE)]
    if len(flat) < 2 or not len(sizes):
        return 1.0
    nearest = cKDTree(flat).query(flat[:: len(flat) // 2000 + 1], 2)[0][:, 1]
    spacing = max(float(np.median(nearest)), float(np.ptp(flat, axis=0).max()) / (1.5 * np.sqrt(len(flat))))
    return round_down(max(spacing / 3 / max(float(np.quantile(sizes, 0.9)), float(sizes.max()) / 2), 1))


def displaced(surface: Surface, centres: Array, offsets: Array) -> Array:
    """The coordinates (n, k, 2) at ground offsets (n, k, 2) from each centre."""
    rates = surface.figure(centres).coordinate_rates()[:, :2, :2]
    places = offsets @ transposed(rates)
    places += centres[:, None, :2]
    return places


def outlines(surface: Surface, centres: Array, ellipses: Ellipses) -> Array:
    """Closed rings (n, VERTICES + 1, 2), with a vertex at each end of both axes."""
    turn = np.arange(VERTICES + 1) % VERTICES * (2 * np.pi / VERTICES)
    # A held coordinate gives a line, which is no valid polygon: it gets a hair's width.
    minor = np.maximum(ellipses.minor, ellipses.major * 1e-5)
    sin, cos = np.sin(ellipses.azimuth), np.cos(ellipses.azimuth)
    axes = np.stack([ellipses.major * [sin, cos], minor * [-cos, sin]]).transpose(2, 0, 1)
    return displaced(surface, centres, np.column_stack([np.cos(turn), np.sin(turn)]) @ axes)
