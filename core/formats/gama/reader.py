"""GNU Gama's gama-local XML. Its sds are in millimetres, and in cc or, beside an angle in degrees, arc seconds."""

from __future__ import annotations

import math
import re

import numpy as np

from ...errors import NetworkError
from ...reading.notation import NotationError, parse_angle
from ...reading.records import RecordError, number
from ...reading.spellings import VECTOR_FIELDS
from ...reading.xml_tree import Element, parse_xml
from ...units import ARC_SECOND, GON, AngleUnit, Units
from ..imported import Collector, Imported, Record
from .clusters import Value, weigh

HELD_COORDINATE = "netadjust:"
"""Starts the `extern` of observed coordinates that stand for a point with one held coordinate, which Gama lacks."""
_KINDS = {
    "distance": ("distance", "distance-stdev"),
    "s-distance": ("slope_distance", "distance-stdev"),
    "dh": ("height_diff", ""),
    "direction": ("direction", "direction-stdev"),
    "angle": ("angle", "angle-stdev"),
    "azimuth": ("azimuth", "azimuth-stdev"),
    "z-angle": ("zenith", "zenith-angle-stdev"),
}
_COMPASS = {"e": (0, 1), "w": (0, -1), "n": (1, 1), "s": (1, -1)}
_COORDINATE_FIELDS = ("east", "north", "height")
_DEGREES = re.compile(r"[+-]?\d+-\d")


def read_gama(text: str, name: str) -> Imported:
    root = parse_xml(text, name)
    networks = [child for child in root.children if child.tag == "network"]
    if root.tag not in ("gama-local", "gama-xml") or len(networks) != 1:
        raise NetworkError(f"{name} is XML, but not the input of gama-local, which has one <network> in <gama-local>.")
    return _Reader(networks[0], name).read()


