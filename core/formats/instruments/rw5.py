"""Carlson and TDS RW5. A record is a code, then fields that each begin with two letters; `--` begins a description."""

from __future__ import annotations

import math

from ...reading.records import RecordError
from ...units import LengthUnit
from ..fieldbook import FieldBook, Sight
from ..imported import Imported
from ..job import Job

_SIGHTS = ("BD", "BR", "FD", "FR", "SS", "TR", "OB", "RB", "RF")
# The job, and GNSS positions, whose grid coordinates follow them as a comment.
_INFORMATION = ("JB", "GPS", "BP", "G0", "CS", "EQ", "AH", "ES", "PJ")
_TURNS = ("AR", "AL", "DR", "DL", "AZ", "BR")
_KEYS = {"OP", "FP", "BP", *_TURNS, "ZE", "VA", "CE", "SD", "HD", "HR", "HI", "OC"}


def read_rw5(text: str, name: str, job: Job | None = None) -> Imported:
    reader = _Reader(FieldBook(name, job), any(line.startswith("MO,") for line in text.split("\n")))
    if not reader.has_mode and "--MO," not in text:
        reader.book.note("No MO record gives the units, so metres and DDD.MMSS are assumed.", 1)
    reader.book.each_line(text, reader.read)
    return reader.book.finish()


class _Reader:
    def __init__(self, book: FieldBook, has_mode: bool) -> None:
        self.book, self.has_mode = book, has_mode
        self.back_azimuth: float | None = None
        self.back_circle: float | None = None

    def read(self, line: str) -> None:
        # The collector writes its means as comments too, and those must not count beside the faces.
        if line.startswith(("--GS,", *["--MO,"] * (not self.has_mode))):
            self._record(line[2:])
        elif not line.startswith("--"):
            self._record(line)

    def _record(self, line: str) -> None:
        book, (data, _, remark) = self.book, line.partition(",--")
        code, *items = (item.strip() for item in data.split(","))
        fields = {(item + " ")[:2].strip(): item[2:].strip() for item in items}

        def length(key: str) -> float | None:
            return book.length(fields.get(key, ""), key)

        if code == "MO":
            _mode(book, fields)
        elif code in ("SP", "GS", "OC"):
            name = self._set_up(fields.get("OP", "")) if code == "OC" else fields.get("PN", "")
            book.place(name, length("E"), length("N"), length("EL"))
        elif code == "LS":
            book.hi, book.ht = (
                old if key not in fields else length(key) for key, old in (("HI", book.hi), ("HR", book.ht))
            )
        elif code == "BK":
            self._stand_at(fields)
            self.back_azimuth, self.back_circle = (book.angle(fields.get(key, ""), key) for key in ("BS", "BC"))
            book.orient(fields.get("BP", ""), self.back_circle)
        elif code in _SIGHTS:
            self._stand_at(fields)
            with book.skippable():
                if len(fields) < len(items) or not fields.keys() <= _KEYS:
                    raise RecordError("It has a field that no sight has, as after a comma in a point's id. Correct it.")
                book.sight(self._sight(fields, remark))
        elif code not in _INFORMATION:
            book.unsupported(f"The record {code[:20]}")

    def _set_up(self, station: str) -> str:
        if station != self.book.station:
            self.back_azimuth = self.back_circle = None
        return self.book.set_up(station, self.book.hi)

    def _stand_at(self, fields: dict[str, str]) -> None:
        if fields.get("OP") and fields["OP"] != self.book.station:
            self._set_up(fields["OP"])

    def _sight(self, fields: dict[str, str], remark: str) -> Sight:
        book, turn = self.book, next((key for key in _TURNS if fields.get(key)), "")
        zenith, vertical = (book.angle(fields.get(key, ""), key) for key in ("ZE", "VA"))
        slope, distance, rise, ht = (book.length(fields.get(key, ""), key) for key in ("SD", "HD", "CE", "HR"))
        if turn and zenith is not None and not math.pi / 180 < abs(zenith) and slope:
            raise RecordError("Its zenith angle is missing. Correct it.")
        book.ht = book.ht if ht is None else ht
        return Sight(
            fields.get("FP") or fields.get("BP", ""),
            self._on_circle(turn, fields[turn]) if turn else None,
            zenith if vertical is None else (math.pi / 2 - vertical) % math.tau,
            slope,
            distance,
            book.to_marks(rise),
            remark=remark.strip(),
            own_circle=turn in ("AZ", "BR") and self.back_circle is None,
        )

    def _on_circle(self, turn: str, text: str) -> float:
        """Only an angle right is the circle's reading. The others count from the backsight, or from north."""
        angle = _bearing(self.book, text) if turn == "BR" else self.book.angle(text, turn) or 0.0
        back = self.back_circle or 0.0
        if turn in ("AZ", "BR"):
            return angle if self.back_azimuth is None else angle - self.back_azimuth + back
        return {"AR": angle, "AL": back - angle, "DR": back + math.pi + angle, "DL": back + math.pi - angle}[turn]


def _bearing(book: FieldBook, text: str) -> float:
    """The azimuth of one such as N45.3000W."""
    if text[0] not in "NS" or text[-1] not in "EW":
        raise RecordError(f"BR is {text[:20]}, which is no bearing such as N45.3000W. Correct it.")
    angle = (book.angle(text[1:-1], "BR") or 0.0) * (1 if text[-1] == "E" else -1)
    return angle if text[0] == "N" else math.pi - angle


def _mode(book: FieldBook, fields: dict[str, str]) -> None:
    units = {"0": LengthUnit.FOOT, "1": LengthUnit.METRE, "2": LengthUnit.US_SURVEY_FOOT}
    if fields.get("UN", "1") not in units or fields.get("AU", "0") not in ("0", "1"):
        raise RecordError("UN or AU names no known unit. Correct it.")
    book.notation.length, book.notation.angles = (
        units[fields.get("UN", "1")],
        "gon" if fields.get("AU") == "1" else "packed",
    )
    if fields.get("EO", "0").strip("+-0."):
        book.unsupported("The EDM offset EO")
