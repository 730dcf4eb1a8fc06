"""Faults that show before any computing. All of them are listed, not the first alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from .. import limits
from ..arrays import Array, connected_parts, members
from ..errors import NetworkError, UndeterminedError, counted, named
from .diagnosis import explain_points
from .network import Network
from .roles import Control
from .vocabulary import ANGULAR, COORDINATES, HORIZONTAL, LENGTHS, TURNS, VERTICAL, Kind, Use
from .weights import clusters, correlation_blocks

COINCIDENT = 1e-4

NOTHING_TO_ADJUST = "There is no observation to adjust. Check the observation layer, its selection and its `use` field."
# A correlation matrix with a smaller eigenvalue has no usable inverse.
_SINGULAR = 1e-12
# A point with more sights is not counted here: if they are all repeats, the solver says so.
_WELL_SIGHTED = 8


def refuse_oversize(points: int, observations: int) -> None:
    limits.refuse_above(limits.POINTS, points, "points", "Adjust the network in parts.")
    limits.refuse_above(limits.OBSERVATIONS, observations, "observations", "Adjust the network in parts.")


def validate(control: Control, earlier: tuple[str, ...] = (), excused: Array | None = None) -> None:
    """Raises the `earlier` problems with the network's own. `excused` points lost rows to the earlier ones."""
    network = control.network
    refuse_oversize(len(network.points), len(network.observations))
    faults = [*earlier, *_point_faults(network), *_observation_faults(network), *correlation_faults(network)]
    if not network.observations.used.any() and not earlier:
        faults.append(NOTHING_TO_ADJUST)
    if excused is None:
        excused = np.zeros(len(network.points), dtype=bool)
    lacking = np.flatnonzero(_too_few(control) & ~excused)
    stranded, gaps = lacking.tolist(), explain_points(network, lacking)
    for points, what in _unconnected(control):
        if not excused[points].any() and not np.isin(points, lacking).all():
            stranded += points.tolist()
            gaps.append(
                f"No observation connects {named('point', network.points.ids[points])} to a point of fixed, weighted "
                f"or datum {what}. Observe a connection, give this part its own control, or set `use` to `no` in its "
                "rows."
            )
    if faults:
        raise NetworkError(*faults, *gaps)
    if gaps:
        raise UndeterminedError(stranded, *gaps)


def _point_faults(network: Network) -> Iterator[str]:
    points = network.points
    if len(points.index) < len(points):
        for name, count in Counter(points.ids).items():
            if count > 1:
                yield f"The id {name} is a duplicate: {counted(count, 'point')} have it. Rename or remove all but one."
    projection = network.surface.projection
    if projection is not None and network.surface.name == "ellipsoid":
        longitude, latitude = projection.geodetic(points.coordinates)
        off = np.isfinite(points.coordinates[:, 0]) & ~(
            (np.abs(latitude) < np.pi / 2) & (np.abs(longitude) <= 2 * np.pi)
        )
        if off.any():
            yield (
                f"The coordinates of {named('point', points.ids[off])} are not possible in {projection.name}. Check "
                "the layer's CRS, and that east and north are not swapped."
            )


def _observation_faults(network: Network) -> Iterator[str]:
    observations = network.observations
    used, value, station, target = observations.used, observations.value, observations.station, observations.target
    looped = (station == target) | (observations.backsight == station) | (observations.backsight == target)
    checks = (
        (
            looped & ~observations.are(*COORDINATES) & (observations.use != Use.NO),
            "is a sight to itself. Correct the point ids",
        ),
        (observations.are(Kind.ANGLE) & (observations.backsight < 0), "has no backsight. Fill in `backsight`"),
        (used & ~np.isfinite(value), "has no value. Fill in `value`"),
        (used & observations.are(*LENGTHS) & (value <= 0), "is not longer than zero. Correct `value`"),
        (
            used & observations.are(Kind.ZENITH) & ((value < 0) | (value >= 2 * np.pi)),
            "is not between zero and a full turn. Give a zenith angle, not an elevation angle, and check ANGLE_UNIT",
        ),
        (
            used & ((observations.sd <= 0) | np.isinf(observations.sd)),
            "has an sd that is zero or negative. Give a positive `sd`",
        ),
        (
            used & np.isnan(observations.sd) & (observations.length <= 0),
            "has a length that is not positive. Correct `length`",
        ),
    )
    for wrong, complaint in checks:
        for entry in np.unique(observations.leader[wrong])[:200]:
            yield f"The {network.describe(entry)} {complaint}, or set `use` to `no` in that row."


