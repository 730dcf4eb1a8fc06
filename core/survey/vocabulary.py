"""The kinds of observation, the roles of points, and the other words of a network."""

from __future__ import annotations

from enum import IntEnum

from ..arrays import text_array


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
