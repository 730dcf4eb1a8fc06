"""Styles, names and groups for the output layers that are loaded."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QThread

from ..ui.in_step import MARK, keep_in_step
from ..ui.layer_tree import drawing_rank, move_to_group
from ..ui.site_grid import settle_crs
from ..ui.styles import Look, apply_look, refresh_look
from . import compat
from .outputs import Written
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
        project = context.project()
        apply_look(layer, self.look)
        if layer.customProperty(MARK):
            keep_in_step(layer)
        if not compat.GROUPS_OUTPUTS_ITSELF:
            move_to_group(layer, self.group, self.look.style, project)
        settle_crs(layer, project)
        if self.look.form:
            _snap_to_vertices(project)
        layer.triggerRepaint()
        self.waiting.discard(self)


def _snap_to_vertices(project: QgsProject) -> None:
    snapping = project.snappingConfig()
    if not snapping.enabled():
        snapping.setEnabled(True)
        snapping.setMode(compat.SNAP_TO_ALL_LAYERS)
        project.setSnappingConfig(snapping)


def reload_loaded(written: Sequence[Written], context: QgsProcessingContext) -> None:
    """Layers of the project that were replaced would go on showing their old rows. Only their thread may touch them."""
    project = context.project()
    for layer in project.mapLayers().values() if project and project.thread() == QThread.currentThread() else ():
        for own in own_place(layer) if isinstance(layer, QgsVectorLayer) else ():
            for each in (each for each in written if own.overlaps(Place(*each.identifier.split("|layername=", 1)))):
                layer.setDataSource(layer.source(), layer.name(), layer.providerType())

                refresh_look(layer, each.look)
                settle_crs(layer, project)
                layer.triggerRepaint()


def present(written: Written, title: str, group: str, context: QgsProcessingContext) -> None:
    identifier, look = written.identifier, written.look
    if (layer := context.temporaryLayerStore().mapLayer(identifier)) is not None:
        apply_look(layer, look)
    if not context.willLoadLayerOnCompletion(identifier):
        return
    if written.is_empty and not look.form:
        loading = context.layersToLoadOnCompletion().items()
        context.setLayersToLoadOnCompletion({key: type(each)(each) for key, each in loading if key != identifier})
        return
    details = context.layerToLoadOnCompletionDetails(identifier)
    details.name, details.forceName = title, True
    if compat.GROUPS_OUTPUTS_ITSELF:
        details.groupName, details.layerSortKey = group, 100 - drawing_rank(look.style)
    details.setPostProcessor(_Finisher(look, group))
