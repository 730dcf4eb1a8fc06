"""The algorithms' dialogs. Several may be open, and each remembers its last run until the project is closed."""

from __future__ import annotations

from typing import Any, Callable

from qgis.core import QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer


class Dialogs:
    def __init__(self) -> None:
        self._open: list[Any] = []
        self._last: dict[str, dict[str, Any]] = {}
        QgsProject.instance().cleared.connect(self._forget)

    def _forget(self) -> None:
        self._last.clear()

    def open(
        self, name: str, parameters: dict[str, Any] | None = None, done: Callable[[dict[str, Any]], None] | None = None
    ) -> Any:
        """With `done`, it closes after a run that succeeds, and hands over the results."""
        import processing  # That plugin may load after this one.

        dialog = processing.createAlgorithmDialog(
            f"netadjust:{name}", self._last.get(name, {}) if parameters is None else parameters
        )

        def finished(succeeded: bool, results: dict[str, Any]) -> None:
            outputs = {each.name() for each in dialog.algorithm().destinationParameterDefinitions()}
            given = dialog.mainWidget().createProcessingParameters()
            self._last[name] = {key: value for key, value in given.items() if key not in outputs}
            if succeeded and done is not None:
                QTimer.singleShot(0, dialog.close)
                QTimer.singleShot(0, lambda: done(results))

        dialog.algorithmFinished.connect(finished)
        # Run in a loop of its own, a dialog would be deleted under one that was opened after it.
        self._open = [each for each in self._open if not sip.isdeleted(each)] + [dialog]
        dialog.show()
        return dialog

    def remove(self) -> None:
        QgsProject.instance().cleared.disconnect(self._forget)
        self.close()

    def close(self) -> None:
        for dialog in self._open:
            if not sip.isdeleted(dialog):
                dialog.close()
