"""netadjust:confidenceellipse"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ... import core
from ...core.errors import named
from ...core.quality.acceptance import first_of_each_pair, judge
from ...core.reading import Reading
from ...core.reading.covariances import read_line_covariances
from ...core.reading.spellings import POINT_FIELDS, matching_fields
from ...core.reading.tidy import tidy_columns
from ...core.results.ellipses import Drawing
from ...core.results.sheet import carry
from ...core.survey.ellipses import FEW_DEGREES_OF_FREEDOM
from ...ui import report
from ...ui.translation import tr
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..inputs import Inputs
from ..outputs import Outputs
from ..parameters import Parameter, advanced, number, source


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
                number("REDUNDANCY", tr("Redundancy"), tr("That of the adjustment, for Fisher scaling.")),
                shared.magnify(),
                shared.surface(),
                shared.point_reading(),
            ),
            shared.ellipse_output(),
            shared.relative_output(),
            shared.scale_output(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        reading, tolerance = _read_points(inputs), inputs.tolerance()
        network, points = reading.network, reading.network.points
        scaling, redundancy = core.Scaling(inputs.choice("SCALING")), inputs.number("REDUNDANCY")
        factor, standard = (
            core.confidence_factor(inputs.confidence, 2, scaling, redundancy),
            core.standard_ellipses(points.covariance),
        )
        outputs.warn(network.notes)
        bare = np.isnan(standard.major + points.coordinates[:, 0])
        if bare.all():
            raise core.NetworkError(
                f"No point has coordinates, `sd_e` and `sd_n`: {reading.point_columns.field_list} Add them."
            )
        if bare.any():
            outputs.warn(
                [
                    (
                        f"There is no ellipse for {named('point', points.ids[bare])}: coordinates, `sd_e` or `sd_n` "
                        "are empty."
                    )
                ]
            )
        if scaling == core.Scaling.CHI_SQUARE and 0 < redundancy < FEW_DEGREES_OF_FREEDOM:
            outputs.warn(
                [f"The redundancy is only {redundancy:g}, so chi-square ellipses are too small. Set SCALING to Fisher."]
            )

        drawing = Drawing.of(
            network, points.coordinates, inputs.confidence, factor, standard.major * factor, inputs.number("MAGNIFY")
        )
        every, verdicts = np.arange(len(points)), {}
        if inputs.given("OBSERVATIONS"):
            first, second, covariance = read_line_covariances(inputs.table("OBSERVATIONS"), network)
            once = first_of_each_pair(first, second)
            judged = judge(
                network,
                points.coordinates,
                (first[once], second[once]),
                covariance[once],
                tolerance,
                scaling,
                redundancy,
            )
            outputs.layer("OUTPUT_RELATIVE", lambda: drawing.relative(judged, points.coordinates))
        else:
            if tolerance and not tolerance.constant:
                raise core.NetworkError(
                    "A limit in ppm or as a ratio needs lines. Give the adjusted OBSERVATIONS, or LIMIT_MM."
                )
            if tolerance.ppm:
                outputs.warn(
                    ["Without OBSERVATIONS there are no lines, so each point is tested against the constant alone."]
                )
            judged = judge(
                network, points.coordinates, (every, every), points.covariance, tolerance, scaling, redundancy
            )
            verdicts = drawing.verdicts(judged, len(points))
        others = {name: cells for name, cells in tidy_columns(reading.point_columns).items() if name != "id"}
        own = ("id", "confidence", "factor", "semi_major", "semi_minor", "azimuth", "magnify", "radius_95", *verdicts)
        replaced = ("azimuth", "radius_95") if "sd_major" in others else ()  # An adjustment's are the same values.
        columns = carry(dict.fromkeys(own), others, every, replaced)
        carried = {name: cells for name, cells in columns.items() if name not in own}
        outputs.layer(
            "OUTPUT_ELLIPSES",
            lambda: drawing.ellipses({"id": points.ids}, points.coordinates, standard, {**verdicts, **carried}),
        )
        outputs.layer("OUTPUT_SCALE", drawing.scale_bar)
        outputs.values(FAILED_COUNT=int(judged.failed.sum()))
        outputs.say(report.acceptance_verdict(judged, network).words)


def _read_points(inputs: Inputs) -> Reading:
    """Points from any source: their roles do not matter here, and where they have no ids their rows stand in."""
    table = inputs.point_table("POINTS")
    if not inputs.text("ID_FIELD") and not matching_fields(table.columns, POINT_FIELDS["id"]):
        table = replace(table, columns={"id": table.rows.tolist(), **table.columns})
    return core.read_points(table, inputs.conventions, roles=False)
