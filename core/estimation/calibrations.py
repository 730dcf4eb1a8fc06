"""Unknowns that belong to a group of observations, not to a point.

Scale, constant, rotations, refraction, a bearing.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import NetworkError, listing
from ..geometry.surface import Figure
from ..survey.network import Network
from ..survey.options import Options
from ..survey.vocabulary import LENGTHS, TURNS, VECTORS, Kind
from .kinds import EQUATIONS, Setting


class Unknown(Enum):
    """In the order in which they act on a computed value."""

    ROTATION_X = "rotation about x"
    ROTATION_Y = "rotation about y"
    ROTATION_Z = "rotation about z"
    SCALE = "scale"
    CONSTANT = "additive constant"
    REFRACTION = "refraction coefficient"
    BEARING = "bearing"


ROTATIONS = (Unknown.ROTATION_X, Unknown.ROTATION_Y, Unknown.ROTATION_Z)


class Calibration(NamedTuple):
    """`group` is its name; for a bearing, the distant mark's id."""

    group: str
    what: Unknown
    entries: Array

    @property
    def parameter(self) -> str:
        return f"{self.what.name.partition('_')[0]}_GROUPS"

    def effect(self, amount: float, computed: Array, network: Network, figure: Figure) -> tuple[Array, Array]:
        """What it adds to the computed values of its entries, and their derivatives by it."""
        observations, entries = network.observations, self.entries
        if self.what in ROTATIONS:
            axis = np.eye(3)[ROTATIONS.index(self.what)]
            across = np.cross(axis, computed[entries].reshape(-1, 3))
            inward = np.cross(axis, across)
            sin, cos = np.sin(amount), np.cos(amount)
            return (sin * across + (1 - cos) * inward).ravel(), (cos * across + sin * inward).ravel()
        if self.what == Unknown.SCALE:
            rate = computed[entries]
        elif self.what == Unknown.REFRACTION:
            rows = observations.take(entries)
            bent, straight = (EQUATIONS[Kind.ZENITH](figure, rows, Setting(k)).computed for k in (1.0, 0.0))
            rate = bent - straight
        elif self.what == Unknown.BEARING:
            rate = np.where(observations.backsight[entries] == network.points.index[self.group], -1.0, 1.0)
        else:
            rate = np.ones(len(entries))
        return amount * rate, rate


def calibrations(network: Network, options: Options) -> Iterator[Calibration]:
    observations = network.observations
    if options.refraction_groups and not network.surface.curved:
        raise NetworkError(
            "The plane has no refraction, so REFRACTION_GROUPS cannot be estimated. Set SURFACE to local."
        )
    for unknowns, wanted, kinds, what in (
        (ROTATIONS, options.rotation_groups, VECTORS, "vectors to take rotations"),
        ([Unknown.SCALE], options.scale_groups, (*LENGTHS, *VECTORS), "distances or vectors to take a scale"),
        ([Unknown.CONSTANT], options.constant_groups, LENGTHS, "distances to take a constant"),
        (
            [Unknown.REFRACTION],
            options.refraction_groups,
            (Kind.ZENITH,),
            "zenith angles to take a refraction coefficient",
        ),
    ):
        for name in dict.fromkeys(wanted):
            codes, names = observations.groups
            entries = np.flatnonzero(observations.are(*kinds) & (codes == (names.index(name) if name in names else -1)))
            if not observations.used[entries].any():
                raise NetworkError(f"The group {name} has no {what}. The groups are {listing(names)}.")
            yield from (Calibration(name, unknown, entries) for unknown in unknowns)
    for mark in np.flatnonzero(network.distant):
        towards = observations.are(*TURNS) & observations.touching(np.arange(len(network.points)) == mark)
        yield Calibration(network.points.ids[mark], Unknown.BEARING, np.flatnonzero(towards))
