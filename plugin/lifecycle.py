"""Loading and unloading, on the desktop and under qgis_process."""

from __future__ import annotations

import sys
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsMessageLog

from ..ui.added_layers import AddedLayers
from ..ui.translation import install_translator, remove_translator
from .dependencies import broken_packages, installation_advice, missing_packages
from .provider import Provider


class NetAdjustPlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.translator = install_translator()
        self.provider: Any = None
        self.menu: Any = None
        self.added_layers: AddedLayers | None = None

    def initProcessing(self) -> None:
        if self.provider is not None:
            return
        if missing := missing_packages():
            self._advise(missing)
            return
        self.provider, self.added_layers = Provider(), AddedLayers()
        QgsApplication.processingRegistry().addProvider(self.provider)
        self.provider.add_models()
        self.provider.algorithmsLoaded.emit()

    def _advise(self, packages: list[str]) -> None:
        advice = installation_advice(packages)
        QgsMessageLog.logMessage(advice, "NetAdjust", Qgis.MessageLevel.Critical)
        if self.iface is None:
            print(advice, file=sys.stderr)
        else:
            self.iface.messageBar().pushMessage("NetAdjust", advice, Qgis.MessageLevel.Critical, 0)

    def _packages_work(self) -> bool:
        if broken := broken_packages():
            self._advise(list(broken))
        return not broken

    def initGui(self) -> None:
        self.initProcessing()
        if self.provider is not None and self.iface is not None:
            from ..ui.menu import Menu

            self.menu = Menu(self.iface, self._packages_work)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("netadjust")
        if self.added_layers is not None:
            self.added_layers.remove()
        remove_translator(self.translator)
        self.menu = self.provider = self.translator = self.added_layers = None
