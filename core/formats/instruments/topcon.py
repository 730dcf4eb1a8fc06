"""Topcon's two formats: GTS-6, a stream of fields that each begin with an underscore; and GTS-7, keywords on lines."""

from __future__ import annotations

import re

from ...reading.records import RecordError
from ...units import LengthUnit
from ..fieldbook import FieldBook, Sight
from ..imported import Imported
from ..job import Job

_ANGLE = r"[+-]?\d{7,8}"
_LENGTH = r"[+-]\d{8}"
# Slope distance, zenith angle and direction; horizontal distance, rise and direction; or the two angles alone.
_MEASUREMENTS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"\?(?P<slope>{_LENGTH})(?P<unit>[mf])(?P<zenith>{_ANGLE})(?P<circle>[+-]\d{{7,8}})(?P<angles>[dgm])",
        rf"R(?P<distance>{_LENGTH})(?P<unit>[mf])(?P<zenith>{_ANGLE})?(?P<circle>[+-]\d{{7,8}})(?P<angles>[dgm])(?P<rise>{_LENGTH})",
        rf"<(?P<zenith>{_ANGLE})(?P<circle>[+-]\d{{7,8}})(?:[+-]\d{{4}})?(?P<angles>[dgm])",
    )
]
_INFORMATION = ("JOB", "INST", "SCALE", "DATE", "TEMP", "NAME", "NOTE", "CTL", "ATMOS", "TOPSURV", "GTS-700", "TTOOLS")


def read_gts6(text: str, name: str, job: Job | None = None) -> Imported:
    """The file is one line, so its records are counted instead."""
    book = FieldBook(name, job, "record")
    # A serial dump is cut into blocks anywhere, and each ends in four digits of its own.
    stream = re.sub(r"\d{4}\x03|[\x02\x04\n]", "", text)
    for count, record in enumerate(re.split(r"(?=_['+])", stream)[1:], 1):
        with book.at(count):
            fields = {part[0]: part[1:].strip() for part in re.split(r"_(?=['()+ *,])", record)[:0:-1]}
            if "'" in fields:
                book.set_up(fields["'"], book.length(fields.get(")", "").rstrip("_"), "The instrument height"))
            else:
                with book.skippable():
                    _gts6_sight(book, fields)
    return book.finish()


def _gts6_sight(book: FieldBook, fields: dict[str, str]) -> None:
    match = next(filter(None, (pattern.match(fields.get(" ", "")) for pattern in _MEASUREMENTS)), None)
    if match is None:
        raise RecordError("It holds no angles and distances in a known form.")
    parts = {key: value or "" for key, value in match.groupdict().items()}
    book.notation.angles = {"d": "packed", "g": "gon", "m": "mil"}[parts["angles"]]
    if parts.get("unit") == "f":
        book.in_feet()

    def angle(digits: str) -> str:
        """Three digits are whole degrees or gon, and four whole mil."""
        whole = len(digits) - len(digits.lstrip("+-")) + 3 + (parts["angles"] == "m")
        return digits and f"{digits[:whole]}.{digits[whole:]}"

    slope, distance, rise = (
        book.length(parts.get(key, "") and f"{parts[key]}e-3") for key in ("slope", "distance", "rise")
    )
    ht = book.length(fields.get(",", "").partition("_")[0], "The target height")
    book.ht = book.ht if ht is None else ht
    book.sight(
        Sight(
            fields["+"],
            book.angle(angle(parts["circle"])),
            book.zenith(angle(parts["zenith"])),
            slope,
            distance,
            book.to_marks(rise),
            remark=fields.get("*", ""),
        )
    )


def read_gts7(text: str, name: str, job: Job | None = None) -> Imported:
    reader = _Gts7(FieldBook(name, job))
    reader.book.each_line(text, reader.read)
    return reader.book.finish()


class _Gts7:
    """Values and coordinates belong to the point that the line before them names."""

    def __init__(self, book: FieldBook) -> None:
        self.book, self.point, self.remark, self.measured = book, "", "", False

    def read(self, line: str) -> None:
        book, (code, _, rest) = self.book, line.strip().replace("\t", " ").partition(" ")
        code, fields = code.upper(), [field.strip() for field in [*rest.split(","), "", "", ""]]
        if code == "UNITS":
            book.notation.angles, book.notation.length = (
                "gon" if fields[1].upper().startswith("G") else "packed",
                LengthUnit.METRE,
            )
            if fields[0].upper().startswith("F"):
                book.in_feet()
        elif code == "STN":
            self.point, self.measured = book.set_up(fields[0], book.length(fields[1], "The instrument height")), False
        elif code == "BKB":
            self.point, self.measured = fields[0], False
            book.orient(fields[0], book.angle(fields[2]))
        elif code in ("BS", "FS", "SS"):
            self.point, self.remark, self.measured = fields[0], fields[2], True
            book.ht = book.length(fields[1], "The target height") if fields[1] else book.ht
        elif code in ("XYZ", "NEZ"):
            first, second, height = (book.length(field, "A coordinate") for field in fields[:3])
            east, north = (first, second) if code == "XYZ" else (second, first)
            book.place(self.point, east, north, height, not self.measured)
        elif code in ("HV", "SD", "HD"):
            with book.skippable():
                sight = Sight(self.point, book.angle(fields[0]), remark=self.remark)
                if code == "HD":
                    sight.distance, sight.rise = book.length(fields[1]), book.to_marks(book.length(fields[2]))
                else:
                    sight.zenith, sight.slope = book.zenith(fields[1]), book.length(fields[2])
                book.sight(sight)
        elif code not in _INFORMATION:
            book.unsupported(f"The record {code[:20]}")
