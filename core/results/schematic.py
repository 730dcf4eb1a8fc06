"""The graph of a levelling network without positions, as one layer of lines. A point is a line of no length."""

from __future__ import annotations

import numpy as np

from ..arrays import text_array
from ..estimation.adjustment import Adjustment
from ..survey.schematic import SECTION, needs_schematic, schematic_places
from ..survey.vocabulary import Role
from .sheet import Sheet


def schematic_sheet(adjustment: Adjustment) -> Sheet:
    """Empty where the points have positions."""
    network, rows, units = adjustment.network, adjustment.network.observations, adjustment.network.units
    wanted = needs_schematic(network)
    places = schematic_places(network) if wanted else np.zeros((0, 2))
    points = np.flatnonzero(network.observed.any(axis=1) & wanted)
    lines = np.flatnonzero(rows.used & (rows.row > 0) & (rows.station != rows.target) & wanted)
    no_points, no_lines = np.full(len(points), np.nan), np.full(len(lines), np.nan)
    ids, held = network.points.ids, np.isin(adjustment.roles[points, 1], (Role.FIXED, Role.WEIGHTED))
    columns = {
        "schematic": ["line"] * len(lines) + ["point"] * len(points),
        "id": [None] * len(lines) + ids[points].tolist(),
        "station": ids[rows.station[lines]].tolist() + [None] * len(points),
        "target": ids[rows.target[lines]].tolist() + [None] * len(points),
        "status": np.r_[adjustment.status[lines], text_array(["new", "fixed"])[held * 1]],
        "w": np.r_[adjustment.w[lines], no_points],
        "height": np.r_[no_lines, adjustment.coordinates[points, 2] / units.height],
        "sd_h": np.r_[no_lines, adjustment.sd[points, 2] / units.height],
    }
    # QGIS draws no line whose ends are the same.
    ends = places[np.r_[rows.target[lines], points]] + np.r_[0 * lines, 0 * points + SECTION * 1e-6][:, None]
    vertices = np.stack([places[np.r_[rows.station[lines], points]], ends], axis=1)
    return Sheet(columns, "schematic", units, "LineString", vertices * units.coordinate)
