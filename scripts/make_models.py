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
    QgsProcessingParameterDefinition,
)
from qgis.PyQt.QtCore import QPointF

ROOT = Path(__file__).resolve().parent.parent
Source = QgsProcessingModelChildParameterSource


# The boxes of the designer are 200 wide. Inputs stand in a column at the left, steps in the middle, results at the
# right.
_INPUTS, _STEPS, _RESULTS, _LINE = 130, 560, 900, 42
_INSTRUMENT = "INSTRUMENTS SD_DISTANCE SD_PPM SD_DIRECTION SD_ZENITH SD_LEVELLING CENTRING"


class Model:
    """Its inputs are copies of its steps' own parameters, so their labels and choices cannot drift apart."""

    def __init__(self, key: str, summary: str) -> None:
        self.key, self.model = key, QgsProcessingModelAlgorithm(key, "Models", "models")
        self.model.setHelpContent({"ALG_DESC": summary, "SHORT_DESCRIPTION": summary})
        self.order: list[str] = []
        self._free = 60.0

    def _child(self, name: str, algorithm: str, results: int = 0) -> Any:
        child = QgsProcessingModelChildAlgorithm(algorithm)
        child.setChildId(name)
        child.setDescription(name)
        child.setPosition(QPointF(_STEPS, self._free))
        self._free += max(150, 60 + _LINE * results)
        return child

    def step(
        self,
        name: str,
        algorithm: str,
        asked: str = "",
        outputs: str = "",
        branch: str = "",
        after: str = "",
        **given: Any,
    ) -> None:
        """`asked` parameters become the model's; `outputs` become its results; `branch` is condition:name."""
        child = self._child(name, algorithm, len(outputs.split()))
        for key in asked.split():
            if self.model.parameterDefinition(key) is None:
                box, definition = QgsProcessingModelParameter(key), child.algorithm().parameterDefinition(key).clone()
                box.setPosition(QPointF(_INPUTS, 40 + _LINE * len(self.order)))
                if key in _INSTRUMENT.split():  # They were added after release 1.
                    definition.setFlags(definition.flags() | QgsProcessingParameterDefinition.FlagOptional)
                self.model.addModelParameter(definition, box)
                self.model.setHelpContent({**self.model.helpContent(), key: definition.help()})
                self.order.append(key)
            given[key] = Source.fromModelParameter(key)
        # The designer counts a required parameter as missing even where it has a default.
        for definition in child.algorithm().parameterDefinitions():
            if not definition.flags() & QgsProcessingParameterDefinition.FlagOptional:
                given.setdefault(definition.name(), definition.defaultValue())
        for key, value in given.items():
            child.addParameterSources(key, [value if isinstance(value, Source) else Source.fromStaticValue(value)])
        results = {}
        for number, item in enumerate(outputs.split()):
            result = QgsProcessingModelOutput(child.algorithm().outputDefinition(item).description())
            result.setDescription(result.name())
            result.setChildId(name)
            result.setChildOutputName(item)
            result.setPosition(QPointF(_RESULTS, child.position().y() + 50 + _LINE * number))
            results[result.name()] = result
        child.setModelOutputs(results)
        if branch:
            child.setDependencies(
                [QgsProcessingModelChildDependency(*each.split(":")) for each in (branch, after) if each]
            )
        self.model.addChildAlgorithm(child)

    def condition(self, name: str, after: str, **branches: str) -> None:
        child = self._child(name, "native:condition")
        child.setDependencies([QgsProcessingModelChildDependency(after)])
        child.setConfiguration({"conditions": [{"name": key, "expression": test} for key, test in branches.items()]})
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
        "Imports a file, adjusts it, and tests each line against a tolerance. If the observations are worse than "
        "stated, or unchecked, it warns and tests nothing.",
    )
    model.step("Import", "netadjust:importnetwork", "INPUT MORE_INPUTS CRS")
    settings = {
        name: of("Import", name)
        for name in ("ANGLE_UNIT", "LENGTH_UNIT", "SURFACE", "VARIANCE", "REFRACTION", "EARTH_RADIUS", "PROJECT_HEIGHT")
    }
    layers = {"POINTS": of("Import", "OUTPUT_POINTS"), "OBSERVATIONS": of("Import", "OUTPUT_OBSERVATIONS")}
    model.step(
        "Adjust",
        "netadjust:adjust",
        f"CONTROL OUTLIERS {_INSTRUMENT}",
        "OUTPUT_POINTS OUTPUT_OBSERVATIONS REPORT",
        **layers,
        **settings,
    )
    sound = "@Adjust_GLOBAL_TEST_PASSED = 1 OR (@Adjust_REDUNDANCY > 0 AND coalesce(@Adjust_VARIANCE_FACTOR, 1) < 1)"
    model.condition("Global", "Adjust", passed=sound, failed=f"NOT ({sound})")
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
        MESSAGE="The observations are worse than stated, or unchecked, so the tolerance is not tested. See the report.",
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

    model = Model(
        "monitor_raise_alarm",
        "Analyses a series of surveys, and warns if a point has reached the alarm level. Put your own action in that "
        "branch.",
    )
    model.step(
        "Monitor",
        "netadjust:monitor",
        "POINTS OBSERVATIONS REFERENCE WARN_MM ALARM_MM ANGLE_UNIT SURFACE OUTLIERS",
        "OUTPUT_SERIES OUTPUT_POINTS OUTPUT_SCALE REPORT",
    )
    model.condition("Level", "Monitor", alarm="@Monitor_ALARM_COUNT > 0")
    words = Source.fromExpression("'ALARM: points at the alarm level: ' || @Monitor_ALARM_COUNT || '. See the report.'")
    model.step("Alarm", "native:raisewarning", branch="Level:alarm", after="Monitor", MESSAGE=words)
    model.save()


if __name__ == "__main__":
    os.environ["QT_HASH_SEED"] = "0"  # Else the attributes come out in another order each time.
    sys.path.insert(0, str(ROOT / "tests"))
    from checkout import start_qgis

    start_qgis()
    main()