def correlation_faults(network: Network) -> Iterator[str]:
    observations = network.observations
    if observations.correlation is None:
        return
    advice = "Split it into independent clusters."
    limits.refuse_above(
        limits.CLUSTER_MEMBERS, np.bincount(clusters(observations)).max(), "values in one correlated cluster", advice
    )
    for entries, matrices in correlation_blocks(observations):
        live = observations.used[entries]
        matrices = np.where(live[:, :, None] & live[:, None, :], matrices, np.eye(entries.shape[1]))
        for cluster in entries[np.linalg.eigvalsh(np.nan_to_num(matrices, nan=2))[:, 0] < _SINGULAR]:
            others = " and those correlated with it" * int(len(np.unique(observations.leader[cluster])) > 1)
            yield (
                f"The covariance of the {network.describe(cluster[0])}{others} is not positive definite. Check the "
                "order and the units of its elements."
            )


def _too_few(control: Control) -> Array:
    """The points with fewer independent sights than unknown plane coordinates."""
    network, observations = control.network, control.network.observations
    count = len(network.points)
    level = observations.used & observations.are(*HORIZONTAL)
    wanted = (network.observed & ~control.held)[:, :2].sum(axis=1)
    if network.observed[:, 0].sum() <= 2 and control.carriers.any():
        return np.zeros(count, dtype=bool)
    thin = np.bincount(np.concatenate(observations.sights(level)), minlength=count) <= _WELL_SIGHTED
    rows = observations.take(level & observations.touching(thin))
    # One line gives at most a length and a direction, however often and from whichever end it is measured.
    aspect = np.select([rows.are(Kind.DISTANCE), rows.are(*TURNS)], [0, 1], rows.kind.astype(int) + 2)
    aspect = np.where(rows.optional("plumb") > 0, rows.optional("plumb") - 1, aspect)
    near, far = rows.sights(np.ones(len(rows), dtype=bool))
    aspect = np.r_[aspect, aspect[rows.backsight >= 0]]
    aspects = len(Kind) + 2
    lines = np.r_[near, far] * count + np.r_[far, near]
    facts = np.unique(lines * aspects + np.tile(aspect, 2))
    return thin & (np.bincount(facts // (aspects * count), minlength=count) < wanted)


def _unconnected(control: Control) -> Iterator[tuple[Array, str]]:
    network, observations = control.network, control.network.observations
    count = len(network.points)
    for kinds, axes, what in ((HORIZONTAL, slice(0, 2), "position"), (VERTICAL, slice(2, 3), "height")):
        observed = network.observed[:, axes].any(axis=1)
        part = connected_parts(count, *observations.sights(observations.used & observations.are(*kinds)))
        given = np.isfinite(network.points.coordinates[:, axes]).all(axis=1)
        anchored = (control.held | control.carriers | control.reserves)[:, axes].any(axis=1) & given
        anchored[observations.station[observations.used & observations.are(*COORDINATES[axes])]] = True
        if not anchored.any() and observed.any():
            anchored = part == np.bincount(part[observed]).argmax()
        adrift = np.flatnonzero(observed & ~np.isin(part, part[anchored]))
        for chosen in members(part[adrift]):
            yield adrift[chosen], what


def refuse_coincident(network: Network, flat: Array) -> None:
    """A sight between two points at the same place has no direction."""
    observations, ids = network.observations, network.points.ids
    problems = []
    for ends, kinds in (
        (observations.target, (*LENGTHS, *ANGULAR)),
        (observations.backsight, (Kind.ANGLE,)),
    ):
        entries = np.flatnonzero(observations.used & observations.are(*kinds) & (observations.optional("plumb") == 0))
        entries = entries[np.abs(flat[ends[entries], 0] - flat[observations.station[entries], 0]) < COINCIDENT]
        gap = flat[ends[entries]] - flat[observations.station[entries]]
        gap[observations.kind[entries] != Kind.SLOPE_DISTANCE, 2] = 0
        for entry in entries[np.linalg.norm(gap, axis=1) < COINCIDENT][:20]:
            problems.append(
                f"Points {ids[observations.station[entry]]} and {ids[ends[entry]]} coincide, but the "
                f"{network.describe(entry)} runs between them. Correct their coordinates, or give one mark one id. "
                "A plumb sight has a zenith angle of exactly zero."
            )
    if problems:
        raise NetworkError(*problems)
