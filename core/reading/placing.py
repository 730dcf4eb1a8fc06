"""Points and their CRS: a layer that came from another one, and coordinates that do not fit their own."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import transposed
from ..errors import NetworkError, named
from ..geometry.projection import Projection
from ..notices import Notice
from ..survey.points import Points

# Degrees: a zone is often used somewhat beyond its edge.
_OVERLAP = 0.5


def turned_from(points: Points, own: Projection, run: Projection) -> Points:
    """The covariances with their north turned from that of the layer's own CRS to that of the run."""
    if not own.on_earth or not run.on_earth or np.isnan(points.covariance[:, 0, 0]).all():
        return points
    there = own.from_geodetic(*run.geodetic(points.coordinates))
    before, after = own.ground_rates(there), run.ground_rates(points.coordinates)
    turn = np.nan_to_num(np.arctan2(before[:, 0, 1], before[:, 1, 1]) - np.arctan2(after[:, 0, 1], after[:, 1, 1]))
    rotation = np.stack(
        [np.column_stack([np.cos(turn), np.sin(turn)]), np.column_stack([-np.sin(turn), np.cos(turn)])], axis=1
    )
    covariance = points.covariance.copy()
    covariance[:, :2, :2] = rotation @ covariance[:, :2, :2] @ transposed(rotation)
    return replace(points, covariance=covariance)


def height_datum_notes(name: str, own: Projection, run: Projection) -> list[str]:
    if own.height_datum and run.height_datum and own.height_datum != run.height_datum:
        return [
            Notice(
                f"The heights of {name} are in {own.height_datum}, and are not converted to {run.height_datum}. "
                "Convert them first.",
                True,
            )
        ]
    return []


def area_notes(name: str, points: Points, projection: Projection | None) -> list[str]:
    if projection is None or not projection.on_earth:
        return []
    placed = points.take(np.isfinite(points.coordinates[:, 0]))
    with np.errstate(invalid="ignore"):
        if not projection.geographic and (np.linalg.det(projection.ground_rates(placed.coordinates[:10])) < 0).any():
            raise NetworkError(
                f"The axes of {projection.name} are mirrored on the map, so clockwise angles would turn the wrong way. "
                "Reproject the layers to the east/north form of this CRS."
            )
        outside = placed.take(~projection.covers(placed.coordinates, _OVERLAP))
        swapped = (
            projection.covers(outside.coordinates[:, [1, 0]], _OVERLAP / 5) if len(outside) else np.zeros(0, dtype=bool)
        )
    if not swapped.any():
        return []
    return [
        Notice(
            f"East and north seem to be swapped in {name}: {named('point', outside.ids[swapped], 5)} would lie "
            f"outside the area of {projection.name}, and inside it the other way round. Load the layer with the two "
            "exchanged, or name them in POINT_COLUMNS.",
            leads=True,
        )
    ]
