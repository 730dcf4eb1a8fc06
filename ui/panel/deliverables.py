"""What a job hands over: its report, its plan sheet and its coordinates."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QUrl, pyqtSignal
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFileDialog, QHBoxLayout, QPushButton, QWidget

from .. import job_file
from ..translation import tr
from .runner import Log
from .session import Session


class Deliverables(QWidget):
    told = pyqtSignal(str)

    def __init__(self, session: Session, iface: Any) -> None:
        super().__init__()
        self.session, self.iface = session, iface
        self.report, self.plan, self.pdf, self.coordinates = (
            QPushButton(label) for label in (tr("Report"), tr("Plan sheet"), "PDF…", "PNEZD…")
        )
        self.report.clicked.connect(self._open_report)
        self.plan.clicked.connect(self._open_plan)
        self.pdf.clicked.connect(self._save_pdf)
        self.coordinates.clicked.connect(self._save_coordinates)
        self.pdf.setToolTip(tr("Saves the plan sheet."))
        self.coordinates.setToolTip(tr("Saves the coordinates."))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for button in (self.report, self.plan, self.pdf, self.coordinates):
            layout.addWidget(button)

    def _open_report(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self.session.report()))

    def _plan(self) -> dict[str, Any]:
        session, settings = self.session, self.session.job.settings()
        session.layers.show_results()
        return {
            "LAYERS": [layer.id() for layer in session.layers.results()],
            "TITLE": settings.get("TITLE", session.job.path.stem),
            "SURVEYOR": settings.get("SURVEYOR"),
            "NOTE": session.findings()[0]["text"],
        }

    def _open_plan(self) -> None:
        def done(results: dict[str, Any], log: Log) -> None:
            if results:
                self.iface.openLayoutDesigner(QgsProject.instance().layoutManager().layoutByName(results["LAYOUT"]))
            else:
                self.told.emit(log.error)

        self.session.runner.run_here("plansheet", self._plan(), done)

    def _ask(self, suffix: str, filter: str) -> str:
        stem = self.session.job.path.with_suffix("")
        return QFileDialog.getSaveFileName(self, tr("Save as"), f"{stem}-{suffix}", filter)[0]

    def _saved(self, results: dict[str, Any], log: Log) -> None:
        self.told.emit(" ".join([tr("Saved {0}.").format(results["OUTPUT"]), *log.warnings]) if results else log.error)

    def _save_pdf(self) -> None:
        if path := self._ask("plan.pdf", "PDF (*.pdf)"):
            self.session.runner.run_here("plansheet", {**self._plan(), "OUTPUT": path}, self._saved)

    def _save_coordinates(self) -> None:
        if path := self._ask("pnezd.csv", "PNEZD (*.csv *.txt)"):
            self.session.runner.run(
                "exportpoints", {"POINTS": self.session.job.uri(job_file.RESULT_POINTS), "OUTPUT": path}, self._saved
            )
