"""The field book itself, and the notation of its numbers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ...reading.notation import NotationError, parse_angle
from ...reading.records import RecordError, number
from ...units import FOOT, GON, US_SURVEY_FOOT, AngleUnit, LengthUnit, Units
from ..imported import Collector, Imported
from ..job import Job
from .entries import Level, LevelLine, SetUp, Sight
from .levelling import reduce_levels
from .rounds import reduce_set_ups
from .screening import switch_off_lone_rays

_RADIANS = {"degrees": math.pi / 180, "gon": GON, "mil": math.tau / 6400}


@dataclass
class Notation:
    """`angles` is degrees, packed, gon or mil. `any_foot` is set where a file says feet, but not which."""

    angles: str = "packed"
    length: LengthUnit = LengthUnit.METRE
    any_foot: bool = False
    from_horizon: bool = False


class FieldBook(Collector):
    """`hi` and `ht` stay in force until a reader changes them."""

    def __init__(self, name: str, job: Job | None = None, noun: str = "line") -> None:
        super().__init__(name, job, noun)
        self.notation = Notation()
        self.set_ups: list[SetUp] = []
        self.level_lines: list[LevelLine] = []
        self.hi: float | None = None
        self.ht: float | None = None
        self._unnamed = 0

    def in_feet(self) -> None:
        """The job's own foot, if it has one."""
        projection = self.job.projection
        own = self.job.length_unit.metres(projection.unit if projection else 1.0)
        known = any(math.isclose(own, foot) for foot in (FOOT, US_SURVEY_FOOT))
        if not known and not self.notation.any_foot:
            self.note(
                "The file does not say which foot it means. The international one is assumed: set LENGTH_UNIT for "
                "the other."
            )
        self.notation.length, self.notation.any_foot = LengthUnit.of(own if known else FOOT), not known

    def length(self, text: str, what: str = "A length") -> float | None:
        return number(text, what) * self.notation.length.metres(1.0) if text.strip() else None

    def angle(self, text: str, what: str = "An angle") -> float | None:
        if not text.strip():
            return None
        value = number(text, what)
        try:
            return (
                parse_angle(value, AngleUnit.PACKED)
                if self.notation.angles == "packed"
                else value * _RADIANS[self.notation.angles]
            )
        except NotationError as error:
            raise RecordError(f"{what} is {text.strip()[:20]}, which {error}. Correct it.") from None

    def zenith(self, text: str) -> float | None:
        angle = self.angle(text, "The vertical reading")
        return (math.pi / 2 - angle) % math.tau if angle is not None and self.notation.from_horizon else angle

    def place(
        self, name: str, east: float | None, north: float | None, height: float | None, overrules: bool = True
    ) -> None:
        """Coordinates that were keyed in or set up on overrule earlier ones; computed ones, and an alias's, do not."""
        if not name:
            raise RecordError("The coordinates have no point id. Add one.")
        point, overrules = self.point(name), overrules and self.job.mark(name) == name
        given = {"height": height, **({} if east is None or north is None else {"east": east, "north": north})}
        point.update(
            {key: value for key, value in given.items() if value is not None and (overrules or key not in point)}
        )

    def set_up(self, station: str, hi: float | None = None) -> str:
        """Begins a set-up, and gives the name of its station."""
        if not station:
            self._unnamed += 1
            station = f"STATION_{self._unnamed}"
            self.note(
                f"The station of these measurements has no name, and is called {station}. Rename it with ALIASES."
            )
        self.set_ups.append(SetUp(station, self.line))
        self.hi = hi
        return station

    @property
    def station(self) -> str | None:
        return self.set_ups[-1].station if self.set_ups else None

    def orient(self, backsight: str, circle: float | None) -> None:
        """The circle is set anew, to this reading on the backsight."""
        if self.set_ups and any(not sight.own_circle for sight in self.set_ups[-1].sights):
            self.set_up(self.set_ups[-1].station, self.hi)
        if backsight and circle is not None and self.set_ups:
            self.sight(Sight(backsight, circle, implied=True))

    def sight(self, sight: Sight) -> None:
        if not sight.target:
            raise RecordError("The sight has no target id. Add one.")
        if sight.zenith is not None and not 0 <= sight.zenith < math.tau:
            raise RecordError("The zenith angle is not within a full turn. Correct it.")
        if min(sight.slope or 0, sight.distance or 0) < 0:
            raise RecordError("The distance is negative. Correct it.")
        if not self.set_ups:
            self.set_up("", self.hi)
        sight.line = self.line
        sight.hi, sight.ht = (self.hi if sight.hi is None else sight.hi), (self.ht if sight.ht is None else sight.ht)
        self.set_ups[-1].sights.append(sight)

    def to_marks(self, rise: float | None) -> float | None:
        """A rise from the instrument's axis to the prism, as one between the marks."""
        return None if rise is None else rise + (self.hi or 0) - (self.ht or 0)

    def level_line(self) -> None:
        self.level_lines.append(LevelLine())

    def level(self, level: Level) -> None:
        if not self.level_lines:
            self.level_line()
        level.line = self.line
        self.level_lines[-1].readings.append(level)

    def levelled_height(self, height: float | None) -> None:
        """The instrument's height of the last foresight; or before any reading, that of the line's start."""
        if self.level_lines and height is not None:
            line = self.level_lines[-1]
            fores = [each for each in line.readings[-4:] if each.role == "fore"]
            if not line.readings:
                line.start_height = height
            elif fores:
                fores[-1].height = height

    def finish(self, **settings: Any) -> Imported:
        units = Units(
            AngleUnit.GON if self.notation.angles == "gon" else AngleUnit.DEGREES, self.notation.length.metres(1.0)
        )

        geographic = self.job.projection is not None and self.job.projection.geographic
        for point in self.points.values():
            keys = ("height", "geoid", *("east", "north") * (not geographic))
            point.update({key: round(point[key] / units.length, 9) for key in keys if key in point})
        summaries = reduce_set_ups(self, self.set_ups, units)
        switch_off_lone_rays(self)
        reduce_levels(self, self.level_lines, units)
        return super().finish(
            angle_unit=units.angle,
            length_unit=self.notation.length,
            set_ups=summaries,
            any_foot=self.notation.any_foot,
            **settings,
        )
