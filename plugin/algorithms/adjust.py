"""netadjust:adjust"""

from __future__ import annotations

from ... import core
from ...ui.translation import tr
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..inputs import Inputs
from ..outputs import Outputs
from ..parameters import Parameter, advanced


class Adjust(Algorithm):
    key, family = "adjust", "adjustment"
    numbers = shared.ADJUSTMENT_NUMBERS

    def displayName(self) -> str:
        return tr("Adjust network")

    def summary(self) -> list[str]:
        return [
            tr(
                "Adjusts distances, directions, angles, azimuths, levelling, zenith angles and GNSS vectors by least "
                "squares."
            ),
            tr(
                "Points need an id, and control points their coordinates and the role fixed. Missing coordinates are "
                "computed."
            ),
            tr(
                "Observations need kind, station, target and value; an angle also a backsight. An empty sd comes from "
                "the instrument, under Advanced."
            ),
            tr(
                "Read the report's first lines before using the coordinates: they say whether the survey passed its "
                "tests."
            ),
        ]

    def declare(self) -> list[Parameter]:
        main = [
            shared.points(),
            shared.observations(),
            shared.angle_unit(),
            shared.datum(),
            shared.surface(),
            shared.outliers(),
        ]
        rest = advanced(
            shared.origin(),
            shared.confidence(),
            shared.magnify(),
            shared.statistics(),
            shared.instrument(),
            shared.covariance_points(),
            shared.reading(),
        )
        return [*main, *rest, *shared.adjustment_outputs()]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        reading = inputs.reading()
        adjustment = core.adjust(reading.network, inputs.options(), inputs.progress)
        outputs.deliver(core.adjustment_results(adjustment, reading, *inputs.presentation()))
