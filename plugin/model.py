"""The shipped models, which keep the same promises as one algorithm."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingModelAlgorithm

from .. import core
from ..ui.translation import tr
from .dependencies import require_packages
from .origins import checkable
from .preselection import preselect
from .writing.destinations import refuse_clashes
from .writing.protected import protected_places


class Model(QgsProcessingModelAlgorithm):
    """A model file has one name for its id and its title. Scripts hold the id, so the title is kept here."""

    def displayName(self) -> str:
        titles = {
            "import_adjust_test": tr("Import, adjust and test"),
            "adjust_check_deformation": tr("Adjust and check deformation"),
            "monitor_raise_alarm": tr("Monitor and raise an alarm"),
            "densify_draw_ellipses": tr("Densify and draw ellipses"),
        }
        return titles.get(self.name(), self.name())

    def group(self) -> str:
        return tr("Models")

    def createInstance(self) -> Model:
        copy = Model()
        copy.loadVariant(self.toVariant())
        copy.setProvider(self.provider())
        copy.setSourceFilePath(self.sourceFilePath())
        preselect(copy)
        return copy

    def checkParameterValues(self, parameters: dict[str, Any], context: QgsProcessingContext) -> tuple[bool, str]:
        return super().checkParameterValues(checkable(self, parameters, context), context)

    def prepareAlgorithm(self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: Any) -> bool:
        self._protected = protected_places(self, parameters, context)
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: Any
    ) -> dict[str, Any]:
        """If a later step fails, the files of the earlier ones are put back too."""
        require_packages()
        from .outputs import output_places
        from .writing.staging import Staging

        try:
            refuse_clashes(output_places(self, parameters, context), self._protected)
            with Staging():
                results = super().processAlgorithm(parameters, context, feedback)
                if feedback is not None and feedback.isCanceled():
                    raise core.NetworkError(tr("Cancelled. Nothing was written."))
                return results
        except (core.NetworkError, QgsProcessingException) as error:
            message = str(error)
        context.setLayersToLoadOnCompletion({})
        raise QgsProcessingException(message)
