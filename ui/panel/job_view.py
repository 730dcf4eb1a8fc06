"""An open job: the button, the verdict, the pages and the deliverables."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsRectangle
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QPushButton, QVBoxLayout, QWidget

from ...core.report import palette
from ..translation import tr
from .deliverables import Deliverables
from .findings import plain_label
from .pages import Pages
from .session import Session

# A longer verdict would push the observations out of sight. Its doubts are in the list below it, in full.
_MOST_LETTERS = 420


class JobView(QWidget):
    def __init__(self, session: Session, iface: Any) -> None:
        super().__init__()
        self.session, self.iface = session, iface
        self.adjust, self.verdict, self.stale = (
            QPushButton(),
            plain_label(),
            plain_label(tr("Stale: the input has changed since this adjustment.")),
        )
        self.pages, self.deliverables = Pages(session, iface.mapCanvas()), Deliverables(session, iface)
        self.adjust.setStyleSheet("font-weight: bold; padding: 6px")
        self.adjust.clicked.connect(self._adjust)
        self.verdict.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.stale.setStyleSheet(f"background: {palette.ORANGE}; color: black; padding: 4px")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.adjust, self.verdict, self.stale, self.pages, self.deliverables):
            layout.addWidget(widget, widget is self.pages)
        session.edited.connect(self.show_state)
        session.adjusted.connect(self.show_results)
        session.runner.busy_changed.connect(self.show_state)

    def _adjust(self) -> None:
        self.adjust.setFocus()  # This ends the editing of a cell.
        self.session.adjust()

    def show_state(self) -> None:
        session, busy = self.session, self.session.runner.busy
        self.adjust.setText(tr("Adjust again") if session.has_results else tr("Adjust"))
        self.adjust.setEnabled(not busy)
        self.pages.setEnabled(not busy)
        self.stale.setVisible(session.stale)
        self.deliverables.setEnabled(session.has_results and not session.stale and not busy)

    def show_results(self, zoom: bool) -> None:
        session = self.session
        verdict, *findings = session.findings() or [{"finding": "good", "text": ""}]
        if session.error:
            verdict = {
                "finding": "bad",
                "text": session.error,
                "settings": session.cure and json.dumps(session.cure),
                "edits": None,
            }
            findings = [verdict] * (bool(session.cure) or len(session.error) > _MOST_LETTERS) + [
                f for f in findings if f["finding"] == "import"
            ]
        text = verdict["text"]
        self.verdict.setText(text if len(text) <= _MOST_LETTERS else f"{text[:_MOST_LETTERS].rpartition(' ')[0]} …")
        edge, ground = (palette.BLUE, "#eaf4fa") if verdict["finding"] == "good" else (palette.VERMILION, "#fcefe6")
        self.verdict.setStyleSheet(
            f"border: none; border-left: 5px solid {edge}; background: {ground}; color: black; padding: 6px"
        )
        self.pages.findings.show_findings(findings)
        self.pages.show_input()
        self.show_state()
        if zoom:
            self._zoom_to_job()

    def _zoom_to_job(self) -> None:
        canvas, layers, extent = self.iface.mapCanvas(), self.session.layers, QgsRectangle()
        self.iface.layerTreeCanvasBridge().setCanvasLayers()  # Left for later, this would choose the extent itself.
        for layer in layers.results() or layers.inputs().values():
            if not layer.extent().isNull():
                extent.combineExtentWith(canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
        if not extent.isNull():
            extent.grow(max(extent.width(), extent.height()) / 12 or 10)
            canvas.setExtent(extent)
            canvas.refresh()
