"""Styles, names and groups for output layers: on the desktop, and stored in GeoPackages."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface, QgsVectorLayer
from qgis.PyQt.QtCore import QThread

from ..ui.in_step import MARK, keep_in_step
from ..ui.layer_tree import drawing_rank, move_to_group
from ..ui.styles import Look, apply_look
from . import compat
from .writing.destinations import Place
from .writing.protected import own_place


class _Finisher(QgsProcessingLayerPostProcessorInterface):
    # QGIS does not keep the Python object alive.
    waiting: set[_Finisher] = set()

    def __init__(self, look: Look, group: str) -> None:
        super().__init__()
        self.look, self.group = look, group
        self.waiting.add(self)

    def postProcessLayer(self, layer: QgsVectorLayer, context: QgsProcessingContext, feedback: Any) -> None:
        apply_look(layer, self.look)
        if layer.customProperty(MARK):
            keep_in_step(layer)
        if not compat.GROUPS_OUTPUTS_ITSELF:
            move_to_group(layer, self.group, self.look.style, context.project())
        layer.triggerRepaint()
        self.waiting.discard(self)


def _place(identifier: str) -> Place:
    return Place(*identifier.split("|layername=", 1))


def reload_loaded(identifiers: list[str], context: QgsProcessingContext) -> None:
    """Layers of the project that were replaced would go on showing their old rows. Only their thread may touch them."""
    project, places = context.project(), list(map(_place, identifiers))
    for layer in project.mapLayers().values() if project and project.thread() == QThread.currentThread() else ():
        if isinstance(layer, QgsVectorLayer) and any(own.overlaps(new) for own in own_place(layer) for new in places):
            layer.setDataSource(layer.source(), layer.name(), layer.providerType())
            layer.reload()
            layer.triggerRepaint()


def present(identifier: str, look: Look, title: str, group: str, context: QgsProcessingContext) -> None:
    """Post-processors never run under qgis_process, so a GeoPackage gets its style here."""
    if (layer := context.temporaryLayerStore().mapLayer(identifier)) is not None:
        apply_look(layer, look)
    elif _place(identifier).suffix == ".gpkg":
        _store(QgsVectorLayer(identifier, title, "ogr"), look)
    if context.willLoadLayerOnCompletion(identifier):
        details = context.layerToLoadOnCompletionDetails(identifier)
        details.name, details.forceName = title, True
        if compat.GROUPS_OUTPUTS_ITSELF:
            details.groupName, details.layerSortKey = group, 100 - drawing_rank(look.style)
        details.setPostProcessor(_Finisher(look, group))


def _store(layer: QgsVectorLayer, look: Look) -> None:
    apply_look(layer, look)
    # Asked to overwrite a style, QGIS 3.22 opens a dialog that nobody can see.
    count, identifiers = layer.listStylesInDatabase()[:2]
    for identifier in identifiers[: max(count, 0)]:
        layer.deleteStyleFromDatabase(identifier)
    layer.saveStyleToDatabase("NetAdjust", layer.name(), True, "")
