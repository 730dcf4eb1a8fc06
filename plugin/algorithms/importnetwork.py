"""netadjust:importnetwork"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import compat, shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced, choice, crs, file, files, optional, sink, switch

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs

_OTHER_FORMATS = (
    "Trimble JobXML",
    "Carlson RW5",
    "Sokkia SDR",
    "Nikon RAW",
    "Topcon GTS-6",
    "Topcon GTS-7",
    "M5 / DiNi",
    "Trimble data exchange",
    "NGS G-file",
    "SINEX",
    "DynAdjust DNA",
    "STAR*NET .snproj",
)


class ImportNetwork(Algorithm):
    key, family = "importnetwork", "data"
    numbers = (
        "ANGLE_UNIT",
        "LENGTH_UNIT",
        "SURFACE",
        "VARIANCE",
        "UNSUPPORTED_COUNT",
        "REFRACTION",
        "EARTH_RADIUS",
        "PROJECT_HEIGHT",
    )

    def displayName(self) -> str:
        return tr("Import network")

    def summary(self) -> list[str]:
        return [
            tr(
                "Reads the files of total stations, digital levels and GNSS software, Gama XML, STAR*NET jobs, and "
                "tables into a point and an observation layer."
            ),
            tr("The log names the angle unit to adjust with, and every line that could not be used."),
        ]

    def declare(self) -> list[Parameter]:
        aliases, benchmarks = shared.naming_of_marks()
        project = tr("A STAR*NET project option, for files that do not state it.")
        return [
            file("INPUT", tr("File"), tr("The format is recognised from the content.")),
            files("MORE_INPUTS", tr("Further files"), tr("Of any formats. Together they make one job.")),
            crs(tr("CRS"), tr("That of the coordinates in the file. None is fine on the plane.")),
            aliases,
            *advanced(
                choice(
                    "FORMAT",
                    tr("Format"),
                    tr("Only needed if it is recognised wrongly."),
                    [tr("Recognise"), "Gama XML", "STAR*NET", "Leica GSI", tr("Table"), *_OTHER_FORMATS],
                ),
                shared.encoding(),
                shared.angle_unit(),
                optional(shared.length_unit(tr("The project's, where the file does not say."))),
                benchmarks,
                shared.point_columns(),
                shared.observation_columns(),
                switch("EAST_FIRST", tr("STAR*NET: east before north"), project),
                switch("FROM_AT_TO", tr("STAR*NET: angles are from-at-to"), project),
                switch("DELTA", tr("STAR*NET: horizontal distance and elevation difference"), project),
                optional(switch("LEVEL_TURNS", tr("STAR*NET: levelling by turns"), project)),
            ),
            sink("OUTPUT_POINTS", tr("Points"), tr("In the layer format."), compat.POINTS),
            sink("OUTPUT_OBSERVATIONS", tr("Observations"), tr("In the layer format."), compat.LINES),
            shared_outputs.report(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        from ..field_files import import_files

        imported = import_files(inputs, [inputs.text("INPUT"), *inputs.files("MORE_INPUTS")])
        outputs.deliver(core.import_results(imported))
