"""Nikon RAW, as Nikon, Spectra, Trimble M3 and Ruide write it. Comments give the units, and a star deletes a record."""

from __future__ import annotations

import math

from ...reading.records import RecordError
from ...units import LengthUnit
from ..fieldbook import FieldBook, Sight
from ..imported import Imported
from ..job import Job

_ANGLES = {
    "dddmmss": "packed",
    "dms": "packed",
    "gon": "gon",
    "gra": "gon",
    "mil": "mil",
    "deg": "degrees",
    "dec": "degrees",
}
# Radians: further from the reading that the circle was set to, a backsight was read before that.
_ORIENTED = 0.01


def read_nikon(text: str, name: str, job: Job | None = None) -> Imported:
    reader = _Reader(FieldBook(name, job))
    data, _, rest = text.partition("\x1a")
    reader.book.each_line(data, reader.read)
    if rest.strip():
        reader.book.line = data.count("\n") + 1
        reader.book.unsupported("What follows the end-of-file mark")
    return reader.book.finish()


class _Reader:
    def __init__(self, book: FieldBook) -> None:
        self.book, self.east_first = book, False
        self.backsight: tuple[str, float | None] = ("", None)

    def read(self, line: str) -> None:
        book, deleted = self.book, line.startswith("*")
        code, *fields = (field.strip() for field in [*line.lstrip("*").split(","), *[""] * 9])
        if code in ("F1", "F2", "SS", "CP", "SO"):
            with book.skippable():
                self._sight(code, [fields[0], *fields[2:]] if code in ("CP", "SO") else fields, deleted)
        elif deleted:
            book.note("The record was deleted in the field, and is left out.")
        elif code == "CO":
            self._comment(line[3:])
        elif code == "ST":
            book.set_up(fields[0], book.length(fields[4], "The instrument height"))
            self.backsight = fields[2], book.angle(fields[6])
            book.orient(*self.backsight)
        elif code in ("UP", "MP", "CC", "RE", "MC"):
            first, second, height = (book.length(field, "A coordinate") for field in fields[2:5])
            east, north = (first, second) if self.east_first else (second, first)
            book.place(fields[0], east, north, height, code != "CC")
        else:
            book.unsupported(f"The record {code[:20]}")

    def _comment(self, text: str) -> None:
        key, _, value = (part.strip().casefold() for part in text.partition(":"))
        notation = self.book.notation
        if key == "angle units":
            if not (found := [unit for start, unit in _ANGLES.items() if value.startswith(start)]):
                raise RecordError(f"The angle unit {value[:20]} is unknown. Correct it.")
            notation.angles = found[0]
        elif key == "dist units" and value.startswith("m"):
            notation.length = LengthUnit.METRE
        elif key == "dist units" and ("us" in value or "int" in value):
            notation.length = LengthUnit.US_SURVEY_FOOT if "us" in value else LengthUnit.FOOT
        elif key == "dist units":
            self.book.in_feet()
        elif key in ("zero va", "va"):
            notation.from_horizon = not value.startswith("zen")
        elif key == "coord order":
            self.east_first = value.startswith("e")
        elif key == "o/s msr":
            self.book.note("The sight before this is to an offset point, which the instrument computed.")

    def _sight(self, code: str, fields: list[str], deleted: bool) -> None:
        book, (target, ht, slope, circle, vertical, _, remark) = self.book, fields[:7]
        backsight, setting = self.backsight
        target = target or (backsight if code in ("F1", "F2") else "")
        sight = Sight(
            target, book.angle(circle), book.zenith(vertical), book.length(slope), remark=remark, deleted=deleted
        )
        book.ht = book.length(ht, "The target height") if ht else book.ht
        if (
            code in ("F1", "F2")
            and target == backsight
            and setting is not None
            and sight.direction is not None
            and abs(math.sin(sight.direction - setting)) > _ORIENTED
        ):
            sight.own_circle = True
            book.note(
                "The backsight was read before the circle was set, so its direction is kept apart from the others."
            )
        book.sight(sight)
