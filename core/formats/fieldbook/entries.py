"""What a field book holds, as it was read: in metres and radians, each entry with its line."""

from __future__ import annotations

from dataclasses import dataclass, field


@dataclass
class Sight:
    """One pointing. `rise` is from mark to mark. `prism` and `ppm` are corrections that are still to be applied."""

    target: str
    direction: float | None = None
    zenith: float | None = None
    slope: float | None = None
    distance: float | None = None
    rise: float | None = None
    hi: float | None = None
    ht: float | None = None
    prism: float = 0.0
    ppm: float = 0.0
    remark: str = ""
    line: int = 0
    deleted: bool = False
    own_circle: bool = False
    """It was read before the circle was oriented, so its direction cannot be compared with the others."""
    implied: bool = False
    """The circle was set to this on the backsight. It counts only where that has no reading of its own."""


@dataclass
class SetUp:
    station: str
    line: int
    sights: list[Sight] = field(default_factory=list)


@dataclass
class Level:
    """One staff reading: 'back', 'fore' or 'side'. `height` is what the instrument then made of the point."""

    role: str
    point: str
    reading: float
    distance: float | None = None
    height: float | None = None
    line: int = 0


@dataclass
class LevelLine:
    start_height: float | None = None
    readings: list[Level] = field(default_factory=list)
