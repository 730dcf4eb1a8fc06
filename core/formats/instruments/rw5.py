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
_KEYS = {"OP", "FP", "BP", "AR", "AL", "AZ", "ZE", "VA", "CE", "SD", "HD", "HR", "HI", "OC"}


def read_rw5(text: str, name: str, job: Job | None = None) -> Imported:
    book = FieldBook(name, job)
    has_mode = any(line.startswith("MO,") for line in text.split("\n"))
    if not has_mode and "--MO," not in text:
        book.note("No MO record gives the units, so metres and DDD.MMSS are assumed.", 1)

    def read(line: str) -> None:
        # The collector writes its means as comments too, and those must not count beside the faces.
        if line.startswith(("--GS,", *["--MO,"] * (not has_mode))):
            _record(book, line[2:])
        elif not line.startswith("--"):
            _record(book, line)

    book.each_line(text, read)
    return book.finish()


def _record(book: FieldBook, line: str) -> None:
    data, _, remark = line.partition(",--")
    code, *items = (item.strip() for item in data.split(","))
    fields = {(item + " ")[:2].strip(): item[2:].strip() for item in items}

    def length(key: str) -> float | None:
        return book.length(fields.get(key, ""), key)

    if code == "MO":
        _mode(book, fields)
    elif code in ("SP", "GS", "OC"):
        name = fields.get("OP" if code == "OC" else "PN", "")
        book.place(book.set_up(name, book.hi) if code == "OC" else name, length("E"), length("N"), length("EL"))
    elif code == "LS":
        book.hi, book.ht = (
            old if key not in fields else length(key) for key, old in (("HI", book.hi), ("HR", book.ht))
        )
    elif code == "BK":
        _stand_at(book, fields)
        book.orient(fields.get("BP", ""), book.angle(fields.get("BC", ""), "BC"))
    elif code in _SIGHTS:
        _stand_at(book, fields)
        with book.skippable():
            if len(fields) < len(items) or not fields.keys() <= _KEYS:
                raise RecordError("Its fields are shifted, as by a comma in a point's id. Correct it.")
            book.sight(_sight(book, fields, remark))
    elif code not in _INFORMATION:
        book.unsupported(f"The record {code[:20]}")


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


def _stand_at(book: FieldBook, fields: dict[str, str]) -> None:
    if fields.get("OP") and fields["OP"] != book.station:
        book.set_up(fields["OP"], book.hi)


def _sight(book: FieldBook, fields: dict[str, str], remark: str) -> Sight:
    right, left, azimuth, zenith, vertical = (
        book.angle(fields.get(key, ""), key) for key in ("AR", "AL", "AZ", "ZE", "VA")
    )
    slope, distance, rise, ht = (book.length(fields.get(key, ""), key) for key in ("SD", "HD", "CE", "HR"))
    if right is not None and zenith is not None and not math.pi / 180 < abs(zenith) and slope:
        raise RecordError("Its zenith angle is missing. Correct it.")
    book.ht = book.ht if ht is None else ht
    direction = next((angle for angle in (right, None if left is None else -left, azimuth) if angle is not None), None)
    zenith = zenith if vertical is None else (math.pi / 2 - vertical) % math.tau
    return Sight(
        fields.get("FP") or fields.get("BP", ""),
        direction,
        zenith,
        slope,
        distance,
        book.to_marks(rise),
        remark=remark.strip(),
    )
