"""The warnings, each with its cure where there is one."""

from __future__ import annotations

import json
from functools import partial

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtWidgets import QFrame, QGridLayout, QLabel, QPushButton, QScrollArea, QWidget

from ..job_file import Row
from ..translation import tr

_MOST_SHOWN = 30


def plain_label(text: str = "") -> QLabel:
    """The user's ids stay text."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


class _Words(QLabel):
    clicked = pyqtSignal()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()


def _cure_label(finding: Row) -> str:
    if finding["settings"]:
        return tr("Join") if "ALIASES" in finding["settings"] else tr("Set")
    return tr("Switch off") if all(field == "use" for _, field, _ in json.loads(finding["edits"])) else tr("Correct")


class Findings(QScrollArea):
    cure_chosen, chosen = pyqtSignal(object), pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_findings(self, findings: list[Row]) -> None:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(0, 0, 0, 0)
        more = {"text": tr("The report has further warnings."), "finding": "", "settings": None, "edits": None}
        for line, finding in enumerate(findings[:_MOST_SHOWN] + [more] * (len(findings) > _MOST_SHOWN)):
            words = _Words(f"• {tr('Import') + ': ' if finding['finding'] == 'import' else ''}{finding['text']}")
            words.setTextFormat(Qt.TextFormat.PlainText)
            words.setWordWrap(True)
            has_cure = bool(finding["settings"] or finding["edits"])
            grid.addWidget(words, line, 0, 1, 1 if has_cure else 2)
            if finding["edits"]:
                words.setCursor(Qt.CursorShape.PointingHandCursor)
                words.clicked.connect(partial(self.chosen.emit, finding))
            if has_cure:
                button = QPushButton(_cure_label(finding))
                button.clicked.connect(partial(self._cure, button, finding))
                grid.addWidget(button, line, 1, Qt.AlignmentFlag.AlignTop)
        grid.setColumnStretch(0, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        self.setWidget(page)
        self.setVisible(bool(findings))

    def _cure(self, button: QPushButton, finding: Row, checked: bool = False) -> None:
        self.setFocus()  # Else the focus would pass to the next button, and scroll there.
        button.setEnabled(False)
        self.cure_chosen.emit(finding)

    def offer_cures_again(self) -> None:
        for button in self.findChildren(QPushButton):
            button.setEnabled(True)
