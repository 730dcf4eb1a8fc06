"""netadjust:deformationcheck"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class DeformationCheck(Algorithm):
    key, family = "deformationcheck", "movement"
    numbers, texts = ("MOVED_COUNT", "SCALE_PPM"), ("MOVED",)

    def displayName(self) -> str:
        return tr("Check deformation")

    def summary(self) -> list[str]:
        return [
            tr("Finds the points that moved between two surveys of one network."),
            tr(
                "Both surveys are adjusted as free networks, and the stable points are found by congruence tests. "
                "Displacements are given relative to those."
            ),
            tr(
                "The confidence holds for the whole network: at 95 %, about one survey in twenty with no movement "
                "raises an alarm."
            ),
        ]

    def declare(self) -> list[Parameter]:
        rest = advanced(
            shared.control(),
            shared.strategy(),
            shared.exclude(),
            shared.comparison(),
            shared.confidence(),
            shared.magnify(),
            shared.levels(),
            shared.point_level(),
            shared.statistics(),
            shared.instrument(),
            shared.reading("EPOCH_1"),
        )
        main = [
            shared.points(),
            *shared.epochs(),
            shared.reference(),
            shared.angle_unit(),
            shared.surface(),
            shared.outliers(),
        ]
        return [*main, *rest, *shared_outputs.movement_outputs()]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        readings = inputs.epochs()
        strategy = core.Strategy(inputs.choice("STRATEGY"))
        deformation = core.check_deformation(
            readings[0].network,
            readings[1].network,
            inputs.options(),
            inputs.ids("REFERENCE"),
            strategy,
            inputs.switch("HOLD_CONTROL"),
            inputs.ids("EXCLUDE"),
            inputs.progress,
            inputs.switch("FREE_SCALE"),
            inputs.choice("POINT_LEVEL") == 1,
        )
        outputs.deliver(core.deformation_results(deformation, readings, inputs.number("MAGNIFY"), inputs.levels))
