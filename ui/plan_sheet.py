"""A print layout of results. Sizes are millimetres on paper."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsExpression,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutSize,
    QgsLegendRenderer,
    QgsLegendStyle,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsScaleBarSettings,
    QgsUnitTypes,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QFont

from .. import core
from .resources import MAGNIFY_VARIABLE
from .site_grid import UNIT, is_real, site_grid
from .translation import tr

_PAPERS = ((297, 210), (420, 297), (279.4, 215.9), (431.8, 279.4))
_MARGIN, _COLUMN, _GAP = 10, 72, 4
_MADE_FOR = "netadjust/made_for"


def plan_sheet(
    project: QgsProject | None, layers: Sequence[QgsMapLayer], words: Mapping[str, str], paper: int
) -> QgsPrintLayout:
    """An earlier sheet of the same layers is kept, with these `words`: its title, surveyor and note."""
    project, key = project or QgsProject.instance(), " ".join([str(paper), *(layer.id() for layer in layers)])
    manager = project.layoutManager()
    layout = next((each for each in manager.printLayouts() if each.customProperty(_MADE_FOR) == key), None)
    if layout is None:
        layout = _Sheet(project, layers, *_PAPERS[paper]).layout
        layout.setCustomProperty(_MADE_FOR, key)
        name = words["title"] or tr("Plan sheet")
        layout.setName(next(n for k in count(1) if manager.layoutByName(n := f"{name} {k}" if k > 1 else name) is None))
        if all(project.mapLayer(layer.id()) for layer in layers):
            manager.addLayout(layout)
    _set_words(layout, words)
    return layout


def restate_note(project: QgsProject, layer: QgsMapLayer, note: str) -> None:
    """On the sheets that show this layer, so that none keeps the verdict of an earlier run."""
    for layout in project.layoutManager().printLayouts():
        if layer.id() in str(layout.customProperty(_MADE_FOR)).split():
            _set_words(layout, {"note": note})


def _set_words(layout: QgsPrintLayout, words: Mapping[str, str]) -> None:
    """As variables, since a label would run an expression in the user's text."""
    for name, text in words.items():
        QgsExpressionContextUtils.setLayoutVariable(layout, f"netadjust_{name}", text)
    layout.refresh()


def as_pdf(layout: QgsPrintLayout) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path, exporter = Path(folder) / "plan.pdf", QgsLayoutExporter(layout)
        outcome = exporter.exportToPdf(str(path), QgsLayoutExporter.PdfExportSettings())
        data = path.read_bytes() if outcome == QgsLayoutExporter.ExportResult.Success else b""
    if not data.rstrip().endswith(b"%%EOF"):
        raise core.NetworkError("The PDF could not be made. Check the free space in the folder for temporary files.")
    return data


def _first(layers: Sequence[QgsMapLayer], field: str) -> Any:
    having = (layer for layer in layers if isinstance(layer, QgsVectorLayer) and field in layer.fields().names())
    return next(
        (feature[field] for layer in having for feature in layer.getFeatures(QgsFeatureRequest().setLimit(1))), None
    )


def _round_up(value: float) -> float:
    power = 10 ** math.floor(math.log10(value))
    return power * next(step for step in (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10) if step * power >= value)


