"""Trimble and Zeiss M5, from total stations and from DiNi levels.

An information block, then three values with their units.
"""

from __future__ import annotations

import math

from ...reading.records import RecordError
from ...units import LengthUnit
from ..fieldbook import FieldBook, Level, Sight
from ..imported import Imported
from ..job import Job

_ANGLES = {"DMS": "packed", "gon": "gon", "grd": "gon", "deg": "degrees", "mil": "mil"}
_STAFF = {"Rb": "back", "Lr": "back", "Rf": "fore", "Lv": "fore", "Rz": "side", "Lz": "side"}
# The German names of the slope and the horizontal distance.
_SYNONYMS = {"D": "SD", "E": "HD"}
_IN_A_SIGHT = {"Hz", "V1", "V2", "V3", "SD", "HD", "h", "ih", "th", "X", "Y", "Z", "n", "e", "N", "E"}
_CANCELLED = "#####"


def read_m5(text: str, name: str, job: Job | None = None) -> Imported:
    reader = _Reader(FieldBook(name, job))
    reader.book.each_line(text, reader.read)
    return reader.book.finish()


class _Reader:
    def __init__(self, book: FieldBook) -> None:
        self.book, self.values = book, dict[str, tuple[str, str]]()
        self.code_at, self.number_at, self.x_is_east = 11, 16, False
        self.waiting: list[tuple[int, Sight]] | None = None
        """Sights that determine a station, whose record comes after them."""

    def _length(self, *keys: str) -> float | None:
        text, unit = next((self.values[key] for key in keys if key in self.values), ("", "m"))
        if unit == "ft":
            self.book.in_feet()
        elif unit != "m":
            raise RecordError(f"The unit {unit[:10]} is not supported. Export in metres or feet.")
        elif text:
            self.book.notation.length = LengthUnit.METRE
        return self.book.length(text, keys[0])

    def _angle(self, key: str) -> float | None:
        if key not in self.values:
            return None
        text, unit = self.values[key]
        if unit not in _ANGLES:
            raise RecordError(f"The unit {unit[:10]} is no angle. Correct it.")
        self.book.notation.angles = _ANGLES[unit]
        return self.book.angle(text, key)

    def read(self, line: str) -> None:
        blocks = line.split("|")
        if line.strip() == "END":
            return
        if len(blocks) < 6 or not blocks[0].startswith("For"):
            raise RecordError("This is no M5 line of five blocks. It may be cut short: correct or remove it.")
        kind, information = blocks[2][:3], blocks[2][4:]
        self.values = {
            words[0]: (words[1], "".join(words[2:]))
            for block in blocks[3:6]
            if len(words := [block[:2].strip(), *block[2:].split()]) > 1
        }
        if "N" not in self.values:  # Beside it, E is the easting.
            self.values = {_SYNONYMS.get(key, key): value for key, value in self.values.items()}
        if _CANCELLED in information:
            self.book.note("The record was cancelled in the field, and is left out.")
        elif kind.startswith("KD") or self.values.keys() & _STAFF.keys():
            self._levelling(
                information[:8].strip() if kind.startswith("KD") else information[self.number_at - 1 :].strip()
            )
        else:
            self._settings(blocks[2][3:].strip() if kind.startswith("T") else "")
            if kind.startswith("PI"):
                self._point(
                    information[self.number_at - 1 :].strip(),
                    information[self.code_at - 1 : self.number_at - 1].strip(),
                )

    def _settings(self, heading: str) -> None:
        book, values = self.book, self.values
        if heading.startswith(("Start-Line", "Zugbeginn")):
            book.level_line()
        elif heading.startswith(("Station repeated", "Standpunkt wiederh")):
            book.note("The set-up was repeated in the field.")
        elif heading.startswith(("KN STAT", "UN STAT", "BEK STAT", "FR STAT")):
            self.waiting = []
        places = [
            int(values[key][0]) if values.get(key, ("",))[0].isdecimal() else old
            for key, old in (("21", self.code_at), ("22", self.number_at))
        ]
        self.code_at, self.number_at = (max(place, 1) for place in places)
        self.x_is_east = values["05"][0] == "2" if "05" in values else self.x_is_east
        book.hi, book.ht = (
            self._length(key) if key in values else old for key, old in (("ih", book.hi), ("th", book.ht))
        )
        if values.keys() & {"Tv", "Tr", "Tl", "Th", "Ts"}:
            book.unsupported("The offset of the next point")

    def _levelling(self, point: str) -> None:
        for key in self.values.keys() & _STAFF.keys():
            self.book.level(Level(_STAFF[key], point, self._length(key) or 0.0, self._length("HD")))
        if "R" in self.values:
            self.book.unsupported("A staff reading outside a line")
        # Beside a sum, the height is the one that was typed.
        if self.values.keys() == {"Z"}:
            self.book.levelled_height(self._length("Z"))

    def _point(self, name: str, code: str) -> None:
        book, values = self.book, self.values
        if code == "S" and not values.keys() & {"Hz", "SD"}:
            name, line = book.set_up(name, book.hi), book.line
            for book.line, sight in self.waiting or ():
                book.sight(sight)
            self.waiting, book.line = None, line
        if values.keys() & {"X", "Y", "n", "e", "N"}:
            x, y = self._length("X"), self._length("Y")
            east, north = (
                (self._length("e", "E"), self._length("n", "N")) if x is None else (x, y) if self.x_is_east else (y, x)
            )
            book.place(name, east, north, self._length("Z"), code == "S")
        if values.keys() & {"Hz", "SD", "HD"}:
            for key in sorted(values.keys() - _IN_A_SIGHT):
                book.unsupported(f"The value {key} of a sight")
            with book.skippable():
                self._sight(name, code)

    def _sight(self, name: str, code: str) -> None:
        above = self._angle("V2") if "V2" in self.values else self._angle("V3")
        zenith = self._angle("V1") if above is None else (math.pi / 2 - above) % math.tau
        sight = Sight(
            name,
            self._angle("Hz"),
            zenith,
            self._length("SD"),
            self._length("HD"),
            self._length("h"),
            self.book.hi,
            self.book.ht,
            remark=code,
        )
        if self.waiting is None:
            self.book.sight(sight)
        elif sight.slope or sight.distance:
            sight.own_circle = True
            self.waiting.append((self.book.line, sight))
        else:
            self.book.note("The orientation sight was read before the circle was set, and is left out.")
