"""netadjust:compare"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import compat, shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced, sink, switch, text

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class Compare(Algorithm):
    key, family = "compare", "planning"
    texts = ("BEST",)

    def displayName(self) -> str:
        return tr("Compare datums and methods")

    def summary(self) -> list[str]:
        return [
            tr(
                "Adjusts one network under several datums and choices of observations, and ranks the variants by mean "
                "position error."
            ),
            tr("Part the variants with a vertical bar."),
        ]

    def declare(self) -> list[Parameter]:
        return [
            shared.points(),
            shared.observations(),
            shared.control(),
            text(
                "DATUMS",
                tr("Datums"),
                tr("Any of: roles | free | pairs | pairs: A, B, C | A, B | A fixed; B fixed_n"),
                "roles | free",
            ),
            text(
                "GROUPS",
                tr("Choices of observations"),
                tr("Kinds or group names, such as: angles | distances | all"),
                "all",
            ),
            shared.angle_unit(),
            shared.surface(),
            *advanced(
                text("RMS_POINTS", tr("Points to judge by"), tr("Comma-separated ids. Empty means all.")),
                switch(
                    "KEEP_CONTROL_LINES",
                    tr("Keep distances between fixed points"),
                    tr("They are left out of listed datums and pairs, since they measure only the control."),
                ),
                shared.outliers(),
                shared.confidence(),
                shared.magnify(),
                shared.levels(),
                shared.statistics(),
                shared.instrument(),
                shared.reading(),
            ),
            sink("OUTPUT_TABLE", tr("Ranking"), tr("One row for each variant."), compat.ANY_TABLE),
            shared_outputs.ellipse_output(),
            shared_outputs.scale_output(),
            shared_outputs.report(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        reading = inputs.reading()
        variants = core.compare_variants(
            reading.network,
            inputs.text("DATUMS"),
            inputs.text("GROUPS"),
            inputs.options(),
            inputs.ids("RMS_POINTS"),
            inputs.switch("KEEP_CONTROL_LINES"),
            inputs.progress,
        )
        outputs.deliver(core.variant_results(variants, reading, inputs.number("MAGNIFY"), inputs.levels))
