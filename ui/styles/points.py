"""Points by role or by verdict: a triangle is held, a square carries the datum, a circle is new."""

from __future__ import annotations

from qgis.core import QgsUnitTypes, QgsVectorLayer

from ...core.report import palette
from ..translation import tr
from .look import Look
from .symbols import Rule, labels, marker, set_labels, set_rules


def _label(layer: QgsVectorLayer, look: Look, text: str, always: str = "FALSE") -> None:
    """In a crowded layer most labels wait until the points are some 10 mm apart on paper."""
    if look.spacing:
        crs = layer.crs()
        metres = QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), QgsUnitTypes.DistanceUnit.DistanceMeters)
        apart = (
            f"@map_scale < {look.spacing * metres / 0.01!r}"
            if crs.isValid()
            else f"@map_extent_width < {look.spacing * 25!r}"
        )
        text = f"if({always} OR {apart}, {text}, NULL)"
    set_labels(layer, labels(text))


def style_points(layer: QgsVectorLayer, look: Look) -> None:
    if "stable control" in look.present:
        rules = [
            Rule(
                tr("Stable control"), "\"class\" = 'stable control'", marker("equilateral_triangle", palette.BLACK, 4.6)
            ),
            Rule(
                tr("Unstable control"),
                "\"class\" = 'unstable control'",
                marker("equilateral_triangle", palette.VERMILION, 4.6, angle=180),
                look.has("unstable control"),
            ),
            Rule(tr("New"), "ELSE", marker("circle", palette.WHITE, 1.6)),
        ]
    else:
        lost = "undetermined" in look.present
        rules = [
            Rule(
                tr("Fixed"),
                "lower(\"role\") = 'fixed'",
                marker("equilateral_triangle", palette.BLACK, 4.6),
                look.has("fixed"),
            ),
            Rule(
                tr("One coordinate held"),
                "\"role\" IN ('fixed_e', 'fixed_n')",
                marker("equilateral_triangle", palette.WHITE, 4.6),
                look.has("fixed_e", "fixed_n"),
            ),
            Rule(
                tr("Weighted"),
                "\"role\" = 'weighted'",
                marker("equilateral_triangle", palette.SKY, 4.2),
                look.has("weighted"),
            ),
            Rule(tr("Datum point"), "\"role\" = 'datum'", marker("square", palette.BLUE, 1.8), look.has("datum")),
            Rule(tr("New"), "ELSE", marker("circle", palette.WHITE, 1.6), look.has("new")),
            Rule(
                tr("Unused"),
                "\"role\" = 'unused'",
                marker("circle", palette.PALE, 1.6, palette.GREY),
                "unused" in look.present,
            ),
            Rule(
                tr("Undetermined"),
                "\"status\" = 'undetermined'",
                marker("cross2", palette.VERMILION, 3.5, palette.VERMILION),
                lost,
            ),
        ]
    set_rules(layer, rules)
    _label(
        layer, look, look.height_label if "levelled" in look.present else '"id"', "\"role\" IN ('fixed', 'weighted')"
    )


def style_compared(layer: QgsVectorLayer, look: Look) -> None:
    rules = [
        Rule(
            tr("Moved"),
            "\"status\" = 'moved'",
            marker("circle", palette.VERMILION, 2.4),
            look.has("moved"),
            on_top=True,
        ),
        Rule(
            tr("No movement found"), "\"status\" = 'stable'", marker("circle", palette.WHITE, 1.6), look.has("stable")
        ),
        Rule(
            tr("Not compared"),
            "ELSE",
            marker("cross2", palette.GREY, 2.2, palette.GREY),
            bool(look.present - {"moved", "stable"}),
        ),
    ]
    set_rules(layer, rules)
    # A moved point's id is in the label of its arrow.
    _label(layer, look, 'if("status" = \'moved\', NULL, "id")')


def style_trends(layer: QgsVectorLayer, look: Look) -> None:
    trends = (
        ("accelerating", tr("Accelerating"), marker("star", palette.VERMILION, 5)),
        ("linear", tr("Moving steadily"), marker("circle", palette.VERMILION, 2.6)),
        ("step", tr("Moved in one step"), marker("square", palette.ORANGE, 2.4)),
        ("other", tr("Moving irregularly"), marker("diamond", palette.PURPLE, 3)),
        ("stable", tr("No movement found"), marker("circle", palette.WHITE, 1.6)),
    )
    rules = [Rule(label, f"\"trend\" = '{name}'", symbol, look.has(name), True) for name, label, symbol in trends]
    for name, label, colour in (
        ("alarm", tr("Alarm level"), palette.VERMILION),
        ("warning", tr("Warning level"), palette.ORANGE),
    ):
        ring = marker("circle", "0,0,0,0", 7, colour)
        ring.symbolLayer(0).setStrokeWidth(0.7)
        rules.append(Rule(label, f"\"alarm\" = '{name}'", ring, look.has(name)))
    set_rules(layer, rules)
    _label(layer, look, '"id"', '"moved"')
