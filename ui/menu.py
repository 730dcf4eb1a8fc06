"""The menu and the toolbar."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, Callable

from qgis.core import QgsApplication, QgsExpressionContextUtils, QgsProcessingUtils, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QComboBox, QMenu

from .dialogs import Dialogs
from .manual import Manual
from .resources import MAGNIFY_VARIABLE, OF_JOB, ROOT, icon
from .translation import tr

if TYPE_CHECKING:
    from .panel.dock import Panel

_ON_TOOLBAR = ("adjust", "confidenceellipse", "deformationcheck", "densify")
_IN_MENU_ONLY = ("monitor", "strain", "importnetwork", "newnetwork")
_FACTORS = (1, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000)


class Menu:
    def __init__(self, iface: Any, packages_work: Callable[[], bool]) -> None:
        self.iface, self._packages_work, self.dialogs = iface, packages_work, Dialogs()
        self.panel: Panel | None = None
        self.manual: Manual | None = None
        self.toolbar = iface.addToolBar("NetAdjust")
        self.toolbar.setObjectName("NetAdjustToolbar")
        self.menu = QMenu("NetAdjust", iface.mainWindow())
        self.menu.setIcon(icon("netadjust"))
        self._add(icon("panel"), tr("Job panel"), self.show_panel)
        self.menu.addSeparator()
        for name in (*_ON_TOOLBAR, *_IN_MENU_ONLY):
            label = QgsApplication.processingRegistry().algorithmById(f"netadjust:{name}").displayName()
            self._add(icon(name), f"{label}…", partial(self.dialogs.open, name), name in _ON_TOOLBAR)
        self.menu.addSeparator()
        self._add(icon("example"), tr("Open example"), self._open_example)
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
        project = QgsProject.instance()
        self._connections = (
            (project.customVariablesChanged, self._show_magnification),
            (project.cleared, self._project_closed),
            (iface.projectRead, self._project_read),
        )
        for signal, slot in self._connections:
            signal.connect(slot)

    def _add(self, picture: QIcon, label: str, act: Callable[[], object], on_toolbar: bool = True) -> None:
        action = self.menu.addAction(picture, label)
        action.triggered.connect(lambda checked=False: act())
        if on_toolbar:
            self.toolbar.addAction(action)

    def show_panel(self) -> Panel | None:
        """It is made on first use, since it needs the numerical packages."""
        if self.panel is None and self._packages_work():
            from .panel.dock import Panel

            self.panel = Panel(self.iface, self.dialogs)
            self.iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel)
            self.iface.mainWindow().resizeDocks([self.panel], [480], Qt.Orientation.Horizontal)
        if self.panel is not None:
            self.panel.setUserVisible(True)
        return self.panel

    def _open_example(self) -> None:
        if self.iface.newProject(True) and (panel := self.show_panel()) is not None:
            tables = {
                name: str(ROOT / "examples" / "sixteen-points" / f"{name.lower()}.csv")
                for name in ("POINTS", "OBSERVATIONS")
            }
            path = QgsProcessingUtils.generateTempFilename("example.gpkg")
            panel.start({**tables, "TITLE": tr("Sixteen points"), "OUTPUT": path})

    def _project_closed(self) -> None:
        self._show_magnification()
        if self.panel is not None:
            self.panel.close_job()

    def _project_read(self) -> None:
        self._show_magnification()
        ours = [layer for layer in QgsProject.instance().mapLayers().values() if layer.customProperty(OF_JOB)]
        if ours and (panel := self.show_panel()) is not None:
            panel.open_job(ours[0].source().partition("|")[0], zoom=False)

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
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self.dialogs.remove()
        if self.panel is not None:
            self.panel.close_job()
            self.iface.removeDockWidget(self.panel)
        self.iface.pluginMenu().removeAction(self.menu.menuAction())
        self.iface.mainWindow().removeToolBar(self.toolbar)
        widgets: tuple[Any, ...] = self.panel, self.manual, self.menu, self.toolbar
        for widget in filter(None, widgets):
            widget.setParent(None)
            widget.deleteLater()
