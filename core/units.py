"""The user's units. Inside the core, lengths are metres and angles radians."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np

from .arrays import Array

FOOT = 0.3048
US_SURVEY_FOOT = 1200 / 3937
ARC_SECOND = math.pi / 648_000
GON = math.pi / 200


class AngleUnit(IntEnum):
    """How angles are typed. Their sds are in arc seconds, or in mgon with gon."""

    DEGREES = 0
    GON = 1
    PACKED = 2


class LengthUnit(IntEnum):
    """The unit of typed lengths, heights and their sds. OF_CRS is metres where the CRS is geographic or missing."""

    OF_CRS = 0
    METRE = 1
    FOOT = 2
    US_SURVEY_FOOT = 3

    def metres(self, of_crs: float) -> float:
        return (of_crs, 1.0, FOOT, US_SURVEY_FOOT)[self]

    @classmethod
    def of(cls, metres: float) -> LengthUnit:
        """OF_CRS where the size has no name here."""
        return next((unit for unit in cls if math.isclose(unit.metres(0), metres)), cls.OF_CRS)


@dataclass(frozen=True)
class Units:
    """`length` is metres per unit of lengths and heights; `coordinate` is metres or radians per map unit.

    `vertical` is metres per unit of the points' heights, where a compound CRS gives them a unit of their own.
    """

    angle: AngleUnit = AngleUnit.DEGREES
    length: float = 1.0
    coordinate: float = 1.0
    vertical: float | None = None
    sexagesimal: bool = field(default=False, compare=False, repr=False)
    """Degrees are shown with minutes and seconds."""

    @property
    def height(self) -> float:
        return self.vertical or self.length

    @property
    def axes(self) -> Array:
        """Metres per unit of a point's shifts and sds: east, north and up."""
        return np.array([self.length, self.length, self.height])

    @property
    def whole_angle(self) -> float:
        """Radians per degree or gon."""
        return GON if self.angle == AngleUnit.GON else math.pi / 180

    @property
    def small_angle(self) -> float:
        """Radians per unit of an angle's sd and residual."""
        return GON / 1000 if self.angle == AngleUnit.GON else ARC_SECOND

    @property
    def small_angle_name(self) -> str:
        return "mgon" if self.angle == AngleUnit.GON else "″"

    @property
    def length_name(self) -> str:
        known = (("m", 1.0), ("ft", FOOT), ("US ft", US_SURVEY_FOOT))
        return next((name for name, size in known if math.isclose(size, self.length)), f"× {self.length:g} m")

    def small(self, angular: Array) -> Array:
        """Radians or metres per unit of each row's sd and residual."""
        return np.where(angular, self.small_angle, self.length)

    def values(self, values: Array, angular: Array) -> Array:
        """Observation values as the user writes them."""
        angles = values / self.whole_angle
        if self.angle == AngleUnit.PACKED:
            seconds = np.round(np.abs(angles) * 3600, 6)
            angles = np.sign(angles) * (seconds // 3600 + seconds % 3600 // 60 / 100 + seconds % 60 / 10_000)
        return np.where(angular, angles, values / self.length)

    def written(self, value: float, angular: bool) -> str:
        """A value that is in these units already, in the user's notation."""
        if not math.isfinite(value):
            return ""
        if not (angular and self.sexagesimal):
            return f"{round(value, 6 if angular else 4) + 0.0:.{6 if angular else 4}f}"
        minutes, hundredths = divmod(round(abs(value) * 360_000), 6000)
        return f"{'-' * (value < 0)}{minutes // 60}-{minutes % 60:02}-{hundredths / 100:05.2f}"

    def amount(self, size: float, angular: bool, more_digits: int = 0) -> str:
        """A residual, an error or an sd in words: '12.3 mm', '4.1″', '60.0012°'."""

        def rounded(value: float, digits: int) -> str:
            return f"{round(float(value), digits + more_digits) + 0.0:.{digits + more_digits}f}"

        if not angular:
            return (
                f"{rounded(size * 1000, 1 if abs(size) >= 1e-3 else 2)} mm"
                if abs(size) < 1
                else f"{rounded(size, 3)} m"
            )
        gon = self.angle == AngleUnit.GON
        if abs(size) >= self.whole_angle:
            return f"{rounded(size / self.whole_angle, 4)}{' gon' if gon else '°'}"
        return f"{rounded(size / self.small_angle, 2)} mgon" if gon else f"{rounded(size / self.small_angle, 1)}″"
