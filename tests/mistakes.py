"""Traverses and free stations with one wrong target id or one swap, and what rejection makes of them."""

from dataclasses import replace

import numpy as np
from simulation import SD_DIRECTION, SD_DISTANCE, grid_points, measure, survey

from netadjust import core
from netadjust.core import Kind, Observations


def polar(station, target):
    kinds = np.tile([Kind.DIRECTION, Kind.DISTANCE], len(station))
    return Observations.of(
        kinds,
        np.repeat(station, 2),
        np.repeat(target, 2),
        sd=np.where(kinds == Kind.DIRECTION, SD_DIRECTION, SD_DISTANCE),
    )


def traverse(rng, count=10):
    turns = np.cumsum(rng.uniform(-0.8, 0.8, count))
    truth = np.c_[
        np.cumsum(np.c_[np.sin(turns), np.cos(turns)] * rng.uniform(80, 160, (count, 1)), axis=0), np.zeros(count)
    ]
    stations = np.repeat(np.arange(1, count - 1), 2)
    return truth, polar(stations, stations + np.tile([-1, 1], count - 2)), (0, 1, -2, -1)


def free_stations(rng):
    marks, stations = grid_points(4, 4, rng, 60.0), grid_points(3, 3, rng, 60.0) + [30, 30, 0]
    nearest = np.argsort(np.linalg.norm(stations[:, None, :2] - marks[:, :2], axis=2), axis=1)[:, :5]
    return np.r_[marks, stations], polar(np.repeat(16 + np.arange(9), 5), nearest.ravel()), (0, 3, 12, 15)


def outcome(shape, mistake, seed):
    """'mended', 'refused', 'doubted', 'unseen' where the wrong reading fits without a trace, or 'wrong'."""
    rng = np.random.default_rng(seed)
    truth, rows, fixed = shape(rng)
    network = survey(truth, measure(truth, rows), rng, fixed, None)
    rows = network.observations
    station = rng.choice(np.unique(rows.station))
    first, second = rng.choice(np.unique(rows.target[rows.station == station]), 2, replace=False)
    if mistake == "wrong id":
        others = [
            p
            for p in np.argsort(np.linalg.norm(truth - truth[first], axis=1))
            if p != station and p not in rows.target[rows.station == station] and network.observed[p, 0]
        ]
        exchange = {first: rng.choice(others[:3])}
    else:
        exchange = {first: second, second: first}
    target = np.array([exchange.get(t, t) if s == station else t for s, t in zip(rows.station, rows.target)])
    try:
        result = core.adjust(
            replace(network, observations=replace(rows, target=target)), core.Options(outliers=core.Outliers.REJECT)
        )
    except core.NetworkError:
        return "refused"
    if any("in doubt" in words or "unchecked" in words or "no single mistake" in words for words in result.warnings):
        return "doubted"
    if np.nanmax(np.abs(result.coordinates - truth)[result.network.observed]) < 0.05:
        return "mended"
    return "wrong" if result.suspects.any() else "unseen"
