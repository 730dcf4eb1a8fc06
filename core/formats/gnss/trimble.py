"""Trimble's data exchange format: sections in brackets, and lines of key=fields."""

from __future__ import annotations

import re

import numpy as np

from ...reading.records import RecordError, number
from ...units import FOOT, US_SURVEY_FOOT, LengthUnit
from ..imported import Collector, Imported
from ..job import Job
from .solutions import correlate, on_earth, place, vector

_DATUMS = {"GDA2020": "EPSG:7844", "GDA94": "EPSG:4283", "ETRS89": "EPSG:4258"}


def read_trimble_exchange(text: str, name: str, job: Job | None = None) -> Imported:
    out = Collector(name, job)
    general = dict(re.findall(r"^(\w+)=(.*?)\s*$", text.partition("[Stations]")[0], re.M))
    datum = next((key for key in _DATUMS if key in general.get("ProjCoordinateSystem", "")), "")
    on_earth(out, _DATUMS.get(datum, "EPSG:4326"), datum or "WGS 84")

    def unit(key: str) -> float:
        word = general.get(key, "meters").casefold()
        return 1.0 if word.startswith("m") else US_SURVEY_FOOT if "us" in word or "survey" in word else FOOT

    def read(line: str) -> None:
        key, _, rest = line.partition("=")
        fields = [
            "" if field == general.get("MissingValue", "?") else field.strip()
            for field in rest.split(general.get("Separator") or ":")
        ]
        if key == "Station":
            _station(out, fields, unit("ElevationHeightUnits"), general.get("AngularUnits", "degrees"))
        elif key == "Vector":
            _vector(out, fields, unit("DistanceUnits"), general.get("GPSVectors", "MarkToMark") == "MarkToMark")
        elif key in ("LLCoord", "GridCoord"):
            out.note("Keyed-in coordinates are left out: the stations' are taken. Give the control when you adjust.")
        elif rest and key not in general:
            out.unsupported(f"The record {key[:20]}")

    out.each_line(text, read)
    return out.finish(length_unit=LengthUnit.METRE, ellipsoid=True)


def _station(out: Collector, fields: list[str], unit: float, angles: str) -> None:
    if len(fields) < 9 or not fields[2]:
        raise RecordError("A Station line needs a name and its coordinates. Correct it.")
    if not angles.casefold().startswith("deg"):
        raise RecordError(f"The angular unit {angles[:20]} is not supported. Export in degrees.")
    if fields[3] and fields[4]:
        latitude, longitude = (
            number(text.rstrip("NSEW"), "A position") * (-1 if text[-1] in "SW" else 1) for text in fields[3:5]
        )
        height, elevation = (number(text, "A height") * unit if text else None for text in (fields[5], fields[8]))
        point = place(out, fields[2], longitude, latitude, height if elevation is None else elevation)
        if height is not None and elevation is not None:
            point["geoid"] = round(height - elevation, 6)


def _vector(out: Collector, fields: list[str], unit: float, from_mark_to_mark: bool) -> None:
    if len(fields) < 15:
        raise RecordError(
            "A Vector line needs two points, three components, six covariances and two heights. Correct it."
        )
    values = [number(text, "A vector's number") for text in fields[4:13]]
    heights = (
        {}
        if from_mark_to_mark
        else {name: number(text or "0", "An antenna height") * unit for name, text in zip(("hi", "ht"), fields[13:15])}
    )
    row = vector(
        out,
        fields[2],
        fields[3],
        [value * unit for value in values[:3]],
        **heights,
        use="no" if "D" in fields[19:] else None,
    )
    correlate([row], np.array(values[3:])[np.array([[0, 1, 2], [1, 3, 4], [2, 4, 5]])] * unit**2, "")
