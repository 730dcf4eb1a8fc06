"""The layers that a dialog offers first. QGIS would offer the same one for every input."""

from __future__ import annotations

from typing import Any

from qgis import utils
from qgis.core import QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QThread

_ENDS = {"station", "from", "at", "standpunkt", "기계점"}, {"target", "to", "zielpunkt", "시준점"}
_PLACES = {"east", "easting", "e", "x", "lon", "longitude", "rechtswert", "height", "elevation", "h", "x좌표"}
_RESULTS, _DRAWINGS = {"role_given", "residual"}, {"magnify", "moved", "trend", "strained", "schematic", "finding"}
_WANTS = {
    "points": ("POINTS", "POINTS_1", "POINTS_2"),
    "observations": ("OBSERVATIONS", "EPOCH_1", "EPOCH_2"),
    "control": ("CONTROL",),
}
_ON_RESULTS = ("confidenceellipse", "exportpoints")


def _holds(layer: QgsVectorLayer) -> tuple[str, bool]:
    """What it seems to hold, and whether that is a result."""
    fields = {name.casefold() for name in layer.fields().names()}
    shape, kind = layer.geometryType(), ""
    if fields & _DRAWINGS:
        return "", True
    if "kind" in fields or all(fields & names for names in _ENDS):
        kind = "observations"
    elif shape == QgsWkbTypes.GeometryType.PointGeometry or fields & _PLACES:
        kind = (
            "control"
            if any(word in layer.name().casefold() for word in ("control", "festpunkt", "기준점"))
            else "points"
        )
    return kind, bool(fields & _RESULTS)


def preselect(algorithm: Any) -> None:
    """Each input gets another layer, from the top of the legend. Epochs and lists come in the order of their names."""
    project = QgsProject.instance()
    if utils.iface is None or project.thread() != QThread.currentThread():
        return
    nodes = project.layerTreeRoot().findLayers()
    layers = [(layer, *_holds(layer)) for node in nodes if isinstance(layer := node.layer(), QgsVectorLayer)]
    for layer_kind, names in _WANTS.items():
        wanted = list(filter(None, map(algorithm.parameterDefinition, names)))
        fitting = sorted(
            (each for each in layers if each[1] == layer_kind),
            key=lambda each: each[2] != (algorithm.name() in _ON_RESULTS),
        )
        chosen = sorted((each[0] for each in fitting[: len(wanted)]), key=QgsVectorLayer.name)
        for definition, layer in zip(wanted, chosen):
            definition.setGuiDefaultValueOverride(layer.id())
