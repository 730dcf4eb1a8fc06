"""Headings that mean one thing in one office and another in the next. Their neighbours and their values decide."""

from __future__ import annotations

import re

import numpy as np

from ..arrays import Array, wrap
from ..survey.vocabulary import Kind
from ..units import AngleUnit
from .columns import Columns
from .headings import plain, split_heading
from .spellings import KIND_NAMES, keywords

# No sd of a survey observation is typically this large and given to millimetres, in metres or in seconds.
_LEAST_SLOPE_DISTANCE = 5.0
_CIRCLE_READINGS = (
    "ha",
    "hzangle",
    "hangle",
    "har",
    "ar",
    "horizontalangle",
    "horizangle",
    "horangle",
    "수평각",
    "horizontalwinkel",
)
_ABOVE_HORIZON = ("elevationangle", "höhenwinkel", "고저각")


def settle_axes(columns: Columns) -> None:
    """Korean lists have X north. Elsewhere a bare x is east, as in GIS."""
    letters = [plain(columns.found.get(name, "")).removesuffix("좌표") for name in ("east", "north")]
    if letters != ["x", "y"] or {"east", "north"} & columns.named:
        return
    if any(re.search("[가-힣]", field) for field in columns.table.columns):
        for pair in (("east", "north"), ("sd_e", "sd_n")):
            if all(name in columns and re.search("[xy]", plain(columns.found[name])) for name in pair):
                columns.found.update(zip(pair, [columns.found[name] for name in pair[::-1]]))
        columns.tell(
            "north", "is taken as north, as is usual under Korean headers. If it is east, say so in POINT_COLUMNS."
        )
    elif columns.table.shapes is None or not all(map(len, columns.table.shapes)):
        east, north = columns.found["east"], columns.found["north"]
        columns.notes.append(
            f"In {columns.table.name}, x is taken as east and y as north. If x is north, set POINT_COLUMNS to "
            f"east={north}, north={east}."
        )


def settle_headings(columns: Columns) -> None:
    """Before the units are known."""
    if "kind" in columns:
        texts = columns.texts("kind")
        if any(text.casefold() == "sd" for text in set(texts)):
            columns.restate("kind", ["slope_distance" if text.casefold() == "sd" else text for text in texts])
        return
    if "sd" in columns and "sd" not in columns.named and "slope_distance" not in columns and _holds_distances(columns):
        columns.rename("sd", "slope_distance", "its values are distances, not standard deviations")
    from_backsight = columns.filled("backsight").any()
    for old, new, applies in (
        ("direction", "angle", from_backsight),
        ("angle", "direction", "backsight" not in columns and columns.table.shapes is None),
    ):
        if (
            applies
            and plain(columns.found.get(old, "")) in _CIRCLE_READINGS
            and new not in columns
            and old not in columns.named
        ):
            _rename_with_sd(columns, old, new, f"there is {'a' if from_backsight else 'no'} backsight")
            columns.tell(
                new,
                "is read as angles from the backsight."
                if from_backsight
                else "is read as directions, since there is no backsight.",
            )
            break


def _rename_with_sd(columns: Columns, old: str, new: str, why: str) -> None:
    columns.rename(old, new, why)
    if f"sd_{old}" in columns and f"sd_{new}" not in columns:
        columns.rename(f"sd_{old}", f"sd_{new}", why)


def _holds_distances(columns: Columns) -> bool:
    field, values = columns.found["sd"], columns.peek("sd")
    values = values[values > 0]
    if (
        plain(field) != "sd"
        or not len(values)
        or any(unit.angular or unit.size < 0.1 for unit in split_heading(field)[1])
    ):
        return False
    upright = "zenith" in columns or "vertical_angle" in columns
    precise = (np.abs(values * 10 - np.round(values * 10)) > 1e-6).mean() > 0.5
    return bool(precise and np.median(values) > (0.5 if upright else _LEAST_SLOPE_DISTANCE))


def _from_zenith(angles: Array) -> Array:
    """Most sights are within 45° of level, in either face."""
    return np.abs(np.abs(wrap(angles)) - np.pi / 2) < np.pi / 4


def settle_vertical_angles(columns: Columns, unit: AngleUnit) -> None:
    if "kind" in columns:
        known, texts = keywords(KIND_NAMES), columns.texts("kind")
        words = [t for t in set(texts) if known.get(plain(t)) == Kind.VERTICAL_ANGLE and t != "vertical_angle"]
        rows = np.isin(texts, words)
        if words and _from_zenith(columns.peek("value", unit)[rows]).mean() > 0.5:
            columns.restate("kind", np.where(rows, "zenith", texts).tolist())
            columns.tell(
                "kind", f"has {words[0]}, whose values are near a right angle: they are read as zenith angles."
            )
        return
    if "vertical_angle" not in columns or "vertical_angle" in columns.named or "zenith" in columns:
        return
    angles = columns.peek("vertical_angle", unit)
    steep = _from_zenith(angles[np.isfinite(angles) & (angles != 0)])
    if not len(steep) or plain(columns.found["vertical_angle"]) in _ABOVE_HORIZON:
        return
    if steep.mean() > 0.5:
        _rename_with_sd(columns, "vertical_angle", "zenith", "its values are near a right angle")
    if 0.2 < steep.mean() < 0.8:
        taken = "zenith" if "zenith" in columns else "vertical_angle"
        columns.say(
            taken,
            f"could count from the zenith or from the horizon, and is read as `{taken}`. Name it in "
            "OBSERVATION_COLUMNS.",
            leads=True,
        )
