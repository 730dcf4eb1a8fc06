"""netadjust:exportgama"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced, file_output

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class ExportGama(Algorithm):
    key, family = "exportgama", "data"

    def displayName(self) -> str:
        return tr("Export to Gama XML")

    def summary(self) -> list[str]:
        return [
            tr("Writes a network as input for GNU Gama's gama-local, in metres and gon."),
            tr("The log names whatever that format cannot hold."),
        ]

    def declare(self) -> list[Parameter]:
        rest = advanced(
            shared.datum(),
            shared.origin(),
            shared.variance(),
            shared.confidence(),
            [p for p in shared.instrument() if p.name() not in ("PROJECT_HEIGHT", "GEOID", "EARTH_RADIUS")],
            shared.reading(),
        )
        output = file_output(
            "OUTPUT", tr("Gama XML file"), tr("With x north, y east and clockwise angles."), "Gama XML (*.gkf *.xml)"
        )
        return [shared.points(), shared.observations(), shared.control(), shared.angle_unit(), *rest, output]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        xml, notes = core.formats.gama_xml(inputs.reading().network, inputs.options())
        outputs.warn(notes)
        outputs.file("OUTPUT", xml)
