"""netadjust:exportpoints"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import (
    Parameter,
    advanced,
    choice,
    file_output,
    source,
)

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class ExportPoints(Algorithm):
    key, family = "exportpoints", "data"

    def displayName(self) -> str:
        return tr("Export coordinates")

    def summary(self) -> list[str]:
        return [tr("Writes points as PNEZD for CAD and instruments: point, north, east, height and description.")]

    def declare(self) -> list[Parameter]:
        return [
            source("POINTS", tr("Points"), tr("Those that an adjustment did not determine are left out.")),
            choice("ORDER", tr("Columns"), tr("The file has no header."), ["PNEZD", "PENZD"]),
            *advanced(shared.point_reading()),
            file_output("OUTPUT", tr("Coordinates"), tr("Comma-separated text."), "PNEZD (*.csv *.txt)"),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        reading = core.reading.read_any_points(inputs.point_table("POINTS"), inputs.conventions)
        lines, notes = core.formats.pnezd(reading, inputs.choice("ORDER") == 1)
        outputs.warn(notes)
        outputs.file("OUTPUT", lines)
