"""The settings of an adjustment. The enums' order is that of the Processing parameters."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum

from ..errors import NetworkError
from ..units import ARC_SECOND


class Datum(IntEnum):
    """What holds the network: the points' roles, the least corrections to all, or one point and one direction."""

    BY_ROLE = 0
    FREE = 1
    POINT_AND_DIRECTION = 2


class Variance(IntEnum):
    """Whether precisions are scaled by the estimated variance factor, or rest on the stated sds."""

    A_POSTERIORI = 0
    A_PRIORI = 1


class Scaling(IntEnum):
    """The distribution that turns a standard ellipse into a confidence ellipse."""

    CHI_SQUARE = 0
    FISHER = 1


class Outliers(IntEnum):
    """What happens to an observation that fails the outlier test."""

    FLAG = 0
    REJECT = 1
    ROBUST = 2


class OutlierTest(IntEnum):
    """Baarda's w trusts the stated sds; Pope's tau estimates their scale."""

    BAARDA = 0
    POPE = 1


@dataclass(frozen=True)
class Instrument:
    """The sds of observations that have none, in metres and radians; `levelling` is metres per root kilometre.

    `angle` defaults to that of two directions, and `target_centring` to `centring`. `height_centring` is the sd of `hi`
    and of `ht`.
    """

    distance: float = 0.002
    ppm: float = 2.0
    direction: float = 3 * ARC_SECOND
    angle: float | None = None
    azimuth: float = 5 * ARC_SECOND
    zenith: float = 5 * ARC_SECOND
    levelling: float = 0.001
    centring: float = 0.0
    target_centring: float | None = None
    height_centring: float = 0.0

    def __post_init__(self) -> None:
        for setting in fields(self):
            if not (getattr(self, setting.name) or 0) >= 0:
                raise NetworkError(f"The instrument's {setting.name} is negative. Give zero or more.")


@dataclass(frozen=True)
class Options:
    """How to adjust. `confidence` and `outlier_alpha` are fractions, not percent.

    `scale_groups` and `constant_groups` name groups that get an unknown scale or additive constant; `rotation_groups`
    those of vectors with three unknown rotations, and `refraction_groups` those of zenith angles with an unknown k.
    `set_aside` solves what it can instead of stopping at points that the observations do not determine.
    `refraction` is the coefficient k, which bends a sight of D metres by k D / 2R radians.
    """

    datum: Datum = Datum.BY_ROLE
    origin: str = ""
    towards: str = ""
    variance: Variance = Variance.A_POSTERIORI
    confidence: float = 0.95
    scaling: Scaling = Scaling.CHI_SQUARE
    outliers: Outliers = Outliers.FLAG
    outlier_test: OutlierTest = OutlierTest.BAARDA
    outlier_alpha: float = 0.001
    variance_components: bool = False
    scale_groups: tuple[str, ...] = ()
    constant_groups: tuple[str, ...] = ()
    instrument: Instrument = field(default_factory=Instrument)
    refraction: float = 0.13
    set_aside: bool = False
    rotation_groups: tuple[str, ...] = ()
    refraction_groups: tuple[str, ...] = ()
    instruments: Mapping[str, Instrument] = field(default_factory=dict)
    """Those that rows name in their field `instrument`."""

    def __post_init__(self) -> None:
        for name in ("confidence", "outlier_alpha"):
            if not 0 < getattr(self, name) < 1:
                raise NetworkError(f"{name.upper()} must lie between 0 and 100 %, and be neither.")
