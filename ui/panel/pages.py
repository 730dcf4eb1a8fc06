"""The pages of an open job: its review, its control and its settings."""

from __future__ import annotations

from qgis.gui import QgsFilterLineEdit, QgsMapCanvas, QgsMapToolEmitPoint, QgsRubberBand
from qgis.PyQt.QtCore import QModelIndex, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QHBoxLayout, QPushButton, QSplitter, QTabWidget, QVBoxLayout, QWidget

from .. import job_file
from ..job_file import Row
from ..translation import tr
from .control import Control, point_at
from .findings import Findings, plain_label
from .observations import Observations, describe
from .rows import Rows, view_of
from .session import Session
from .settings import Settings


def stacked(*parts: QWidget | QHBoxLayout) -> QWidget:
    page = QWidget()
    layout = QVBoxLayout(page)
    layout.setContentsMargins(3, 3, 3, 3)
    for part in parts:
        layout.addWidget(part) if isinstance(part, QWidget) else layout.addLayout(part)
    return page


def beside(*parts: QWidget) -> QHBoxLayout:
    row = QHBoxLayout()
    for part in parts:
        row.addWidget(part)
    return row


def _search(model: Rows, hint: str) -> QgsFilterLineEdit:
    box = QgsFilterLineEdit()
    box.setPlaceholderText(hint)
    box.textChanged.connect(model.search)
    return box


class Pages(QTabWidget):
    refused = pyqtSignal(str)

    def __init__(self, session: Session, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self.session, self.canvas, self._steps = session, canvas, 0
        self.findings, self.observations, self.control, self.settings = (
            Findings(),
            Observations(),
            Control(),
            Settings(),
        )
        self.observation_view, self.control_view, self.detail = (
            view_of(self.observations),
            view_of(self.control),
            plain_label(),
        )
        self.search = _search(self.observations, tr("A point, a kind, #row, or * for your changes"))
        review = QSplitter(Qt.Orientation.Vertical)
        review.addWidget(self.findings)
        review.addWidget(stacked(self.search, self.observation_view, self.detail))
        review.setSizes([140, 260])
        self.pick, self.add_list = QPushButton(tr("Pick on the map")), QPushButton(tr("Add a list…"))
        self.addTab(review, tr("Review"))
        self.addTab(
            stacked(beside(_search(self.control, tr("A point")), self.pick, self.add_list), self.control_view),
            tr("Control"),
        )
        self.addTab(self.settings, tr("Settings"))

        self.highlight = QgsRubberBand(canvas)
        self.highlight.setColor(QColor(255, 220, 0, 140))
        self.highlight.setWidth(9)
        session.adjusted.connect(self._clear_highlight)
        self.tool = QgsMapToolEmitPoint(canvas)
        self.tool.setButton(self.pick)
        self.tool.canvasClicked.connect(self._picked)
        self.pick.setCheckable(True)
        self.pick.clicked.connect(lambda on: canvas.setMapTool(self.tool) if on else canvas.unsetMapTool(self.tool))
        for model in (self.observations, self.control):
            model.changed.connect(session.change)
        for part in (self.observations, self.control, self.settings):
            part.refused.connect(self.refused)
        self.settings.changed.connect(self._set)
        self.findings.cure_chosen.connect(self._cure)
        self.findings.chosen.connect(self._go_to)
        self.observation_view.clicked.connect(self._clicked)
        self.observation_view.pressed.connect(self._pressed)
        self.observation_view.selectionModel().currentRowChanged.connect(self._describe)
        self.currentChanged.connect(self.show_input)
        session.edited.connect(self.show_input)

    def _clear_highlight(self) -> None:
        self.highlight.reset()

    def leave_map(self) -> None:
        self.canvas.unsetMapTool(self.tool)
        self.canvas.scene().removeItem(self.highlight)

    def show_input(self) -> None:
        """Only the page that is in sight, since a job may be large."""
        if self.currentIndex() == 0:
            self.observations.load(self.session.job)
            self._describe(self.observation_view.currentIndex())
        elif self.currentIndex() == 1:
            self.control.load(self.session.job)
        else:
            self.settings.load(self.session)

    def _set(self, settings: dict) -> None:
        self.session.change(self.session.setting_cells(settings))

    def _cure(self, finding: Row) -> None:
        self.session.change(self.session.cure_of(finding))

    def _go_to(self, finding: Row) -> None:
        self.search.clear()
        fids = {cell.fid for cell in self.session.cure_of(finding)}
        for place in [k for k, row in enumerate(self.observations.rows) if row["fid"] in fids][:1]:
            self.observation_view.setCurrentIndex(self.observations.index(place, 1))
            self._zoom(self.observation_view.currentIndex())

    def _describe(self, index: QModelIndex) -> None:
        self.detail.setText(describe(self.observations.rows[index.row()]) if index.isValid() else "")

    def _pressed(self) -> None:
        self._steps = len(self.session.undo_steps)

    def _clicked(self, index: QModelIndex) -> None:
        """A click on the tick leaves the map where it is."""
        if len(self.session.undo_steps) == self._steps and index.isValid():
            self._zoom(index)

    def _zoom(self, index: QModelIndex) -> None:
        row, layers = self.observations.rows[index.row()], self.session.layers
        for layer, fid in (
            (layers.find(job_file.RESULT_OBSERVATIONS), row["result"]),
            (layers.find(job_file.OBSERVATIONS), row["fid"]),
        ):
            if layer is not None and fid is not None and (feature := layer.getFeature(fid)).hasGeometry():
                box = self.canvas.mapSettings().layerExtentToOutputExtent(layer, feature.geometry().boundingBox())
                box.grow(max(box.width(), box.height()))
                self.canvas.setExtent(box)
                self.canvas.refresh()
                self.highlight.setToGeometry(feature.geometry(), layer)
                return

    def _picked(self, place: object) -> None:
        self.control.load(self.session.job)
        name = point_at(self.canvas, self.session.layers, place)
        row = next((row for row in self.control.every if row["id"] == name), None)
        if row is not None and self.isEnabled():
            try:
                self.session.change(self.control.tick(row, not self.control.is_ticked(row)))
            except ValueError as error:
                self.refused.emit(str(error))
            for place in [k for k, each in enumerate(self.control.rows) if each["id"] == name]:
                self.control_view.selectRow(place)
