"""netadjust:monitor"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import compat, shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import (
    Parameter,
    advanced,
    choice,
    number,
    sink,
    source,
)

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class Monitor(Algorithm):
    key, family = "monitor", "movement"
    numbers, texts = ("MOVED_COUNT", "ALARM_COUNT", "WARN_COUNT", "LATEST_ALARM_COUNT", "EPOCH_COUNT"), ("MOVED",)

    def displayName(self) -> str:
        return tr("Monitor many epochs")

    def summary(self) -> list[str]:
        return [
            tr("Finds the points that move in a series of surveys: since when, how fast, and whether ever faster."),
            tr(
                "Each observation needs the date of its survey in the field epoch. Without observations, the points "
                "hold coordinates for each epoch."
            ),
            tr("The confidence holds for the whole series. The alarm levels count millimetres, significant or not."),
        ]

    def declare(self) -> list[Parameter]:
        level = tr("Of a point's displacement in space since its first epoch. 0 sets none.")
        orders = [tr("Ask if the dates do not show it"), tr("Day first"), tr("Month first")]
        return [
            shared.points(),
            source("OBSERVATIONS", tr("Observations"), tr("Of all the surveys, with the field epoch."), True),
            shared.reference(),
            number("WARN_MM", tr("Warning level (mm)"), level, 0),
            number("ALARM_MM", tr("Alarm level (mm)"), level, 0),
            shared.angle_unit(),
            shared.surface(),
            shared.outliers(),
            *advanced(
                choice(
                    "DATE_ORDER", tr("Dates like 03/04/2024"), tr("Which of the day and the month comes first."), orders
                ),
                shared.control(),
                shared.exclude(),
                shared.comparison(),
                shared.of_lists(),
                shared.confidence(),
                shared.magnify(),
                shared.point_level(),
                shared.statistics(),
                shared.instrument(),
                shared.reading(),
            ),
            sink(
                "OUTPUT_SERIES",
                tr("Displacements over time"),
                tr("A line for each point and epoch, for the temporal controller."),
                compat.LINES,
            ),
            sink("OUTPUT_POINTS", tr("Monitored points"), tr("Velocity, trend and onset."), compat.POINTS),
            shared_outputs.scale_output(),
            shared_outputs.report(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        observed = inputs.given("OBSERVATIONS")
        if not observed and not inputs.given("POINTS"):
            raise core.NetworkError(
                "There is nothing to monitor. Give OBSERVATIONS, or POINTS with their coordinates in each epoch."
            )
        idle = ("ASSUMED_SD", "HELMERT") if observed else ("CONTROL", "HOLD_CONTROL")
        inputs.notes += [
            f"{name} has no effect {'with' if observed else 'without'} OBSERVATIONS."
            for name in idle
            if inputs.parameters.get(name)
        ]
        readings = core.read_series(
            inputs.table("POINTS"),
            inputs.table("OBSERVATIONS") if observed else None,
            inputs.conventions,
            core.DateOrder(inputs.choice("DATE_ORDER")),
            inputs.point_table("CONTROL") if inputs.given("CONTROL") else None,
            inputs.progress.part(0, 0.1),
        )
        first = inputs.noted(next(iter(readings.values())))
        found = core.monitor(
            {time: reading.network for time, reading in readings.items()},
            inputs.options(),
            inputs.ids("REFERENCE"),
            inputs.switch("HOLD_CONTROL"),
            inputs.ids("EXCLUDE"),
            inputs.switch("FREE_SCALE"),
            inputs.choice("POINT_LEVEL") == 1,
            inputs.optional("ASSUMED_SD", first.network.units.length) or None,
            core.Transformation(inputs.choice("HELMERT")),
            inputs.progress.part(0.1, 1),
        )
        levels = inputs.number("WARN_MM") / 1000, inputs.number("ALARM_MM") / 1000
        outputs.deliver(core.monitoring_results(found, readings, *levels, inputs.number("MAGNIFY")))
