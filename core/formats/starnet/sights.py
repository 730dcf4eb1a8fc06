"""The measurements on one STAR*NET line, and the traverses that chain such lines."""

from __future__ import annotations

import math
import re

from ...reading.notation import NotationError, parse_angle
from ...reading.records import RecordError, number
from ...units import ARC_SECOND, GON, AngleUnit, Units
from ..imported import Collector, Record
from .options import StarNetOptions

# A fixed observation becomes one this precise: 0.01 mm, or 0.01 arc seconds.
_FIXED_LENGTH, _FIXED_ANGLE = 1e-5, 0.01 * ARC_SECOND
SYMBOLS = ("!", "*", "&")
_ANGULAR = ("angle", "direction", "azimuth", "zenith")
# What each code measures horizontally, and whether a distance and a vertical observation follow.
SIGHTS = {
    "A": ("angle", False, False),
    "B": ("azimuth", False, False),
    "D": ("", True, False),
    "V": ("", False, True),
    "DV": ("", True, True),
    "M": ("angle", True, True),
    "SS": ("angle", True, True),
    "BM": ("azimuth", True, True),
    "DN": ("direction", False, False),
    "DM": ("direction", True, True),
    "T": ("angle", True, True),
}


class Sights:
    """Turns the numbers of a line into observations, in the output's `units`."""

    def __init__(self, out: Collector, options: StarNetOptions, on_grid: bool) -> None:
        self.out, self.options, self.on_grid = out, options, on_grid
        self.units = Units()
        self.sets = 0

    def length(self, word: str, what: str) -> float:
        return (
            number(word, what) * (self.options.size or self.units.length) / self.units.length * self.options.multiplier
        )

    def angle(self, word: str) -> float:
        """In radians."""
        try:
            return parse_angle(word, AngleUnit.GON if self.options.gon else AngleUnit.PACKED)
        except NotationError as error:
            raise RecordError(f"'{word[:40]}' {error}. Correct it.") from None

    def sight(
        self,
        form: tuple[str, bool, bool],
        station: str,
        backsight: str,
        target: str,
        words: list[str],
        turn: float = 0.0,
        sideshot: bool = False,
    ) -> None:
        """One line's observations. `turn` is added to the horizontal one."""
        options, (level, has_distance, has_vertical) = self.options, form
        spatial = options.dimensions == 3 or (has_vertical and (options.reduce or not level))
        sloping = spatial and not options.delta
        kinds = [level] * bool(level) + ["slope_distance" if sloping else "distance"] * has_distance
        kinds += ["zenith" if sloping else "height_diff"] * (has_vertical and spatial)
        hi = ht = 0.0
        if words and words[-1].count("/") == 1:
            hi, ht = (self.length(word, "HI/HT") for word in words[-1].split("/"))
            words = words[:-1]
        planned = all(word in SYMBOLS for word in words)
        words = ["?"] * len(kinds) + words if planned else words
        if len(words) not in (len(kinds), 2 * len(kinds)):
            raise RecordError(
                f"The line must hold {', '.join(kinds)}, then no standard error or one for each. Correct it, or state "
                ".2D or .3D."
            )
        error_of = dict(zip(kinds, words[len(kinds) :]))
        values = {
            k: self.angle(word) if k in _ANGULAR else self.length(word, k)
            for k, word in zip(kinds, words)
            if word != "?"
        }
        if level in values:
            values[level] = (values[level] + turn) % math.tau
        if "height_diff" in values:
            values["height_diff"] += hi - ht
        if options.dimensions == 2 and has_distance and spatial:
            if "slope_distance" in values and "zenith" not in values:
                raise RecordError("A slope distance cannot be reduced without its zenith angle. Add it.")
            if "slope_distance" in values:
                values["distance"] = values.pop("slope_distance") * abs(math.sin(values["zenith"]))
                error_of["distance"] = error_of.get("slope_distance", "&")
            values = {kind: value for kind, value in values.items() if kind not in ("zenith", "height_diff")}
            self.out.note("In 2D the distance is reduced to the horizontal, and the vertical observation is not kept.")
        _scale(values, options.scale)
        written: dict[str, float | None] = dict.fromkeys(kinds) if planned else dict(values)
        if backsight == target:  # The backsight itself is shot: only its distance and height are measured.
            written.pop("angle", None)
        for kind, value in written.items():
            angular, raised = kind in _ANGULAR, kind in ("slope_distance", "zenith")
            weight = {**self.weight(error_of.get(kind, "&"), angular), **({"use": "sideshot"} if sideshot else {})}
            self.out.observe(
                "grid_azimuth" if kind == "azimuth" and self.on_grid and not options.true_bearings else kind,
                station,
                target,
                backsight=backsight if kind == "angle" else None,
                value=round(value / self.units.whole_angle, 12) if angular and value else value,
                **weight,
                set=str(self.sets) if kind == "direction" else None,
                hi=hi if raised else None,
                ht=ht if raised else None,
                instrument=options.instrument or None,
            )

    def weight(self, word: str, angular: bool) -> Record:
        if word == "!":
            self.out.note("A fixed observation (!) is imported with an sd of 0.01 mm or 0.01 arc seconds.")
            return {"sd": _FIXED_ANGLE / self.units.small_angle if angular else _FIXED_LENGTH / self.units.length}
        if word in SYMBOLS:
            return {"use": "check"} if word == "*" else {}
        if angular:
            return {
                "sd": number(word, "The standard error")
                * ((GON / 1000 if self.options.gon else ARC_SECOND) / self.units.small_angle)
            }
        return {"sd": self.length(word, "The standard error")}


