"""One algorithm at a time, in the background."""

from __future__ import annotations

import json
from typing import Any, Callable

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..resources import PROPOSED_SETTINGS
from ..translation import tr


class Log(QgsProcessingFeedback):
    """`cure` holds the settings that a failed run proposes."""

    def __init__(self) -> None:
        super().__init__()
        self.errors: list[str] = []
        self.warnings: list[str] = []
        self.cure: dict[str, Any] = {}

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error)

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)

    def pushDebugInfo(self, info: str) -> None:
        if info.startswith(PROPOSED_SETTINGS):
            self.cure = json.loads(info.removeprefix(PROPOSED_SETTINGS))

    @property
    def error(self) -> str:
        return "\n".join(self.errors) or tr("Cancelled. Nothing was written.")


Done = Callable[[dict[str, Any], Log], None]


# Milliseconds: a run that is over by then does not make the panel flicker.
_QUICK = 700


class Runner(QObject):
    """`busy_changed` comes at the end of every run, and during one that is not quick."""

    busy_changed, progressed = pyqtSignal(), pyqtSignal(int)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: tuple[Any, ...] = ()
        self._patience = QTimer(self)
        self._patience.setSingleShot(True)
        self._patience.timeout.connect(self.busy_changed)

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def run(self, name: str, parameters: dict[str, Any], done: Done) -> None:
        """`done` gets no results if the run failed. While one is running, another is not begun."""
        if self.busy:
            return
        algorithm, context, log = _set_up(name)
        sound, reason = algorithm.checkParameterValues(parameters, context)
        if not sound:
            log.errors.append(reason)
            done({}, log)
            return
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, log)
        self._running = task, log, context, algorithm, done
        task.executed.connect(self._finished)
        log.progressChanged.connect(self._progressed)
        self._patience.start(_QUICK)
        QgsApplication.taskManager().addTask(task)

    def run_here(self, name: str, parameters: dict[str, Any], done: Done) -> None:
        """For an algorithm that must stay on the main thread."""
        algorithm, context, log = _set_up(name)
        results, succeeded = algorithm.run(parameters, context, log)
        done(results if succeeded else {}, log)

    def _progressed(self, percent: float) -> None:
        self.progressed.emit(int(percent))

    def _finished(self, succeeded: bool, results: dict[str, Any]) -> None:
        self._patience.stop()
        # The task's context must outlive this signal.
        self._last, self._running = self._running, ()
        if self._last:
            self._last[-1](results if succeeded else {}, self._last[1])
        self.busy_changed.emit()

    def cancel(self) -> None:
        if self._running:
            self._running[0].cancel()

    def stop(self) -> None:
        """Cancels, waits, and tells nobody."""
        if self._running:
            self._last, self._running = self._running, ()
            self._last[0].executed.disconnect(self._finished)
            self._last[0].cancel()
            self._last[0].waitForFinished()
            _STOPPED.append(self._last)
            self.busy_changed.emit()


# A stopped task still finishes on the main thread, with its context.
_STOPPED: list[tuple[Any, ...]] = []


def _set_up(name: str) -> tuple[Any, QgsProcessingContext, Log]:
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    return QgsApplication.processingRegistry().createAlgorithmById(f"netadjust:{name}"), context, Log()
