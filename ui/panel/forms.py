"""Editors for the parameters of `netadjust:adjust`, made from their definitions."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, Callable

from qgis.core import QgsApplication, QgsCoordinateReferenceSystem
from qgis.gui import QgsFileWidget, QgsProjectionSelectionWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from ...core.reading import NotationError, parse_number
from ..translation import tr

EDITED_TYPES = ("enum", "boolean", "number", "string", "crs", "raster")


def definitions() -> dict[str, Any]:
    return {
        each.name(): each
        for each in QgsApplication.processingRegistry().algorithmById("netadjust:adjust").parameterDefinitions()
    }


class Form(QWidget):
    """`edited` gives a name and its value, which is None for the default."""

    edited, refused = pyqtSignal(str, object), pyqtSignal(str)

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__()
        self.rows = QFormLayout(self)
        self.rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.editors: dict[str, Any] = {}
        self._setters: dict[str, Callable[[Any], object]] = {}
        self._values: dict[str, Any] = {}
        self._showing, known = False, definitions()
        self._defaults = {
            name: known[name].defaultValue() if isinstance(known[name].defaultValue(), (int, float)) else None
            for name in names
        }
        # A job's rows state their own angle unit, so its sds are always in arc seconds.
        for name in names:
            self.editors[name] = self._editor(known[name])
            self.editors[name].setToolTip(f"<qt>{known[name].help()} ({name})</qt>")
            self.rows.addRow(re.sub(r"″;[^)]*", "″", known[name].description()), self.editors[name])

    def show_values(self, values: Mapping[str, Any]) -> None:
        self._showing, self._values = True, {name: values.get(name) for name in self.editors}
        for name, setter in self._setters.items():
            setter(values.get(name))
        self._showing = False

    def _tell(self, name: str, value: Any) -> None:
        is_unit = name.endswith("_UNIT")
        value = None if (value == self._defaults[name] and not is_unit) or value == "" else value
        if not self._showing and value != self._values.get(name):
            self._values[name] = value
            self.edited.emit(name, value)

    def _editor(self, definition: Any) -> QWidget:
        name, kind = definition.name(), definition.type()
        if kind == "enum":
            editor = QComboBox()
            editor.addItems(definition.options())
            editor.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            editor.activated.connect(lambda index: self._tell(name, index))
            self._setters[name] = lambda value: editor.setCurrentIndex(value or 0)
        elif kind == "boolean":
            editor = QCheckBox()
            editor.clicked.connect(lambda ticked: self._tell(name, ticked))
            self._setters[name] = lambda value: editor.setChecked(bool(value))
        elif kind == "crs":
            editor = QgsProjectionSelectionWidget()
            editor.setOptionVisible(QgsProjectionSelectionWidget.CrsOption.CrsNotSet, True)
            editor.setNotSetText(tr("That of the points, or none"))
            editor.crsChanged.connect(
                lambda crs: self._tell(name, crs.authid() or (f"WKT:{crs.toWkt()}" if crs.isValid() else ""))
            )
            self._setters[name] = lambda value: editor.setCrs(QgsCoordinateReferenceSystem(value or ""))
        elif kind == "raster":
            editor = QgsFileWidget()
            editor.fileChanged.connect(lambda path: self._tell(name, path))
            self._setters[name] = lambda value: editor.setFilePath(value or "")
        else:
            editor, limits = QLineEdit(), (definition.minimum(), definition.maximum()) if kind == "number" else None
            editor.setPlaceholderText("" if self._defaults[name] is None else f"{self._defaults[name]:.10g}")
            editor.editingFinished.connect(lambda: self._typed(name, editor.text().strip(), limits))
            self._setters[name] = lambda value: editor.setText(
                f"{value:.10g}" if isinstance(value, float) else str(value or "")
            )
        return editor

    def _typed(self, name: str, text: str, limits: tuple[float, float] | None) -> None:
        try:
            value = parse_number(text) if limits and text else text
            if limits and text and not limits[0] <= float(value) <= limits[1]:
                raise NotationError("is out of range")
        except NotationError as error:
            self._setters[name](self._values.get(name))
            self.refused.emit(f"{name}: '{text}' {error}.")
        else:
            self._tell(name, value)
