"""A list of coordinates for CAD and instruments: point, north, east, height and description, without a header."""

from __future__ import annotations

import csv
import io

import numpy as np

from ..errors import NetworkError, named
from ..reading import Reading
from ..reading.columns import Columns
from ..reading.table import guard_formula

_FIELDS = {
    "status": "status",
    "sd_h": "sd_h",
    "sd_e": "sd_e",
    "description": "description descriptor desc code feature_code",
}
# A ten-billionth of a degree is a hundredth of a millimetre.
_DIGITS, _DIGITS_OF_DEGREES = 4, 10


def pnezd(reading: Reading, east_first: bool = False) -> tuple[str, list[str]]:
    """The text, in the units of the reading, and warnings. What an adjustment did not determine is left out."""
    points, units = reading.network.points, reading.network.units
    columns, notes = Columns(reading.point_columns.table, _FIELDS), list(reading.network.notes)
    coordinates = points.coordinates / [units.coordinate, units.coordinate, units.height]
    status = columns.texts("status")
    if "role_given" in columns.table.columns:  # The points of an adjustment, which passes the rest through.
        coordinates[np.isin(status, ("unused", "undetermined"))] = np.nan
        coordinates[status == "height undetermined", 2] = np.nan
        for axis, sd, what in ((0, "sd_e", "position"), (2, "sd_h", "height")):
            if (given := np.isfinite(coordinates[:, axis]) & ~columns.filled(sd)).any():
                notes.append(f"The {what} of {named('point', points.ids[given], 5)} is as given: it was not adjusted.")
    kept = np.isfinite(coordinates).any(axis=1)
    if not kept.any():
        raise NetworkError("No point has coordinates. Choose the adjusted points.")
    if not kept.all():
        notes.append(f"Left out, without coordinates or not adjusted: {named('point', points.ids[~kept])}.")
    projection = reading.network.surface.projection
    digits = [_DIGITS_OF_DEGREES if projection and projection.geographic else _DIGITS] * 2 + [_DIGITS]
    text = io.StringIO()
    writer, order = csv.writer(text), [0, 1, 2] if east_first else [1, 0, 2]
    for name, place, words in zip(points.ids[kept], coordinates[kept][:, order], columns.texts("description")[kept]):
        numbers = ("" if np.isnan(value) else f"{value:.{count}f}" for value, count in zip(place, digits))
        writer.writerow([guard_formula(name), *numbers, guard_formula(words)])
    return text.getvalue(), notes
