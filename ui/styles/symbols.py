"""Short ways to build symbols, rules and labels. Sizes are millimetres on paper."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from qgis.core import (
    QgsFillSymbol,
    QgsGeometryGeneratorSymbolLayer,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRuleBasedLabeling,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...core.report import palette


class Rule(NamedTuple):
    """A rule that is not `shown` is left out; one `on_top` is drawn after all others."""

    label: str
    condition: str
    symbol: QgsSymbol
    shown: bool = True
    on_top: bool = False


def _properties(**properties: Any) -> dict[str, str]:
    return {name: str(value) for name, value in properties.items()}


def marker(shape: str, colour: str, size: float, outline: str = palette.BLACK, **more: Any) -> QgsSymbol:
    return QgsMarkerSymbol.createSimple(
        _properties(name=shape, color=colour, size=size, outline_color=outline, outline_width=0.25, **more)
    )


def line(colour: str, width: float, dashes: str = "solid", **more: Any) -> QgsSymbol:
    return QgsLineSymbol.createSimple(
        _properties(line_color=colour, line_width=width, line_style=dashes, capstyle="flat", **more)
    )


def fill(colour: str, width: float = 0.35, opacity: int = 45) -> QgsSymbol:
    inside = "{},{},{},{}".format(*QColor(colour).getRgb()[:3], opacity)
    return QgsFillSymbol.createSimple(_properties(color=inside, outline_color=colour, outline_width=width))


def tipped(symbol: QgsSymbol, tip: QgsSymbol, *places: str) -> QgsSymbol:
    for place in places:
        ends = QgsMarkerLineSymbolLayer.create({"placement": place, "rotate": "1"})
        ends.setSubSymbol(tip.clone())
        symbol.appendSymbolLayer(ends)
    return symbol


def generated(expression: str, drawn_with: QgsSymbol, host: QgsSymbol) -> QgsSymbol:
    """`host`, made to draw this expression's geometry in place of the feature's."""
    kind = (
        "Marker"
        if isinstance(drawn_with, QgsMarkerSymbol)
        else "Line"
        if isinstance(drawn_with, QgsLineSymbol)
        else "Fill"
    )
    generator = QgsGeometryGeneratorSymbolLayer.create({"geometryModifier": expression, "SymbolType": kind})
    generator.setSubSymbol(drawn_with)
    host.changeSymbolLayer(0, generator)
    return host


def set_rules(layer: QgsVectorLayer, rules: Iterable[Rule]) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    for rule in rules:
        if rule.shown:
            for number in range(rule.symbol.symbolLayerCount()):
                rule.symbol.symbolLayer(number).setRenderingPass(int(rule.on_top))
            root.appendChild(QgsRuleBasedRenderer.Rule(rule.symbol, 0, 0, rule.condition, rule.label))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def labels(
    expression: str, colour: str = palette.BLACK, size: float = 8, bold: bool = False, priority: int = 5
) -> QgsPalLayerSettings:
    style, settings = QgsTextFormat(), QgsPalLayerSettings()
    font = style.font()
    font.setBold(bold)
    style.setFont(font)
    style.setSize(size)
    style.setColor(QColor(colour))
    style.buffer().setEnabled(True)
    style.buffer().setSize(0.7)
    style.buffer().setColor(QColor(palette.WHITE))
    settings.setFormat(style)
    settings.fieldName, settings.isExpression, settings.priority, settings.dist = expression, True, priority, 1.5
    settings.obstacleSettings().setIsObstacle(False)
    return settings


def at_point(settings: QgsPalLayerSettings, point: str, always: bool = True) -> QgsPalLayerSettings:
    """The label beside this expression's point. With `always` it may cover others."""
    settings.geometryGenerator, settings.geometryGeneratorEnabled = point, True
    settings.geometryGeneratorType = QgsWkbTypes.GeometryType.PointGeometry
    settings.placement = QgsPalLayerSettings.Placement.OrderedPositionsAroundPoint
    settings.displayAll = always
    return settings


def set_labels(layer: QgsVectorLayer, settings: QgsPalLayerSettings, only: str = "") -> None:
    """A feature that fails the filter `only` costs far less than one with an empty label."""
    if only:
        root = QgsRuleBasedLabeling.Rule(None)
        root.appendChild(QgsRuleBasedLabeling.Rule(settings, 0, 0, only))
    layer.setLabeling(QgsRuleBasedLabeling(root) if only else QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
