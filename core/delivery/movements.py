"""The results of the analyses that end in displacements."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import report
from ..arrays import Array
from ..deformation import Deformation, Displacements
from ..ids import join_ids
from ..reading import Reading
from ..results.movement import Movement
from .bundle import Builders, Results


def _values(found: Displacements) -> dict[str, Any]:
    return {"MOVED": join_ids(found.moved_ids), "MOVED_COUNT": len(found.moved_ids)}


def _builders(
    movement: Movement, readings: Sequence[Reading], coordinates: Sequence[Array], present: Sequence[Array], noun: str
) -> Builders:
    return {
        "OUTPUT_DISPLACEMENTS": movement.arrows,
        "OUTPUT_ELLIPSES": movement.ellipses,
        "OUTPUT_POINTS": lambda: movement.points(readings, coordinates, present, noun),
        "OUTPUT_SCALE": movement.drawing.scale_bar,
    }


def deformation_results(
    deformation: Deformation, readings: Sequence[Reading], magnify: float = 0.0, levels: Sequence[float] = ()
) -> Results:
    """What `netadjust:deformationcheck` writes, in the units of the two epochs' `readings`."""
    found = deformation.displacements
    movement = Movement.of(found, magnify, levels)
    coordinates = [epoch.coordinates for epoch in deformation.epochs]
    present = [epoch.network.observed.any(axis=1) for epoch in deformation.epochs]
    return Results(
        report.movement_verdict(found),
        deformation.warnings,
        {**_values(found), "SCALE_PPM": deformation.scale * 1e6},
        _builders(movement, readings, coordinates, present, "epoch"),
        lambda: report.deformation_report(deformation, movement.magnifications),
        readings,
    )


def comparison_results(
    found: Displacements, readings: Sequence[Reading], magnify: float = 0.0, levels: Sequence[float] = ()
) -> Results:
    """What `netadjust:comparecoordinates` writes, in the units of the two lists' `readings`."""
    movement = Movement.of(found, magnify, levels)
    coordinates = [reading.network.points.coordinates for reading in readings]
    present = [np.isfinite(given).any(axis=1) for given in coordinates]
    return Results(
        report.movement_verdict(found),
        found.warnings,
        _values(found),
        _builders(movement, readings, coordinates, present, "list"),
        lambda: report.comparison_report(found, movement.magnifications),
        readings,
    )
