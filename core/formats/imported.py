"""What an import gives, and the bookkeeping that all importers share."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ..errors import NetworkError, listing
from ..reading.records import RecordError
from ..reading.table import Table
from ..units import AngleUnit, LengthUnit

Record = dict[str, Any]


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


def _line_list(lines: list[int]) -> str:
    """'line 7', or 'lines 3, 10-24 and 30'."""
    distinct = sorted(set(lines))
    stretches = [[line for _, line in run] for _, run in groupby(enumerate(distinct), lambda item: item[1] - item[0])]
    texts = (f"{run[0]}-{run[-1]}" if len(run) > 3 else ", ".join(map(str, run)) for run in stretches)
    return f"line{'s' * (len(distinct) > 1)} {listing(texts, 100)}"


class Collector:
    """Gathers one file's points and observations, and what went wrong on which line."""

    def __init__(self, name: str) -> None:
        self.name, self.line = name, 0
        self.points: dict[str, Record] = {}
        self.observations: list[Record] = []
        self._problems: list[str] = []
        self._notes: dict[str, list[int]] = {}
        self._unsupported = 0

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        self.line = line
        try:
            yield
        except RecordError as error:
            self._problems.append(f"Line {line} of {self.name}: {error}")

    def note(self, words: str) -> None:
        self._notes.setdefault(words, []).append(self.line)

    def unsupported(self, what: str) -> None:
        self._unsupported += 1
        self.note(f"{what} is not supported, and was left out.")

    def point(self, name: str) -> Record:
        return self.points.setdefault(name, {"id": name, "role": "new"})

    def observe(self, kind: str, station: str, target: str, **fields: Any) -> Record:
        for name in filter(None, (station, fields.get("backsight"), target)):
            self.point(name)
        self.observations.append({"kind": kind, "station": station, "target": target, **fields, "line": self.line})
        return self.observations[-1]

    def finish(self, **settings: Any) -> Imported:
        notes = [f"{self.name}, {_line_list(lines)}: {words}" for words, lines in self._notes.items()]
        if self._problems:
            raise NetworkError(*self._problems)
        if not self.observations and not any(point.keys() & {"east", "height"} for point in self.points.values()):
            raise NetworkError(
                f"{self.name} yields no coordinates and no observations. Check the file and its FORMAT.", *notes[:5]
            )
        tables = Table.of("the points", self.points.values()), Table.of("the observations", self.observations)
        return Imported(*tables, unsupported=self._unsupported, notes=tuple(notes), **settings)
