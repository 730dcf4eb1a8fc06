"""A column's heading: its name, and the unit that it may state."""

from __future__ import annotations

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ..units import ARC_SECOND, FOOT, GON, US_SURVEY_FOOT, AngleUnit


class Stated(NamedTuple):
    """A unit as a table states it. `size` is in metres or radians; `notation` is set for a whole angle's unit."""

    name: str
    angular: bool
    size: float
    notation: AngleUnit | None = None


DEGREES = Stated("degrees", True, math.pi / 180, AngleUnit.DEGREES)
PACKED = Stated("packed", True, math.pi / 180, AngleUnit.PACKED)
SEXAGESIMAL = Stated("degrees, minutes and seconds", True, math.pi / 180, AngleUnit.PACKED)
DEGREE_SIGN = Stated("°", True, math.pi / 180, AngleUnit.DEGREES)
ANY_FOOT = Stated("ft", False, FOOT)
"""Where the job is in US survey feet, a plain 'ft' means those."""

_SPELLINGS = {
    Stated("m", False, 1.0): "m metre metres meter meters 미터",
    Stated("mm", False, 1e-3): "mm millimetre millimetres millimeter millimeters",
    Stated("cm", False, 1e-2): "cm",
    Stated("km", False, 1e3): "km",
    ANY_FOOT: "ft feet",
    Stated("international ft", False, FOOT): "foot ift intft intlft",
    Stated("US ft", False, US_SURVEY_FOOT): "usft ftus sft usfeet ussurveyfoot ussurveyfeet ussurveyft usfoot",
    DEGREES: "deg degree degrees dd decdeg decimaldegrees 도",
    DEGREE_SIGN: "°",
    PACKED: "packed dddmmss ddmmss dmmss dddmmsss",
    SEXAGESIMAL: "dms 도분초 °'\" °′′′",
    Stated("gon", True, GON, AngleUnit.GON): "gon gons grad grads g",
    Stated("rad", True, 1.0): "rad radian radians",
    Stated("mrad", True, 1e-3): "mrad",
    Stated("mgon", True, GON / 1000): "mgon",
    Stated("cc", True, GON / 10_000): "cc dmgon",
    Stated("arc seconds", True, ARC_SECOND): "\" '' ′′ s sec secs seconds arcsec arcseconds 초",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*")
# Without brackets, only a word that is nothing but a unit counts: `sd_m`, but not `cov_s`.
_SUFFIXED = re.compile(r"(.+?)(?:[\s_/,]+in)?[\s_/,]+(m|mm|cm|km|(?:us.?)?ft|feet|m?gon|deg|dms|cc|(?:arc)?sec)", re.I)


def stated_units(text: str) -> tuple[Stated, ...]:
    """The units in 'gon' or 'mm / mgon'; none if any part is no unit."""
    words = [
        re.sub(r"[\s_.:-]", "", part) for part in re.split("[/,;]", unicodedata.normalize("NFKC", text).casefold())
    ]
    return tuple(_UNITS[word] for word in words) if all(word in _UNITS for word in words) else ()


@lru_cache(4096)
def split_heading(heading: str) -> tuple[str, tuple[Stated, ...]]:
    """'Hz [gon]' as 'Hz' and the gon."""
    for pattern in (_BRACKETED, _SUFFIXED):
        if (parts := pattern.fullmatch(heading)) and parts[1] and (units := stated_units(parts[2])):
            return parts[1], units
    return heading, ()


@lru_cache(16384)
def plain(name: str) -> str:
    """A name without its letter case, punctuation and unit."""
    return re.sub(
        r"[\W_]",
        "",
        unicodedata.normalize("NFKC", split_heading(name)[0]).casefold().replace("σ", "sd").replace("δ", "d"),
    )


def stem(heading: str) -> str:
    """The same without whatever stands in brackets, and without a trailing number."""
    return plain(re.sub(r"[(\[].*", "", heading)).rstrip("0123456789")
