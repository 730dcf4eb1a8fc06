"""Layers as tables. Where QGIS would garble a text file, the file itself is read."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeatureRequest,
    QgsGeometry,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QUrl, QUrlQuery

from ..core import NetworkError, Progress, Table, read_csv
from ..core.reading import (
    WORKBOOKS,
    heading_count,
    is_empty,
    read_workbook,
    refuse_large_file,
    refuse_oversize,
    table_from_grid,
)
from ..core.report import named
from . import compat

TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".psv", ".pnezd", ".asc", ".pts", ".xyz")


def plain_value(value: Any, context: QgsProcessingContext) -> Any:
    """The layer or the text inside a parameter's definition. The batch dialog wraps even a blank cell in one."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        value = value.source
    elif isinstance(value, QgsProcessingOutputLayerDefinition):
        value = value.sink
    if isinstance(value, QgsProperty):
        value = value.valueAsString(context.expressionContext())[0]
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def layer_of(value: Any, context: QgsProcessingContext) -> QgsMapLayer | None:
    value = plain_value(value, context)
    layer = QgsProcessingUtils.mapLayerFromString(value, context) if isinstance(value, str) else value
    return layer if isinstance(layer, QgsMapLayer) else None


def checkable(algorithm: Any, parameters: dict[str, Any], context: QgsProcessingContext) -> dict[str, Any]:
    """The parameters with an empty layer for each file that is read here, and that QGIS may fail to open."""

    def is_read_here(name: str) -> bool:
        definition, value = algorithm.parameterDefinition(name), plain_value(parameters[name], context)
        is_path = definition is not None and definition.type() == "source" and isinstance(value, str)
        return is_path and value.lower().endswith((*TEXT_SUFFIXES, *WORKBOOKS)) and os.path.isfile(value)

    return {name: QgsVectorLayer("None", name, "memory") if is_read_here(name) else v for name, v in parameters.items()}


@dataclass(frozen=True)
class Origin:
    """What a source's layer says of itself. It is gathered on the main thread, where layers live."""

    name: str
    provider: str = ""
    uri: str = ""
    path: str = ""
    layer_name: str = ""
    encoding: str = ""
    whole: bool = True
    """The source is all of the stored table and nothing else: no selection, filter, join or unsaved edit."""
    row_ids: Sequence[int] = ()
    """Of the whole layer, where the source is a selection."""
    valid: bool = True

    @classmethod
    def of(cls, value: Any, context: QgsProcessingContext) -> Origin:
        partial = selected = False
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            selected = value.selectedFeaturesOnly
            partial = selected or value.featureLimit >= 0 or bool(getattr(value, "filterExpression", ""))
        layer, value = layer_of(value, context), plain_value(value, context)
        if isinstance(layer, QgsVectorLayer) and not layer.isValid():
            return cls(f"the layer {layer.name()}", valid=False)
        if not isinstance(layer, QgsVectorLayer):
            path = value.partition("|")[0] if isinstance(value, str) else ""
            return cls(Path(path).name or "the layer", "ogr", path=path)
        provider = layer.dataProvider()
        parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        changed = layer.subsetString() or layer.isModified() or layer.fields().count() != provider.fields().count()
        ids = QgsFeatureRequest().setFlags(compat.NO_GEOMETRY).setNoAttributes()
        return cls(
            name=f"the layer {layer.name()}" if layer.name() else "the layer",
            provider=layer.providerType(),
            uri=layer.source(),
            path=parts.get("path") or "",
            layer_name=parts.get("layerName") or "",
            encoding=provider.encoding() if provider.encoding() not in ("UTF-8", "System") else "",
            whole=not partial and not changed,
            row_ids=[feature.id() for feature in layer.getFeatures(ids)] if selected else (),
        )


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
    """Invalid for a table without geometry, and for the placeholders that a GeoPackage stores for no CRS."""
    if (
        source is None
        or source.wkbType() == QgsWkbTypes.Type.NoGeometry
        or "Undefined " in source.sourceCrs().toWkt()[:60]
    ):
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
