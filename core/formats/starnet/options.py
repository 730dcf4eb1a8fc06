"""How a STAR*NET file's lines are to be read: the project options, as its inline options change them."""

from __future__ import annotations

from dataclasses import dataclass

from ...reading.records import RecordError, number
from ...units import LengthUnit
from ..imported import Collector

_UNITS = {
    "METERS": LengthUnit.METRE,
    "METRES": LengthUnit.METRE,
    "FEET": LengthUnit.US_SURVEY_FOOT,
    "FEETUS": LengthUnit.US_SURVEY_FOOT,
    "USFEET": LengthUnit.US_SURVEY_FOOT,
    "FEETINT": LengthUnit.FOOT,
    "INTFEET": LengthUnit.FOOT,
}
_NAMES = (
    "2D",
    "3D",
    "3REDUCE",
    "UNITS",
    "ORDER",
    "DELTA",
    "SCALE",
    "MULTIPLIER",
    "SEPARATOR",
    "DATA",
    "MAPMODE",
    "LWEIGHT",
    "GPS",
)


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
    scale: float = 1.0
    multiplier: float = 1.0
    separator: str = "-"
    reading: bool = True
    map_mode: bool = False
    level_weight: float | None = None
    gps_covariance: bool | None = None
    gps_factors: tuple[float, float] = (1.0, 1.0)

    def change(self, words: list[str], out: Collector) -> None:
        """Applies one inline option. Its name may be cut short."""
        typed, *rest = (word.upper() for word in words)
        name = next(
            (name for name in _NAMES if name.startswith(typed[1:]) and (len(typed) > 3 or typed[1:2] in "23")), ""
        )
        switch = rest[:1] != ["OFF"]
        if name == "DATA":
            self.reading = switch
        elif not self.reading:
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
        elif name in ("UNITS", "ORDER"):
            for word in rest:
                self._set(word, name)
        elif name != "GPS" or not self._gps(rest):
            out.unsupported(f"The inline option {' '.join(words[: 2 if name else 1])[:40]}")

    def _set(self, word: str, name: str) -> None:
        word = word.replace("-", "")
        units = [unit for key, unit in _UNITS.items() if key == word] or [
            unit for key, unit in _UNITS.items() if key.startswith(word)
        ]
        if name == "UNITS" and word in ("DMS", "GON", "GONS"):
            self.gon = word != "DMS"
        elif name == "UNITS" and units:
            self.unit = units[0]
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
