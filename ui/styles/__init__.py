"""How each output layer looks on the map and in its attribute table."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ..in_step import MARK
from . import lines, magnified, points
from .fields import name_fields, set_up_form
from .look import Look

__all__ = ["Look", "apply_look"]

_STYLES = {
    "points": points.style_points,
    "compared": points.style_compared,
    "observations": lines.style_observations,
    "plan": lines.style_plan,
    "proposals": lines.style_proposals,
    "ellipses": magnified.style_ellipses,
    "relative": magnified.style_ellipses,
    "movement": magnified.style_movement_ellipses,
    "variants": magnified.style_variants,
    "arrows": magnified.style_arrows,
    "scale": magnified.style_scale,
}


def apply_look(layer: QgsVectorLayer, look: Look) -> None:
    if look.style in _STYLES and layer.isSpatial():
        _STYLES[look.style](layer, look)
    name_fields(layer, look)
    if look.style in ("points", "compared"):
        layer.setCustomProperty(MARK, True)
    if look.form:
        set_up_form(layer)