class _Sheet:
    """The map, and at its right a column: the legend on top, then the scales, and the title block at the foot."""

    def __init__(self, project: QgsProject, layers: Sequence[QgsMapLayer], width: float, height: float) -> None:
        self.layout, self.layers, self.project = QgsPrintLayout(project), layers, project
        self.layout.initializeDefaults()
        self.layout.pageCollection().page(0).setPageSize(QgsLayoutSize(width, height))
        self.left, self.foot = width - _MARGIN - _COLUMN, height - _MARGIN
        to_scale = _first(layers, "schematic") is None
        self._map(QRectF(_MARGIN, _MARGIN, self.left - _GAP - _MARGIN, height - 2 * _MARGIN))
        self._legend()
        if to_scale:
            self._north()
            self._scales()
        else:
            self._label(tr("Schematic, not to scale"), 92, 8)
        self._title_block()

    def _place(self, item: Any, box: QRectF) -> None:
        self.layout.addLayoutItem(item)
        item.attemptSetSceneRect(box)

    def _crs(self) -> QgsCoordinateReferenceSystem:
        """One with a scale: that of the layers, unless it is missing or geographic."""
        crs, middle = self.layers[0].crs(), self.layers[0].extent().center()
        if not is_real(crs):
            return site_grid(float(self.layers[0].customProperty(UNIT, 1)))
        if crs.isGeographic():
            return QgsCoordinateReferenceSystem(f"PROJ:+proj=aeqd +lon_0={middle.x()} +lat_0={middle.y()} +ellps=GRS80")
        return crs

    def _map(self, box: QRectF) -> None:
        self.map, extent = QgsLayoutItemMap(self.layout), QgsRectangle()
        self._place(self.map, box)
        self.map.setId("map")
        self.map.setCrs(self._crs())
        self.map.setLayers(self.layers)
        self.map.setKeepLayerSet(True)
        self.map.setFrameEnabled(True)
        for layer in self.layers:
            own = layer.extent()
            if is_real(layer.crs()):
                own = QgsCoordinateTransform(layer.crs(), self.map.crs(), self.project).transformBoundingBox(own)
            extent.combineExtentWith(own)
        extent.grow(max(extent.width(), extent.height()) / 15 or 10)
        self.map.zoomToExtent(extent)
        self.map.setScale(_round_up(self.map.scale()))

    def _legend(self) -> None:
        legend = QgsLayoutItemLegend(self.layout)
        self._place(legend, QRectF(self.left, _MARGIN, _COLUMN, 80))
        legend.setLinkedMap(self.map)
        legend.setAutoUpdateModel(False)
        root = legend.model().rootGroup()
        root.clear()
        for layer in self.layers:
            if isinstance(layer, QgsVectorLayer) and "size_mm" not in layer.fields().names():
                QgsLegendRenderer.setNodeLegendStyle(root.addLayer(layer), QgsLegendStyle.Style.Hidden)
        legend.setStyleFont(QgsLegendStyle.Style.SymbolLabel, self._font(8))
        legend.setStyleMargin(QgsLegendStyle.Style.Symbol, QgsLegendStyle.Side.Top, 1.2)
        legend.setSymbolHeight(3)
        legend.setBoxSpace(0)

    def _north(self) -> None:
        arrow = QgsLayoutItemPicture(self.layout)
        arrow.setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg")
        arrow.setLinkedMap(self.map)
        self._place(arrow, QRectF(self.left - _GAP - 13, _MARGIN + 9, 10, 12))
        self._label("N", 0, 0, 10, QRectF(self.left - _GAP - 10.5, _MARGIN + 3, 6, 6))

    def _scales(self) -> None:
        scale = "map_get(item_variables('map'), 'map_scale')"
        self._label(tr("Map: 1 : {0}").format(f"[% format_number({scale}, 0) %]"), 104, 6)
        bar = QgsLayoutItemScaleBar(self.layout)
        bar.setLinkedMap(self.map)
        bar.applyDefaultSettings()
        text = bar.textFormat()
        text.setSize(8)
        bar.setTextFormat(text)
        in_feet = self.map.crs().mapUnits() != QgsUnitTypes.DistanceUnit.DistanceMeters
        bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceUnknownUnit)  # Map units, whatever the project's ellipsoid.
        bar.setMapUnitsPerScaleBarUnit(1)
        bar.setUnitLabel("ft" if in_feet else "m")
        bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
        bar.setMinimumBarWidth(22)
        bar.setMaximumBarWidth(56)
        bar.setNumberOfSegments(2)
        bar.setNumberOfSegmentsLeft(0)
        bar.setHeight(1.5)
        self._place(bar, QRectF(self.left, self.foot - 98, 60, 10))
        bar.resizeToMinimumWidth()
        if drawn := next((layer for layer in self.layers if _first([layer], "size_mm")), None):
            # Read from the layer, since another adjustment may choose another factor.
            own = f"aggregate({QgsExpression.quotedString(drawn.id())}, 'max', \"magnify\")"
            factor = f"coalesce(to_real(@{MAGNIFY_VARIABLE}), {own})"
            words = tr("Ellipses and arrows: × {0}, so 1 mm on paper is {1} mm")
            self._label(
                words.format(f"[% format_number({factor}, 0) %]", f"[% round({scale} / {factor}, 2) %]"), 87, 10
            )

    def _title_block(self) -> None:
        crs = self.layers[0].crs()
        QgsExpressionContextUtils.setLayoutVariable(
            self.layout, "netadjust_crs", crs.userFriendlyIdentifier() if is_real(crs) else tr("Site grid")
        )
        facts = [
            f"{tr('Surveyor')}: [% @netadjust_surveyor %]",
            f"{tr('Date')}: [% format_date(now(), 'yyyy-MM-dd') %]",
            "[% @netadjust_crs %]",
            f"NetAdjust {core.version()}",
        ]
        for text, top, height, size in (
            ("[% @netadjust_title %]", 76, 15, 12),
            ("[% @netadjust_note %]", 61, 39, 7),
            ("\n".join(facts), 22, 22, 8),
        ):
            label = self._label(text, top, height, size)
            label.setFrameEnabled(True)
            label.setMarginX(2)
            label.setMarginY(1.5)

    def _font(self, size: int) -> QFont:
        font = QFont()
        font.setPointSize(size)
        font.setBold(size > 9)
        return font

    def _label(
        self, text: str, top: float, height: float, size: int = 8, box: QRectF | None = None
    ) -> QgsLayoutItemLabel:
        """In the column, `top` above its foot."""
        label = QgsLayoutItemLabel(self.layout)
        label.setText(text)
        label.setHAlign(Qt.AlignmentFlag.AlignLeft)
        label.setFont(self._font(size))
        self._place(label, box or QRectF(self.left, self.foot - top, _COLUMN, height))
        return label
