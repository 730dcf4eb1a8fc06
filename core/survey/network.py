"""A survey network as columns of numbers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from difflib import get_close_matches
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Array, number_labels, text_array, wrap
from ..errors import NetworkError
from ..geometry.plane import Plane
from ..geometry.surface import Figure, Surface
from ..units import Units


class Kind(IntEnum):
    """One equation each. A GNSS vector is three consecutive entries: X, Y and Z.

    Angles are in radians, clockwise; the other kinds are in metres. Observations keep a grid azimuth among the
    azimuths, and a vertical angle as its zenith angle; `given_kind` tells them apart.
    """

    DISTANCE = 0
    DIRECTION = 1
    ANGLE = 2
    AZIMUTH = 3
    HEIGHT_DIFF = 4
    SLOPE_DISTANCE = 5
    ZENITH = 6
    VECTOR_X = 7
    VECTOR_Y = 8
    VECTOR_Z = 9
    COORDINATE_E = 10
    COORDINATE_N = 11
    COORDINATE_H = 12
    GRID_AZIMUTH = 13
    VERTICAL_ANGLE = 14

    @property
    def label(self) -> str:
        """The kind as the layers spell it."""
        return "vector" if self in VECTORS else self.name.lower()


LENGTHS = (Kind.DISTANCE, Kind.SLOPE_DISTANCE)
TURNS = (Kind.DIRECTION, Kind.ANGLE, Kind.AZIMUTH)
ANGULAR = (*TURNS, Kind.ZENITH, Kind.GRID_AZIMUTH, Kind.VERTICAL_ANGLE)
VECTORS = (Kind.VECTOR_X, Kind.VECTOR_Y, Kind.VECTOR_Z)
COORDINATES: tuple[Kind, ...] = (Kind.COORDINATE_E, Kind.COORDINATE_N, Kind.COORDINATE_H)
SPATIAL = (Kind.SLOPE_DISTANCE, Kind.ZENITH, *VECTORS)
HORIZONTAL = (Kind.DISTANCE, *TURNS, *SPATIAL, Kind.COORDINATE_E, Kind.COORDINATE_N)
VERTICAL = (Kind.HEIGHT_DIFF, *SPATIAL, Kind.COORDINATE_H)
PAIR_GROUP = "pair"
"""That of the check lines which are added only for their relative covariance."""
KIND_LABELS = text_array(kind.label for kind in Kind)


class Role(IntEnum):
    """What a point's given coordinates mean: approximate, held, a carrier of the datum, or observed with an sd."""

    NEW = 0
    FIXED = 1
    FIXED_E = 2
    FIXED_N = 3
    DATUM = 4
    WEIGHTED = 5


class Frame(IntEnum):
    """What a vector's components count along.

    Unstated, they are geocentric on the ellipsoid and else east, north and up.
    """

    UNSTATED = 0
    HORIZON = 1
    GEOCENTRIC = 2
    TRANSFORMED = 3
    """Geocentric, and known to be in the datum of the CRS."""


class Use(IntEnum):
    """Whether an observation has weight. A check is computed and compared, but has none.

    A sideshot locates a point of its own from the adjusted network, and changes nothing in that.
    """

    YES = 0
    NO = 1
    CHECK = 2
    SIDESHOT = 3


# Each one's default and type. `source` is the file and line of a row, and `plumb` is 1 or 2 for the lean of a plumb
# sight to east or north.
_EXTRAS: dict[str, tuple[Any, type]] = {
    "given_kind": (-1, np.int8),
    "source": ("", object),
    "instrument": ("", object),
    "frame": (Frame.UNSTATED, np.int8),
    "plumb": (0, np.int8),
    "relabelled": (False, bool),
    "sideshot": (False, bool),
    "levelled_off": (False, bool),
}


def _column(values: Any, count: int, dtype: type) -> Array:
    return np.broadcast_to(np.asarray(values, dtype=dtype), (count,)).copy()


