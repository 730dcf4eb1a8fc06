"""Writes plugin/models/*.model3. Run it with the oldest supported QGIS, whose files all later ones read."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildDependency,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
)
from qgis.PyQt.QtCore import QPointF

ROOT = Path(__file__).resolve().parent.parent
Source = QgsProcessingModelChildParameterSource


class Model:
    """Its inputs are copies of its steps' own parameters, so their labels and choices cannot drift apart."""

    def __init__(self, key: str, summary: str) -> None:
        self.key, self.model = key, QgsProcessingModelAlgorithm(key, "Models", "models")
        self.model.setHelpContent({"ALG_DESC": summary, "SHORT_DESCRIPTION": summary})
        self.order: list[str] = []

    def step(
        self, name: str, algorithm: str, asked: str = "", outputs: str = "", branch: str = "", **given: Any
    ) -> None:
        """`asked` parameters become the model's; `outputs` become its results; `branch` is condition:name."""
        child = QgsProcessingModelChildAlgorithm(algorithm)
        row = len(self.model.childAlgorithms()) + 1
        child.setChildId(name)
        child.setDescription(name)
        child.setPosition(QPointF(200 + 60 * row, 60 + 190 * row))
        for key in asked.split():
            if self.model.parameterDefinition(key) is None:
                box = QgsProcessingModelParameter(key)
                box.setPosition(QPointF(130 + 220 * len(self.model.parameterComponents()), 60))
                definition = child.algorithm().parameterDefinition(key)
                self.model.addModelParameter(definition.clone(), box)
                self.model.setHelpContent({**self.model.helpContent(), key: definition.help()})
                self.order.append(key)
            given[key] = Source.fromModelParameter(key)
        for key, value in given.items():
            child.addParameterSources(key, [value if isinstance(value, Source) else Source.fromStaticValue(value)])
        results = {}
        for number, item in enumerate(outputs.split()):
            result = QgsProcessingModelOutput(child.algorithm().outputDefinition(item).description())
            result.setDescription(result.name())
            result.setChildId(name)
            result.setChildOutputName(item)
            result.setPosition(child.position() + QPointF(300 + 220 * number, 70))
            results[result.name()] = result
        child.setModelOutputs(results)
        if branch:
            child.setDependencies([QgsProcessingModelChildDependency(*branch.split(":"))])
        self.model.addChildAlgorithm(child)

    def condition(self, name: str, after: str, **branches: str) -> None:
        child = QgsProcessingModelChildAlgorithm("native:condition")
        child.setChildId(name)
        child.setDescription(name)
        child.setDependencies([QgsProcessingModelChildDependency(after)])
        child.setConfiguration({"conditions": [{"name": key, "expression": test} for key, test in branches.items()]})
        child.setPosition(QPointF(260, 60 + 190 * (len(self.model.childAlgorithms()) + 1)))
        self.model.addChildAlgorithm(child)

    def save(self) -> None:
        # A result that a later step reads cannot be skipped.
        steps = self.model.childAlgorithms()
        sources = (source for step in steps.values() for group in step.parameterSources().values() for source in group)
        read = {(source.outputChildId(), source.outputName()) for source in sources}
        for name in steps:
            results = steps[name].modelOutputs()
            for result in results.values():
                result.setMandatory((name, result.childOutputName()) in read)
            self.model.childAlgorithm(name).setModelOutputs(results)
        self.model.setParameterOrder(self.order)
        self.model.updateDestinationParameters()
        self.model.toFile(str(ROOT / "plugin" / "models" / f"{self.key}.model3"))


def of(step: str, output: str) -> Any:
    return Source.fromChildOutput(step, output)


def main() -> None:
    model = Model(
        "import_adjust_test",
        "Imports a file, adjusts it, and tests each line against a tolerance. If the adjustment fails its global test, "
        "it warns and tests nothing.",
    )
    model.step("Import", "netadjust:importnetwork", "INPUT CRS")
    settings = {name: of("Import", name) for name in ("ANGLE_UNIT", "LENGTH_UNIT", "SURFACE", "VARIANCE")}
    layers = {"POINTS": of("Import", "OUTPUT_POINTS"), "OBSERVATIONS": of("Import", "OUTPUT_OBSERVATIONS")}
    model.step(
        "Adjust", "netadjust:adjust", "OUTLIERS", "OUTPUT_POINTS OUTPUT_OBSERVATIONS REPORT", **layers, **settings
    )
    model.condition(
        "Global", "Adjust", passed="@Adjust_GLOBAL_TEST_PASSED = 1", failed="@Adjust_GLOBAL_TEST_PASSED = 0"
    )
    layers = {"POINTS": of("Adjust", "OUTPUT_POINTS"), "OBSERVATIONS": of("Adjust", "OUTPUT_OBSERVATIONS")}
    model.step(
        "Test",
        "netadjust:confidenceellipse",
        "STANDARD LIMIT_MM LIMIT_PPM",
        "OUTPUT_RELATIVE OUTPUT_SCALE",
        "Global:passed",
        **layers,
        LENGTH_UNIT=settings["LENGTH_UNIT"],
        SURFACE=settings["SURFACE"],
    )
    model.step(
        "Warn",
        "native:raisewarning",
        branch="Global:failed",
        MESSAGE="The global test fails, so the tolerance is not tested. See the report.",
    )
    model.save()

    model = Model("adjust_check_deformation", "Adjusts the first survey, then checks what has moved by the second.")
    model.step("Adjust", "netadjust:adjust", "POINTS OBSERVATIONS ANGLE_UNIT OUTLIERS", "OUTPUT_OBSERVATIONS")
    model.step(
        "Check",
        "netadjust:deformationcheck",
        "EPOCH_2 REFERENCE ANGLE_UNIT OUTLIERS",
        "OUTPUT_DISPLACEMENTS OUTPUT_ELLIPSES OUTPUT_POINTS OUTPUT_SCALE REPORT",
        POINTS=of("Adjust", "OUTPUT_POINTS"),
        EPOCH_1=Source.fromModelParameter("OBSERVATIONS"),
    )
    model.save()

    model = Model(
        "densify_draw_ellipses",
        "Joins a survey to tested control, then draws its ellipses and tests its lines against a tolerance.",
    )
    model.step(
        "Densify",
        "netadjust:densify",
        "CONTROL OBSERVATIONS POINTS METHOD CONTROL_SD ANGLE_UNIT SURFACE",
        "OUTPUT_POINTS REPORT",
    )
    model.step(
        "Draw",
        "netadjust:confidenceellipse",
        "CONFIDENCE STANDARD LIMIT_MM LIMIT_PPM SURFACE",
        "OUTPUT_ELLIPSES OUTPUT_RELATIVE OUTPUT_SCALE",
        POINTS=of("Densify", "OUTPUT_POINTS"),
        OBSERVATIONS=of("Densify", "OUTPUT_OBSERVATIONS"),
    )
    model.save()


if __name__ == "__main__":
    os.environ["QT_HASH_SEED"] = "0"  # Else the attributes come out in another order each time.
    sys.path.insert(0, str(ROOT / "tests"))
    from checkout import start_qgis

    start_qgis()
    main()
