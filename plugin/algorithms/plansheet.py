"""netadjust:plansheet"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ... import core
from ...ui.translation import tr
from .. import compat, shared_outputs
from ..algorithm import Algorithm
from ..parameters import (
    Parameter,
    choice,
    file_output,
    layers,
    text,
)

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class PlanSheet(Algorithm):
    key, family = "plansheet", "data"
    texts = ("LAYOUT",)

    def displayName(self) -> str:
        return tr("Plan sheet")

    def summary(self) -> list[str]:
        return [
            tr(
                "Lays out results for printing: the map, a legend with the confidence, both scales, north and a "
                "title block."
            ),
            tr("The layout is added to the project, where you can change it. A second run keeps your changes."),
        ]

    def flags(self) -> Any:
        return super().flags() | compat.NO_THREADING

    def declare(self) -> list[Parameter]:
        return [
            layers("LAYERS", tr("Layers"), tr("The first is drawn on top.")),
            *shared_outputs.title_block(),
            text("NOTE", tr("Note"), tr("Such as the verdict.")),
            choice("PAPER", tr("Paper"), tr("In landscape."), ["A4", "A3", "Letter", "Tabloid"]),
            file_output("OUTPUT", tr("PDF file"), tr("The sheet, ready to print."), "PDF (*.pdf)"),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        from ...ui import plan_sheet

        shown = [layer for layer in inputs.layers("LAYERS") if layer.isSpatial() and not layer.extent().isNull()]
        if not shown:
            raise core.NetworkError("None of LAYERS has anything to draw. Choose the results of an adjustment.")
        words = {name: inputs.text(name.upper()) for name in ("title", "surveyor", "note")}
        layout = plan_sheet.plan_sheet(inputs.context.project(), shown, words, inputs.choice("PAPER"))
        outputs.results["LAYOUT"] = layout.name()
        if outputs.wanted("OUTPUT"):
            outputs.file("OUTPUT", plan_sheet.as_pdf(layout))
