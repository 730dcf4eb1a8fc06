"""Leica GSI-8 and GSI-16. A word is a two-digit index, four characters that end in its unit, a sign, and the data."""

from __future__ import annotations

import math
import re

from ...reading.records import RecordError
from ...units import FOOT, GON, LengthUnit
from ..fieldbook import FieldBook, Level, Sight
from ..imported import Imported
from ..job import Job

_WORD = re.compile(r"(\d\d[\d.]{4})([+-])(.+)", re.ASCII)
_METRES = {"0": 1e-3, "6": 1e-4, "8": 1e-5, "1": FOOT / 1000, "7": FOOT / 10_000}
_RADIANS = {"2": GON / 1e5, "3": math.pi / 180e5, "5": math.tau / 6400e4}
_FEET = ("1", "7")
_LENGTH_WORDS = ("31", "32", "33", "81", "82", "83", "84", "85", "86", "87", "88")
_STATION_CODES = ("2", "21", "STN", "STAT", "STATION")
# Instrument, date, time, orientation offset, and corrections that the instrument has already applied.
_INFORMATION = {"12", "13", "17", "18", "19", "25", "51", "52", "53", "58", "59"}
_STAFF = {"330": "back", "331": "back", "335": "back", "332": "fore", "336": "fore", "333": "side", "334": "side"}
# A level's count and spread of readings, its running sums, and the blocks that close a line.
_INFORMATION |= {"290", "374", "390", "391", "392", *map(str, range(505, 519)), *map(str, range(571, 575))}
_READ = {"11", "16", "21", "22", *_LENGTH_WORDS, *_STAFF, *map(str, range(71, 80))}
Words = dict[str, tuple[str, str]]


def read_gsi(text: str, name: str, job: Job | None = None) -> Imported:
    reader = _Reader(
        FieldBook(name, job), bool(re.search(r"^\*?(11|16)(?!.* (2[12]|3[123]).{4}[+-]).* 8[4568].{4}[+-]", text, re.M))
    )
    if re.search(r"(^| )(3[123]|8[1-8])[\d.]{3}[17][+-]", text) and not re.search(
        r"(^| )(3[123]|8[1-8])[\d.]{3}[068][+-]", text
    ):
        reader.book.line = 1
        reader.book.in_feet()
    reader.book.each_line(text, lambda line: reader.read(_words(line.strip())))
    reader.book.notation.angles = "gon" if reader.angle_digits == {"2"} else "degrees"
    return reader.book.finish()


