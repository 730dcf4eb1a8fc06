"""Triangles, and crosses whose extension and compression differ in colour and in their ends."""

from __future__ import annotations

from qgis.core import QgsProperty, QgsSymbol, QgsSymbolLayer, QgsVectorLayer

from ...core.report import palette
from ..translation import tr
from .look import Look
from .symbols import Rule, at_point, fill, labels, line, marker, set_labels, set_rules, tipped

# The heads of a short arm would hide the long one.
_LONG = 'abs("strain") > maximum(abs("strain")) / 8'


def style_triangles(layer: QgsVectorLayer, look: Look) -> None:
    rules = [
        Rule(tr("Strained"), '"strained"', fill(palette.ORANGE, 0.25, 40), on_top=True),
        Rule(tr("No strain found"), "ELSE", fill(palette.PALE, 0.2, 0)),
    ]
    set_rules(layer, rules)


def style_crosses(layer: QgsVectorLayer, look: Look) -> None:
    def arm(colour: str, outward: bool) -> QgsSymbol:
        symbol, enabled = line(colour, 0.6), QgsSymbolLayer.Property.PropertyLayerEnabled
        for end, turned in (("firstvertex", outward), ("lastvertex", not outward)):
            tipped(symbol, marker("filled_arrowhead", colour, 2.6, colour, angle=180 * turned), end)
            symbol.symbolLayer(symbol.symbolLayerCount() - 1).setDataDefinedProperty(
                enabled, QgsProperty.fromExpression(_LONG)
            )
        return symbol

    scale = " " + tr("(1 ppm is {0} m to each side)").format(f"{look.levels[0]:g}") if look.levels else ""
    rules = [
        Rule(tr("Extension") + scale, '"strained" AND "strain" > 0', arm(palette.VERMILION, True), on_top=True),
        Rule(tr("Compression"), '"strained" AND "strain" <= 0', arm(palette.BLUE, False), on_top=True),
        Rule(tr("Extension, not significant"), 'NOT "strained" AND "strain" > 0', line(palette.VERMILION, 0.15)),
        Rule(tr("Compression, not significant"), 'NOT "strained" AND "strain" <= 0', line(palette.BLUE, 0.15, "dash")),
    ]
    set_rules(layer, rules)
    text = f'if("strained" AND {_LONG}, format_number("strain", 0), NULL)'
    set_labels(layer, at_point(labels(text, size=7), "end_point($geometry)", False))
