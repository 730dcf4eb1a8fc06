"""netadjust:adjust"""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsGeometry

from ... import core
from ...ui.translation import tr
from .. import compat, shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced, number, optional, source

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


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
            shared.control(),
            shared.angle_unit(),
            shared.datum(),
            shared.surface(),
            shared.outliers(),
        ]
        rest = advanced(
            shared.origin(),
            shared.confidence(),
            shared.magnify(),
            shared.levels(),
            shared.statistics(),
            shared.instrument(),
            shared.covariance_points(),
            source(
                "PAIRS",
                tr("Boundary lines or polygons"),
                tr("Neighbouring vertices get a check line with their relative covariance, for a tolerance test."),
                True,
                compat.LINES,
                compat.POLYGONS,
            ),
            optional(
                number(
                    "PAIRS_WITHIN",
                    tr("Also all pairs within (m)"),
                    tr("All points this close get such a check line. 0 adds none."),
                    0,
                )
            ),
            shared.reading(),
        )
        return [*main, *rest, *shared_outputs.adjustment_outputs()]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        reading = inputs.reading()
        adjustment = core.adjust(reading.network, inputs.options(), inputs.progress)
        if inputs.given("PAIRS") or inputs.number("PAIRS_WITHIN"):
            lines = [
                [(v.x(), v.y()) for v in ring.vertices()]
                for shape in inputs.geometries("PAIRS")
                for ring in _rings(shape)
            ]
            reading = core.with_pairs(
                reading, adjustment, inputs.number("PAIRS_WITHIN"), lines, inputs.conventions.snap_tolerance
            )
            adjustment = core.adjust(reading.network, inputs.options(), inputs.progress)
        outputs.deliver(core.adjustment_results(adjustment, reading, *inputs.presentation()))


def _rings(shape: QgsGeometry) -> list[QgsGeometry]:
    outline = shape if shape.constGet().dimension() < 2 else QgsGeometry(shape.constGet().boundary())
    return outline.asGeometryCollection()