def _words(line: str) -> Words:
    """The unit and the signed data of each word index."""
    width, body = (24, line[1:]) if line.startswith("*") else (16, line)
    for texts in (body.split(), [body[at : at + width].rstrip() for at in range(0, len(body), width)]):
        matches = [match for text in texts if (match := _WORD.fullmatch(text)) and len(match[3]) in (8, 16)]
        if len(matches) == len(texts):
            # Only the block number of a line's first word has a digit in third place; elsewhere that is a longer index.
            return {
                m[1][: 3 if m[1][2].isdigit() and (at or m[1][0] == "5") and m[1][:2] not in ("21", "22") else 2]: (
                    m[1][5],
                    m[2] + m[3],
                )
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


class _Reader:
    """Where a file `has_station_records`, a code block is a feature's and no station's."""

    def __init__(self, book: FieldBook, has_station_records: bool) -> None:
        self.book, self.has_station_records = book, has_station_records
        self.angle_digits: set[str] = set()
        self.stands_at: list[float | None] = []
        self.coded = self.levelling = False

    def _length(self, words: Words, index: str) -> float | None:
        if index not in words or words[index][1].endswith("--"):
            return None
        unit = words[index][0]
        if unit not in _METRES:
            raise RecordError(f"Word {index} has the unit {unit}, which is no length. Correct it.")
        foot = (
            self.book.notation.length.metres(FOOT) / FOOT
            if unit in _FEET and self.book.notation.length != LengthUnit.METRE
            else 1
        )
        return (_whole(words[index]) or 0) * _METRES[unit] * foot

    def _angle(self, words: Words, index: str) -> float | None:
        if index not in words or (value := _whole(words[index])) is None:
            return None
        unit = words[index][0]
        self.angle_digits.add(unit)
        if unit in _RADIANS:
            return value * _RADIANS[unit]
        if unit == "4":
            return self.book.angle(f"{value / 1e5:.5f}", f"Word {index}")
        raise RecordError(f"Word {index} has the unit {unit}, which is no angle. Correct it.")

    def read(self, words: Words) -> None:
        book = self.book
        if "41" in words:
            self._code_block(words)
            return
        for index in sorted(words.keys() - _READ - _INFORMATION):
            book.unsupported(f"Word {index}")
        if not words.keys() & _READ:
            return
        if not words.keys() & {"11", "16"}:
            raise RecordError("The line has no point id (word 11). Add one.")
        name, hi = _text(words.get("11") or words["16"]), self._length(words, "88")
        book.ht = self._length(words, "87") if "87" in words else book.ht
        if staff := words.keys() & _STAFF.keys():
            self.levelling = True
            for index in sorted(staff):
                if (reading := self._length(words, index)) is not None:
                    book.level(Level(_STAFF[index], name, reading, self._length(words, "32")))
        elif self.levelling and not words.keys() & {"21", "22", "31", "81", "84"}:
            book.levelled_height(self._length(words, "83"))
        elif words.keys() & {"21", "22", "31", "32", "33"}:
            self._place(name, words, ("81", "82", "83"))
            self._follow_station(words, hi)
            self._measure(name, words)
        else:
            self._place(name, words, ("81", "82", "83"))
            if words.keys() & {"84", "85", "86", "88"}:
                self._set_up(name, words, hi)

    def _code_block(self, words: Words) -> None:
        code = _text(words["41"]).upper()
        if code.startswith("?"):
            self.levelling = True
            self.book.level_line()
        elif code in _STATION_CODES and "42" in words and not (self.has_station_records and code.isdigit()):
            height = words.get("43", ("", "--"))[1]
            # Without a decimal point it is in thousandths of the file's unit.
            hi = (
                None
                if height.endswith("--")
                else self.book.length(height if "." in height else f"{height}e-3", "Word 43")
            )
            self._set_up(_text(words["42"]), {}, hi)
            self.coded = True
        else:
            self.book.unsupported(
                " ".join(["The code block", code, *(_text(words[index]) for index in ("42",) if index in words)])
            )

    def _place(self, name: str, words: Words, indices: tuple[str, str, str]) -> None:
        values = [self._length(words, index) for index in indices]
        point = self.book.point(name)
        if any(
            value is not None and abs(point.get(key, value) - value) > 1e-6
            for key, value in zip(("east", "north", "height"), values)
        ):
            self.book.note("The point already has other coordinates; the first are kept.")
        self.book.place(name, values[0], values[1], values[2], overrules=False)

    def _set_up(self, name: str, words: Words, hi: float | None) -> None:
        self._place(self.book.set_up(name, hi), words, ("84", "85", "86"))
        self.stands_at, self.coded = [self._length(words, index) for index in ("84", "85")], False

    def _follow_station(self, words: Words, hi: float | None) -> None:
        """Measurements begin a set-up where no station record precedes, or where they state another place or height."""
        book, place = self.book, [self._length(words, index) for index in ("84", "85")]
        if book.station is not None and (book.hi is None or self.coded) and hi is not None:
            book.hi, self.coded = hi, False
        if None in self.stands_at:
            self.stands_at = place
        if (
            book.station is None
            or (hi is not None and hi != book.hi)
            or (None not in place and place != self.stands_at)
        ):
            self._set_up(
                _text(words["16"]) if "16" in words and "11" in words else "", words, book.hi if hi is None else hi
            )

    def _measure(self, target: str, words: Words) -> None:
        remarks = (_text(word) for index, word in words.items() if index.startswith("7"))
        slope, distance, rise = (self._length(words, index) for index in ("31", "32", "33"))
        remark = " ".join(text for text in remarks if text.strip("-0"))
        self.book.sight(
            Sight(target, self._angle(words, "21"), self._angle(words, "22"), slope, distance, rise, remark=remark)
        )
