"""Simulated surveys with a known truth. Their values come from formulas written here, apart from the core's."""

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from netadjust.core import Kind, Network, Observations, Points, Role

MGON = np.pi / 200_000
SD_DIRECTION, SD_DISTANCE = 0.5 * MGON, 0.002


def true_values(truth, rows):
    """Error-free values on the plane; directions are oriented to north."""
    d = truth[rows.target] - truth[rows.station]
    back = truth[rows.backsight] - truth[rows.station]
    level, azimuth, rise = np.hypot(d[:, 0], d[:, 1]), np.arctan2(d[:, 0], d[:, 1]), d[:, 2] + rows.ht - rows.hi
    by_kind = [
        level,
        azimuth % (2 * np.pi),
        (azimuth - np.arctan2(back[:, 0], back[:, 1])) % (2 * np.pi),
        azimuth % (2 * np.pi),
        d[:, 2],
        np.hypot(level, rise),
        np.arctan2(level, rise),
        *d.T,
    ]
    return np.choose(rows.kind, by_kind)


def measure(truth, rows, rng=None):
    """The rows with values: true, or with `rng` noisy and each set turned at random."""
    value = true_values(truth, rows)
    if rng is not None:
        turn = rng.uniform(0, 2 * np.pi, len(truth))[rows.station]
        value = value + rng.normal(size=len(rows)) * rows.sd
        value = np.where(rows.are(Kind.DIRECTION), (value + turn) % (2 * np.pi), value)
    return replace(rows, value=value)


def sights(first, second, kinds):
    """Each kind along each pair: directions and zenith angles from both ends, the others once."""
    rows = Observations.of([], [], [])
    for kind in kinds:
        if kind == Kind.VECTOR_X:
            part = Observations.of(np.tile([7, 8, 9], len(first)), np.repeat(first, 3), np.repeat(second, 3), sd=0.003)
        elif kind in (Kind.DIRECTION, Kind.ZENITH):
            part = Observations.of(kind, np.r_[first, second], np.r_[second, first], sd=SD_DIRECTION)
        else:
            part = Observations.of(kind, first, second, sd=SD_DIRECTION if kind == Kind.AZIMUTH else SD_DISTANCE)
        rows = rows.joined(part)
    return replace(rows, row=np.cumsum(rows.leader == np.arange(len(rows))))


def grid_points(columns, rows, rng, spacing=100.0):
    east, north = np.meshgrid(np.arange(columns), np.arange(rows), indexing="ij")
    level = (np.column_stack([east.ravel(), north.ravel()]) + rng.uniform(-0.3, 0.3, (columns * rows, 2))) * spacing
    return np.column_stack([level, rng.uniform(0, 0.3 * spacing, columns * rows)])


def grid_pairs(columns, rows):
    """Each point with its eight neighbours, once."""
    index = np.arange(columns * rows).reshape(columns, rows)
    pairs = [
        (index[1:], index[:-1]),
        (index[:, 1:], index[:, :-1]),
        (index[1:, 1:], index[:-1, :-1]),
        (index[1:, :-1], index[:-1, 1:]),
    ]
    return tuple(np.concatenate([pair[end].ravel() for pair in pairs]) for end in (1, 0))


def nearest_pairs(truth, count):
    near = cKDTree(truth[:, :2]).query(truth[:, :2], count + 1)[1]
    pairs = np.sort(np.column_stack([np.repeat(near[:, 0], count), near[:, 1:].ravel()]))
    return tuple(np.unique(pairs, axis=0).T)


def survey(truth, rows, rng, fixed=(), rough=0.05):
    """A noisy network whose new points are given to within `rough` metres, or not at all where that is None."""
    role = np.where(np.isin(np.arange(len(truth)), np.array(fixed, dtype=int) % len(truth)), Role.FIXED, Role.NEW)
    error = np.full(truth.shape, np.nan) if rough is None else rng.uniform(-rough, rough, truth.shape)
    given = np.where(role[:, None] == Role.FIXED, truth, truth + error)
    return Network(Points.of([f"P{i}" for i in range(len(truth))], given, role), measure(truth, rows, rng))


def grid(columns, rows=None, seed=0, kinds=(Kind.DIRECTION, Kind.DISTANCE), fixed=(0, -1), rough=0.05):
    """A jittered grid and its truth."""
    rng = np.random.default_rng(seed)
    truth = grid_points(columns, rows or columns, rng)
    return survey(truth, sights(*grid_pairs(columns, rows or columns), kinds), rng, fixed, rough), truth


def remeasured(network, truth, seed):
    return replace(network, observations=measure(truth, network.observations, np.random.default_rng(seed)))


def spoilt(network, entries, errors):
    value = network.observations.value.copy()
    value[entries] += errors
    return network.with_observations(value=value)
