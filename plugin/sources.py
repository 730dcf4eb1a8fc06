"""Layers as tables. Where QGIS would garble a text file, the file itself is read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QUrl, QUrlQuery

from ..core import NetworkError, Progress, Table, read_csv
from ..core.reading import (
    heading_count,
    is_empty,
    read_workbook,
    refuse_large_file,
    refuse_oversize,
    table_from_grid,
)
from ..core.report import named
from ..ui.site_grid import is_real
from . import compat
from .origins import TEXT_SUFFIXES, WORKBOOKS, Origin


class Shapes(Sequence):
    """Each feature's vertices, worked out only when asked for: observations with ids never need theirs."""

    def __init__(self, geometries: list[QgsGeometry], transform: QgsCoordinateTransform | None, name: str) -> None:
        self.geometries, self.transform, self.name = geometries, transform, name

    def __len__(self) -> int:
        return len(self.geometries)

    def __getitem__(self, index: Any) -> Any:
        geometry = QgsGeometry(self.geometries[index])
        if geometry.isEmpty():
            return []
        if self.transform is not None:
            try:
                geometry.transform(self.transform)
            except QgsCsException:
                raise NetworkError(
                    f"Feature {index + 1} of {self.name} cannot be transformed to the points' CRS. Check both CRSs."
                ) from None
        return [(vertex.x(), vertex.y(), vertex.z()) for vertex in geometry.vertices()]


def own_crs(source: QgsProcessingFeatureSource | None) -> QgsCoordinateReferenceSystem:
    """Invalid for a table without geometry, and for a placeholder."""
    if source is None or source.wkbType() == QgsWkbTypes.Type.NoGeometry or not is_real(source.sourceCrs()):
        return QgsCoordinateReferenceSystem()
    return source.sourceCrs()


def read_table(
    source: QgsProcessingFeatureSource | None,
    origin: Origin,
    transform: QgsCoordinateTransform | None,
    encoding: str,
    headings: Sequence[str],
    progress: Progress,
) -> Table:
    if not origin.valid:
        raise NetworkError(f"QGIS cannot open {origin.name}: its source is missing or broken. Repair its data source.")
    spatial = source is not None and source.wkbType() != QgsWkbTypes.Type.NoGeometry
    if origin.provider == "ogr" and origin.whole and not spatial and origin.path.lower().endswith(TEXT_SUFFIXES):
        return read_csv(origin.path, encoding or origin.encoding, headings, progress)
    if origin.provider == "ogr" and origin.whole and not spatial and origin.path.lower().endswith(WORKBOOKS):
        return read_workbook(origin.path, headings, origin.layer_name)[0]
    if source is None:
        raise NetworkError(f"QGIS cannot open {origin.name}. Check the path, or read the file with Import network.")
    refuse_oversize(0, source.featureCount())
    names, rows, geometries = source.fields().names(), {}, {}
    for count, feature in enumerate(source.getFeatures(QgsFeatureRequest(), compat.UNCHECKED_GEOMETRY)):
        if count % 2048 == 0:
            progress.reach(count / max(source.featureCount(), count + 1))
        rows[feature.id()] = [compat.python_value(value) for value in feature.attributes()]
        if spatial and feature.hasGeometry():
            geometries[feature.id()] = feature.geometry()
    if origin.provider == "delimitedtext":
        _restore_text(origin, names, rows)
    _refuse_garbled(origin, names, rows)
    if not spatial and heading_count(names, headings) < 2:
        return table_from_grid(origin.name, [names, *rows.values()], headings)
    position = {identifier: number for number, identifier in enumerate(origin.row_ids, 1)}
    kept = [
        i
        for i, row in rows.items()
        if i in geometries or not all(is_empty(c) for n, c in zip(names, row) if n != "fid")
    ]
    kept.sort(key=lambda identifier: position.get(identifier, 0))
    numbers = np.array([position[i] for i in kept], dtype=np.int64) if position else np.arange(1, len(kept) + 1)
    columns: dict[str, Sequence[Any]] = dict(zip(names, zip(*(rows[i] for i in kept)) if kept else [()] * len(names)))
    table = Table(origin.name, columns, numbers)
    return (
        replace(table, shapes=Shapes([geometries.get(i, QgsGeometry()) for i in kept], transform, origin.name))
        if spatial
        else table
    )


def _restore_text(origin: Origin, names: list[str], rows: dict[int, list[Any]]) -> None:
    """The delimited text provider turns the id 007 into 7, and drops a row whose coordinates it cannot read."""
    url = QUrl.fromEncoded(origin.uri.encode())
    query = QUrlQuery(url)
    for key in ("xField", "yField", "zField", "mField", "wktField", "geomType", "detectTypes", "field", "subset"):
        query.removeAllQueryItems(key)
    query.addQueryItem("geomType", "none")
    query.addQueryItem("detectTypes", "no")
    url.setQuery(query)
    plain = QgsVectorLayer(bytes(url.toEncoded()).decode(), "text", "delimitedtext")
    places = [(names.index(name), at) for at, name in enumerate(plain.fields().names()) if name in names]
    dropped = []
    for feature in plain.getFeatures():
        cells = feature.attributes()
        if feature.id() in rows:
            for mine, theirs in places:
                rows[feature.id()][mine] = compat.python_value(cells[theirs])
        elif origin.whole:
            dropped.append(feature.id())
    if dropped:
        raise NetworkError(
            f"QGIS leaves {named('line', dropped)} of the file out of {origin.name}, since it cannot read the "
            "coordinates. Correct them, or read the file with Import network."
        )


def _refuse_garbled(origin: Origin, names: list[str], rows: dict[int, list[Any]]) -> None:
    for number, row in enumerate([names, *rows.values()]):
        text = "".join([cell for cell in row if type(cell) is str])
        if "\ufffd" in text or "\0" in text:
            where = f"row {number}" if number else "the header"
            raise NetworkError(
                f"The text in {where} of {origin.name} is garbled, so its encoding is set wrongly. Set it in the "
                "layer's properties, or read the file with Import network."
            )


def read_sheets(path: str, context: QgsProcessingContext, progress: Progress) -> list[Table]:
    """Every sheet of a workbook."""

    refuse_large_file(path)
    tables = []
    for details in QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(path):
        layer = QgsVectorLayer(details.uri(), details.name(), "ogr")
        source = QgsProcessingFeatureSource(layer, context)
        tables.append(read_table(source, Origin(f"the sheet {details.name()}"), None, "", (), progress))
    if not tables:
        raise NetworkError(f"QGIS finds no sheet in {Path(path).name}. Check the file, or save it as CSV.")
    return tables
