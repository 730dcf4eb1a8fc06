"""Directions read in both faces of the instrument.

Only a target that a set sights in both faces is reduced. A lone reading half a turn off is a blunder like any other.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array, look_up, positive, wrap
from ..survey.network import Network
from ..survey.vocabulary import Kind
from .model import direction_sets

_COLLIMATION = 0.01


def _repeats(network: Network) -> tuple[Array, Array, Array]:
    """The directions, their sets, and for each the first reading of the same target in its set."""
    observations = network.observations
    sets = direction_sets(observations)[0] if observations.are(Kind.DIRECTION).any() else np.full(len(observations), -1)
    entries = np.flatnonzero((sets >= 0) & np.isfinite(observations.value))
    keys = sets[entries] * len(network.points) + observations.target[entries]
    return entries, sets[entries], entries[look_up(keys, keys)]


def _half_turn_apart(first: Array, second: Array) -> Array:
    return np.abs(wrap(first - second - np.pi)) < _COLLIMATION


def _turned(network: Network, entries: Array) -> Network:
    if not len(entries):
        return network
    value = network.observations.value.copy()
    value[entries] = positive(value[entries] + np.pi)
    return network.with_observations(value=value)


def reduce_faces(network: Network) -> tuple[Network, Array]:
    """Turns readings into the face in which their target was first read. Also gives all entries of such targets."""
    entries, _, first = _repeats(network)
    value = network.observations.value
    opposite = _half_turn_apart(value[entries], value[first])
    return _turned(network, entries[opposite]), entries[np.isin(first, first[opposite])]


def settle_faces(network: Network, paired: Array, coordinates: Array) -> Network:
    """Turns the two-face targets whose first reading proves to be in the other face than the rest of their set."""
    if not len(paired):
        return network
    observations = network.observations
    entries, sets, _ = _repeats(network)
    azimuths = network.surface.figure(coordinates).azimuth(observations.station[entries], observations.target[entries])
    zero = np.exp(1j * (azimuths.value - observations.value[entries]))
    is_paired = np.isin(entries, paired)
    order = np.argsort(is_paired, kind="stable")
    # Each set is guided by a reading in one face only, if it has one.
    guiding_entry = order[look_up(sets[order], sets)]
    guide = zero[guiding_entry]
    return _turned(network, entries[is_paired & ((zero / guide).real < 0)])
