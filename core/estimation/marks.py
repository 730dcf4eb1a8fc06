"""Distant marks, which orient a station and are never located. Each has one unknown: its bearing from that station."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.vocabulary import Kind


def first_azimuth(network: Network, mark: int) -> tuple[int, int, float]:
    """The entry that gives the mark's bearing, the station, and that bearing from there."""
    observations = network.observations
    aimed = observations.used & observations.are(Kind.AZIMUTH)
    entry = int(np.argmax(aimed & ((observations.target == mark) | (observations.station == mark))))
    if observations.station[entry] == mark:
        return entry, int(observations.target[entry]), float(observations.value[entry] + np.pi)
    return entry, int(observations.station[entry]), float(observations.value[entry])


def oriented(network: Network) -> Network:
    """For approximating: the sights to such marks give way to the azimuths that follow from them."""
    if not network.distant.any():
        return network
    rows = network.observations
    result = rows.without(rows.touching(network.distant))
    for mark in np.flatnonzero(network.distant).tolist():
        entry, station, bearing = first_azimuth(network, mark)
        here = rows.used & (rows.station == station)
        angles, directions = here & rows.are(Kind.ANGLE), here & rows.are(Kind.DIRECTION)
        parts: list[tuple[Array, Array]] = [
            (rows.target[(ahead := angles & (rows.backsight == mark))], rows.value[ahead]),
            (rows.backsight[(behind := angles & (rows.target == mark))], -rows.value[behind]),
        ]
        for zero in np.flatnonzero(directions & (rows.target == mark)):
            in_set = directions & (rows.set == rows.set[zero])
            parts.append((rows.target[in_set], rows.value[in_set] - rows.value[zero]))
        targets, turns = (np.concatenate(part) for part in zip(*parts))
        near = ~network.distant[targets]
        derived = Observations.of(
            rows.given_kind[entry], np.full(near.sum(), station), targets[near], bearing + turns[near], row=0
        )
        result = result.joined(derived)
    return replace(network, observations=result)
