"""Styles, names and groups for output layers: on the desktop, and stored in GeoPackages."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface, QgsVectorLayer

from ..ui.layer_tree import drawing_rank, move_to_group
from ..ui.styles import Look, apply_look
from . import compat
from .writing.destinations import Destination


class _Finisher(QgsProcessingLayerPostProcessorInterface):
    # QGIS does not keep the Python object alive.
    waiting: set[_Finisher] = set()

    def __init__(self, look: Look, group: str) -> None:
        super().__init__()
        self.look, self.group = look, group
        self.waiting.add(self)

    def postProcessLayer(self, layer: QgsVectorLayer, context: QgsProcessingContext, feedback: Any) -> None:
        apply_look(layer, self.look)
        if not compat.GROUPS_OUTPUTS_ITSELF:
            move_to_group(layer, self.group, self.look.style, context.project())
        layer.triggerRepaint()
        self.waiting.discard(self)


def present(identifier: str, look: Look, title: str, group: str, context: QgsProcessingContext) -> None:
    """Post-processors never run under qgis_process, so a GeoPackage gets its style here."""
    if Destination.of(identifier).path.lower().endswith(".gpkg"):
        _store(QgsVectorLayer(identifier, title, "ogr"), look)
    elif (layer := context.temporaryLayerStore().mapLayer(identifier)) is not None:
        apply_look(layer, look)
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
