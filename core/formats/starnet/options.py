"""How a STAR*NET file's lines are to be read: the project options, as its inline options change them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...reading.records import RecordError, number
from ...units import FOOT, US_SURVEY_FOOT, LengthUnit

if TYPE_CHECKING:
    from ..imported import Collector

_UNITS = {
    "METERS": 1.0,
    "METRES": 1.0,
    "FEET": US_SURVEY_FOOT,
    "FEETUS": US_SURVEY_FOOT,
    "USFEET": US_SURVEY_FOOT,
    "FEETINT": FOOT,
    "INTFEET": FOOT,
    "KILOMETERS": 1e3,
    "KM": 1e3,
    "CENTIMETERS": 1e-2,
    "CM": 1e-2,
    "MILLIMETERS": 1e-3,
    "MM": 1e-3,
    "INCHES": FOOT / 12,
    "MILES": 5280 * US_SURVEY_FOOT,
}
_READ = (
    "2D 3D 3REDUCE ALIAS DATA DELTA GPS GRID INCLUDE INSTRUMENT LONGITUDE LWEIGHT MAPMODE MEASURED MULTIPLIER ORDER "
    "REFRACTION SCALE SEPARATOR UNITS"
)
_OF_THE_LISTING = "COPYINPUT ELLIPSE LOSTSTATIONS PTOLERANCE RELATIVE"
# These are not supported, but count when a short name is checked for being unique.
_OTHERS = "ADDCENTERING CURVE EDM ELEVATION NORMAL PELEVATION PRISM REDUCE VLEVEL"


def option_name(word: str) -> str:
    """In full, from any start of it that no other option has; else empty."""
    names = [name for name in f"{_READ} {_OF_THE_LISTING} {_OTHERS}".split() if name.startswith(word[1:].upper())]
    return names[0] if len(names) == 1 else ""


def unit_size(word: str) -> float | None:
    word = word.upper()
    return _UNITS.get(word) or next((size for name, size in _UNITS.items() if word and name.startswith(word)), None)


@dataclass
class StarNetOptions:
    """The first three are project options, which a .dat file need not state."""

    east_first: bool = False
    from_at_to: bool = False
    delta: bool = False
    """Horizontal distance and elevation difference, in place of slope distance and zenith angle."""
    dimensions: int = 0
    reduce: bool = False
    gon: bool = False
    unit: LengthUnit = LengthUnit.OF_CRS
    """The project's."""
    scale: float = 1.0
    multiplier: float = 1.0
    separator: str = "-"
    reading: bool = True
    map_mode: bool = False
    level_weight: float | None = None
    gps_covariance: bool | None = None
    gps_factors: tuple[float, float] = (1.0, 1.0)

    level_turns: bool = False
    """An L line gives its number of turns in place of its length."""
    size: float | None = None
    """Metres per unit, where `.UNITS` has left the project's."""
    instrument: str = ""
    true_bearings: bool = False
    west_positive: bool = True
    refraction: float | None = None
    aliases: tuple[tuple[str, str], ...] = ()
    suffixes: tuple[str, ...] = ()
    aliasing: bool = True

    def mark(self, name: str) -> str:
        if not self.aliasing:
            return name
        stem = next((name[: -len(end)] for end in self.suffixes if name.endswith(end) and name != end), name)
        return dict(self.aliases).get(stem, stem)

    def change(self, words: list[str], out: Collector) -> None:
        """Applies one inline option."""
        name, rest = option_name(words[0]), [word.upper() for word in words[1:]]
        switch = rest[:1] != ["OFF"]
        if name == "DATA":
            self.reading = switch
        elif not self.reading or name in _OF_THE_LISTING.split():
            return
        elif name in ("2D", "3D"):
            self.dimensions, self.reduce = int(name[0]), False
        elif name == "3REDUCE":
            self.dimensions, self.reduce = 2, switch
        elif name == "DELTA":
            self.delta = switch
        elif name == "MAPMODE":
            if len(rest) > 1:
                raise RecordError("Map mode with ANGLECALC is not supported. Enter the angles, or leave ANGLECALC out.")
            self.map_mode = switch
        elif name == "SEPARATOR":
            self.separator = words[1][0] if rest else "-"
        elif name in ("SCALE", "MULTIPLIER"):
            setattr(self, name.lower(), _positive(rest[0], name) if rest and switch else 1.0)
        elif name == "LWEIGHT":
            self.level_weight = _positive(rest[0], name) if rest and switch else None
            self.level_turns = rest[1].startswith("T") if len(rest) > 1 else self.level_turns
        elif name in ("UNITS", "ORDER"):
            self.size = self.size if rest or name == "ORDER" else None
            for word in rest:
                self._set(word, name)
        elif name == "INSTRUMENT":
            self.instrument = " ".join(words[1:]) * switch
        elif name == "ALIAS":
            self._alias(words[1:])
        elif name == "LONGITUDE":
            self.west_positive = not "".join(rest).startswith("N")
        elif name == "REFRACTION" and rest and switch:
            self.refraction = number(rest[0], ".REFRACTION")
        elif name in ("GRID", "MEASURED") and rest and rest[0].startswith(("B", "AZ")):
            self.true_bearings = name == "MEASURED"
        elif name == "MEASURED":
            return
        elif name != "GPS" or not self._gps(rest):
            out.unsupported(f"The inline option {' '.join(words[: 2 if name == 'GPS' else 1])[:40]}")

    def _alias(self, words: list[str]) -> None:
        first = words[0].upper() if words else "ON"
        if first in ("ON", "OFF"):
            self.aliasing = first == "ON"
        elif first == "CLEAR":
            self.aliases = self.suffixes = ()
        elif first == "SUFFIX":
            self.suffixes += tuple(words[1:])
        elif len(names := words[first == "NAME" :]) > 1:
            self.aliases += tuple((other, names[0]) for other in names[1:])
        else:
            raise RecordError(".ALIAS NAME needs a station and its other names. Correct it.")

    def _set(self, word: str, name: str) -> None:
        word = word.replace("-", "")
        if name == "UNITS" and word in ("DMS", "GON", "GONS"):
            self.gon = word != "DMS"
        elif name == "UNITS" and unit_size(word):
            self.size = unit_size(word)
        elif name == "ORDER" and word in ("NE", "EN", "XY", "YX"):
            self.east_first = word in ("EN", "XY")
        elif name == "ORDER" and word.startswith(("AT", "FROM")):
            self.from_at_to = word.startswith("FROM")
        else:
            raise RecordError(f".{name} {word[:40]} is not supported. Convert the data, or correct the word.")

    def _gps(self, words: list[str]) -> bool:
        if len(words) == 2 and "WEIGHT".startswith(words[0]) and words[1].startswith(("COV", "STD")):
            self.gps_covariance = words[1].startswith("COV")
        elif words and "FACTOR".startswith(words[0]):
            factors = [
                _positive(word, "GPS FACTOR") for word in words[1:] if word != "OFF" and not word.startswith("V")
            ] or [1.0]
            self.gps_factors = factors[0], factors[-1]
        else:
            return False
        return True


def _positive(word: str, name: str) -> float:
    if (value := number(word, f".{name}")) <= 0:
        raise RecordError(f".{name} must be above zero. Correct it.")
    return value
