"""The menu and the toolbar."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable

from qgis.core import QgsApplication, QgsExpressionContextUtils, QgsProject
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QComboBox, QMenu

from .example import open_example
from .manual import Manual
from .resources import MAGNIFY_VARIABLE, icon
from .translation import tr

MAIN_ALGORITHMS = ("adjust", "confidenceellipse", "deformationcheck", "densify")
_FACTORS = (1, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000)


class Menu:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.manual: Manual | None = None
        self.toolbar = iface.addToolBar("NetAdjust")
        self.toolbar.setObjectName("NetAdjustToolbar")
        self.menu = QMenu("NetAdjust", iface.mainWindow())
        self.menu.setIcon(icon("netadjust"))
        for name in MAIN_ALGORITHMS:
            label = QgsApplication.processingRegistry().algorithmById(f"netadjust:{name}").displayName()
            self._add(icon(name), f"{label}…", partial(_open_dialog, name))
        self.menu.addSeparator()
        self._add(icon("example"), tr("Open example"), partial(open_example, iface))
        self._add(QgsApplication.getThemeIcon("/mActionHelpContents.svg"), tr("Help"), self._show_manual)
        iface.pluginMenu().addMenu(self.menu)

        self.magnification = QComboBox()
        self.magnification.setEditable(True)
        self.magnification.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.magnification.addItems([tr("× as computed"), *(f"× {factor}" for factor in _FACTORS)])
        self.magnification.setToolTip(tr("Magnification of all ellipses and arrows on the map"))
        self.magnification.setMinimumContentsLength(12)
        self.magnification.textActivated.connect(self._magnify)
        self.magnification.lineEdit().returnPressed.connect(lambda: self._magnify(self.magnification.currentText()))
        self.toolbar.addWidget(self.magnification)
        QgsProject.instance().customVariablesChanged.connect(self._show_magnification)

    def _add(self, picture: QIcon, label: str, act: Callable[[], None]) -> None:
        action = self.menu.addAction(picture, label)
        action.triggered.connect(lambda checked=False: act())
        self.toolbar.addAction(action)

    def _show_manual(self) -> None:
        self.manual = self.manual or Manual(self.iface.mainWindow())
        self.manual.show()
        self.manual.raise_()

    def _magnify(self, text: str) -> None:
        project = QgsProject.instance()
        try:
            factor = float(text.strip("×x ").replace(" ", ""))
        except ValueError:
            factor = 0
        if 0 < factor < 1e9:
            QgsExpressionContextUtils.setProjectVariable(project, MAGNIFY_VARIABLE, factor)
        else:
            QgsExpressionContextUtils.removeProjectVariable(project, MAGNIFY_VARIABLE)
        self._show_magnification()
        self.iface.mapCanvas().redrawAllLayers()

    def _show_magnification(self) -> None:
        factor = str(QgsProject.instance().customVariables().get(MAGNIFY_VARIABLE, "")).removesuffix(".0")
        self.magnification.setEditText(f"× {factor}" if factor else self.magnification.itemText(0))

    def remove(self) -> None:
        QgsProject.instance().customVariablesChanged.disconnect(self._show_magnification)
        self.iface.pluginMenu().removeAction(self.menu.menuAction())
        self.iface.mainWindow().removeToolBar(self.toolbar)
        for widget in filter(None, (self.manual, self.menu, self.toolbar)):
            widget.setParent(None)
            widget.deleteLater()


def _open_dialog(name: str) -> None:
    # The Processing plugin may load after this one.
    import processing

    processing.execAlgorithmDialog(f"netadjust:{name}")
