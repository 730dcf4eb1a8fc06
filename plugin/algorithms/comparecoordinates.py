"""netadjust:comparecoordinates"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced, source

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class CompareCoordinates(Algorithm):
    key, family = "comparecoordinates", "movement"
    numbers, texts = ("MOVED_COUNT",), ("MOVED",)

    def displayName(self) -> str:
        return tr("Compare coordinate lists")

    def summary(self) -> list[str]:
        return [
            tr("Tests which points differ between two lists of coordinates."),
            tr(
                "The test is approximate, since lists do not hold the correlations between points. If you have the "
                "observations, check deformation instead."
            ),
        ]

    def declare(self) -> list[Parameter]:
        help = tr("A layer or table with id, coordinates, and if known sd_e, sd_n, cov_en and sd_h.")
        return [
            source("POINTS_1", tr("First list"), help),
            source("POINTS_2", tr("Second list"), help),
            *shared.of_lists(),
            *advanced(
                shared.reference(),
                shared.strategy(),
                shared.confidence(),
                shared.magnify(),
                shared.levels(),
                shared.point_level(),
                shared.surface(),
                shared.point_reading("POINTS_1"),
            ),
            *shared_outputs.movement_outputs(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        readings = [
            core.read_points(inputs.point_table(name), inputs.conventions, roles=False)
            for name in ("POINTS_1", "POINTS_2")
        ]
        first, second = (reading.network for reading in readings)
        found = core.compare_coordinates(
            first,
            second,
            inputs.optional("ASSUMED_SD", first.units.length) or None,
            core.Transformation(inputs.choice("HELMERT")),
            inputs.ids("REFERENCE"),
            core.Strategy(inputs.choice("STRATEGY")),
            inputs.confidence,
            inputs.progress,
            inputs.choice("POINT_LEVEL") == 1,
        )
        outputs.deliver(core.comparison_results(found, readings, inputs.number("MAGNIFY"), inputs.levels))