@dataclass(frozen=True, eq=False)
class Points:
    """Given coordinates (n, 3) are east, north and height, NaN where unknown; build one with `Points.of`.

    They are in metres, or radians of longitude and latitude. `geoid` is in metres, `covariance` in square metres.
    """

    ids: Array
    coordinates: Array
    role: Array
    role_h: Array
    covariance: Array
    geoid: Array
    deflection: Any = None
    """(n, 2): xi and eta in radians, NaN where unknown."""

    def __post_init__(self) -> None:
        if self.deflection is None:
            object.__setattr__(self, "deflection", np.broadcast_to(np.nan, (len(self.ids), 2)))

    @property
    def plumb(self) -> Array:
        """(n, 3): undulation and deflections, as a surface takes them."""
        return np.column_stack([self.geoid, self.deflection])

    @classmethod
    def of(
        cls,
        ids: Iterable[str],
        coordinates: Any = None,
        role: Any = Role.NEW,
        role_h: Any = None,
        covariance: Any = np.nan,
        geoid: Any = np.nan,
        deflection: Any = np.nan,
    ) -> Points:
        """Points from (n, 2) or (n, 3) coordinates in metres; longitude and latitude are in radians.

        A single value serves all points. `covariance` (n, 3, 3), in square metres, weights `Role.WEIGHTED` points.
        """
        names = text_array(ids)
        count = len(names)
        given = np.full((count, 3), np.nan)
        if coordinates is not None and count:
            given[:, : np.shape(coordinates)[1]] = coordinates
        roles = _column(role, count, np.int8)
        return cls(
            names,
            given,
            roles,
            height_roles(roles) if role_h is None else _column(role_h, count, np.int8),
            np.broadcast_to(np.asarray(covariance, dtype=float), (count, 3, 3)),
            _column(geoid, count, float),
            np.broadcast_to(np.asarray(deflection, dtype=float), (count, 2)),
        )

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.ids)}

    @property
    def coordinate_roles(self) -> Array:
        """(n, 3): the role that applies to each coordinate."""
        return np.column_stack([self.role, self.role, self.role_h])

    def numbers(self, ids: Iterable[str]) -> Array:
        """The index of each id, or -1."""
        return np.array([self.index.get(name, -1) for name in ids], dtype=np.int64)

    def find(self, ids: Iterable[str], purpose: str) -> Array:
        """The indices of these ids; an unknown one is an error that says what it was wanted for."""
        ids = list(ids)
        problems = []
        for name in [name for name in ids if name not in self.index][:20]:
            near = get_close_matches(name, list(self.ids), 1)
            advice = f"Did you mean {near[0]}?" if near else "Check the id."
            problems.append(f"{purpose} names point {name}, which is not in the network. {advice}")
        if problems:
            raise NetworkError(*problems)
        return self.numbers(ids)

    def mask(self, ids: Iterable[str], purpose: str) -> Array:
        return np.isin(np.arange(len(self)), self.find(ids, purpose))

    def take(self, chosen: Array) -> Points:
        return Points(*(getattr(self, column.name)[chosen] for column in fields(self)))

    def joined(self, other: Points) -> Points:
        return Points(*(np.concatenate([getattr(self, c.name), getattr(other, c.name)]) for c in fields(self)))

    def with_roles(self, role: Any, role_h: Any = None) -> Points:
        return Points.of(self.ids, self.coordinates, role, role_h, self.covariance, self.geoid, self.deflection)


def height_roles(roles: Array) -> Array:
    """The role that a height takes from its point."""
    return np.where(np.isin(roles, (Role.FIXED_E, Role.FIXED_N)), Role.NEW, roles).astype(np.int8)


