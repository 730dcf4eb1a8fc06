"""Leica GSI-8 and GSI-16. A word is a two-digit index, four characters that end in its unit, a sign, and the data."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from statistics import fmean

from ...reading.notation import NotationError, parse_angle
from ...reading.records import RecordError
from ...units import FOOT, GON, AngleUnit, LengthUnit, Units
from ..imported import Collector, Imported

_WORD = re.compile(r"(\d\d[\d.]{4})([+-])(.+)", re.ASCII)
_METRES = {"0": 1e-3, "6": 1e-4, "8": 1e-5, "1": FOOT / 1000, "7": FOOT / 10_000}
_RADIANS = {"2": GON / 1e5, "3": math.pi / 180e5, "5": math.tau / 6400e4}
_FEET = ("1", "7")
_LENGTH_WORDS = ("31", "32", "33", "81", "82", "83", "84", "85", "86", "87", "88")
_STATION_CODES = ("2", "21", "STN", "STAT", "STATION")
# Instrument, date, time, orientation offset, and corrections that the instrument has already applied.
_INFORMATION = {"12", "13", "17", "18", "19", "25", "51", "52", "53", "58", "59"}
_READ = {"11", "16", "21", "22", *_LENGTH_WORDS, *map(str, range(71, 80))}
_SAME_DIRECTION, _SAME_DISTANCE = 0.002, 0.05


@dataclass
class _Reading:
    """One pointing, turned into the first face. Its values are radians and metres, by kind."""

    line: int
    values: dict[str, float]
    second_face: bool
    remark: str


@dataclass
class _Setup:
    station: str
    hi: float | None
    coded: bool = False
    """`hi` came from a code block, and is in the unit of the file rather than in metres."""
    targets: dict[tuple[str, float | None], list[list[_Reading]]] = field(default_factory=dict)


def read_gsi(text: str, name: str) -> Imported:
    reader = _Reader(name)
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            with reader.out.at(number):
                reader.read(_words(line.strip()))
    return reader.finish()


def _words(line: str) -> dict[str, tuple[str, str]]:
    """The unit and the signed data of each word index."""
    width, body = (24, line[1:]) if line.startswith("*") else (16, line)
    for texts in (body.split(), [body[at : at + width].rstrip() for at in range(0, len(body), width)]):
        matches = [match for text in texts if (match := _WORD.fullmatch(text)) and len(match[3]) in (8, 16)]
        if len(matches) == len(texts):
            # Only the block number of a line's first word has a digit in third place; elsewhere that is a longer index.
            return {
                m[1][: 3 if m[1][2].isdigit() and at and m[1][:2] not in ("21", "22") else 2]: (m[1][5], m[2] + m[3])
                for at, m in enumerate(matches)
            }
    raise RecordError(
        "This is not a line of GSI words, such as 21.322+03496940. It may be cut short: correct or remove it."
    )


def _text(word: tuple[str, str]) -> str:
    return word[1][1:].strip().lstrip("0") or "0"


def _whole(word: tuple[str, str]) -> int | None:
    """None where the instrument wrote dashes for a value that it did not have."""
    if word[1].endswith("--"):
        return None
    if not re.fullmatch(r"[+-]\d+", word[1], re.ASCII):
        raise RecordError(f"'{word[1]}' is not a number. Correct it.")
    return int(word[1])


def _turn(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi


class _Reader:
    def __init__(self, name: str) -> None:
        self.out = Collector(name)
        self.setups: list[_Setup] = []
        self.ht: float | None = None
        self.unit_digits: set[str] = set()
        self.unnamed = 0

    def _length(self, words: dict[str, tuple[str, str]], index: str) -> float | None:
        if index not in words or (value := _whole(words[index])) is None:
            return None
        if words[index][0] not in _METRES:
            raise RecordError(f"Word {index} has the unit {words[index][0]}, which is no length. Correct it.")
        self.unit_digits.add(words[index][0])
        return value * _METRES[words[index][0]]

    def _angle(self, words: dict[str, tuple[str, str]], index: str) -> float | None:
        if index not in words or (value := _whole(words[index])) is None:
            return None
        unit = words[index][0]
        self.unit_digits.add(unit)
        if unit in _RADIANS:
            return value * _RADIANS[unit]
        try:
            if unit == "4":
                return parse_angle(value / 1e5, AngleUnit.PACKED)
        except NotationError as error:
            raise RecordError(f"Word {index} {error}. Correct it.") from None
        raise RecordError(f"Word {index} has the unit {unit}, which is no angle. Correct it.")

    def read(self, words: dict[str, tuple[str, str]]) -> None:
        if "41" in words:
            if _text(words["41"]).upper() not in _STATION_CODES or "42" not in words:
                self.out.unsupported(f"The code block {_text(words['41'])}")
                return
            thousandths = _whole(words["43"]) if "43" in words else None
            self.setups.append(
                _Setup(_text(words["42"]), None if thousandths is None else thousandths / 1000, coded=True)
            )
            return
        for index in sorted(words.keys() - _READ - _INFORMATION):
            self.out.unsupported(f"Word {index}")
        if not words.keys() & _READ:
            return
        if not words.keys() & {"11", "16"}:
            raise RecordError("The line has no point id (word 11). Add one.")
        name, hi = _text(words.get("11") or words["16"]), self._length(words, "88")
        self.ht = self._length(words, "87") if "87" in words else self.ht
        measured = bool(words.keys() & {"21", "22", "31", "32", "33"})
        self._place(name, words, ("81", "82", "83"))
        if not measured and words.keys() & {"84", "85", "86", "88"}:
            self._place(name, words, ("84", "85", "86"))
            self.setups.append(_Setup(name, hi))
        elif measured:
            self._follow_station(words, hi)
            self._measure(name, words)

    def _place(self, name: str, words: dict[str, tuple[str, str]], indices: tuple[str, str, str]) -> None:
        values = {key: self._length(words, index) for key, index in zip(("east", "north", "height"), indices)}
        point = self.out.point(name)
        for key, value in values.items():
            if value is not None and abs(point.setdefault(key, value) - value) > 1e-6:
                self.out.note("The point already has other coordinates; the first are kept.")

    def _follow_station(self, words: dict[str, tuple[str, str]], hi: float | None) -> None:
        """Measurements that no station record precedes, or that state another instrument height, begin a setup."""
        last = self.setups[-1] if self.setups else None
        if last is not None and (last.hi is None or last.coded) and hi is not None:
            last.hi, last.coded = hi, False
        if last is None or (hi is not None and hi != last.hi):
            self.unnamed += 1
            name = _text(words["16"]) if "16" in words and "11" in words else f"STATION_{self.unnamed}"
            self.setups.append(_Setup(name, hi))
            self._place(name, words, ("84", "85", "86"))
            self.out.note(
                f"No station record precedes these measurements, so their station is called {name}. Rename it."
            )

    def _measure(self, target: str, words: dict[str, tuple[str, str]]) -> None:
        direction, zenith, slope = self._angle(words, "21"), self._angle(words, "22"), self._length(words, "31")
        second_face = zenith is not None and zenith > math.pi
        values = {
            "direction": None if direction is None else (direction - math.pi * second_face) % math.tau,
            "zenith": None if zenith is None else min(zenith, math.tau - zenith),
            "slope_distance": slope or None,
            # Beside a slope distance and a zenith angle these are only derived from them.
            "distance": None if slope and zenith else self._length(words, "32") or None,
            "height_diff": None if zenith else self._length(words, "33"),
        }
        remarks = (_text(word) for index, word in words.items() if index.startswith("7"))
        remark = " ".join(text for text in remarks if text.strip("-0"))
        reading = _Reading(self.out.line, {k: v for k, v in values.items() if v is not None}, second_face, remark)
        setup = self.setups[-1]
        groups = setup.targets.setdefault((target, self.ht), [])
        for group in groups:
            if not _differences(group[0], reading):
                group.append(reading)
                return
        if groups and _differences(groups[-1][0], reading) == ["direction"] and len(reading.values) > 1:
            self.out.note("Only the direction differs from the earlier one to this target, so a new set begins.")
            self.setups.append(_Setup(setup.station, setup.hi, setup.coded, {(target, self.ht): [[reading]]}))
            return
        if groups:
            self.out.note("The reading disagrees with the earlier one to this target, and is kept apart. Check the id.")
        groups.append([reading])

    def finish(self) -> Imported:
        lengths, angles = self.unit_digits & _METRES.keys(), self.unit_digits - _METRES.keys()
        in_feet = bool(lengths) and lengths <= set(_FEET)
        units = Units(AngleUnit.GON if angles == {"2"} else AngleUnit.DEGREES, FOOT if in_feet else 1.0)
        if lengths & set(_FEET):
            self.out.line = 1
            self.out.note("GSI does not say which foot it means. The international one is assumed.")

        def length(metres: float | None) -> float | None:
            return None if metres is None else round(metres / units.length, 9)

        for point in self.out.points.values():
            point.update({key: length(point[key]) for key in ("east", "north", "height") if key in point})
        for number, setup in enumerate(self.setups, 1):
            for (target, ht), groups in setup.targets.items():
                for readings in groups:
                    self.out.line = readings[0].line
                    for kind in dict.fromkeys(kind for reading in readings for kind in reading.values):
                        mean, raised = _mean(readings, kind), kind in ("zenith", "slope_distance")
                        self.out.observe(
                            kind,
                            setup.station,
                            target,
                            value=round(mean / units.whole_angle, 10)
                            if kind in ("direction", "zenith")
                            else length(mean),
                            set=str(number) if kind == "direction" else None,
                            hi=(setup.hi if setup.coded else length(setup.hi)) if raised else None,
                            ht=length(ht) if raised else None,
                            readings=sum(kind in reading.values for reading in readings),
                            remark=readings[0].remark or None,
                        )
        return self.out.finish(angle_unit=units.angle, length_unit=LengthUnit.FOOT if in_feet else LengthUnit.METRE)


def _differences(first: _Reading, second: _Reading) -> list[str]:
    return [
        kind
        for kind, value in first.values.items()
        if kind in second.values
        and (
            abs(_turn(value - second.values[kind])) > _SAME_DIRECTION
            if kind in ("direction", "zenith")
            else abs(value - second.values[kind]) > _SAME_DISTANCE
        )
    ]


def _mean(readings: list[_Reading], kind: str) -> float:
    """The mean of the two faces' means, so that unequal counts leave no collimation or index error."""
    values = [(reading.second_face, reading.values[kind]) for reading in readings if kind in reading.values]
    first = values[0][1]
    offsets = [(face, _turn(value - first) if kind == "direction" else value - first) for face, value in values]
    mean = first + fmean(
        fmean(offset for own, offset in offsets if own == face) for face in {face for face, _ in offsets}
    )
    return mean % math.tau if kind == "direction" else mean
