"""Numbers and angles as people type them."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from typing import Any

from ..units import GON, AngleUnit


class NotationError(ValueError):
    """The message finishes the sentence 'The value ...'."""


_SIGNS: dict[int, Any] = str.maketrans({"−": "-", "–": "-", "—": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " "})
_SIGNS.update({ord(wide): ord(plain) for wide, plain in zip("０１２３４５６７８９．，－＋", "0123456789.,-+")})
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2})([ '’,.])(\d{3}(?:\2\d{3})*)(?:([.,])(\d*))?", re.ASCII)
MAYBE_THOUSANDS = re.compile(r"\s*[+-]?[1-9]\d{0,2},\d{3}\s*", re.ASCII)
LARGEST = 1e12

_PART = r"(\d{1,3}(?:[.,]\d{0,20})?)"
_SEXAGESIMAL = re.compile(
    rf"{_PART} ?(?:[-: °º˚d도]|deg) ?(?:{_PART} ?(?:[-: '′’´m분] ?(?:{_PART} ?(?:[\"″”s초]|''|′′|’’|´´)?)?)?)?",
    re.ASCII | re.I,
)
_QUADRANT = re.compile(r"([NS]) ?(\d.*?) ?([EW])", re.I)
_GON_SUFFIX = re.compile(r" ?(gon|grad|g)$", re.I)


def parse_number(cell: Any) -> float:
    """A finite number, with a decimal point or comma, and perhaps with its thousands grouped."""
    if isinstance(cell, (int, float)) and not isinstance(cell, bool):
        value = float(cell) if abs(cell) < LARGEST else math.nan
    else:
        text = str(cell).translate(_SIGNS).strip()
        grouped = _GROUPED.fullmatch(text)
        if grouped and grouped[2] != grouped[4] and (grouped[4] or grouped[2] not in ",." or len(grouped[3]) > 3):
            text = f"{grouped[1]}{grouped[3].replace(grouped[2], '')}.{grouped[5] or 0}"
        text = text.replace(",", ".")
        value = float(text) if _NUMBER.fullmatch(text) else math.nan
    if not abs(value) < LARGEST:
        raise NotationError("is not a number")
    return value


def is_number(cell: Any) -> bool:
    try:
        parse_number(cell)
    except NotationError:
        return False
    return True


def parse_latitude(cell: Any) -> float:
    """Degrees of latitude or longitude: decimal, or in minutes and seconds, with a sign or a letter."""
    if is_number(cell):
        return parse_number(cell)
    parts = re.fullmatch(r"\s*([NSEW]?)\s*(.*?)\s*([NSEW]?)\s*", str(cell), re.S)
    letter = parts[1] + parts[3] if parts else ""
    if not parts or len(letter) > 1 or (letter and parts[2].startswith("-")):
        raise NotationError("is not a latitude or longitude")
    return math.degrees(parse_angle(parts[2], AngleUnit.DEGREES)) * (-1 if letter in ("S", "W") else 1)


def parse_angle(cell: Any, unit: AngleUnit) -> float:
    """Radians from a number in this unit, from degrees, minutes and seconds, or from a quadrant bearing.

    >>> round(math.degrees(parse_angle("S 45-30 W", AngleUnit.DEGREES)), 6)
    225.5
    """
    if not isinstance(cell, str):
        return _in_unit(parse_number(cell), unit)
    text = " ".join(cell.translate(_SIGNS).split())
    if quadrant := _QUADRANT.fullmatch(text):
        angle = parse_angle(quadrant[2], unit)
        if angle > math.pi / 2 + 1e-12:
            raise NotationError("is a quadrant bearing of more than a right angle")
        angle = angle if quadrant[1] in "Nn" else math.pi - angle
        return (angle if quadrant[3] in "Ee" else -angle) % math.tau
    if _GON_SUFFIX.search(text) and not text.lower().endswith("deg"):
        return parse_number(_GON_SUFFIX.sub("", text)) * GON
    if _NUMBER.fullmatch(text.replace(",", ".")):
        return _in_unit(parse_number(text), unit)
    # The sign belongs to the whole angle, so that -0°12'14" is negative.
    parts = _SEXAGESIMAL.fullmatch(re.sub(r"^[+-] ?", "", text))
    given = [part.replace(",", ".") for part in parts.groups() if part] if parts else []
    if not given or any("." in part for part in given[:-1]):
        raise NotationError("is not an angle")
    if unit == AngleUnit.GON:
        raise NotationError("is in degrees, but ANGLE_UNIT is gon")
    return _sexagesimal(text.startswith("-"), *map(float, given))


def _in_unit(number: float, unit: AngleUnit) -> float:
    if unit == AngleUnit.GON:
        return number * GON
    if unit == AngleUnit.DEGREES:
        return math.radians(number)
    # In binary, 133.48 is 133.4799...: the digits must be taken from its decimal form.
    degrees, rest = divmod(Decimal(f"{abs(number):.11f}") * 10_000, 10_000)
    return _sexagesimal(number < 0, float(degrees), *map(float, divmod(rest, 100)))


def _sexagesimal(negative: bool, degrees: float, minutes: float = 0.0, seconds: float = 0.0) -> float:
    """Sixty exactly is what rounding makes of 59.96, and passes."""
    if seconds > 60 or minutes > 60 or (minutes == 60 and seconds):
        raise NotationError("has more than 60 minutes or seconds")
    return math.radians(degrees + minutes / 60 + seconds / 3600) * (-1 if negative else 1)