@dataclass(frozen=True, eq=False)
class Observations:
    """One entry for each equation; build them with `Observations.of`.

    Values, sds, `hi`, `ht` and `length` are in metres and radians. Points are named by index.
    """

    kind: Array
    station: Array
    target: Array
    backsight: Array
    value: Array
    sd: Array
    set: Array
    hi: Array
    ht: Array
    length: Array
    group: Array
    use: Array
    row: Array
    correlation: sparse.csr_matrix | None = None
    extras: Mapping[str, Array] = field(default_factory=dict)
    """The columns of `_EXTRAS`, which most networks do without."""

    @classmethod
    def of(
        cls,
        kind: Any,
        station: Any,
        target: Any,
        value: Any = np.nan,
        sd: Any = np.nan,
        *,
        backsight: Any = -1,
        set: Any = 0,
        hi: Any = 0.0,
        ht: Any = 0.0,
        length: Any = np.nan,
        group: Any = "",
        use: Any = Use.YES,
        row: Any = None,
        correlation: sparse.spmatrix | None = None,
        **extras: Any,
    ) -> Observations:
        """Observations between point indices, in metres and radians. A single value serves all entries.

        A NaN `sd` comes from the instrument. `correlation` is symmetric and holds the coefficients off the diagonal.
        `row` is the number that messages give an entry; 0 marks one that no input row stands for.
        """
        count = len(station)
        kinds = _column(kind, count, np.int8)
        value = _column(value, count, float)
        if (kinds >= Kind.GRID_AZIMUTH).any():
            extras["given_kind"] = np.where(kinds >= Kind.GRID_AZIMUTH, kinds, -1)
            value = np.where(kinds == Kind.VERTICAL_ANGLE, (np.pi / 2 - value) % (2 * np.pi), value)
            kinds[kinds == Kind.GRID_AZIMUTH], kinds[kinds == Kind.VERTICAL_ANGLE] = Kind.AZIMUTH, Kind.ZENITH
        if row is None:
            row = np.cumsum((kinds != Kind.VECTOR_Y) & (kinds != Kind.VECTOR_Z))
        return cls(
            kind=kinds,
            station=_column(station, count, np.int64),
            target=_column(target, count, np.int64),
            backsight=_column(backsight, count, np.int64),
            value=value,
            sd=_column(sd, count, float),
            set=_column(set, count, np.int64),
            hi=_column(hi, count, float),
            ht=_column(ht, count, float),
            length=_column(length, count, float),
            group=_column(group, count, object),
            use=_column(use, count, np.int8),
            row=_column(row, count, np.int64),
            correlation=None if correlation is None or not correlation.nnz else sparse.csr_matrix(correlation),
            extras={
                name: _column(cells, count, _EXTRAS[name][1]) for name, cells in extras.items() if cells is not None
            },
        )

    def __len__(self) -> int:
        return len(self.kind)

    def extra(self, name: str) -> Array:
        return self.extras[name] if name in self.extras else _column(_EXTRAS[name][0], len(self), _EXTRAS[name][1])

    @cached_property
    def given_kind(self) -> Array:
        """The kinds as the user gave them."""
        return np.maximum(self.kind, self.extra("given_kind"))

    @property
    def sense(self) -> Array:
        """-1 where a value or residual is reported with the opposite sign."""
        return np.where(self.given_kind == Kind.VERTICAL_ANGLE, -1, 1)

    def are(self, *kinds: Kind) -> Array:
        return np.isin(np.arange(len(Kind)), kinds)[self.kind]

    @cached_property
    def used(self) -> Array:
        return self.use == Use.YES

    @cached_property
    def angular(self) -> Array:
        return self.are(*ANGULAR)

    @cached_property
    def leader(self) -> Array:
        """Each entry's own index, except that the three of a vector all point to its first."""
        return np.arange(len(self)) - np.where(self.are(*VECTORS), self.kind - Kind.VECTOR_X, 0)

    @cached_property
    def leaders(self) -> Array:
        """The first entry of each observation."""
        return np.flatnonzero(self.leader == np.arange(len(self)))

    @cached_property
    def groups(self) -> tuple[Array, list[str]]:
        """Each entry's variance group as a number, and the groups' names."""
        return number_labels(np.where(self.group == "", KIND_LABELS[self.given_kind], self.group).tolist())

    def whole(self, chosen: Array) -> Array:
        """The mask widened to whole observations: all of a vector where one component is chosen."""
        return np.isin(self.leader, self.leader[chosen])

    def sights(self, chosen: Array) -> tuple[Array, Array]:
        """Station and far end of each line of sight in the chosen entries; an angle has two."""
        angles = chosen & (self.backsight >= 0)
        return np.r_[self.station[chosen], self.station[angles]], np.r_[self.target[chosen], self.backsight[angles]]

    def touching(self, points: Array) -> Array:
        """The entries that name any point of the mask."""
        return points[self.station] | points[self.target] | (points[self.backsight] & (self.backsight >= 0))

    def _columns(self) -> dict[str, Array]:
        return {c.name: getattr(self, c.name) for c in fields(self) if c.name not in ("correlation", "extras")}

    def take(self, chosen: Array) -> Observations:
        correlation = None if self.correlation is None else self.correlation[chosen][:, chosen]
        columns, extras = (
            {name: cells[chosen] for name, cells in part.items()} for part in (self._columns(), self.extras)
        )
        return Observations(**columns, correlation=correlation, extras=extras)

    def joined(self, other: Observations) -> Observations:
        correlation = None
        if self.correlation is not None or other.correlation is not None:
            blocks = [
                sparse.csr_matrix((len(part), len(part))) if part.correlation is None else part.correlation
                for part in (self, other)
            ]
            correlation = sparse.block_diag(blocks, format="csr")
        columns = {name: np.concatenate([mine, getattr(other, name)]) for name, mine in self._columns().items()}
        extras = {name: np.concatenate([self.extra(name), other.extra(name)]) for name in {*self.extras, *other.extras}}
        return Observations(**columns, correlation=correlation, extras=extras)

    def renumbered(self, new_index: Array) -> Observations:
        """The same observations on another list of points."""
        backsight = np.where(self.backsight >= 0, new_index[self.backsight], -1)
        return replace(self, station=new_index[self.station], target=new_index[self.target], backsight=backsight)

    def without(self, dropped: Array) -> Observations:
        """The same entries, with these marked unused."""
        return replace(self, use=np.where(dropped, Use.NO, self.use).astype(np.int8))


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
        return np.isin(np.arange(len(self.points)), rows.target[rows.extra("sideshot")])

    @cached_property
    def in_horizon(self) -> Array:
        """The entries of vectors that count east, north and up at their station on a curved surface."""
        frame = self.observations.extra("frame")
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
