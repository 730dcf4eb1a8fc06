"""STAR*NET .dat files.

A line is a code, stations, values, then either no standard error or one for each value, then perhaps HI/HT.
In place of a standard error, ! is fixed, * is free and & is the instrument's; in place of a value, ? is missing.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Callable

from ...reading.notation import NotationError, parse_angle
from ...reading.records import RecordError, number
from ...units import AngleUnit, LengthUnit, Units
from ..imported import Collector, Imported, Record
from ..job import Job
from .lines import Line, job_lines
from .options import StarNetOptions
from .sights import SIGHTS, SYMBOLS, Sights, Traverse


def read_starnet(
    text: str, name: str, options: StarNetOptions, job: Job | None = None, path: Path | None = None
) -> Imported:
    """`path` is where included files are sought."""
    job = job or Job()
    return read_lines(
        job_lines(text, name, path, job.encoding),
        name,
        options,
        job,
        job.projection is not None and job.projection.on_earth,
    )


def read_lines(lines: list[Line], name: str, options: StarNetOptions, job: Job, on_grid: bool) -> Imported:
    projection, words = job.projection, [line.words for line in lines]
    of_crs = (
        LengthUnit.of(projection.unit) if projection is not None and not projection.geographic else LengthUnit.OF_CRS
    )
    options = replace(
        options,
        dimensions=options.dimensions or _evident_dimensions(words),
        unit=options.unit or job.length_unit or of_crs,
    )
    reader = _Reader(
        Collector(name, job), options, on_grid or any(each[0].upper() in ("G1", "P", "PH") for each in words)
    )
    for line in lines:
        reader.out.name = line.file
        with reader.out.at(line.number):
            reader.read(line.words, line.description)
    return reader.finish()


def _evident_dimensions(lines: list[list[str]]) -> int:
    for code, *rest in lines:
        full = code.upper() in ("M", "SS", "BM", "DM", "T") and len(rest) in (4, 7)
        if code.upper() in ("V", "DV") or full or (code.upper() in SIGHTS and len(rest) > 2 and "/" in rest[-1]):
            return 3
    return 2


class _Reader:
    def __init__(self, out: Collector, options: StarNetOptions, on_grid: bool) -> None:
        self.out, self.options, self.on_grid = out, options, on_grid
        self.sights, self.started = Sights(out, options, on_grid), False
        self.code, self.described = "", ""
        self.height_lines: dict[bool, list[int]] = {}
        self.set_station = ""
        self.traverse: Traverse | None = None
        self.vector: Record | None = None
        self.gps_sds: list[float] = []
        self.handlers: dict[str, Callable[[list[str]], None]] = {
            **dict.fromkeys(("C", "CH"), self._coordinates),
            **dict.fromkeys(("E", "EH"), self._elevation),
            **dict.fromkeys(("P", "PH"), self._position),
            **{"L": self._levelling, "DB": self._begin_set, "DE": self._end_set, "G1": self._vector},
            **{
                "G2": self._vector_diagonal,
                "G3": self._vector_rest,
                "TB": self._begin_traverse,
                "TE": self._end_traverse,
            },
        }

    def read(self, words: list[str], description: str) -> None:
        code = words[0].upper()
        if code.startswith("."):
            self.options.change(words, self.out)
            if self.started and not self.options.unit and self.options.size:
                self.options.size = None
                raise RecordError(
                    ".UNITS changes the unit, but nothing says which the lines before it are in. Set LENGTH_UNIT to "
                    "the project's unit."
                )
            return
        if not self.options.reading:
            self.out.note("The data between .DATA OFF and .DATA ON is left out.")
            return
        if not self.started:
            # Where the project's unit is unknown, that of the first data line stands in.
            self.started, self.options.unit = (
                True,
                self.options.unit or LengthUnit.of(self.options.size or 0) or LengthUnit(bool(self.options.size)),
            )
            self.sights.units = Units(
                AngleUnit.GON if self.options.gon else AngleUnit.DEGREES, self.options.unit.metres(1.0)
            )
        self.code, self.described = code, ""
        if code in self.handlers:
            self.handlers[code](words[1:])
        elif code in SIGHTS:
            self._measurement(code, words[1:])
        elif code != "G0":
            self.out.unsupported(f"The record {words[0][:20]}")
        if description and self.described:
            self.out.point(self.described).setdefault("description", description)

    def finish(self) -> Imported:
        with self.out.at(self.out.line):
            if self.traverse is not None:
                raise RecordError("The last traverse has no TE line. Add it.")
        if ellipsoidal := self.height_lines.get(True):
            others = (
                "the others are orthometric. Convert them, or fill in `geoid` and"
                if False in self.height_lines
                else "to use a geoid,"
            )
            self.out.note(
                f"These heights are ellipsoidal, and are imported as they are: {others} subtract the undulation from "
                "them.",
                *ellipsoidal,
            )
        # STAR*NET corrects zenith angles for curvature and refraction in a local job too.
        local = not self.on_grid and any(record["kind"] == "zenith" for record in self.out.observations)
        refraction = {} if self.options.refraction is None else {"REFRACTION": 2 * self.options.refraction}
        return self.out.finish(
            angle_unit=self.sights.units.angle,
            length_unit=self.options.unit,
            ellipsoid=self.on_grid,
            local=local,
            settings=refraction,
        )

    def _stations(self, words: list[str], count: int) -> list[str]:
        names = words[0].split(self.options.separator) if words and count > 1 else words[:1]
        if len(names) != count or not all(names):
            raise RecordError(
                f"The line must name {count} station{'s' * (count > 1)}, joined by '{self.options.separator}'. Correct "
                "it."
            )
        names = [self.options.mark(name) for name in names]
        self.described = names[-1]
        return names

    def _coordinates(self, words: list[str]) -> None:
        fields = ["east", "north", "height"] if self.options.east_first else ["north", "east", "height"]
        count = 3 if len(words) in (4, 6, 7) and words[3] not in SYMBOLS else 2
        if len(words) not in (3, 4, 5, 6, 7) or (len(words) > 5 and count == 2):
            raise RecordError(
                "A C line holds a station, two or three coordinates, and perhaps their standard errors. Correct it."
            )
        errors = words[1 + count :]
        self._place(words[0], dict(zip(fields, words[1 : 1 + count])), errors * 2 if len(errors) == 1 else errors)

    def _position(self, words: list[str]) -> None:
        if len(words) < 3:
            raise RecordError("A P line holds a station, its latitude and its longitude. Correct it.")
        try:
            latitude, longitude = (math.degrees(parse_angle(word, AngleUnit.PACKED)) for word in words[1:3])
        except NotationError as error:
            raise RecordError(f"A latitude or longitude {error}. Correct it.") from None
        east, north = self.out.on_map(
            -longitude if self.options.west_positive else longitude, latitude, self.sights.units.length
        )
        count = 3 if len(words) in (4, 6, 7) and words[3] not in SYMBOLS else 2
        self._place(
            words[0], {"north": north, "east": east, **dict(zip(["height"], words[3 : 1 + count]))}, words[1 + count :]
        )

    def _elevation(self, words: list[str]) -> None:
        if len(words) not in (2, 3):
            raise RecordError("An E line holds a station, its elevation, and perhaps a standard error. Correct it.")
        self._place(words[0], {"height": words[1]}, words[2:])

    def _place(self, name: str, values: Mapping[str, str | float], errors: list[str]) -> None:
        name = self.described = self.options.mark(name)
        if "height" in values:
            self.height_lines.setdefault(self.code.endswith("H"), []).append(self.out.line)
        point, error_of = self.out.point(name), dict(zip(values, errors))
        for field, word in values.items():
            value = self.sights.length(word, field) if isinstance(word, str) else word
            if point.setdefault(field, value) != value:
                raise RecordError(f"Station {name} already has another {field}. Remove one of the two lines.")
        if "&" in errors:
            self.out.note("A coordinate with the default standard error (&) is imported as approximate.")
        sds = {
            field: self.sights.length(word, "The standard error")
            for field, word in error_of.items()
            if word not in SYMBOLS
        }
        held = [field for field, word in error_of.items() if word == "!"]
        if "height" in values:
            point["role_h"] = (
                "fixed" if "height" in held else "weighted" if "height" in sds else point.get("role_h", "new")
            )
            point["sd_h"] = sds.pop("height", point.get("sd_h"))
        level = {frozenset({"east", "north"}): "fixed", frozenset({"east"}): "fixed_e", frozenset({"north"}): "fixed_n"}
        point["role"] = level.get(frozenset(held) - {"height"}, point["role"])
        if len(sds) == 2:
            point.update(role="weighted", sd_e=sds["east"], sd_n=sds["north"])
        elif sds:
            ((field, sd),) = sds.items()
            self.out.observe(f"coordinate_{field[0]}", name, name, value=point[field], sd=sd)

    def _measurement(self, code: str, words: list[str]) -> None:
        if code == "T":
            if self.traverse is None:
                raise RecordError("A T line must follow a TB line. Add it.")
            self.traverse.arrive(self._stations(words, 1)[0])
            self.traverse.leg = self.out.line, words[1:]
        elif code in ("DN", "DM"):
            if not self.set_station:
                raise RecordError(f"A {code} line must follow a DB line. Add it.")
            self.sights.sight(SIGHTS[code], self.set_station, "", self._stations(words, 1)[0], words[1:])
        elif SIGHTS[code][0] == "angle":
            first, second, target = self._stations(words, 3)
            station, backsight = (second, first) if self.options.from_at_to else (first, second)
            self.sights.sight(SIGHTS[code], station, backsight, target, words[1:], sideshot=code == "SS")
        else:
            station, target = self._stations(words, 2)
            self.sights.sight(SIGHTS[code], station, "", target, words[1:])

    def _levelling(self, words: list[str]) -> None:
        station, target = self._stations(words, 2)
        if len(words) not in (1, 2, 3, 4):
            raise RecordError(
                "An L line holds the stations, the elevation difference, the length, and perhaps a standard error. "
                "Correct it."
            )
        length = None if len(words) < 3 or words[2] in SYMBOLS else self.sights.length(words[2], "The length")
        weight = self.sights.weight(words[-1] if len(words) == 4 or words[-1] in SYMBOLS else "&", False)
        turns = number(words[2], "The number of turns") if length and self.options.level_turns else None
        if turns:
            # A turn then weighs as a kilometre does.
            length = turns * 1000 / self.sights.units.length
            if not weight and self.options.level_weight:
                weight = {"sd": self.options.level_weight * math.sqrt(abs(turns))}
            elif not weight:
                self.out.note("The line is given in turns, so SD_LEVELLING counts for each turn.")
        if not weight and length and self.options.level_weight:
            per = 1000 if self.sights.units.length == 1 else 5280
            weight = {"sd": self.options.level_weight * math.sqrt(abs(length) / per)}
        self.out.observe(
            "height_diff",
            station,
            target,
            value=self.sights.length(words[1], "The elevation difference")
            if len(words) > 1 and words[1] != "?"
            else None,
            **weight,
            length=length,
            setups=turns,
        )

    def _begin_set(self, words: list[str]) -> None:
        self.set_station = self._stations(words, 1)[0]
        self.sights.sets += 1

    def _end_set(self, words: list[str]) -> None:
        self.set_station = ""

    def _begin_traverse(self, words: list[str]) -> None:
        unfinished, self.traverse = self.traverse, Traverse(self.sights, self.options.mark(words[0]) if words else "")
        if unfinished is not None:
            raise RecordError("The traverse before this one has no TE line. Add it.")

    def _end_traverse(self, words: list[str]) -> None:
        traverse, self.traverse = self.traverse, None
        if traverse is None:
            raise RecordError("A TE line must follow a TB line. Add it.")
        traverse.end(self._stations(words, 1)[0], words[1:])

    def _three(self, words: list[str]) -> list[float]:
        if len(words) != 3:
            raise RecordError("A G1, G2 or G3 line holds three numbers. Correct it.")
        return [number(word, "A vector's number") for word in words]

    def _vector(self, words: list[str]) -> None:
        self.vector, self.gps_sds = None, []
        station, target = self._stations(words, 2)
        heights = {}
        if words[-1].count("/") == 1 and len(words) > 1:
            heights = {
                name: number(word, "An antenna height") / self.sights.units.length
                for name, word in zip(("hi", "ht"), words.pop().split("/"))
            }
        # Vectors are in metres, whatever the project's unit.
        parts = {
            name: value / self.sights.units.length for name, value in zip(("dx", "dy", "dz"), self._three(words[1:]))
        }
        level, upright = (None if factor == 1 else factor for factor in self.options.gps_factors)
        self.vector = self.out.observe(
            "vector", station, target, **parts, **heights, factor_en=level, factor_h=upright, frame="geocentric"
        )

    def _vector_diagonal(self, words: list[str]) -> None:
        if self.vector is None:
            raise RecordError("A G2 line must follow a G1 line. Add it.")
        if self.options.gps_covariance is None:
            self.out.note("No .GPS WEIGHT precedes this, so G2 and G3 are taken as covariances.")
        unit, values = self.sights.units.length, self._three(words)
        self.gps_sds = [value / unit for value in values]
        variances = (
            [sd**2 for sd in self.gps_sds] if self.options.gps_covariance is False else [v / unit**2 for v in values]
        )
        self.vector.update(zip(("cxx", "cyy", "czz"), variances))

    def _vector_rest(self, words: list[str]) -> None:
        if self.vector is None or not self.gps_sds:
            raise RecordError("A G3 line must follow a G2 line. Add it.")
        x, y, z = self.gps_sds
        sizes = (x * y, x * z, y * z) if self.options.gps_covariance is False else (self.sights.units.length**-2,) * 3
        self.vector.update(zip(("cxy", "cxz", "cyz"), (value * size for value, size in zip(self._three(words), sizes))))
