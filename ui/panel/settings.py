"""The job's settings: the few that every job needs, and all the others on request."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from ..translation import tr
from .forms import EDITED_TYPES, Form, definitions
from .instruments import PARAMETERS, InstrumentDialog, saved_instruments
from .session import Session

_MAIN = ("TITLE", "SURVEYOR", "SURFACE", "CRS", "DATUM", "OUTLIERS")
# A job's tables are read already.
_READING = ("ENCODING", "POINT_COLUMNS", "COVARIANCE_POINTS", "SNAP_TOLERANCE")


class Settings(QScrollArea):
    changed, refused = pyqtSignal(object), pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        others = [
            name
            for name, each in definitions().items()
            if each.type() in EDITED_TYPES and name not in (*_MAIN, *_READING, *PARAMETERS)
        ]
        self.main, self.more = Form(_MAIN), Form(others)
        self.instrument, self.edit_instrument = QComboBox(), QPushButton(tr("Edit…"))
        self.instrument.activated.connect(self._choose_instrument)
        self.edit_instrument.clicked.connect(self._edit_instrument)
        row = QHBoxLayout()
        row.addWidget(self.instrument, 1)
        row.addWidget(self.edit_instrument)
        self.main.rows.addRow(tr("Instrument"), row)
        folded, page = QgsCollapsibleGroupBoxBasic(tr("More")), QWidget()
        QVBoxLayout(folded).addWidget(self.more)
        folded.setCollapsed(True)
        layout = QVBoxLayout(page)
        layout.addWidget(self.main)
        layout.addWidget(folded)
        layout.addStretch()
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        for form in (self.main, self.more):
            form.edited.connect(self._edited)
            form.refused.connect(self.refused)

    def load(self, session: Session) -> None:
        self._values, self._folder = session.settings(), session.job.path.parent
        self.main.show_values(self._values)
        self.more.show_values(self._values)
        own = session.job.stored("instrument")
        self.instrument.clear()
        self.instrument.addItem(tr("Default"), "")
        for name in dict.fromkeys(filter(None, [own, *sorted(saved_instruments())])):
            self.instrument.addItem(name, name)
        self.instrument.setCurrentIndex(1 if own else 0)

    def _edited(self, name: str, value: Any) -> None:
        if name == "GEOID" and value and Path(value).is_relative_to(self._folder):
            value = Path(os.path.relpath(value, self._folder)).as_posix()  # It can then travel with the job.
        self.changed.emit({name: value})

    def _choose_instrument(self, index: int) -> None:
        name = self.instrument.itemData(index)
        if not name or name in saved_instruments():
            self._take(name)

    def _take(self, name: str) -> None:
        values = saved_instruments().get(name, {})
        self.changed.emit({"instrument": name or None, **{key: values.get(key) for key in PARAMETERS}})

    def _edit_instrument(self) -> None:
        self.dialog = InstrumentDialog(self.instrument.currentData(), self._values, self)
        self.dialog.accepted.connect(lambda: self._take(self.dialog.name.text().strip()))
        self.dialog.open()
