"""Ellipses, arrows and their scale bar. One project variable redraws them all at another magnification."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRendererCategory,
    QgsSymbol,
    QgsVectorLayer,
)

from ...core.report import palette
from ..added_layers import play_in_time
from ..resources import MAGNIFY_VARIABLE
from ..translation import tr
from .look import Look
from .symbols import Rule, at_point, fill, generated, labels, line, marker, set_labels, set_rules, tipped

_FACTOR = f'coalesce(to_real(@{MAGNIFY_VARIABLE}), "magnify")'


def _rescaled(centre: str, factor: str = f'{_FACTOR} / "magnify"') -> str:
    moved = "affine_transform(translate($geometry, -x(@c), -y(@c)), x(@c), y(@c), 0, @k, @k)"
    rescaled = f"with_variable('k', {factor}, with_variable('c', {centre}, {moved}))"
    return f"if(@{MAGNIFY_VARIABLE} IS NULL, $geometry, {rescaled})"


def _ellipse(colour: str, width: float = 0.35, opacity: int = 45) -> QgsSymbol:
    return generated(_rescaled("centroid(bounds($geometry))"), fill(colour, width, opacity), fill(colour))


def _stating(label: str, look: Look) -> str:
    """With the confidence, and which precision it is."""
    facts = [f"{level:g} %" for level in sorted(look.levels)]
    facts += [tr("total")] * look.has("precision=total") + [tr("relative to the control")] * look.has(
        "precision=relative"
    )
    return f"{label} ({', '.join(facts)})" if facts else label


def style_ellipses(layer: QgsVectorLayer, look: Look) -> None:
    if look.has("passed=True", "passed=False"):
        rules = [
            Rule(_stating(tr("Within the limit"), look), '"passed"', _ellipse(palette.BLUE)),
            Rule(
                _stating(tr("Over the limit"), look), 'NOT "passed"', _ellipse(palette.VERMILION, 0.7, 110), on_top=True
            ),
        ]
    elif look.style == "relative":
        rules = [Rule(_stating(tr("Relative ellipse"), look), "", _ellipse(palette.GREEN, 0.25))]
    else:
        rules = [Rule(_stating(tr("Confidence ellipse"), look), "", _ellipse(palette.BLUE))]
    set_rules(layer, rules)


def style_movement_ellipses(layer: QgsVectorLayer, look: Look) -> None:
    rules = [
        Rule(tr("Moved"), '"moved"', _ellipse(palette.VERMILION, 0.3)),
        Rule(tr("No movement found"), "ELSE", _ellipse(palette.GREY, 0.2, 30)),
    ]
    set_rules(layer, rules)


def style_variants(layer: QgsVectorLayer, look: Look) -> None:
    """Only as many are switched on as there are colours."""
    categories = [
        QgsRendererCategory(
            name, _ellipse(palette.SERIES[number % len(palette.SERIES)], 0.4, 15), name, number < len(palette.SERIES)
        )
        for number, name in enumerate(look.order)
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("variant", categories))


_SHAFT = _rescaled("start_point($geometry)", f'if("to_scale", {_FACTOR} / "magnify", 1)')


def style_series(layer: QgsVectorLayer, look: Look) -> None:
    """The temporal controller shows each epoch's arrows. Without it, the last ones are drawn, and the way there."""
    now = '("latest" OR @map_start_time IS NOT NULL)'
    dot = generated(f"end_point({_SHAFT})", marker("circle", palette.GREY, 0.7, palette.GREY), line(palette.GREY, 0.2))
    style_arrows(layer, look, now, [Rule(tr("Earlier epochs"), f'"moved" AND NOT {now}', dot)])
    play_in_time(layer)


def style_arrows(layer: QgsVectorLayer, look: Look, shown: str = "TRUE", more: Sequence[Rule] = ()) -> None:

    def arrow(colour: str, width: float, dashes: str = "solid") -> QgsSymbol:
        head = marker("filled_arrowhead", colour, 0.4 + 5 * width, colour)
        return generated(_SHAFT, tipped(line(colour, width, dashes), head, "lastvertex"), line(colour, width))

    def triangle(colour: str, size: float, rising: bool) -> QgsSymbol:
        shape = marker(
            "triangle", colour, size, palette.WHITE, angle=0 if rising else 180, offset=f"0,{-size / 2 - 1.2}"
        )
        return generated("start_point($geometry)", shape, line(colour, 0.2))

    level, upright = look.has("level"), look.has("upright")
    vertical = '"moved" AND (abs("d_height") > 2 * "sd_dh" OR "d_east" IS NULL)'
    rules = [
        Rule(
            tr("Moved"), '"moved" AND "to_scale" AND "d_east" IS NOT NULL', arrow(palette.VERMILION, 0.7), level, True
        ),
        Rule(
            tr("Moved far, drawn at true size"),
            'NOT "to_scale"',
            arrow(palette.VERMILION, 0.3, "dash"),
            look.has("off scale"),
        ),
        Rule(
            tr("No movement found"),
            'NOT "moved" AND "length" > 0 AND "d_east" IS NOT NULL',
            arrow(palette.GREY, 0.2),
            level,
        ),
        Rule(tr("Risen"), f'{vertical} AND "d_height" > 0', triangle(palette.VERMILION, 4, True), upright, True),
        Rule(tr("Sunk"), f'{vertical} AND "d_height" < 0', triangle(palette.BLUE, 4, False), upright, True),
    ]
    set_rules(layer, [*(rule._replace(condition=f"{shown} AND {rule.condition}") for rule in rules), *more])
    across = f"if(\"d_east\" IS NULL, '', ' ' || {look.millimetres('length')} || ' mm')"
    rise = (
        f"if(\"d_height\" IS NULL, '', ' Δh ' || if(\"d_height\" > 0, '+', '') || {look.millimetres('d_height')} || ' "
        "mm')"
    )
    settings = labels(
        f'if({shown} AND "moved", "id" || \':\' || {across} || {rise}, NULL)', palette.VERMILION, bold=True, priority=10
    )
    beyond_tip = QgsProperty.fromExpression("if(\"d_east\" < 0, 'L,TL,BL,T,B', 'R,TR,BR,T,B')")
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.PredefinedPositionOrder, beyond_tip)
    set_labels(layer, at_point(settings, f"end_point({_SHAFT})"))


def style_scale(layer: QgsVectorLayer, look: Look) -> None:
    bar = _rescaled("start_point($geometry)")
    ticked = tipped(line(palette.BLACK, 0.5), marker("line", palette.BLACK, 2.5), "firstvertex", "lastvertex")
    set_rules(layer, [Rule(tr("Scale of ellipses and arrows"), "", generated(bar, ticked, line(palette.BLACK, 0.5)))])
    size = """if("size_mm" < 1000, round("size_mm", 3) || ' mm', ("size_mm" / 1000) || ' m')"""
    settings = labels(f"{size} || ' (× ' || round({_FACTOR}, 2) || ')'", size=9, priority=10)
    set_labels(layer, at_point(settings, f"end_point({bar})"))
