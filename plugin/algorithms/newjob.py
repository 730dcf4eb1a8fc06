"""netadjust:newjob"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...ui.translation import tr
from .. import shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import (
    Parameter,
    advanced,
    files,
    source,
)

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class NewJob(Algorithm):
    key, family = "newjob", "data"

    def displayName(self) -> str:
        return tr("New job")

    def summary(self) -> list[str]:
        return [
            tr("Copies field files, or layers, into one GeoPackage for the NetAdjust panel, with their settings."),
            tr("Given only a control list and an existing job, it puts that list into the job."),
        ]

    def declare(self) -> list[Parameter]:
        return [
            files("INPUTS", tr("Field files"), tr("Of any formats. A list of some of the points is taken as control.")),
            shared.points(),
            source("OBSERVATIONS", tr("Observations"), tr("In place of field files."), True),
            shared.control(),
            shared.angle_unit(),
            shared.surface(),
            *advanced(shared_outputs.title_block(), shared.naming_of_marks(), shared.reading()),
            shared_outputs.package_output("OUTPUT", tr("Job"), tr("A file that does not exist yet.")),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        from ..jobs import write_job

        write_job(inputs, outputs)
