"""Trimble JobXML.

It is always in metres and decimal degrees, and its distances are raw. Records refer to each other by ID.
"""

from __future__ import annotations

import math

from ...reading.records import RecordError, number
from ...reading.xml_tree import Element, parse_xml
from ..fieldbook import FieldBook, Sight
from ..imported import Imported
from ..job import Job

_VECTOR = {"dx": "DeltaX", "dy": "DeltaY", "dz": "DeltaZ"}
_COVARIANCE = {f"c{axes}": f"VCV{axes}" for axes in ("xx", "xy", "xz", "yy", "yz", "zz")}
_OFFSETS = {"AngleOffset", "DistanceOffset", "DualPrismOffset", "CircularObject", "RemoteObject"}
_NOTHING = Element("", {}, 0)


def _child(element: Element, tag: str) -> Element:
    return next((child for child in element.children if child.tag == tag), _NOTHING)


def _text(element: Element, tag: str) -> str:
    return _child(element, tag).content.strip()


def _number(element: Element, tag: str, unit: float = 1.0) -> float | None:
    return number(text, f"<{tag}>") * unit if (text := _text(element, tag)) else None


def read_jobxml(text: str, name: str, job: Job | None = None) -> Imported:
    root, book = parse_xml(text, name), FieldBook(name, job)
    book.notation.angles = "degrees"
    reader = _Reader(book, _child(root, "FieldBook").children)
    for record in reader.points:
        with book.at(record.line):
            reader.read(record)
    for point in _child(root, "Reductions").children if not reader.geographic else ():
        with book.at(point.line):
            reader.place(_text(point, "Name"), _child(point, "Grid"), True)
    return book.finish(ellipsoid=reader.has_vectors)


class _Reader:
    def __init__(self, book: FieldBook, records: list[Element]) -> None:
        self.book, self.by_id = book, {record.attributes.get("ID", ""): record for record in records}
        self.points = [record for record in records if record.tag == "PointRecord"]
        self.sighted = {_text(point, "Name") for point in self.points if _child(point, "Circle").children}
        self.has_vectors = any(_child(point, "ECEFDeltas").children for point in self.points)
        if self.has_vectors and not self.sighted and book.job.adopt("EPSG:4326"):
            book.note("No CRS is set, so the points are in WGS 84 with ellipsoidal heights.", 1)
        self.geographic = book.job.projection is not None and book.job.projection.geographic
        self.orientation: tuple[str, str] | None = None

    def _referred(self, record: Element, tag: str) -> Element:
        key = _text(record, tag)
        if key and key not in self.by_id:
            raise RecordError(f"<{tag}> is {key[:20]}, but no record has that ID. Export the job again.")
        return self.by_id[key] if key else _NOTHING

    def place(self, name: str, grid: Element, overrules: bool) -> None:
        if grid.children and not self.geographic:
            self.book.place(name, _number(grid, "East"), _number(grid, "North"), _number(grid, "Elevation"), overrules)

    def read(self, record: Element) -> None:
        book, name, deleted = self.book, _text(record, "Name"), _text(record, "Deleted") == "true"
        parts = {child.tag: child for child in record.children if child.children}
        if "Circle" in parts:
            self._sight(record, parts["Circle"], deleted)
            if parts.keys() & _OFFSETS and not deleted:
                book.note("The point was measured by an offset. Its circle readings are taken as they are: check it.")
        elif deleted:
            book.note("The record was deleted in the field, and is left out.")
        elif "ECEFDeltas" in parts:
            self._vector(record, parts["ECEFDeltas"])
        elif "WGS84" in parts:
            self._geodetic(name, parts["WGS84"], _child(record, "ComputedGrid"))
        elif _text(record, "Method") == "AzimuthOnly" and name in self.sighted:
            book.observe("azimuth", _text(record, "SourcePoint"), name, value=_number(record, "Azimuth"))
        elif not parts.keys() & {"Grid", "MTA"}:  # A mean turned angle repeats its sights.
            book.unsupported(f"A point by the method {_text(record, 'Method')[:40]}")
        if not deleted:
            self.place(name, parts.get("Grid") or _child(record, "ComputedGrid"), "Grid" in parts)

    def _geodetic(self, name: str, position: Element, grid: Element) -> None:
        longitude, latitude, height = (_number(position, tag) for tag in ("Longitude", "Latitude", "Height"))
        elevation = _number(grid, "Elevation")
        if (
            longitude is not None
            and latitude is not None
            and (self.geographic or (self.book.job.crs and not grid.children))
        ):
            self.book.place(name, *self.book.on_map(longitude, latitude), height)
        elif height is not None and elevation is not None:
            self.book.point(name)["geoid"] = height - elevation

    def _sight(self, record: Element, circle: Element, deleted: bool) -> None:
        station, target = self._referred(record, "StationID"), self._referred(record, "TargetID")
        if self.orientation != (orientation := (_text(record, "StationID"), _text(record, "BackBearingID"))):
            self.orientation = orientation
            self.book.set_up(_text(station, "StationName"), _number(station, "TheodoliteHeight") or 0.0)
        air = (
            self._referred(record, "AtmosphereID")
            if _text(record, "AtmosphereID")
            else self._referred(station, "AtmosphereID")
        )
        with self.book.skippable():
            sight = Sight(
                _text(record, "Name"),
                direction=_number(circle, "HorizontalCircle", math.pi / 180),
                zenith=_number(circle, "VerticalCircle", math.pi / 180),
                slope=_number(circle, "EDMDistance"),
                ht=_number(target, "TargetHeight") or 0.0,
                prism=_number(target, "PrismConstant") or 0.0,
                ppm=0.0 if _text(air, "ApplyPPMToRawDistances") == "false" else _number(air, "PPM") or 0.0,
                remark=_text(record, "Code"),
                deleted=deleted,
            )
            self.book.sight(sight)

    def _vector(self, record: Element, deltas: Element) -> None:
        """The components run between the antennas' phase centres."""
        base, quality = self._referred(record, "ReferenceRecordID"), _child(record, "QualityControl2")
        station, target = _text(record, "RTK_Base") or _text(base, "PointName"), _text(record, "Name")
        if not station or not target:
            raise RecordError("The vector names no base or no rover. Export the job again.")
        self.book.observe(
            "vector",
            station,
            target,
            **{name: _number(deltas, tag) for name, tag in _VECTOR.items()},
            **{name: _number(quality, tag) for name, tag in _COVARIANCE.items()},
            **{
                name: _number(self._referred(end, "AntennaID"), "ReducedHeight") or 0.0
                for name, end in (("hi", base), ("ht", record))
            },
            frame="geocentric",
        )
