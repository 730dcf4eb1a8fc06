"""Named instruments, kept in the user's profile. A job keeps a copy of its own, so that it travels."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from qgis.core import QgsSettings
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from ...core import Instrument, Units
from ..translation import tr
from .findings import plain_label
from .forms import Form

PARAMETERS = (
    "SD_DISTANCE",
    "SD_PPM",
    "SD_DIRECTION",
    "SD_ANGLE",
    "SD_AZIMUTH",
    "SD_ZENITH",
    "SD_LEVELLING",
    "CENTRING",
    "CENTRING_TARGET",
    "CENTRING_HEIGHT",
)
_KEY = "netadjust/instruments"


def saved_instruments() -> dict[str, dict[str, float]]:
    return json.loads(QgsSettings().value(_KEY, "{}"))


class InstrumentDialog(QDialog):
    def __init__(self, name: str, values: Mapping[str, Any], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Instrument"))
        self.values = {key: values[key] for key in PARAMETERS if key in values}
        self.name, self.form, remark = (
            QLineEdit(name),
            Form(PARAMETERS),
            plain_label(tr("For observations whose sd is empty.")),
        )
        self.form.rows.insertRow(0, tr("Name"), self.name)
        self.form.show_values(self.values)
        for kind in ("direction", "azimuth", "zenith"):
            self.form.editors[f"SD_{kind.upper()}"].setPlaceholderText(
                f"{getattr(Instrument, kind) / Units().small_angle:g}"
            )
        self.form.edited.connect(self.values.__setitem__)
        self.form.refused.connect(remark.setText)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Save | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self._save)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self.form, remark, self.buttons):
            layout.addWidget(widget)

    def _save(self) -> None:
        self.name.setFocus()  # This ends the editing of a number.
        if name := self.name.text().strip():
            own = {key: value for key, value in self.values.items() if value is not None}
            QgsSettings().setValue(_KEY, json.dumps({**saved_instruments(), name: own}))
            self.accept()
