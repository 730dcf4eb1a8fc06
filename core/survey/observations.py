"""A network's observations, as columns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..arrays import Array, broadcast, number_labels, positive
from .vocabulary import (
    ANGULAR,
    KIND_LABELS,
    VECTORS,
    Frame,
    Kind,
    Use,
)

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
        kinds = broadcast(kind, count, np.int8)
        value = broadcast(value, count, float)
        if (kinds >= Kind.GRID_AZIMUTH).any():
            extras["given_kind"] = np.where(kinds >= Kind.GRID_AZIMUTH, kinds, -1)
            value = np.where(kinds == Kind.VERTICAL_ANGLE, positive(np.pi / 2 - value), value)
            kinds[kinds == Kind.GRID_AZIMUTH], kinds[kinds == Kind.VERTICAL_ANGLE] = Kind.AZIMUTH, Kind.ZENITH
        if row is None:
            row = np.cumsum((kinds != Kind.VECTOR_Y) & (kinds != Kind.VECTOR_Z))
        return cls(
            kind=kinds,
            station=broadcast(station, count, np.int64),
            target=broadcast(target, count, np.int64),
            backsight=broadcast(backsight, count, np.int64),
            value=value,
            sd=broadcast(sd, count, float),
            set=broadcast(set, count, np.int64),
            hi=broadcast(hi, count, float),
            ht=broadcast(ht, count, float),
            length=broadcast(length, count, float),
            group=broadcast(group, count, object),
            use=broadcast(use, count, np.int8),
            row=broadcast(row, count, np.int64),
            correlation=None if correlation is None or not correlation.nnz else sparse.csr_matrix(correlation),
            extras={
                name: broadcast(cells, count, _EXTRAS[name][1]) for name, cells in extras.items() if cells is not None
            },
        )

    def __len__(self) -> int:
        return len(self.kind)

    def optional(self, name: str) -> Array:
        """One of the `extras`, or its default. Bandit would take a method named `extra` for Django's."""
        return self.extras[name] if name in self.extras else broadcast(_EXTRAS[name][0], len(self), _EXTRAS[name][1])

    @cached_property
    def given_kind(self) -> Array:
        """The kinds as the user gave them."""
        return np.maximum(self.kind, self.optional("given_kind"))

    @property
    def sense(self) -> Array:
        """-1 where a value or residual is reported with the opposite sign."""
        return np.where(self.given_kind == Kind.VERTICAL_ANGLE, -1, 1)

    def are(self, *kinds: Kind) -> Array:
        wanted = np.zeros(len(Kind), dtype=bool)
        wanted[list(map(int, kinds))] = True
        return wanted[self.kind]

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
        extras = {
            name: np.concatenate([self.optional(name), other.optional(name)]) for name in {*self.extras, *other.extras}
        }
        return Observations(**columns, correlation=correlation, extras=extras)

    def renumbered(self, new_index: Array) -> Observations:
        """The same observations on another list of points."""
        backsight = np.where(self.backsight >= 0, new_index[self.backsight], -1)
        return replace(self, station=new_index[self.station], target=new_index[self.target], backsight=backsight)

    def without(self, dropped: Array) -> Observations:
        """The same entries, with these marked unused."""
        return replace(self, use=np.where(dropped, Use.NO, self.use).astype(np.int8))
