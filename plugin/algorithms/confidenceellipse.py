"""netadjust:confidenceellipse"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced, number, source

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class ConfidenceEllipse(Algorithm):
    key, family = "confidenceellipse", "adjustment"
    numbers = ("FAILED_COUNT",)

    def displayName(self) -> str:
        return tr("Confidence ellipses and tolerances")

    def summary(self) -> list[str]:
        return [
            tr("Draws the confidence ellipses of any points that have sd_e, sd_n and cov_en."),
            tr(
                "With adjusted observations it also draws relative ellipses, and tests each line against the limit. "
                "Without them it tests each point against the constant."
            ),
        ]

    def declare(self) -> list[Parameter]:
        return [
            source("POINTS", tr("Points"), tr("A layer or table with coordinates, sd_e, sd_n and perhaps cov_en.")),
            source(
                "OBSERVATIONS",
                tr("Adjusted observations"),
                tr("From an adjustment, for relative ellipses."),
                optional=True,
            ),
            shared.confidence(),
            *shared.limits(),
            *advanced(
                shared.limit_ratio(),
                shared.scaling(),
                number(
                    "REDUNDANCY",
                    tr("Redundancy (degrees of freedom)"),
                    tr("That of the adjustment, for Fisher scaling."),
                ),
                shared.magnify(),
                shared.levels(),
                shared.precision(),
                shared.surface(),
                shared.point_reading(),
            ),
            shared_outputs.ellipse_output(),
            shared_outputs.relative_output(),
            shared_outputs.scale_output(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        points, conventions, total = inputs.point_table("POINTS"), inputs.conventions, inputs.choice("PRECISION") == 1
        if total:
            if "sd_e_total" not in points.columns:
                raise core.NetworkError(
                    "PRECISION is total, but POINTS has no `sd_e_total`. Give the points from Densify control."
                )
            fields = {name: f"{name}_total" for name in ("sd_e", "sd_n", "cov_en", "sd_h")}
            conventions = replace(conventions, fields={**conventions.fields, **fields})
        results = core.ellipse_results(
            core.reading.read_any_points(points, conventions),
            inputs.tolerance(),
            inputs.table("OBSERVATIONS") if inputs.given("OBSERVATIONS") else None,
            inputs.confidence,
            core.Scaling(inputs.choice("SCALING")),
            inputs.number("REDUNDANCY"),
            inputs.number("MAGNIFY"),
            inputs.levels,
            total,
        )
        outputs.deliver(results)
