"""What all of NetAdjust's algorithms have in common."""

from __future__ import annotations

import json
from html import escape
from itertools import chain
from typing import TYPE_CHECKING, Any, ClassVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
)
from qgis.PyQt.QtGui import QIcon

from .. import core
from ..ui.resources import PROPOSED_SETTINGS, icon
from ..ui.translation import tr
from . import compat
from .dependencies import require_packages
from .origins import Origin, checkable
from .parameters import Parameter
from .preselection import preselect
from .shared_outputs import completed
from .writing.protected import protected_places

if TYPE_CHECKING:
    from .inputs import Inputs
    from .outputs import Outputs, Written


def _groups() -> dict[str, str]:
    return {
        "adjustment": tr("Adjustment"),
        "movement": tr("Movement and control"),
        "planning": tr("Planning"),
        "data": tr("Import and export"),
    }


def _value_labels() -> dict[str, str]:
    return {
        "VARIANCE_FACTOR": tr("Variance factor"),
        "REDUNDANCY": tr("Redundancy"),
        "DEFECT": tr("Datum defect"),
        "GLOBAL_TEST_PASSED": tr("Global test passed (1 or 0)"),
        "MEAN_POSITION_ERROR": tr("Mean position error"),
        "MEAN_HEIGHT_ERROR": tr("Mean height error"),
        "OUTLIER_COUNT": tr("Number of outliers"),
        "CHECK_RMSE": tr("RMSE of the check lines"),
        "FAILED_COUNT": tr("Number over the limit"),
        "FAILED_AFTER": tr("Number over the limit with the proposals"),
        "PROPOSED_COUNT": tr("Number of proposals"),
        "MOVED": tr("Moved points"),
        "MOVED_COUNT": tr("Number of moved points"),
        "UNSTABLE": tr("Unstable control points"),
        "UNSTABLE_COUNT": tr("Number of unstable control points"),
        "SCALE_PPM": tr("Scale against the control or the first survey (ppm)"),
        "ALARM_COUNT": tr("Number of points that reached the alarm level"),
        "WARN_COUNT": tr("Number of points that reached only the warning level"),
        "LATEST_ALARM_COUNT": tr("Number of points at the alarm level in their last epoch"),
        "EPOCH_COUNT": tr("Number of epochs"),
        "STRAINED_COUNT": tr("Number of strained triangles"),
        "TRIANGLE_COUNT": tr("Number of triangles"),
        "BEST": tr("Best variant"),
        "LAYOUT": tr("Name of the layout"),
        "ANGLE_UNIT": tr("Angle unit"),
        "LENGTH_UNIT": tr("Length unit"),
        "SURFACE": tr("Surface"),
        "VARIANCE": tr("Scale precisions by"),
        "REFRACTION": tr("Refraction coefficient"),
        "EARTH_RADIUS": tr("Earth radius (m)"),
        "PROJECT_HEIGHT": tr("Project height (length unit)"),
        "UNSUPPORTED_COUNT": tr("Number of unsupported records"),
    }


class Algorithm(QgsProcessingAlgorithm):
    """A subclass names itself, declares its parameters, and turns Inputs into Outputs in `compute`."""

    key: ClassVar[str]
    family: ClassVar[str]
    numbers: ClassVar[tuple[str, ...]] = ()
    texts: ClassVar[tuple[str, ...]] = ()

    def summary(self) -> list[str]:
        """The paragraphs of its help."""
        raise NotImplementedError

    def declare(self) -> list[Parameter]:
        raise NotImplementedError

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        raise NotImplementedError

    def name(self) -> str:
        return self.key

    def groupId(self) -> str:
        return self.family

    def group(self) -> str:
        return _groups()[self.family]

    def icon(self) -> QIcon:
        return icon(self.key)

    def shortDescription(self) -> str:
        return self.summary()[0]

    def shortHelpString(self) -> str:
        return "\n".join(escape(paragraph, quote=False) for paragraph in self.summary())

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        for parameter in completed(self.declare()):
            self.addParameter(parameter)
        preselect(self)
        labels = _value_labels()
        for names, kind in ((self.numbers, QgsProcessingOutputNumber), (self.texts, QgsProcessingOutputString)):
            for name in names:
                self.addOutput(kind(name, labels[name]))

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        return super().checkParameterValues(checkable(self, parameters, context), context)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: Any) -> bool:
        names = [definition.name() for definition in self.parameterDefinitions() if definition.type() == "source"]
        given = [name for name in names if compat.python_value(parameters.get(name))]
        self._origins = {name: Origin.of(parameters[name], context) for name in given}
        self._protected = protected_places(self, parameters, context)
        self._written: list[Written] = []
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: Any
    ) -> dict[str, Any]:
        require_packages()
        from .inputs import Inputs
        from .outputs import Outputs

        feedback = feedback or QgsProcessingFeedback()
        try:
            inputs = Inputs(self, parameters, context, feedback, self._origins)
            outputs = Outputs(inputs, feedback, self._protected)
            with (
                core.reading.explained_by(chain(inputs.notes, inputs.doubts)),
                core.reading.numerical_failure_refused(),
            ):
                self.compute(inputs, outputs)
            outputs.write()
        except core.NetworkError as error:
            message = str(error)
            if cures := {k: v for words in error.problems for k, v in getattr(words, "settings", {}).items()}:
                feedback.pushDebugInfo(PROPOSED_SETTINGS + json.dumps(cures))
        except core.Cancelled:
            message = tr("Cancelled. Nothing was written.")
        except MemoryError:
            message = tr("There is not enough memory for this network. Close other programs, or adjust it in parts.")
        else:
            feedback.setProgress(100)
            self._written = outputs.written
            return outputs.results
        # Raised out here, the message reaches the user without the core's traceback.
        raise QgsProcessingException(message)

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> dict[str, Any]:
        from .presentation import present, reload_loaded

        compat.mend_batch_reports()
        reload_loaded(self._written, context)
        for layer in self._written:
            if definition := self.outputDefinition(layer.name):
                present(layer, definition.description(), self.displayName(), context)
        return {}
