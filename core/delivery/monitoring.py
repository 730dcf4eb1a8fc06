"""The results of monitoring, and of strain."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime

from .. import report
from ..deformation import Strain
from ..ids import join_ids
from ..monitoring import Monitoring
from ..reading import Reading
from ..results.ellipses import Drawing
from ..results.monitoring import series_sheet, trend_sheet
from ..results.movement import Movement, drawable_sizes
from ..results.strain import axis_sheet, crosses, triangle_sheet
from .bundle import Results


def monitoring_results(
    found: Monitoring, readings: Mapping[datetime, Reading], warn: float = 0.0, alarm: float = 0.0, magnify: float = 0.0
) -> Results:
    """What `netadjust:monitor` writes, in the units of the `readings`. `warn` and `alarm` are metres; 0 sets none."""
    rows, network, levels = found.displacements, found.network, found.levels(warn, alarm)
    drawing = Drawing.of(
        network, network.points.coordinates, rows.confidence, rows.confidence_factor(), drawable_sizes(rows), magnify
    )
    movement, worst = Movement(rows, drawing, not magnify), found.highest(levels)
    verdict, every = report.monitoring_verdict(found, levels), list(readings.values())
    values = {
        "MOVED": join_ids(found.moved_ids),
        "MOVED_COUNT": len(found.moved_ids),
        "ALARM_COUNT": int((worst == 2).sum()),
        "WARN_COUNT": int((worst == 1).sum()),
        "LATEST_ALARM_COUNT": int((levels[found.latest] == 2).sum()),
        "EPOCH_COUNT": len(found.times),
    }
    builders = {
        "OUTPUT_SERIES": lambda: series_sheet(found, movement, levels),
        "OUTPUT_POINTS": lambda: trend_sheet(found, every, levels),
        "OUTPUT_SCALE": drawing.scale_bar,
    }
    return Results(
        verdict,
        found.warnings,
        values,
        builders,
        lambda: report.monitoring_report(found, levels, (warn, alarm), movement.magnifications),
        every,
    )


def strain_results(found: Strain, readings: Sequence[Reading]) -> Results:
    """What `netadjust:strain` writes. Strains are in ppm, and angles in degrees."""
    builders = {"OUTPUT_TRIANGLES": lambda: triangle_sheet(found), "OUTPUT_AXES": lambda: axis_sheet(found)}
    values = {"STRAINED_COUNT": int(found.strained.sum()), "TRIANGLE_COUNT": len(found.corners)}
    return Results(
        report.strain_verdict(found),
        found.warnings,
        values,
        builders,
        lambda: report.strain_report(found, *crosses(found)),
        readings,
    )
