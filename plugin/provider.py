"""The provider `netadjust`."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingModelAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core import version
from ..ui.resources import icon
from ..ui.translation import tr
from .algorithms import ALGORITHMS


class _Model(QgsProcessingModelAlgorithm):
    """A model file has one name for its id and its title. Scripts hold the id, so the title is kept here."""

    def displayName(self) -> str:
        titles = {
            "import_adjust_test": tr("Import, adjust and test"),
            "adjust_check_deformation": tr("Adjust and check deformation"),
            "densify_draw_ellipses": tr("Densify and draw ellipses"),
        }
        return titles.get(self.name(), self.name())

    def group(self) -> str:
        return tr("Models")


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "netadjust"

    def name(self) -> str:
        return "NetAdjust"

    def icon(self) -> QIcon:
        return icon("netadjust")

    def versionInfo(self) -> str:
        return version()

    def supportsNonFileBasedOutput(self) -> bool:
        return True

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())
        # A model finds its steps in the registry, so the models wait for the refresh that follows registration.
        if QgsApplication.processingRegistry().providerById(self.id()) is not None:
            for path in sorted((Path(__file__).parent / "models").glob("*.model3")):
                model = _Model()
                if model.fromFile(str(path)):
                    self.addAlgorithm(model)
