"""What an import gives, and the bookkeeping that all importers share."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Callable

import numpy as np

from ..errors import NetworkError, listing
from ..reading.records import RecordError
from ..reading.table import Table
from ..survey.options import Instrument
from ..units import AngleUnit, LengthUnit
from .job import Job

Record = dict[str, Any]
# Blanks, and what a serial line adds.
_PADDING = " \t\x02\x03\x04\x1a"


@dataclass(frozen=True, eq=False)
class Imported:
    """Two tables, and the settings to adjust them with. `unsupported` counts the records that `notes` reports.

    The tables are in `angle_unit` and `length_unit`.
    """

    points: Table
    observations: Table
    angle_unit: AngleUnit = AngleUnit.DEGREES
    length_unit: LengthUnit = LengthUnit.OF_CRS
    ellipsoid: bool = False
    a_priori: bool = False
    unsupported: int = 0
    notes: tuple[str, ...] = ()
    local: bool = False
    crs: Any = None
    settings: Mapping[str, float] = field(default_factory=dict)
    """Further parameters of the adjustment that the files state, such as REFRACTION."""
    instruments: Mapping[str, Instrument] = field(default_factory=dict)
    """By the name in the field `instrument`; the empty name is that of all other rows."""
    set_ups: Sequence[Any] = ()
    """For the report: what each set-up's faces and rounds show."""
    suggested_aliases: Mapping[str, str] = field(default_factory=dict)
    on_ground: bool = True
    """East and north are in `length_unit`, and not already in the unit of the CRS."""
    any_foot: bool = False
    """The file says feet, but not which."""


def _line_list(lines: list[int], noun: str) -> str:
    """'line 7', or 'lines 3, 10-24 and 30'."""
    distinct = sorted(set(lines))
    stretches = [[line for _, line in run] for _, run in groupby(enumerate(distinct), lambda item: item[1] - item[0])]
    texts = (text for run in stretches for text in ([f"{run[0]}-{run[-1]}"] if len(run) > 3 else run))
    return f"{noun}{'s' * (len(distinct) > 1)} {listing(texts, 100)}"


class Collector:
    """Gathers a file's points and observations, and what went wrong on which line. `name` is the file being read."""

    def __init__(self, name: str, job: Job | None = None, noun: str = "line") -> None:
        self.name, self.line, self.job, self.noun = name, 0, job or Job(), noun
        self.points: dict[str, Record] = {}
        self.observations: list[Record] = []
        self._problems: list[str] = []
        self._notes: dict[tuple[str, str], list[int]] = {}
        self._unsupported = 0

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        self.line = line
        try:
            yield
        except RecordError as error:
            self._problems.append(f"{self.noun.capitalize()} {line} of {self.name}: {error}")

    @contextmanager
    def skippable(self) -> Iterator[None]:
        """For a record that no other depends on: if it is malformed, the rest of the file still holds."""
        try:
            yield
        except RecordError as error:
            self._unsupported += 1
            self.note(f"The record is malformed, and was left out. {error}")

    def each_line(self, text: str, read: Callable[[str], None]) -> None:
        for line, content in enumerate(text.split("\n"), 1):
            if content.strip(_PADDING):
                with self.at(line):
                    read(content.lstrip("\x02").rstrip(_PADDING))

    def note(self, words: str, *lines: int) -> None:
        self._notes.setdefault((self.name, words), []).extend(lines or [self.line])

    def unsupported(self, what: str) -> None:
        self._unsupported += 1
        self.note(f"{what} is not supported, and was left out.")

    def point(self, name: str) -> Record:
        name = self.job.mark(name)
        return self.points.setdefault(name, {"id": name, "role": "new"})

    def on_map(self, longitude: float, latitude: float, length: float = 1.0) -> tuple[float, float]:
        """From degrees: in the job's CRS, in units of `length` metres unless that is geographic."""
        projection = self.job.projection
        if projection is None or not projection.on_earth:
            raise RecordError("A latitude and longitude need the job's CRS. Set CRS.")
        east, north = projection.from_geodetic(*np.radians([[longitude], [latitude]]))[0] / (
            projection.unit if projection.geographic else length
        )
        if not abs(latitude) <= 90 or not np.isfinite(east):
            raise RecordError(f"The position is not possible in {projection.name}. Check it, and CRS.")
        return float(east), float(north)

    def observe(self, kind: str, station: str, target: str, **fields: Any) -> Record:
        station, target = self.point(station)["id"], self.job.mark(target)
        if fields.get("backsight"):
            fields["backsight"] = self.point(fields["backsight"])["id"]
        self.point(target)
        place = {"line": self.line, "source_line": f"{self.name}, {self.noun} {self.line}"}
        self.observations.append({"kind": kind, "station": station, "target": target, **fields, **place})
        return self.observations[-1]

    def finish(self, **settings: Any) -> Imported:
        notes = [f"{name}, {_line_list(lines, self.noun)}: {words}" for (name, words), lines in self._notes.items()]
        if self._problems:
            raise NetworkError(*self._problems)
        if not self.observations and not any(point.keys() & {"east", "height"} for point in self.points.values()):
            raise NetworkError(
                f"{self.name} yields no coordinates and no observations. Check the file and its FORMAT.", *notes[:5]
            )
        tables = Table.of("the points", self.points.values()), Table.of("the observations", self.observations)
        return Imported(*tables, unsupported=self._unsupported, notes=tuple(notes), **settings)
