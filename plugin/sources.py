"""Layers as tables. Where QGIS would garble a text file, the file itself is read."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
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
from .geopackage_rows import geometry_of, read_columns
from .origins import TEXT_SUFFIXES, WORKBOOKS, Origin


class Shapes(Sequence):
    """Each feature's vertices, worked out only when asked for: observations with ids never need theirs."""

    def __init__(self, geometries: list[Any], transform: QgsCoordinateTransform | None, name: str) -> None:
        self.geometries, self.transform, self.name = geometries, transform, name

    def __len__(self) -> int:
        return len(self.geometries)

    def __getitem__(self, index: Any) -> Any:
        geometry = geometry_of(self.geometries[index])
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
    names = source.fields().names()
    stored = read_columns(origin, names, source.featureCount(), progress)
    cells, geometries, numbers = (*stored, None) if stored else _read_features(source, origin, spatial, progress)
    _refuse_garbled(origin, names, cells, progress)
    if not spatial and heading_count(names, headings) < 2:
        return table_from_grid(origin.name, [names, *map(list, zip(*cells))], headings)
    # An empty row is no row.
    blank = [row for row, geometry in enumerate(geometries) if geometry is None]
    for name, column in zip(names, cells):
        blank = blank if name == "fid" else [row for row in blank if is_empty(column[row])]
    if blank:
        kept = np.setdiff1d(np.arange(len(geometries)), blank)
        *cells, geometries = ([column[row] for row in kept.tolist()] for column in (*cells, geometries))
        numbers = None if numbers is None else numbers[kept]
    numbers = np.arange(1, len(geometries) + 1) if numbers is None else numbers
    return Table(
        origin.name, dict(zip(names, cells)), numbers, Shapes(geometries, transform, origin.name) if spatial else None
    )


def _read_features(
    source: QgsProcessingFeatureSource, origin: Origin, spatial: bool, progress: Progress
) -> tuple[list[list[Any]], list[Any], Any]:
    """From any provider, with its selection and its edits. A selection's rows have their numbers in the whole layer."""
    names, rows, geometries = source.fields().names(), {}, {}
    for count, feature in enumerate(source.getFeatures(QgsFeatureRequest(), compat.UNCHECKED_GEOMETRY)):
        if count % 2048 == 0:
            progress.reach(count / max(source.featureCount(), count + 1))
        rows[feature.id()] = [compat.python_value(value) for value in feature.attributes()]
        if spatial and feature.hasGeometry():
            geometries[feature.id()] = feature.geometry()
    if origin.provider == "delimitedtext":
        _restore_text(origin, names, rows)
    position = {identifier: number for number, identifier in enumerate(origin.row_ids, 1)}
    order = sorted(rows, key=lambda identifier: position.get(identifier, 0))
    cells = [[rows[identifier][at] for identifier in order] for at in range(len(names))]
    numbers = np.array([position[identifier] for identifier in order], dtype=np.int64) if position else None
    return cells, [geometries.get(identifier) for identifier in order], numbers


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


def _refuse_garbled(origin: Origin, names: list[str], cells: list[list[Any]], progress: Progress) -> None:
    for name, column in zip(names, cells):
        progress.check()
        texts = [name, *(cell for cell in (set(column) if str in set(map(type, column)) else ()) if type(cell) is str)]
        if "\ufffd" in (joined := "".join(texts)) or "\0" in joined:
            bad = {text for text in texts if "\ufffd" in text or "\0" in text}
            where = "the header" if name in bad else f"row {next(k for k, cell in enumerate(column, 1) if cell in bad)}"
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
