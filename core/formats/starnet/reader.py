"""STAR*NET .dat files.

A line is a code, stations, values, then either no standard error or one for each value, then perhaps HI/HT.
In place of a standard error, ! is fixed, * is free and & is the instrument's; in place of a value, ? is missing.
"""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import Callable

from ...reading.records import RecordError, number
from ...units import AngleUnit, LengthUnit, Units
from ..imported import Collector, Imported, Record
from .options import StarNetOptions
from .sights import SIGHTS, SYMBOLS, Sights, Traverse


def read_starnet(text: str, name: str, options: StarNetOptions) -> Imported:
    lines = []
    for line, content in enumerate(text.split("\n"), 1):
        data, *remarks = re.split(r"(?:^|(?<=\s))['‘]", content.partition("#")[0], maxsplit=1)
        words = data.replace(",", " ").split()
        words[2:] = [part for word in words[2:] for part in (word if set(word) <= set(SYMBOLS) else [word])]
        if words:
            lines.append((line, words, "".join(remarks).strip()))
    reader = _Reader(
        name, replace(options, dimensions=options.dimensions or _evident_dimensions([w for _, w, _ in lines]))
    )
    for line, words, description in lines:
        with reader.out.at(line):
            reader.read(words, description)
    return reader.finish()


def _evident_dimensions(lines: list[list[str]]) -> int:
    for code, *rest in lines:
        full = code.upper() in ("M", "SS", "BM", "DM", "T") and len(rest) in (4, 7)
        if code.upper() in ("V", "DV") or full or (code.upper() in SIGHTS and len(rest) > 2 and "/" in rest[-1]):
            return 3
    return 2


class _Reader:
    def __init__(self, name: str, options: StarNetOptions) -> None:
        self.out, self.options = Collector(name), options
        self.sights, self.started = Sights(self.out, options), False
        self.length_unit = LengthUnit.OF_CRS
        self.set_station = ""
        self.traverse: Traverse | None = None
        self.vector: Record | None = None
        self.gps_sds: list[float] = []
        self.handlers: dict[str, Callable[[list[str]], None]] = {
            **dict.fromkeys(("C", "CH"), self._coordinates),
            **dict.fromkeys(("E", "EH"), self._elevation),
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
            return
        if not self.options.reading:
            self.out.note("The data between .DATA OFF and .DATA ON is left out.")
            return
        if not self.started:
            # The units in force at the first data line are those of the output.
            self.started, self.length_unit = True, self.options.unit
            self.sights.units = Units(
                AngleUnit.GON if self.options.gon else AngleUnit.DEGREES, self.options.unit.metres(1.0)
            )
        if code in self.handlers:
            self.handlers[code](words[1:])
        elif code in SIGHTS:
            self._measurement(code, words[1:])
        elif code != "G0":
            self.out.unsupported(f"The record {words[0][:20]}")
        if description and code in ("C", "CH", "E", "EH"):
            self.out.point(words[1])["description"] = description

    def finish(self) -> Imported:
        with self.out.at(self.out.line):
            if self.traverse is not None:
                raise RecordError("The last traverse has no TE line. Add it.")
        vectors = [record for record in self.out.observations if record["kind"] == "vector"]
        if vectors:
            self.out.line = vectors[0]["line"]
            self.out.note("GNSS vectors are geocentric: adjust with SURFACE set to ellipsoid, in the project's CRS.")
        return self.out.finish(
            angle_unit=self.sights.units.angle, length_unit=self.length_unit, ellipsoid=bool(vectors)
        )

    def _stations(self, words: list[str], count: int) -> list[str]:
        names = words[0].split(self.options.separator) if words and count > 1 else words[:1]
        if len(names) != count or not all(names):
            raise RecordError(
                f"The line must name {count} station{'s' * (count > 1)}, joined by '{self.options.separator}'. Correct "
                "it."
            )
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

    def _elevation(self, words: list[str]) -> None:
        if len(words) not in (2, 3):
            raise RecordError("An E line holds a station, its elevation, and perhaps a standard error. Correct it.")
        self._place(words[0], {"height": words[1]}, words[2:])

    def _place(self, name: str, values: dict[str, str], errors: list[str]) -> None:
        point, error_of = self.out.point(name), dict(zip(values, errors))
        for field, word in values.items():
            value = self.sights.length(word, field, measured=False)
            if point.setdefault(field, value) != value:
                raise RecordError(f"Station {name} already has another {field}. Remove one of the two lines.")
        if "&" in errors:
            self.out.note("A coordinate with the default standard error (&) is imported as approximate.")
        sds = {
            field: self.sights.length(word, "The standard error", False)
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
            self.sights.sight(SIGHTS[code], station, backsight, target, words[1:])
        else:
            station, target = self._stations(words, 2)
            self.sights.sight(SIGHTS[code], station, "", target, words[1:])

    def _levelling(self, words: list[str]) -> None:
        station, target = self._stations(words, 2)
        if len(words) not in (2, 3, 4):
            raise RecordError(
                "An L line holds the stations, the elevation difference, the length, and perhaps a standard error. "
                "Correct it."
            )
        length = None if len(words) < 3 or words[2] in SYMBOLS else self.sights.length(words[2], "The length")
        weight = self.sights.weight(words[-1] if len(words) == 4 or words[-1] in SYMBOLS else "&", False)
        if not weight and length and self.options.level_weight:
            per = 1000 if self.sights.units.length == 1 else 5280
            weight = {"sd": self.options.level_weight * math.sqrt(abs(length) / per)}
        self.out.observe(
            "height_diff",
            station,
            target,
            value=self.sights.length(words[1], "The elevation difference"),
            **weight,
            length=length,
        )

    def _begin_set(self, words: list[str]) -> None:
        self.set_station = self._stations(words, 1)[0]
        self.sights.sets += 1

    def _end_set(self, words: list[str]) -> None:
        self.set_station = ""

    def _begin_traverse(self, words: list[str]) -> None:
        unfinished, self.traverse = self.traverse, Traverse(self.sights, words[0] if words else "")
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
        # Vectors are in metres, whatever the project's unit.
        parts = {
            name: value / self.sights.units.length for name, value in zip(("dx", "dy", "dz"), self._three(words[1:]))
        }
        level, upright = (None if factor == 1 else factor for factor in self.options.gps_factors)
        self.vector = self.out.observe(
            "vector", station, target, **parts, factor_en=level, factor_h=upright, frame="geocentric"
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
