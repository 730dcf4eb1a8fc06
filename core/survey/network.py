"""A survey network: points and observations on a surface."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, wrap
from ..geometry.plane import Plane
from ..geometry.surface import Figure, Surface
from ..units import Units
from .observations import Observations
from .points import Points
from .vocabulary import (
    COORDINATES,
    HORIZONTAL,
    TURNS,
    VECTORS,
    VERTICAL,
    Frame,
    Kind,
)


@dataclass(frozen=True, eq=False)
class Network:
    """Points and observations on a surface. `units` is only for speaking to the user; `notes` become warnings."""

    points: Points
    observations: Observations
    surface: Surface = field(default_factory=Plane)
    units: Units = field(default_factory=Units)
    notes: Sequence[str] = ()

    @cached_property
    def observed(self) -> Array:
        """(n, 3): the coordinates that a used observation depends on."""
        observations = self.observations
        observed = np.zeros((len(self.points), 3), dtype=bool)
        for kinds, axes in ((HORIZONTAL, slice(0, 2)), (VERTICAL, slice(2, 3))):
            for ends in observations.sights(observations.used & observations.are(*kinds)):
                observed[ends, axes] = True
        return observed & ~self.distant[:, None]

    @cached_property
    def distant(self) -> Array:
        """The marks that only orient: without coordinates, seen from one station, with an azimuth and no distance."""
        observations, count = self.observations, len(self.points)
        aimed = observations.used & observations.are(Kind.AZIMUTH)
        distant = np.isin(np.arange(count), observations.sights(aimed)) & np.isnan(self.points.coordinates[:, 0])
        if not distant.any():
            return distant
        distant[np.concatenate(observations.sights(observations.used & ~observations.are(*TURNS)))] = False
        turned = observations.used & observations.are(Kind.DIRECTION, Kind.ANGLE)
        distant[observations.station[turned]] = False
        near, far = observations.sights(aimed | turned)
        lines = np.unique(np.r_[near * count + far, far * count + near])
        return (
            distant
            & (np.bincount(lines // count, minlength=count) == 1)
            & np.isin(np.arange(count), observations.sights(turned)[1])
        )

    @cached_property
    def sideshots(self) -> Array:
        """The points that a sideshot locates."""
        rows = self.observations
        return np.isin(np.arange(len(self.points)), rows.target[rows.optional("sideshot")])

    @cached_property
    def in_horizon(self) -> Array:
        """The entries of vectors that count east, north and up at their station on a curved surface."""
        frame = self.observations.optional("frame")
        local = (frame == Frame.HORIZON) | (self.surface.name == "local")
        return self.observations.are(*VECTORS) & local & self.surface.curved

    def figure(self, coordinates: Array) -> Figure:
        return self.surface.figure(coordinates, self.points.plumb if self.surface.curved else None)

    def with_points(self, **columns: Any) -> Network:
        return replace(self, points=replace(self.points, **columns))

    def with_observations(self, **columns: Any) -> Network:
        return replace(self, observations=replace(self.observations, **columns))

    def with_roles(self, role: Any, role_h: Any = None) -> Network:
        return replace(self, points=self.points.with_roles(role, role_h))

    def noting(self, *notes: str) -> Network:
        return replace(self, notes=(*self.notes, *notes))

    def as_written(self, rows: Observations, values: Array) -> Array:
        """One value for each of these entries, in the user's units."""
        units, values = self.units, np.where(rows.sense < 0, wrap(np.pi / 2 - values), values)
        return np.where(rows.are(*COORDINATES[:2]), values / units.coordinate, units.values(values, rows.angular))

    def describe(self, entry: int) -> str:
        """An observation in words: 'distance from 1203 to 1207 (row 88)'."""
        observations, ids = self.observations, self.points.ids
        kind = Kind(observations.given_kind[entry])
        station, target = ids[observations.station[entry]], ids[observations.target[entry]]
        if kind in COORDINATES:
            text = f"given {('easting', 'northing', 'height')[kind - Kind.COORDINATE_E]} of {station}"
        elif kind == Kind.ANGLE:
            text = f"angle at {station} from {ids[observations.backsight[entry]]} to {target}"
        else:
            name = {Kind.HEIGHT_DIFF: "height difference", Kind.ZENITH: "zenith angle"}.get(kind, kind.label)
            text = f"{name.replace('_', ' ')} from {station} to {target}"
        source = f"; {observations.extras['source'][entry]}".rstrip("; ") if "source" in observations.extras else ""
        return f"{text} (row {observations.row[entry]}{source})" if observations.row[entry] else text
