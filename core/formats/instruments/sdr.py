"""Sokkia SDR33 and SDR20. Fields have fixed widths and may touch, so they are never split at blanks."""

from __future__ import annotations

from ...reading.records import RecordError
from ...units import LengthUnit
from ..fieldbook import FieldBook, Sight
from ..imported import Imported
from ..job import Job

# Collimation, atmosphere, scale, job, azimuths from coordinates, and notes.
_INFORMATION = ("04", "05", "06", "10", "11", "13")


def read_sdr(text: str, name: str, job: Job | None = None) -> Imported:
    reader = _Reader(FieldBook(name, job))
    reader.book.each_line(text, reader.read)
    return reader.book.finish()


class _Reader:
    def __init__(self, book: FieldBook) -> None:
        self.book, self.widths, self.east_first, self.spoilt = book, {"i": 16, "r": 16}, False, 0
        book.notation.angles = "degrees"

    def _fields(self, line: str, kinds: str) -> list[str]:
        """One for each id (i) or real (r), and then the rest of the line."""
        fields, start = [], 4
        for kind in kinds:
            fields.append(line[start : start + self.widths[kind]].strip())
            start += self.widths[kind]
        return [*fields, line[start:].strip()]

    def _place(self, name: str, values: list[str], overrules: bool) -> None:
        first, second, height = (self.book.length(value, "A coordinate") for value in values)
        east, north = (first, second) if self.east_first else (second, first)
        self.book.place(name, east, north, height, overrules)

    def read(self, line: str) -> None:
        book, code, source = self.book, line[:2], line[2:4]
        if code == "00":
            self._header(line)
        elif code == "01":
            book.notation.from_horizon = line[50:51] == "2"
        elif code == "02":
            name, *place, hi, _ = self._fields(line, "irrrr")
            self._place(book.set_up(name, book.length(hi, "The instrument height")), place, True)
        elif code == "03":
            book.ht = book.length(self._fields(line, "r")[0], "The target height")
        elif code == "07":
            _, backsight, _, circle, _ = self._fields(line, "iirr")
            book.orient(backsight, book.angle(circle))
        elif code == "08":
            name, *place, _ = self._fields(line, "irrr")
            self._place(name, place, source == "KI")
        elif code == "09" and source != "MC":
            self._sight(line)
        elif code == "09":
            book.note("A corrected or averaged sight (09MC) repeats raw ones, and is left out.")
        elif code == "12":
            rest = line[4 + self.widths["i"] :]
            self.spoilt = int(rest[:3]) if rest[6:7] == "2" and rest[:3].strip().isdecimal() else 0
            book.orient("", None)
        elif code == "13" and source in ("F1", "F2"):
            book.unsupported("A resection sight that is written as a note (13F1)")
        elif code not in _INFORMATION and not (line.isdecimal() and len(line) <= 5):  # The checksum ends the file.
            book.unsupported(f"The record {line[:4]}")

    def _header(self, line: str) -> None:
        self.widths = {"i": 16, "r": 16} if "SDR33" in line else {"i": 4, "r": 10}
        angles = {"1": "degrees", "2": "gon", "3": "mil", "4": "degrees"}.get(line[40:41])
        if angles is None or line[41:42] not in ("1", "2", "3"):
            raise RecordError("The header's units, in columns 41 and 42, are missing or unknown. Correct them.")
        self.book.notation.angles, self.east_first = angles, line[44:45] == "2"
        if line[41] == "2":
            self.book.in_feet()
        else:
            self.book.notation.length = LengthUnit.METRE if line[41] == "1" else LengthUnit.US_SURVEY_FOOT

    def _sight(self, line: str) -> None:
        book = self.book
        station, target, slope, vertical, circle, remark = self._fields(line, "iirrr")
        if station and station != book.station:
            book.set_up(station)
        deleted, self.spoilt = self.spoilt > 0, max(self.spoilt - 1, 0)
        with book.skippable():
            book.sight(
                Sight(
                    target,
                    book.angle(circle),
                    book.zenith(vertical),
                    book.length(slope),
                    remark=remark,
                    deleted=deleted,
                )
            )
