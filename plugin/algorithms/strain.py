"""netadjust:strain"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import compat, shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import (
    Parameter,
    advanced,
    number,
    sink,
)

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class Strain(Algorithm):
    key, family = "strain", "movement"
    numbers = ("STRAINED_COUNT", "TRIANGLE_COUNT")

    def displayName(self) -> str:
        return tr("Compute strain")

    def summary(self) -> list[str]:
        return [
            tr(
                "Gives the extension, compression and shear between two surveys, in the triangles of their common "
                "points."
            ),
            tr("Strain does not depend on the datum, so it needs no stable point."),
        ]

    def declare(self) -> list[Parameter]:
        return [
            shared.points(),
            *shared.epochs(),
            shared.angle_unit(),
            shared.surface(),
            shared.outliers(),
            *advanced(
                number(
                    "MIN_ANGLE",
                    tr("Smallest angle of a triangle (°)"),
                    tr("A sliver magnifies every error across it, and is left out."),
                    10,
                    0,
                    60,
                ),
                shared.control(),
                shared.exclude(),
                shared.confidence(),
                shared.point_level(),
                shared.statistics(),
                shared.instrument(),
                shared.reading("EPOCH_1"),
            ),
            sink(
                "OUTPUT_TRIANGLES",
                tr("Strain triangles"),
                tr("Principal strains, dilatation and shear in ppm, with their test."),
                compat.POLYGONS,
            ),
            sink(
                "OUTPUT_AXES", tr("Strain crosses"), tr("The principal strains, drawn in each triangle."), compat.LINES
            ),
            shared_outputs.report(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        readings = inputs.epochs()
        least_angle, each_alone = math.radians(inputs.number("MIN_ANGLE")), inputs.choice("POINT_LEVEL") == 1
        found = core.strain(
            readings[0].network,
            readings[1].network,
            inputs.options(),
            inputs.ids("EXCLUDE"),
            least_angle,
            each_alone,
            inputs.progress,
        )
        outputs.deliver(core.strain_results(found, readings))
