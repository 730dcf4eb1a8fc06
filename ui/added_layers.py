"""What a stored style cannot do for a layer of ours that is added to the project. Its marks travel in the style."""

from __future__ import annotations

from qgis.core import Qgis, QgsMapLayer, QgsProject, QgsVectorLayer, QgsVectorLayerTemporalProperties

from .in_step import MARK, keep_in_step, stop_keeping
from .site_grid import settle_crs

_IN_TIME = "netadjust/in_time"


def play_in_time(layer: QgsVectorLayer) -> None:
    """Each feature from its `epoch` `until` the next. QGIS 3.22 forgets this as it opens a GeoPackage."""
    times = layer.temporalProperties()
    if hasattr(Qgis, "VectorTemporalMode"):
        times.setMode(Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromFields)
    else:
        times.setMode(QgsVectorLayerTemporalProperties.ModeFeatureDateTimeStartAndEndFromFields)
    times.setStartField("epoch")
    times.setEndField("until")
    times.setIsActive(True)
    layer.setCustomProperty(_IN_TIME, True)


class AddedLayers:
    def __init__(self) -> None:
        QgsProject.instance().layerWasAdded.connect(self._finish)
        for layer in QgsProject.instance().mapLayers().values():
            self._finish(layer)

    def _finish(self, layer: QgsMapLayer) -> None:
        if not isinstance(layer, QgsVectorLayer):
            return
        settle_crs(layer, QgsProject.instance())
        if layer.customProperty(MARK):
            keep_in_step(layer)
        if layer.customProperty(_IN_TIME) and layer.temporalProperties().endField() != "until":
            play_in_time(layer)

    def remove(self) -> None:
        QgsProject.instance().layerWasAdded.disconnect(self._finish)
        for layer in QgsProject.instance().mapLayers().values():
            stop_keeping(layer)
