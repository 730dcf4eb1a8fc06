"""netadjust:importnetwork"""

from __future__ import annotations

from pathlib import Path

from ... import core
from ...core.formats import FORMATS, StarNetOptions, import_file, import_tables
from ...ui.translation import tr
from .. import compat
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..inputs import Inputs
from ..outputs import Outputs
from ..parameters import Parameter, advanced, choice, crs, file, sink, switch
from ..sources import read_sheets

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


class ImportNetwork(Algorithm):
    key, family = "importnetwork", "data"
    numbers = ("ANGLE_UNIT", "LENGTH_UNIT", "SURFACE", "VARIANCE", "UNSUPPORTED_COUNT")

    def displayName(self) -> str:
        return tr("Import network")

    def summary(self) -> list[str]:
        return [
            tr(
                "Reads Gama XML, STAR*NET .dat, Leica GSI, or a CSV or spreadsheet table into a point and an "
                "observation layer."
            ),
            tr("The log names the angle unit to adjust with, and every line that could not be used."),
        ]

    def declare(self) -> list[Parameter]:
        project = tr("A STAR*NET project option, for files that do not state it.")
        return [
            file("INPUT", tr("File"), tr("The format is recognised from the content.")),
            crs(tr("CRS"), tr("That of the coordinates in the file. None is fine on the plane.")),
            *advanced(
                choice(
                    "FORMAT",
                    tr("Format"),
                    tr("Only needed if it is recognised wrongly."),
                    [tr("Recognise"), "Gama XML", "STAR*NET", "Leica GSI", tr("Table")],
                ),
                shared.encoding(),
                shared.angle_unit(),
                switch("EAST_FIRST", tr("STAR*NET: east before north"), project),
                switch("FROM_AT_TO", tr("STAR*NET: angles are from-at-to"), project),
                switch("DELTA", tr("STAR*NET: horizontal distance and elevation difference"), project),
            ),
            sink("OUTPUT_POINTS", tr("Points"), tr("In the layer format."), compat.POINTS),
            sink("OUTPUT_OBSERVATIONS", tr("Observations"), tr("In the layer format."), compat.LINES),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        path, unit = inputs.text("INPUT"), inputs.conventions.angle_unit
        if Path(path).suffix.lower() in _WORKBOOKS:
            imported = import_tables(read_sheets(path, inputs.context, inputs.progress), unit)
        else:
            starnet = StarNetOptions(inputs.switch("EAST_FIRST"), inputs.switch("FROM_AT_TO"), inputs.switch("DELTA"))
            imported = import_file(
                path, ("", *FORMATS)[inputs.choice("FORMAT")], inputs.text("ENCODING"), starnet, unit
            )
        outputs.deliver(core.import_results(imported))
