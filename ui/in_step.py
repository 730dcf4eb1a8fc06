"""Keeps `east` and `north` in step with the geometry, while the user edits a point layer that NetAdjust made."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsGeometry, QgsMapLayer, QgsPointXY, QgsVectorLayer
from qgis.PyQt.QtCore import QObject

MARK = "netadjust/in_step"


class _Keeper(QObject):
    """It acts as each edit ends, and as a step of its own in the undo history."""

    def __init__(self, layer: QgsVectorLayer) -> None:
        super().__init__(layer)
        self.layer, self.busy = layer, False
        self.typed: dict[int, bool] = {}
        layer.attributeValueChanged.connect(self._attribute_changed)
        layer.geometryChanged.connect(self._moved)
        layer.featureAdded.connect(self._added)
        layer.editCommandStarted.connect(self._forget)
        layer.editCommandEnded.connect(self._follow)
        layer.beforeCommitChanges.connect(self._follow)
        layer.afterRollBack.connect(self._forget)

    def _fields(self) -> list[int]:
        return [self.layer.fields().lookupField(name) for name in ("east", "north")]

    def _attribute_changed(self, feature: int, index: int, value: Any) -> None:
        if index in self._fields():
            self._note(feature, True)

    def _moved(self, feature: int, geometry: QgsGeometry) -> None:
        self._note(feature, False)

    def _added(self, feature: int) -> None:
        self._note(feature, True)

    def _note(self, feature: int, typed: bool) -> None:
        if not self.busy:
            self.typed[feature] = typed

    def _forget(self, *_: Any) -> None:
        """What was noted outside a command came from undoing, or from a script: the first must not be followed."""
        if not self.busy and self.layer.undoStack().canRedo():
            self.typed = {}

    def _follow(self, *_: Any) -> None:
        self._forget()
        if self.busy or not self.typed or min(fields := self._fields()) < 0:
            return
        self.busy, changed, self.typed = True, self.typed, {}
        self.layer.beginEditCommand("NetAdjust")
        steps = [self._bring_in_step(feature, typed, fields) for feature, typed in changed.items()]
        (self.layer.endEditCommand if any(steps) else self.layer.destroyEditCommand)()
        self.busy = False

    def _bring_in_step(self, identifier: int, typed: bool, fields: list[int]) -> bool:
        feature = self.layer.getFeature(identifier)
        if not feature.isValid():
            return False
        numbers = [feature[index] for index in fields]
        has_numbers = all(isinstance(number, (int, float)) for number in numbers)
        drawn = feature.geometry().vertexAt(0) if feature.hasGeometry() else None
        if drawn is not None and numbers == [drawn.x(), drawn.y()]:
            return False
        if typed and has_numbers:
            return self.layer.changeGeometry(identifier, QgsGeometry.fromPointXY(QgsPointXY(*numbers)))
        # One coordinate alone is still being typed.
        if drawn is None or (typed and any(isinstance(number, (int, float)) for number in numbers)):
            return False
        return self.layer.changeAttributeValues(identifier, dict(zip(fields, (drawn.x(), drawn.y()))))


def stop_keeping(layer: QgsMapLayer) -> None:
    for keeper in layer.findChildren(_Keeper):
        keeper.setParent(None)


def keep_in_step(layer: QgsVectorLayer) -> None:
    if not layer.findChildren(_Keeper):
        _Keeper(layer)
