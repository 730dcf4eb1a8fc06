"""The manual in a window. It ships with the plugin, so it works without a network."""

from __future__ import annotations

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtWidgets import QDialog, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from .resources import ROOT
from .translation import tr


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("NetAdjust")
        self.resize(1060, 760)
        self.browser = QTextBrowser()
        self.browser.document().setDocumentMargin(16)
        self.browser.setSource(QUrl.fromLocalFile(str(ROOT / "README.md")))
        self.browser.setSearchPaths([str(ROOT), str(ROOT / "docs")])
        back = QPushButton(tr("Back"))
        back.clicked.connect(self.browser.backward)
        layout = QVBoxLayout(self)
        layout.addWidget(self.browser)
        layout.addWidget(back)
