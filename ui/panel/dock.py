"""The dock: it starts jobs, opens them, and shows the one that is open."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsApplication
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QSize, Qt, QTimer
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent
from qgis.PyQt.QtWidgets import QFileDialog, QInputDialog, QProgressBar, QPushButton, QToolBar

from ..dialogs import Dialogs
from ..job_file import JobError
from ..translation import tr
from .findings import plain_label
from .job_view import JobView
from .pages import beside, stacked
from .runner import Log, Runner
from .session import Session

_ORDERS = {"PNEZD": "id,north,east,height,description", "PENZD": "id,east,north,height,description"}


def _free_path(first: str) -> Path:
    """For a new job: beside its first file if that can be written, else at home."""
    file = Path(first)
    folder = file.parent if os.access(file.parent, os.W_OK) else Path.home()
    paths = (folder / f"{file.stem}{f'-{number}' * (number > 1)}.gpkg" for number in count(1))
    return next(path for path in paths if not path.exists())


class Panel(QgsDockWidget):
    def __init__(self, iface: Any, dialogs: Dialogs) -> None:
        super().__init__("NetAdjust", iface.mainWindow())
        self.setObjectName("NetAdjustPanel")
        self.setAcceptDrops(True)
        self.iface, self.dialogs, self.runner = iface, dialogs, Runner(self)
        self.view: JobView | None = None
        self.toolbar = QToolBar()
        self.toolbar.setIconSize(QSize(20, 20))
        self.starts = [
            self._action("/mActionFileNew.svg", tr("New job from field files…"), self._choose_files),
            self._action(
                "/mActionAddLayer.svg", tr("New job from layers…"), lambda: self.dialogs.open("newjob", {}, self._made)
            ),
            self._action("/mActionFileOpen.svg", tr("Open a job…"), self._choose_job),
        ]
        self.undo = self._action("/mActionUndo.svg", tr("Undo"), lambda: self._step(Session.undo))
        self.redo = self._action("/mActionRedo.svg", tr("Redo"), lambda: self._step(Session.redo))
        self.hint = plain_label(
            tr("Drop field files and a control list here to start a job, or drop a job to open it.")
        )
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setStyleSheet("border: 2px dashed gray; padding: 24px")
        self.message, self.progress, self.cancel = plain_label(), QProgressBar(), QPushButton(tr("Cancel"))
        self.running = stacked(beside(self.progress, self.cancel))
        self.setWidget(stacked(self.toolbar, self.hint, self.message, self.running))
        self.widget().layout().setStretch(1, 1)
        self.widget().setMinimumWidth(340)
        self.cancel.clicked.connect(self.runner.cancel)
        self.runner.progressed.connect(self.progress.setValue)
        self.runner.busy_changed.connect(self._show_state)
        self.tell("")
        self._show_state()

    def _action(self, picture: str, label: str, act: Callable[[], object]) -> Any:
        action = self.toolbar.addAction(QgsApplication.getThemeIcon(picture), label)
        action.triggered.connect(lambda checked=False: act())
        return action

    def tell(self, words: str) -> None:
        self.message.setText(words[:1500])
        self.message.setVisible(bool(words))

    def _show_state(self) -> None:
        idle, session = not self.runner.busy, self.view and self.view.session
        self.running.setVisible(not idle)
        self.hint.setVisible(not session)
        for action in self.starts:
            action.setEnabled(idle)
        self.undo.setEnabled(idle and bool(session and session.undo_steps))
        self.redo.setEnabled(idle and bool(session and session.redo_steps))
        if idle:
            self.progress.setValue(0)

    def _step(self, step: Callable[[Session], None]) -> None:
        if self.view is not None:
            step(self.view.session)
            self.view.pages.findings.offer_cures_again()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self.runner.busy and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        paths = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(0, lambda: self.take(paths))  # The file manager waits until this returns.

    def take(self, paths: Sequence[str]) -> None:
        """A job is opened, a lone list of points becomes the open job's control, and anything else starts a job."""
        if len(paths) == 1 and paths[0].lower().endswith(".gpkg"):
            self.open_job(paths[0])
        elif paths:
            self.start(
                {
                    "INPUTS": list(paths),
                    "OUTPUT": str(_free_path(min(paths, key=lambda path: path.lower().endswith((".csv", ".txt"))))),
                }
            )

    def _choose_files(self) -> None:
        self.take(QFileDialog.getOpenFileNames(self, tr("Field files"))[0])

    def _choose_job(self) -> None:
        if path := QFileDialog.getOpenFileName(self, tr("Open a job…"), "", "GeoPackage (*.gpkg)")[0]:
            self.open_job(path)

    def _choose_control(self) -> None:
        if self.view is not None and (
            path := QFileDialog.getOpenFileName(self, tr("Control list"), str(self.view.session.job.path.parent))[0]
        ):
            self.start({"CONTROL": path, "OUTPUT": str(self.view.session.job.path)})

    def start(self, parameters: dict[str, Any]) -> None:
        """Runs `netadjust:newjob`. If that fails, its dialog opens with all the options that may mend it."""

        def done(results: dict[str, Any], log: Log) -> None:
            if results:
                self._made(results, log.warnings if "CONTROL" in parameters else [])
            elif "INPUTS" in log.cure and self.view is not None and len(parameters["INPUTS"]) == 1:
                self.start({"CONTROL": parameters["INPUTS"][0], "OUTPUT": str(self.view.session.job.path)})
            elif "POINT_COLUMNS" in log.cure and "POINT_COLUMNS" not in parameters:
                question = tr("The list of points has no header. In which order are its columns?")
                order, chosen = QInputDialog.getItem(self, "NetAdjust", question, list(_ORDERS))
                if chosen:
                    self.start({**parameters, "POINT_COLUMNS": _ORDERS.get(order, order)})
            else:
                self.tell(log.error)
                if log.errors and not log.isCanceled():
                    self.dialogs.open("newjob", parameters, self._made).reportError(log.error, False)

        self.tell("")
        self.runner.run("newjob", parameters, done)

    def _made(self, results: dict[str, Any], warnings: Sequence[str] = ()) -> None:
        if self.view is not None and self.view.session.job.path == Path(results["OUTPUT"]).absolute():
            self.view.session.undo_steps.clear()  # They may name rows of the list that was replaced.
            self.view.session.input_changed()
            self.tell(" ".join(warnings))
        elif self.open_job(results["OUTPUT"]) and self.view is not None:
            self.view.session.adjust()

    def open_job(self, path: str, zoom: bool = True) -> bool:
        try:
            session = Session(path, self.runner)
            self.close_job(self.view is not None and self.view.session.job.path != session.job.path)
            session.load()
        except JobError as error:
            self.tell(str(error))
            return False
        self.view = JobView(session, self.iface)
        self.widget().layout().insertWidget(2, self.view, 1)
        for signal in (session.failed, self.view.pages.refused, self.view.deliverables.told):
            signal.connect(self.tell)
        session.edited.connect(self._show_state)
        session.changing.connect(self.message.hide)
        self.view.pages.add_list.clicked.connect(self._choose_control)
        self.view.show_results(zoom)
        self.setWindowTitle(f"NetAdjust – {session.job.path.name}")
        self.tell("")
        self._show_state()
        return True

    def close_job(self, remove_layers: bool = False) -> None:
        self.runner.stop()
        if self.view is not None:
            view, self.view = self.view, None
            view.pages.leave_map()
            self.runner.busy_changed.disconnect(view.show_state)
            view.session.close(remove_layers)
            view.setParent(None)
            view.deleteLater()
        self.setWindowTitle("NetAdjust")
        self._show_state()
