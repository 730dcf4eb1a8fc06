"""A network's points, as columns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields
from difflib import get_close_matches
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, broadcast, text_array
from ..errors import NetworkError
from .vocabulary import (
    Role,
)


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
        roles = broadcast(role, count, np.int8)
        return cls(
            names,
            given,
            roles,
            height_roles(roles) if role_h is None else broadcast(role_h, count, np.int8),
            np.broadcast_to(np.asarray(covariance, dtype=float), (count, 3, 3)),
            broadcast(geoid, count, float),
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
