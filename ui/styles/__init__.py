"""How each output layer looks on the map and in its attribute table."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsFields, QgsMemoryProviderUtils, QgsVectorLayer
from qgis.PyQt.QtXml import QDomDocument

from ..in_step import MARK
from ..site_grid import UNIT
from . import lines, magnified, points, strain
from .fields import name_fields
from .forms import set_up_form
from .look import Look

__all__ = ["Look", "apply_look", "refresh_look", "style_text"]

_LOOK = "netadjust/look"

_STYLES = {
    "points": points.style_points,
    "compared": points.style_compared,
    "observations": lines.style_observations,
    "plan": lines.style_plan,
    "proposals": lines.style_proposals,
    "schematic": lines.style_schematic,
    "ellipses": magnified.style_ellipses,
    "relative": magnified.style_ellipses,
    "movement": magnified.style_movement_ellipses,
    "variants": magnified.style_variants,
    "arrows": magnified.style_arrows,
    "series": magnified.style_series,
    "trends": points.style_trends,
    "triangles": strain.style_triangles,
    "crosses": strain.style_crosses,
    "scale": magnified.style_scale,
}


def apply_look(layer: QgsVectorLayer, look: Look) -> None:
    if look.style in _STYLES and layer.isSpatial():
        _STYLES[look.style](layer, look)
    name_fields(layer, look)
    if look.style in ("points", "compared"):
        layer.setCustomProperty(MARK, True)
    if look.style in ("points", "plan") and not look.adjusted:
        set_up_form(layer, look)
    layer.setCustomProperty(_LOOK, look.signature)
    layer.setCustomProperty(UNIT, repr(look.units.coordinate))


def refresh_look(layer: QgsVectorLayer, look: Look) -> None:
    """Of a loaded layer whose rows were replaced. The user's changes to its style stay while the legend would too."""
    if layer.customProperty(_LOOK) not in (None, look.signature):
        apply_look(layer, look)
        layer.emitStyleChanged()


def style_text(fields: QgsFields, shape: Any, crs: QgsCoordinateReferenceSystem, look: Look) -> str:
    """The QML of such a layer."""
    layer, document = QgsMemoryProviderUtils.createMemoryLayer("", fields, shape, crs), QDomDocument()
    layer.setCrs(crs)
    apply_look(layer, look)
    layer.exportNamedStyle(document)
    return document.toString()
