"""DynAdjust's DNA files of stations and of measurements, in fixed columns."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from ... import limits
from ...arrays import Array
from ...geometry.projection import Projection
from ...reading.notation import NotationError, parse_angle
from ...reading.records import RecordError, number
from ...units import AngleUnit, LengthUnit
from ..imported import Collector, Imported, Record
from ..job import Job
from .solutions import correlate, geodetic, on_earth, place, to_map_axes, vector

# Each frame's geocentric and geographic CRS, as EPSG codes.
_FRAMES = {
    "GDA2020": (7842, 7844),
    "GDA94": (4348, 4283),
    "WGS84": (4978, 4326),
    "ITRF1997": (4918, 8996),
    "ITRF2000": (4919, 8997),
    "ITRF2005": (4896, 8998),
    "ITRF2008": (5332, 8999),
    "ITRF2014": (7789, 9000),
    "ITRF2020": (9988, 9990),
}
_ANGLES = {"A": "angle", "B": "azimuth", "K": "azimuth", "V": "zenith", "Z": "vertical_angle", "D": "direction"}
_LENGTHS = {"S": "slope_distance", "L": "height_diff", "H": "coordinate_h"}
# Neighbouring numbers may touch where the second has a sign.
_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?")


def read_dna(text: str, name: str, job: Job | None = None) -> Imported:
    out = Collector(name, job)
    header = text.lstrip().partition("\n")[0].split()
    frame = next((word for word in header if word in _FRAMES), "WGS84")
    on_earth(out, f"EPSG:{_FRAMES[frame][1]}", frame)
    lines = ((at, line) for at, line in enumerate(text.split("\n"), 1) if line.strip() and line[0] not in "*!")
    for at, line in lines:
        with out.at(at):
            if "STN" in header:
                _station(out, line)
            else:
                _Measurement(out, line, lines, frame).read()
    return out.finish(length_unit=LengthUnit.METRE, ellipsoid=True)


def _degrees(packed: float) -> float:
    try:
        return math.degrees(parse_angle(packed, AngleUnit.PACKED))
    except NotationError as error:
        raise RecordError(f"{packed} {error}. Correct it.") from None


def _station(out: Collector, line: str) -> None:
    name, held, form = line[:20].strip(), line[20:23].upper().ljust(3), line[24:27]
    first, second, third = (number(line[at : at + 20], "A coordinate") for at in (27, 47, 67))
    if form == "XYZ":
        point = place(out, name, *geodetic(out, (first, second, third)))
    elif form.upper() == "LLH":
        point, held = place(out, name, _degrees(second), _degrees(first), third), held[1] + held[0] + held[2]
    elif form == "UTM" and 1 <= (zone := number(line[87:90].strip().lstrip("NS"), "The zone")) <= 60:
        grid = Projection(f"+proj=utm +zone={zone:.0f} +ellps=GRS80{' +south' * ('N' not in line[87:90])}")
        longitude, latitude = np.degrees(grid.geodetic(np.array([[first, second]])))[:, 0]
        point = place(out, name, longitude, latitude, third)
    else:
        raise RecordError(f"The coordinates' type {form} or their zone is unknown. Use LLH, LLh, XYZ or UTM.")
    role = {"CC": "fixed", "CF": "fixed_e", "FC": "fixed_n"}.get(held[:2], "new")
    point.update(role=role, role_h="fixed" if held[2] == "C" else "new", description=line[90:].strip() or None)


class _Measurement:
    """`lines` are those that follow, of which a cluster takes its own."""

    def __init__(self, out: Collector, line: str, lines: Iterator[tuple[int, str]], frame: str) -> None:
        self.out, self.first, self.lines, self.frame = out, line, lines, frame
        self.code, self.use = line[0].upper(), "no" if line[1:2] == "*" else None

    def _next(self) -> str:
        self.out.line, line = next(self.lines, (self.out.line, ""))
        if not line:
            raise RecordError("The file ends inside this measurement. Export it again.")
        return line

    def _count(self) -> int:
        count = int(number(self.first[42:62].strip() or "1", "The count"))
        limits.refuse_above(limits.CLUSTER_MEMBERS, 3 * count, "values in one correlated cluster", "Split it.")
        return max(count, 1)

    def read(self) -> None:
        station, second, third = (self.first[at : at + 20].strip() for at in (2, 22, 42))
        if self.code in "GXY":
            self._cluster()
        elif self.code == "D":
            label, count = str(self.out.line), self._count()
            self._single(self.first, station, second, set=label)
            for line in (self._next() for _ in range(count)):
                self._single(line, station, line[42:62].strip() or line[22:42].strip(), set=label)
        elif self.code == "A":
            self._single(self.first, station, third, backsight=second)
        elif self.code in _ANGLES or self.code in _LENGTHS:
            self._single(self.first, station, station if self.code == "H" else second)
        else:
            self.out.unsupported(f"The measurement of type {self.code}")

    def _single(self, line: str, station: str, target: str, **fields: Any) -> None:
        words, angular = line[62:].split(), self.code in _ANGLES
        values = [number(word, "A value") for word in words[: 4 if angular else 2]]
        if len(values) < (4 if angular else 2) or not station or not target:
            raise RecordError("The measurement needs its stations, its value and its sd. Correct it.")
        value = math.copysign(abs(values[0]) + values[1] / 60 + values[2] / 3600, values[0]) if angular else values[0]
        if self.code in "SVZ":
            heights = [*(word for word in words[len(values) :][:2] if _NUMBER.fullmatch(word)), "0", "0"]
            fields.update(hi=number(heights[0], "hi"), ht=number(heights[1], "ht"))
        use = "no" if line[1:2] == "*" else self.use
        self.out.observe(
            {**_ANGLES, **_LENGTHS}[self.code], station, target, value=value, sd=values[-1], use=use, **fields
        )

    def _numbers(self, count: int) -> list[float]:
        values = [number(word, "A value") for word in _NUMBER.findall(self._next()[62:])]
        if len(values) < count:
            raise RecordError(f"The line must hold {count} numbers. Correct it.")
        return values[:count]

    def _cluster(self) -> None:
        out, count, words = self.out, 1 if self.code == "G" else self._count(), self.first[62:].split()
        scales = [*(number(word, "A scale") for word in words[:4] if _NUMBER.fullmatch(word)), 1, 1, 1, 1]
        heads, values, covariance = [], [], np.zeros((3 * count, 3 * count))
        for k in range(count):
            heads.append((self._next() if k else self.first, out.line))
            for axis in range(3):
                value, *lower = self._numbers(axis + 2)
                values.append(value)
                covariance[3 * k : 3 * k + axis + 1, 3 * k + axis] = lower
            for column in range(3 * k + 3, 3 * count, 3):
                covariance[3 * k : 3 * k + 3, column : column + 3] = [self._numbers(3) for _ in range(3)]
        covariance = (covariance + np.triu(covariance, 1).T) * scales[0]
        frame = next((word for word in words if word[0].isalpha()), self.frame)
        day = next((re.fullmatch(r"(\d\d)\.(\d\d)\.(\d{4})", word) for word in words if word.count(".") == 2), None)
        triples = np.reshape(values, (-1, 3))
        if self.code == "Y":
            self._points(heads, triples, covariance, frame)
            return
        if scales[1] != scales[2]:
            out.note("The variances are scaled differently north and east. Their geometric mean is used.", heads[0][1])
        level, upright = abs(scales[1] * scales[2]) ** 0.25, abs(scales[3]) ** 0.5
        fields: Record = {
            "use": self.use,
            "epoch": day and f"{day[3]}-{day[2]}-{day[1]}",
            "factor_en": None if level == 1 else level,
            "factor_h": None if upright == 1 else upright,
        }
        if frame in _FRAMES:
            fields["frame"] = f"EPSG:{_FRAMES[frame][0]}"
        else:
            out.note(f"The frame {frame[:20]} is unknown. Type its geocentric CRS into `frame`.", heads[0][1])
        rows = []
        for (head, out.line), triple in zip(heads, triples):
            rows.append(vector(out, head[2:22].strip(), head[22:42].strip(), triple, **fields))
        correlate(rows, covariance, f"line {heads[0][1]}")

    def _points(self, heads: list[tuple[str, int]], triples: Array, covariance: Array, frame: str) -> None:
        out, rows, turns = self.out, [], []
        if self.first[22:42].strip() != "XYZ":
            out.line = heads[0][1]
            out.unsupported("A cluster of points that is not in XYZ")
            return
        if frame != self.frame:
            out.note(
                f"These points are in {frame[:20]}, and are not transformed to {self.frame}. Do that first.",
                heads[0][1],
            )
        for (head, out.line), triple in zip(heads, triples):
            name, (longitude, latitude, height) = head[2:22].strip(), geodetic(out, triple)
            east, north = out.on_map(longitude, latitude)
            if out.job.projection is not None and not out.job.projection.geographic:
                east, north = east / out.job.projection.unit, north / out.job.projection.unit
            turns.append(to_map_axes(out, longitude, latitude))
            rows += [
                out.observe(f"coordinate_{axis}", name, name, value=value, use=self.use)
                for axis, value in zip("enh", (east, north, height))
            ]
        turn = block_diag(*turns)
        correlate(rows, turn @ covariance @ turn.T, f"line {heads[0][1]}")
        out.note("The heights of these observed points are ellipsoidal, so adjust without a geoid.", heads[0][1])
