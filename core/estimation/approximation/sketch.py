"""The level observations as lists by point, for building the network up one point at a time.

Positions are complex numbers, north + i east, so that a phase is an azimuth. A bearing is a unit complex number.
"""

from __future__ import annotations

import cmath
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, runs
from ...geometry.surface import Chart
from ...survey.network import Network
from ...survey.validation import COINCIDENT
from ...survey.vocabulary import Kind
from ..model import direction_sets
from .differences import partner_values, vectors

Bundle = dict[int, complex]
"""Bearings from one station, by target, that share an unknown orientation."""


@dataclass(frozen=True)
class Sketch:
    distances: list[dict[int, float]]
    azimuths: list[Bundle]
    bundles: list[tuple[int, Bundle]]
    at: list[list[int]]
    onto: list[list[int]]
    neighbours: list[list[int]]


def sketch(network: Network, flat: Array, chart: Chart, merged: bool) -> Sketch:
    """`merged` joins a station's sets and angles: that reaches further, but lets one wrong angle spoil the others."""
    observations, count = network.observations, len(flat)

    def used(kind: Kind) -> Array:
        return np.flatnonzero(observations.used & observations.are(kind))

    level, sloping, aimed = used(Kind.DISTANCE), used(Kind.SLOPE_DISTANCE), used(Kind.AZIMUTH)
    station, target, value = observations.station, observations.target, observations.value
    rise = (flat[target, 2] + observations.ht - flat[station, 2] - observations.hi)[sloping]
    zenith = partner_values(network, sloping, Kind.ZENITH)
    reduced = np.where(
        np.isnan(zenith), np.sqrt(np.maximum(value[sloping] ** 2 - rise**2, 0)), value[sloping] * np.abs(np.sin(zenith))
    )
    tails, heads, components = vectors(network, chart.vector_axes)
    steps = components @ chart.vector_axes[1] + 1j * (components @ chart.vector_axes[0])

    near, far = np.r_[station[level], station[sloping], tails], np.r_[target[level], target[sloping], heads]
    lengths = np.r_[value[level], reduced, np.abs(steps)]
    sound = lengths > COINCIDENT
    lines, lengths = np.r_[near * count + far, far * count + near][np.r_[sound, sound]], np.tile(lengths[sound], 2)
    order = np.lexsort((lengths, lines))
    starts, sizes = runs(lines[order])
    middle = order[starts + sizes // 2]
    distances: list[dict[int, float]] = [{} for _ in range(count)]
    for line, length in zip(lines[middle].tolist(), lengths[middle].tolist()):
        distances[line // count][line % count] = length

    azimuths: list[Bundle] = [{} for _ in range(count)]
    placed = np.where(np.isfinite(flat[station[aimed], 0]), station[aimed], target[aimed])
    north, of_grid = chart.north[placed], observations.given_kind[aimed] == Kind.GRID_AZIMUTH
    if of_grid.any():
        turn = chart.true_north()
        north = north + of_grid * np.where(np.isnan(turn[placed]), np.nan_to_num(np.fmax.reduce(turn)), turn[placed])
    bearings = np.exp(1j * np.r_[value[aimed] + north, np.angle(steps)])
    for first, second, bearing in zip(
        np.r_[station[aimed], tails].tolist(), np.r_[target[aimed], heads].tolist(), bearings.tolist()
    ):
        azimuths[first][second], azimuths[second][first] = bearing, -bearing

    set_of, set_station = direction_sets(observations)
    bundles: list[tuple[int, Bundle]] = [(point, {}) for point in set_station.tolist()]
    read = used(Kind.DIRECTION)
    for number, point, bearing in zip(set_of[read].tolist(), target[read].tolist(), np.exp(1j * value[read]).tolist()):
        bundles[number][1].setdefault(point, bearing)
    for entry in used(Kind.ANGLE).tolist():
        bundles.append(
            (
                int(station[entry]),
                {int(observations.backsight[entry]): 1, int(target[entry]): cmath.rect(1, value[entry])},
            )
        )
    if merged:
        bundles = _merge(bundles)

    at: list[list[int]] = [[] for _ in range(count)]
    onto: list[list[int]] = [[] for _ in range(count)]
    neighbours = [dict.fromkeys([*lines, *aims]) for lines, aims in zip(distances, azimuths)]
    for number, (point, bundle) in enumerate(bundles):
        at[point].append(number)
        for seen in bundle:
            onto[seen].append(number)
            neighbours[point][seen] = neighbours[seen][point] = None
    return Sketch(distances, azimuths, bundles, at, onto, [list(points) for points in neighbours])


def _merge(bundles: list[tuple[int, Bundle]]) -> list[tuple[int, Bundle]]:
    merged: dict[int, list[Bundle]] = defaultdict(list)
    for station, bundle in bundles:
        apart = []
        for other in merged[station]:
            shared = next((point for point in bundle if point in other), None)
            if shared is None:
                apart.append(other)
            else:
                turn = other[shared] / bundle[shared]
                bundle = {**{point: bearing * turn for point, bearing in bundle.items()}, **other}
        merged[station] = [*apart, bundle]
    return [(station, bundle) for station, own in merged.items() for bundle in own]