def _scale(values: dict[str, float], factor: float) -> None:
    """.SCALE stretches a sight horizontally and leaves its rise."""
    if factor == 1:
        return
    stretch = factor
    if "zenith" in values:
        level, rise = factor * math.sin(values["zenith"]), math.cos(values["zenith"])
        values["zenith"], stretch = math.atan2(level, rise) % math.tau, math.hypot(level, rise)
    for kind, size in (("distance", factor), ("slope_distance", stretch)):
        if kind in values:
            values[kind] *= size


class Traverse:
    """A T line measures to a station that only the next line names, so each leg waits for that."""

    def __init__(self, sights: Sights, behind: str) -> None:
        self.sights, self.behind, self.station = sights, behind, ""
        self.leg: tuple[int, list[str]] | None = None

    def _is_bearing(self, word: str) -> bool:
        decimal = r"\d+\.\d+" if self.sights.options.gon else r"\d+-\d+(-[\d.]+)?"
        return (
            bool(re.fullmatch(rf"{decimal}|[NS]\d+[-.][-\d.]+[EW]", word, re.I)) and word not in self.sights.out.points
        )

    def arrive(self, station: str) -> None:
        leg, self.leg, behind, at = self.leg, None, self.behind, self.station
        self.behind, self.station = at or behind, station
        if leg is None:
            return
        sights, line = self.sights, self.sights.out.line
        with sights.out.at(leg[0]):
            if sights.options.map_mode:
                sights.sight(SIGHTS["BM"], at, "", station, leg[1])
            elif self._is_bearing(behind):
                sights.out.note("An angle from a fixed bearing is imported as an azimuth.")
                sights.sight(SIGHTS["BM"], at, "", station, leg[1], sights.angle(behind))
            elif not behind:
                raise RecordError("The TB line before this names no backsight or bearing. Add one.")
            else:
                sights.sight(SIGHTS["T"], at, behind, station, leg[1])
        sights.out.line = line

    def end(self, station: str, words: list[str]) -> None:
        self.arrive(station)
        if not words:
            return
        if len(words) not in (2, 3):
            raise RecordError(
                "A TE line holds its station, and perhaps a closing angle with the station or bearing turned to. "
                "Correct it."
            )
        angle, ahead, *error = words
        if self._is_bearing(ahead):
            self.sights.out.note("An angle to a fixed bearing is imported as an azimuth.")
            self.sights.sight(SIGHTS["B"], station, "", self.behind, [ahead, *error], -self.sights.angle(angle))
        else:
            self.sights.sight(SIGHTS["A"], station, self.behind, ahead, [angle, *error])
