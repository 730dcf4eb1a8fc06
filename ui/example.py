"""A ready project: a published network, adjusted."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsFeatureRequest, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import QUrl

from .resources import ROOT
from .translation import tr


def open_example(iface: Any) -> None:
    # The Processing plugin may load after this one.
    import processing

    if not iface.newProject(True):
        return
    project = QgsProject.instance()
    group = project.layerTreeRoot().addGroup(tr("Example input"))
    parameters = {}
    for name, title in (("POINTS", tr("Points")), ("OBSERVATIONS", tr("Observations"))):
        # A copy in memory can be edited without touching the plugin's files.
        stored = QgsVectorLayer(str(ROOT / "examples" / "sixteen-points" / f"{name.lower()}.csv"), title, "ogr")
        parameters[name] = project.addMapLayer(stored.materialize(QgsFeatureRequest()), False)
        group.addLayer(parameters[name])
    outputs = ("OUTPUT_POINTS", "OUTPUT_OBSERVATIONS", "OUTPUT_ELLIPSES", "OUTPUT_SCALE", "REPORT")
    results = processing.runAndLoadResults(
        "netadjust:adjust", {**parameters, **dict.fromkeys(outputs, "TEMPORARY_OUTPUT")}
    )
    iface.layerTreeCanvasBridge().setCanvasLayers()  # Left for later, this would choose the extent itself.
    project.setCrs(QgsCoordinateReferenceSystem())
    extent = QgsRectangle()
    for layer in filter(QgsVectorLayer.isSpatial, project.mapLayers().values()):
        extent.combineExtentWith(layer.extent())
    extent.scale(1.1)
    extent.setYMaximum(extent.yMaximum() + extent.height() / 12)  # The message bar covers the top.
    iface.mapCanvas().setExtent(extent)
    iface.mapCanvas().refresh()
    project.setDirty(False)
    link = f'<a href="{escape(QUrl.fromLocalFile(results["REPORT"]).toString())}">{tr("Open the report")}</a>'
    iface.messageBar().pushMessage(
        "NetAdjust", f"{tr('A published network of sixteen points, adjusted.')} {link}", Qgis.MessageLevel.Success, 30
    )
