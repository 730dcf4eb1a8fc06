"""One group for each run's layers, with points on top and lines at the bottom."""

from __future__ import annotations

from qgis.core import QgsLayerTreeGroup, QgsLayerTreeLayer, QgsProject, QgsVectorLayer

_TOP_FIRST = (
    "arrows",
    "series",
    "trends",
    "crosses",
    "points",
    "compared",
    "scale",
    "movement",
    "ellipses",
    "variants",
    "proposals",
    "relative",
    "observations",
    "schematic",
    "plan",
    "triangles",
    "table",
)
_RANK = "netadjust/rank"


def drawing_rank(style: str) -> int:
    return _TOP_FIRST.index(style)


def move_to_group(layer: QgsVectorLayer, name: str, style: str, project: QgsProject) -> None:
    """A group that has a layer of this kind already is an earlier run's, so a new one begins."""
    root, rank = project.layerTreeRoot(), drawing_rank(style)
    old = root.findLayer(layer.id())
    group = next(
        (node for node in root.children() if isinstance(node, QgsLayerTreeGroup) and node.name() == name), None
    )
    if group is None or any(node.customProperty(_RANK) == rank for node in group.children()):
        group = root.insertGroup(0, name)
    node = QgsLayerTreeLayer(layer)
    node.setCustomProperty(_RANK, rank)
    group.insertChildNode(sum(int(other.customProperty(_RANK, 0)) < rank for other in group.children()), node)
    if old is not None:
        old.parent().removeChildNode(old)
