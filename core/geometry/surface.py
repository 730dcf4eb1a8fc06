"""What the adjustment asks of a surface: the geometry of sights, and how points move on it."""

from __future__ import annotations

from typing import Callable, NamedTuple, Protocol

from ..arrays import Array
from .geoid import Geoid
from .projection import Projection

EARTH_RADIUS = 6_371_000.0


class Quantity(NamedTuple):
    """A value for each sight, with its derivatives (m, 2) or (m, 3) by metres east, north and up at either end."""

    value: Array
    at_station: Array
    at_target: Array


class Chart(NamedTuple):
    """The points laid flat in metres, for work that needs only rough geometry."""

    coordinates: Array
    north: Array
    """The chart's azimuth of true north at each point."""
    vector_axes: Array
    """(3, 3): turns a GNSS vector into the chart's east, north and up."""
    restore: Callable[[Array], Array]
    true_north: Callable[[], Array]
    """What to add to a grid azimuth at each point for an observed one."""


class Figure(Protocol):
    """The points at one set of coordinates. Displacements are ground metres, north being that of the CRS."""

    @property
    def coordinates(self) -> Array: ...

    def distance(self, station: Array, target: Array) -> Quantity: ...

    def azimuth(self, station: Array, target: Array) -> Quantity: ...

    def slope_distance(self, station: Array, target: Array, hi: Array, ht: Array) -> Quantity: ...

    def zenith(self, station: Array, target: Array, hi: Array, ht: Array, refraction: float) -> Quantity: ...

    def grid_azimuth(self, station: Array, target: Array) -> Quantity: ...

    def vector(self, station: Array, target: Array, hi: Array, ht: Array, axis: int) -> Quantity: ...

    def in_horizon(self, station: Array, target: Array, hi: Array, ht: Array, axis: int, plumb: bool) -> Quantity:
        """East, north or up from the station: about its normal, or about its `plumb` line."""

    @property
    def true_north(self) -> Array:
        """What to add to a grid azimuth at each point for an observed one."""

    def cartesian(self) -> Array:
        """Coordinates in the frame of the GNSS vectors."""

    def from_cartesian(self, cartesian: Array) -> Array: ...

    def vector_axes(self) -> Array:
        """(n, 3, 3): each point's east, north and up, as rows, in the frame of the GNSS vectors."""

    def coordinate_rates(self) -> Array:
        """(n, 3, 3): the change of the coordinates per metre of displacement."""

    def offsets(self, reference: Array) -> Array:
        """The displacement from the reference coordinates to these."""

    def chart(self) -> Chart: ...


class Surface(Protocol):
    @property
    def projection(self) -> Projection | None: ...

    @property
    def curved(self) -> bool: ...

    @property
    def name(self) -> str: ...

    @property
    def height(self) -> float | None:
        """That of the points that have none."""

    @property
    def geoid(self) -> Geoid | None: ...

    def settled(self, coordinates: Array) -> Surface:
        """With whatever it takes from the given points."""

    def figure(self, coordinates: Array, geoid: Array | None = None) -> Figure:
        """`geoid` is each point's undulation, or (n, 3) that and its deflections north and east.

        Without it there are none.
        """
