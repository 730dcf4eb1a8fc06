"""What a parameter's layer is, and where it comes from. This much is found out on the main thread."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from . import compat

WORKBOOKS = (".xlsx", ".xlsm", ".ods")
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