class _Reader:
    def __init__(self, network: Element, name: str) -> None:
        self.network, self.out = network, Collector(name)
        axes, angles = network.attributes.get("axes-xy", "ne"), network.attributes.get("angles", "left-handed")
        if not re.fullmatch("[ns][ew]|[ew][ns]", axes) or angles not in ("left-handed", "right-handed"):
            raise NetworkError(
                f"Line {network.line} of {name}: axes-xy '{axes}' with angles '{angles}' is not Gama's. Correct it."
            )
        self.axes = {"x": _COMPASS[axes[0]], "y": _COMPASS[axes[1]], "z": (2, 1)}
        self.turn = 1 if angles == "left-handed" else -1
        self.parameters = {
            k: v for child in network.children if child.tag == "parameters" for k, v in child.attributes.items()
        }
        rows = (row for part in network.children for cluster in part.children for row in cluster.children)
        degrees = [bool(_DEGREES.match(row.attributes.get("val", ""))) for row in rows if row.tag in list(_KINDS)[3:]]
        self.units = Units(AngleUnit.DEGREES if degrees and all(degrees) else AngleUnit.GON)
        self.declared: dict[str, set[int]] = {}
        self.defaults: dict[str, str] = {}
        self.clusters = 0

    def read(self) -> Imported:
        for part in self.network.children:
            self.out.line = part.line
            if part.tag == "points-observations":
                self.defaults = part.attributes
                for element in part.children:
                    with self.out.at(element.line):
                        self._element(element)
            elif part.tag not in ("parameters", "description"):
                self.out.unsupported(f"<{part.tag}>")
            elif part.attributes.keys() & {"latitude", "ellipsoid"}:
                self.out.unsupported("The reduction to an ellipsoid")
        self._switch_off_undeclared()
        return self.out.finish(angle_unit=self.units.angle, a_priori=self.parameters.get("sigma-act") == "apriori")

    def _element(self, element: Element) -> None:
        if element.tag == "point":
            self._point(element)
        elif element.tag in ("obs", "height-differences", "vectors", "coordinates"):
            self._cluster(element)
        else:
            self.out.unsupported(f"<{element.tag}>")

    def _point(self, element: Element) -> Record:
        point = self.out.point(element.word("id"))
        for letter, (axis, sign) in self.axes.items():
            if letter in element.attributes:
                point[_COORDINATE_FIELDS[axis]] = sign * element.number(letter) + 0.0
        fix, adj = element.attributes.get("fix", "").lower(), element.attributes.get("adj", "")
        if not all(re.fullmatch("(xy)?z?", letters.lower()) for letters in (fix, adj)):
            raise RecordError("`fix` and `adj` take xy, z or xyz. Correct them.")
        for letter, axis, field in (("x", 0, "role"), ("z", 2, "role_h")):
            if letter in fix or letter in adj.lower():
                point[field] = "fixed" if letter in fix else "new" if letter in adj else "datum"
                self.declared.setdefault(point["id"], set()).add(axis)
        if self.declared.get(point["id"]) == {2}:
            point["role"] = point["role_h"] if "east" not in point else "new"
        return point

    def _cluster(self, cluster: Element) -> None:
        self.clusters += 1
        values: list[Value] = []
        matrix, whole = None, True
        for element in cluster.children:
            before = len(values)
            with self.out.at(element.line):
                if element.tag == "cov-mat":
                    matrix = element
                    continue
                if element.tag in _KINDS:
                    values.append(self._observation(element, cluster))
                elif element.tag == "vec":
                    values += self._vector(element)
                elif element.tag == "point" and cluster.tag == "coordinates":
                    values += self._coordinates(element, cluster.attributes.get("extern", ""))
                else:
                    self.out.unsupported(f"<{element.tag}>")
            whole &= len(values) > before
        if cluster.attributes.get("extern", "") in (f"{HELD_COORDINATE}fixed_e", f"{HELD_COORDINATE}fixed_n"):
            return
        self.out.line = cluster.line if matrix is None else matrix.line
        if matrix is not None and (whole or matrix.number("dim") == len(values)):
            correlated = weigh(values, matrix, str(self.clusters))
            if cluster.tag == "coordinates" and not correlated:
                self._as_weighted(values)
        elif matrix is not None:
            raise RecordError("<cov-mat> does not fit what could be read of its cluster. Correct the cluster.")
        elif cluster.tag in ("vectors", "coordinates") and values:
            raise RecordError(f"<{cluster.tag}> lacks its <cov-mat>. Add it.")
        for value in values if matrix is None else []:
            self.out.line = value.record["line"]
            if value.sd is None:
                self.out.note("There is no stdev, so the instrument parameters will give one.")
            else:
                value.record["sd"] = value.sd * abs(value.unit)

    def _observation(self, element: Element, cluster: Element) -> Value:
        kind, default = _KINDS[element.tag]
        given = Element(element.tag, {**cluster.attributes, **element.attributes}, element.line)
        sd = element.number("stdev") if "stdev" in element.attributes else None
        implied = [number(word, f"`{default}`") for word in self.defaults.get(default, "").split()]
        # An older form names an angle's two sights `to` and `rs`.
        behind, ahead = ("to", "rs") if "rs" in element.attributes else ("bs", "fs")
        fields: Record = {"backsight": given.word(behind) if kind == "angle" else None}
        if kind in ("distance", "slope_distance", "height_diff"):
            value, unit = element.number("val"), 1e-3
            if kind == "height_diff" and "dist" in element.attributes:
                fields["length"] = abs(element.number("dist")) * 1000
                implied = [
                    number(self.parameters.get("sigma-apr", "10"), "`sigma-apr`") * math.sqrt(fields["length"] / 1000)
                ]
            elif len(implied) > 1:
                implied = [implied[0] + implied[1] * (abs(value) / 1000 + 1e-12) ** np.clip([*implied, 1][2], -9, 9)]
        else:
            text = element.word("val")
            in_degrees = bool(_DEGREES.match(text))
            try:
                angle = parse_angle(text, AngleUnit.DEGREES if in_degrees else AngleUnit.GON)
            except NotationError as error:
                raise RecordError(f"`val` is '{text[:40]}', which {error}. Correct it.") from None
            turn = 1 if kind == "zenith" else self.turn
            value = round(turn * angle % math.tau / self.units.whole_angle, 12)
            unit = turn * (ARC_SECOND if in_degrees else GON / 10_000) / self.units.small_angle
        if kind in ("slope_distance", "zenith"):
            fields.update(hi=given.number("from_dh", 0.0), ht=given.number("to_dh", 0.0))
        fields["set"] = str(self.clusters) if kind == "direction" else None
        record = self.out.observe(
            kind, given.word("from"), given.word(ahead if kind == "angle" else "to"), **fields, value=value
        )
        return Value(record, unit, sd=float(implied[0]) if sd is None and implied else sd)

    def _vector(self, element: Element) -> list[Value]:
        parts = {VECTOR_FIELDS[axis]: sign * element.number(f"d{letter}") for letter, (axis, sign) in self.axes.items()}
        parts["dz"] += element.number("from_dh", 0.0) - element.number("to_dh", 0.0)
        record = self.out.observe("vector", element.word("from"), element.word("to"), **dict(sorted(parts.items())))
        return [Value(record, sign * 1e-3, axis) for axis, sign in self.axes.values()]

    def _coordinates(self, element: Element, extern: str) -> list[Value]:
        point, values = self._point(element), []
        if extern in (f"{HELD_COORDINATE}fixed_e", f"{HELD_COORDINATE}fixed_n"):
            point["role"] = extern.removeprefix(HELD_COORDINATE)
            return []
        for letter, (axis, sign) in self.axes.items():
            if letter in element.attributes:
                self.declared.setdefault(point["id"], set()).add(axis // 2 * 2)
                record = self.out.observe(
                    f"coordinate_{'enh'[axis]}", point["id"], point["id"], value=point[_COORDINATE_FIELDS[axis]]
                )
                values.append(Value(record, sign * 1e-3))
        return values

    def _as_weighted(self, values: list[Value]) -> None:
        """Independent observed coordinates are simply weighted points."""
        slots = [(self.out.points[v.record["station"]], v.record["kind"][-1]) for v in values]
        fresh = all(
            f"sd_{axis}" not in point and point.get("role_h" if axis == "h" else "role", "new") == "new"
            for point, axis in slots
        )
        if fresh and len({(point["id"], axis) for point, axis in slots}) == len(slots):
            for value, (point, axis) in zip(values, slots):
                point.setdefault("role_h", "new")
                point.update({f"sd_{axis}": value.record["sd"], "role_h" if axis == "h" else "role": "weighted"})
            del self.out.observations[-len(values) :]

    def _switch_off_undeclared(self) -> None:
        for record in self.out.observations:
            kind = record["kind"]
            needed = (
                {2}
                if kind in ("height_diff", "coordinate_h")
                else {0, 2}
                if kind in ("slope_distance", "zenith", "vector")
                else {0}
            )
            for name in filter(None, (record["station"], record.get("backsight"), record["target"])):
                if not needed <= self.declared.get(name, set()):
                    record["use"], self.out.line = "no", record["line"]
                    self.out.note(
                        f"Point {name} is neither `fix` nor `adj` here, so gama-local drops this. It is imported with "
                        "`use` set to `no`."
                    )
