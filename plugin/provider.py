"""The provider `netadjust`."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core import version
from ..ui.resources import icon
from .algorithms import ALGORITHMS
from .model import Model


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
        if QgsApplication.processingRegistry().providerById(self.id()) is not None:
            self.add_models()

    def add_models(self) -> None:
        """A model finds its steps in the registry, so the models wait until the provider is there."""
        for path in sorted((Path(__file__).parent / "models").glob("*.model3")):
            model = Model()
            if model.fromFile(str(path)):
                self.addAlgorithm(model)
