"""The report of an import: what the faces, rounds and runs show before any adjusting."""

from __future__ import annotations

import math

import numpy as np

from ..formats import Imported
from ..units import Units
from .document import Column, Document, Verdict, row_limit

_KINDS = {"direction": "SD_DIRECTION", "zenith": "SD_ZENITH", "slope_distance": "SD_DISTANCE"}
# With fewer degrees of freedom, a spread is too uncertain to suggest.
_FREEDOM = 4


def suggested_sds(imported: Imported) -> str:
    """Of the mean of two faces, pooled over all set-ups."""
    units, parts = Units(imported.angle_unit), []
    for kind, parameter in _KINDS.items():
        own = [(each.freedom[kind], each.spreads[kind]) for each in imported.set_ups if each.freedom[kind] > 0]
        if (freedom := sum(count for count, _ in own)) >= _FREEDOM:
            sd = math.sqrt(sum(count * spread**2 for count, spread in own) / freedom / 2)
            parts.append(f"{parameter} {units.amount(sd, kind != 'slope_distance')}")
    return (
        f"For the mean of two faces, the repeated readings suggest {', '.join(parts)}. Centring comes on top."
        * bool(parts)
    )


def import_report(imported: Imported, verdict: Verdict) -> Document:
    document, units, set_ups = Document("Import", verdict), Units(imported.angle_unit), imported.set_ups
    if set_ups:
        small, name = units.small_angle, units.small_angle_name
        document.heading("Set-ups")
        document.note(
            "A spread is the sd of one reading, once the collimation or index error is taken out. "
            f"{suggested_sds(imported)}"
        )
        document.table(
            [
                Column("Station", [each.station for each in set_ups]),
                Column("Source", [each.source for each in set_ups]),
                Column("Readings", [each.readings for each in set_ups], 0),
                Column(f"Collimation ({name})", [each.collimation / small for each in set_ups], 1),
                Column(f"Index error ({name})", [each.index_error / small for each in set_ups], 1),
                Column(f"Spread of directions ({name})", [each.spreads["direction"] / small for each in set_ups], 1),
                Column(f"of zenith angles ({name})", [each.spreads["zenith"] / small for each in set_ups], 1),
                Column("of distances (mm)", [each.spreads["slope_distance"] * 1000 for each in set_ups], 1),
            ]
        )
    columns, size = imported.observations.columns, imported.length_unit.metres(1.0)
    if sections := [k for k, line in enumerate(columns.get("levelling_line", ())) if line is not None]:

        def cells(field: str) -> list:
            return [columns[field][k] if field in columns else None for k in sections[: row_limit()]]

        def metres(field: str) -> np.ndarray:
            return np.array(cells(field), dtype=float) * size

        document.heading("Levelled sections")
        document.note("Numbered turning points are not kept. To keep one, name it in BENCHMARKS.")
        document.table(
            [
                Column("Line", cells("levelling_line"), 0),
                Column("From", cells("station")),
                Column("To", cells("target")),
                Column("Height difference (m)", metres("value"), 5),
                Column("Length (m)", metres("length"), 1),
                Column("Set-ups", cells("setups"), 0),
                Column("Forward plus back (mm)", metres("run_difference") * 1000, 2),
                Column("Source", cells("source_line")),
            ],
            of=len(sections),
        )
    return document
