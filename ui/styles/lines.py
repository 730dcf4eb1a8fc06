"""Observations by kind, with the suspect ones on top. A sight is drawn only on its station's part of the line."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsPalLayerSettings, QgsProperty, QgsSymbol, QgsVectorLayer

from ...core.report import palette
from ..translation import tr
from .look import Look
from .symbols import Rule, at_point, generated, labels, line, marker, set_labels, set_rules


def _kind_rules(look: Look, condition: str) -> list[Rule]:
    def near_station(percent: int) -> dict[str, Any]:
        return {"trim_distance_end": 100 - percent, "trim_distance_end_unit": "Percentage"}

    kinds = [
        (tr("Distance"), ("distance", "slope_distance"), line(palette.GREY, 0.2)),
        (tr("Direction"), ("direction",), line(palette.SKY, 0.45, **near_station(35))),
        (tr("Angle"), ("angle",), line(palette.SKY, 0.3, "dot", offset=0.5)),
        (tr("Azimuth"), ("azimuth", "grid_azimuth"), line(palette.BLUE, 0.6, **near_station(60))),
        (tr("Zenith angle"), ("zenith", "vertical_angle"), line(palette.PURPLE, 0.3, offset=0.5, **near_station(20))),
        (tr("Height difference"), ("height_diff",), line(palette.PURPLE, 0.4, "dash")),
        (tr("GNSS vector"), ("vector",), line(palette.GREEN, 0.3)),
    ]
    return [
        Rule(label, f'"kind" IN ({", ".join(map(repr, names))}){condition}', symbol, look.has(*names))
        for label, names, symbol in kinds
    ]


def _along(settings: QgsPalLayerSettings) -> QgsPalLayerSettings:
    settings.placement = QgsPalLayerSettings.Placement.Line
    settings.dist = 0.5
    return settings


def style_observations(layer: QgsVectorLayer, look: Look) -> None:
    rules = [
        *_kind_rules(look, " AND \"status\" = 'used'"),
        Rule(
            tr("Large residual (|w| > 2.5)"),
            '"status" = \'used\' AND abs("w") > 2.5',
            line(palette.ORANGE, 0.5),
            not look.has("planned"),
            True,
        ),
        Rule(
            tr("Outlier"),
            "\"status\" IN ('outlier', 'relabelled')",
            line(palette.VERMILION, 1.0),
            look.has("outlier", "relabelled"),
            True,
        ),
        Rule(
            tr("Rejected"), "\"status\" = 'rejected'", line(palette.VERMILION, 1.0, "dash"), look.has("rejected"), True
        ),
        Rule(tr("Check line"), "\"status\" = 'check'", line(palette.GREEN, 0.4, "dash dot"), look.has("check")),
        Rule(tr("Sideshot"), "\"status\" = 'sideshot'", line(palette.PALE, 0.2), look.has("sideshot")),
        Rule(tr("Unused"), "\"status\" = 'unused'", line(palette.PALE, 0.2, "dot"), look.has("unused")),
    ]
    set_rules(layer, rules)
    angular = "\"kind\" IN ('direction', 'angle', 'azimuth', 'zenith', 'grid_azimuth', 'vertical_angle')"
    error = (
        f"if({angular}, format_number(\"est_error\", 1) || ' {look.units.small_angle_name}', "
        f"{look.millimetres('est_error')} || ' mm')"
    )
    text = f"'#' || \"row\" || ': ' || {error}"
    settings = _along(labels(text, palette.VERMILION, bold=True))
    worst_first = QgsProperty.fromExpression('clamp(0, 3 * ln(abs("w")), 10)')
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.Priority, worst_first)
    set_labels(layer, settings, "\"status\" IN ('outlier', 'rejected')")


def style_plan(layer: QgsVectorLayer, look: Look) -> None:
    by_kind = _kind_rules(look, "") if "kind" in layer.fields().names() else []
    set_rules(layer, [*by_kind, Rule(tr("Other"), "ELSE", line(palette.PALE, 0.3))])


def style_proposals(layer: QgsVectorLayer, look: Look) -> None:
    set_rules(layer, [Rule(tr("Proposed, numbered by benefit"), "", line(palette.GREEN, 0.8))])
    set_labels(layer, _along(labels('"rank"', palette.GREEN, 9, bold=True, priority=8)))


def style_schematic(layer: QgsVectorLayer, look: Look) -> None:
    """A point is a line of no length, so that one layer holds the whole graph."""

    def dot(shape: str, colour: str, size: float) -> QgsSymbol:
        return generated("start_point($geometry)", marker(shape, colour, size), line(colour, 0.2))

    rules = [
        Rule(tr("Height difference"), "\"status\" = 'used'", line(palette.PURPLE, 0.4)),
        Rule(tr("Outlier"), "\"status\" = 'outlier'", line(palette.VERMILION, 1.0), look.has("outlier")),
        Rule(tr("Rejected"), "\"status\" = 'rejected'", line(palette.VERMILION, 1.0, "dash"), look.has("rejected")),
        Rule(
            tr("Fixed"),
            "\"status\" = 'fixed'",
            dot("equilateral_triangle", palette.BLACK, 4.6),
            look.has("fixed"),
            True,
        ),
        Rule(tr("New"), "\"status\" = 'new'", dot("circle", palette.WHITE, 1.8), True, True),
    ]
    set_rules(layer, rules)
    set_labels(layer, at_point(labels(look.height_label), "start_point($geometry)", False))
