"""A series as a line for each point and epoch, and its points with their trends."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, text_array
from ..monitoring import Monitoring, Trend
from ..reading import Reading
from .movement import Movement
from .points import with_point_input
from .sheet import Cells, Sheet, coordinate_columns

_LEVELS, _TRENDS = text_array([None, "warning", "alarm"]), text_array(trend.name.lower() for trend in Trend)
_AXES = ("east", "north", "height")


def series_sheet(found: Monitoring, movement: Movement, levels: Array) -> Sheet:
    """A line is shown from its `epoch` `until` the next one."""
    arrows, epoch = movement.arrows(), np.nonzero(found.seen)[0]
    ends = [*found.times[1:], found.times[-1] + (found.times[-1] - found.times[0]) / (len(found.times) - 1)]
    columns = {
        "id": arrows.columns["id"],
        "epoch": [found.times[k] for k in epoch],
        **arrows.columns,
        "alarm": _LEVELS[levels],
        "until": [ends[k] for k in epoch],
        "latest": np.isin(np.arange(len(epoch)), found.latest),
    }
    return replace(arrows, columns=columns, subject="series")


def trend_sheet(found: Monitoring, readings: Sequence[Reading], levels: Array) -> Sheet:
    points, units, trends = found.network.points, found.network.units, found.trends
    sd = np.sqrt(np.abs(np.diagonal(found.velocity_covariance, axis1=1, axis2=2)))
    columns: dict[str, Cells] = {
        "id": points.ids,
        "status": text_array(["stable", "moved"])[found.moved * 1],
        **coordinate_columns(points.coordinates, units),
        "moved": found.moved,
        "trend": _TRENDS[trends.kind],
        "onset": [found.times[k] if k >= 0 else None for k in trends.onset],
        "alarm": _LEVELS[found.highest(levels)],
        "epochs": found.seen.sum(axis=0),
        "datum": found.stable,
        "test_ratio": found.excess,
    }
    for prefix, values in (
        ("v", found.velocity),
        ("sd_v", sd),
        ("v_now", trends.rate),
        ("d", found.displacements.shift[found.latest]),
    ):
        columns.update({f"{prefix}_{axis}": column for axis, column in zip(_AXES, (values / units.axes).T)})
    columns = with_point_input(columns, readings[0], readings[0].network.points.numbers(points.ids))
    columns.pop("epoch", None)
    return Sheet(columns, "trends", units, "Point", points.coordinates[:, None, :2])
