"""Faces and rounds, reduced to one value of each kind for each target. Readings that disagree are never averaged."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from ...errors import listing
from ...units import Units
from ..imported import Collector
from .entries import SetUp, Sight

# Two readings of one target agree within these. Radians: twice a poor collimation. Metres: a poor pointing, a poor
# range.
_SAME_ANGLE, _POINTING, _SAME_LENGTH, _SAME_PPM = 5e-4, 0.003, 0.012, 20e-6
_ANGLES = ("direction", "zenith")


class SetUpSummary(NamedTuple):
    """In radians and metres; NaN where the readings do not show it. `spreads` are the sds of one reading, by kind."""

    station: str
    source: str
    readings: int
    collimation: float
    index_error: float
    spreads: dict[str, float]
    freedom: dict[str, int]


@dataclass
class _Reading:
    """A sight turned into the first face, with its corrections applied."""

    sight: Sight
    target: str
    values: dict[str, float]
    second_face: bool

    @classmethod
    def of(cls, sight: Sight, target: str) -> _Reading:
        zenith = sight.zenith
        second_face = zenith is not None and zenith > math.pi
        values = {
            "direction": None if sight.direction is None else (sight.direction - math.pi * second_face) % math.tau,
            "zenith": None if zenith is None else min(zenith, math.tau - zenith),
            "slope_distance": sight.slope * (1 + sight.ppm * 1e-6) + sight.prism if sight.slope else None,
            # Beside a slope distance and a zenith angle these are only derived from them.
            "distance": None if sight.slope and zenith else sight.distance or None,
            "height_diff": None if zenith else sight.rise,
        }
        return cls(sight, target, {kind: value for kind, value in values.items() if value is not None}, second_face)

    @property
    def key(self) -> tuple[object, ...]:
        return self.target, self.sight.hi, self.sight.ht

    def differs_in(self, other: _Reading) -> list[str]:
        length = max(each.values.get(kind, 0) for each in (self, other) for kind in ("slope_distance", "distance"))
        angle = _SAME_ANGLE + (_POINTING / length if length else 0)
        gaps = ((kind, value - other.values[kind]) for kind, value in self.values.items() if kind in other.values)
        return [
            k
            for k, gap in gaps
            if (abs(_turn(gap)) > angle if k in _ANGLES else abs(gap) > _SAME_LENGTH + _SAME_PPM * length)
        ]


Round = dict[tuple[object, ...], list[list[_Reading]]]
"""For each target at its heights: groups of readings that agree."""


def _turn(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi


def reduce_set_ups(out: Collector, set_ups: list[SetUp], units: Units) -> list[SetUpSummary]:
    summaries, number = [], 0
    for set_up in set_ups:
        readings = _readings(out, set_up)
        parts = [[each for each in readings if each.sight.own_circle == own] for own in (True, False)]
        rounds = [each for part in parts if part for each in _sets(out, part)]
        for each in rounds:
            number += 1
            for group in (group for groups in each.values() for group in groups):
                _observe(out, set_up.station, str(number), group, units)
        if count := sum(not each.sight.implied for each in readings):
            groups = [group for each in rounds for own in each.values() for group in own]
            summaries.append(
                _summary(out.job.mark(set_up.station), f"{out.name}, {out.noun} {set_up.line}", count, groups)
            )
    return summaries


def _readings(out: Collector, set_up: SetUp) -> list[_Reading]:
    readings = []
    measured = {
        out.job.mark(s.target)
        for s in set_up.sights
        if not (s.implied or s.deleted or s.own_circle) and s.direction is not None
    }
    for sight in set_up.sights:
        target = out.job.mark(sight.target)
        if sight.deleted:
            out.note("The record was deleted in the field, and is left out.", sight.line)
        elif not sight.implied or (measured and target not in measured):
            if target == out.job.mark(set_up.station):
                target = f"{target} (sighted)"
                out.note(f"The target has the id of its own station, and is called {target}.", sight.line)
            readings.append(_Reading.of(sight, target))
    return readings


def _sets(out: Collector, readings: list[_Reading]) -> Iterator[Round]:
    """The circle was turned where a direction alone changes, unless the next known target reads as before."""
    current: Round = {}

    def against_earlier(reading: _Reading) -> list[list[str]]:
        return [reading.differs_in(group[0]) for group in current.get(reading.key, [])]

    for place, reading in enumerate(readings):
        differences = against_earlier(reading)
        if [] in differences:
            current[reading.key][differences.index([])].append(reading)
            continue
        if ["direction"] in differences:
            later = (against_earlier(each) for each in readings[place + 1 : place + 200])
            if [] not in next((found for found in later if [] in found or ["direction"] in found), []):
                out.note(
                    "Only the direction differs from the earlier one to this target, so a new set begins.",
                    reading.sight.line,
                )
                yield current
                current, differences = {}, []
        if differences:
            first = current[reading.key][0][0]
            kinds = listing(kind.replace("_", " ") for kind in differences[0])
            faces = "faces" if first.second_face != reading.second_face else "readings"
            out.note(
                f"The {faces} to {reading.target} disagree in {kinds}, and are kept apart. Check the id.",
                first.sight.line,
                reading.sight.line,
            )
        current.setdefault(reading.key, []).append([reading])
    yield current


def _faces(group: list[_Reading], kind: str) -> tuple[float, list[list[float]]]:
    """A first value, and the offsets from it in each face that was read."""
    values = [(each.second_face, each.values[kind]) for each in group if kind in each.values]
    offsets = [
        [_turn(v - values[0][1]) if kind == "direction" else v - values[0][1] for f, v in values if f == face]
        for face in (False, True)
    ]
    return values[0][1], [face for face in offsets if face]


def _observe(out: Collector, station: str, label: str, group: list[_Reading], units: Units) -> None:
    sight = group[0].sight
    out.line = sight.line
    if sight.remark:
        out.point(group[0].target).setdefault("description", sight.remark)
    for kind in dict.fromkeys(kind for reading in group for kind in reading.values):
        first, faces = _faces(group, kind)
        # The mean of the faces' means, so that unequal counts leave no collimation or index error.
        mean, raised = first + fmean(map(fmean, faces)), kind in ("zenith", "slope_distance")
        out.observe(
            kind,
            station,
            group[0].target,
            value=round(mean % math.tau / units.whole_angle, 10) if kind in _ANGLES else round(mean / units.length, 9),
            set=label if kind == "direction" else None,
            **{
                name: round(h / units.length, 9) if raised and h is not None else None
                for name, h in (("hi", sight.hi), ("ht", sight.ht))
            },
            readings=sum(kind in each.values and not each.sight.implied for each in group),
            remark=sight.remark or None,
        )


def _summary(station: str, source: str, count: int, groups: list[list[_Reading]]) -> SetUpSummary:
    errors, spreads, freedom = {}, {}, {}
    for kind in (*_ANGLES, "slope_distance"):
        each = [_faces(group, kind)[1] for group in groups if any(kind in reading.values for reading in group)]
        halves = [(fmean(faces[0]) - fmean(faces[1])) / 2 for faces in each if len(faces) == 2]
        errors[kind] = fmean(halves) if halves and kind in _ANGLES else math.nan
        bias, squares = 0.0 if math.isnan(errors[kind]) else errors[kind], 0.0
        for faces in each:
            freed = [value - sign * bias * (len(faces) == 2) for sign, face in zip((1, -1), faces) for value in face]
            squares += sum((value - fmean(freed)) ** 2 for value in freed)
        freedom[kind] = sum(sum(map(len, faces)) - 1 for faces in each) - (not math.isnan(errors[kind]))
        spreads[kind] = math.sqrt(squares / freedom[kind]) if freedom[kind] > 0 else math.nan
    return SetUpSummary(station, source, count, errors["direction"], errors["zenith"], spreads, freedom)
