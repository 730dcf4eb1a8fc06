"""The files that a run reads, or that hold unsaved work. They are gathered on the main thread, where layers live."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from .. import compat
from ..origins import layer_of, plain_value
from .destinations import DATABASES, Place

_LAYER_TYPES = ("source", "vector", "raster", "layer", "multilayer")
_MODEL_SCOPE = "algorithm_inputs"
# A model shows its steps each text parameter, but not which ones are files to read. An earlier step has shown that.
_files_read: set[str] = set()


def protected_places(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> list[tuple[str, Place]]:
    """Each with the words for it."""
    found = []
    for definition in algorithm.parameterDefinitions():
        given, words = compat.python_value_or_object(parameters.get(definition.name())), definition.name()
        if given and definition.type() in (*_LAYER_TYPES, "file"):
            for value in given if isinstance(given, (list, tuple)) else [given]:
                layer = layer_of(value, context) if definition.type() in _LAYER_TYPES[:-1] else None
                places = list(places_of(layer, context)) if layer else _files(plain_value(value, context))
                found += [(f"the input {words}", place) for place in places]
    found += _model_inputs(context)
    for layer in context.project().mapLayers().values() if context.project() else ():
        if isinstance(layer, QgsVectorLayer) and layer.isModified():
            found += [(f"the layer {layer.name()}, which has unsaved edits", place) for place in own_place(layer)]
    return found


def _files(value: Any) -> list[Place]:
    path = str(value.source() if isinstance(value, QgsMapLayer) else value).partition("|")[0]
    _files_read.add(os.path.realpath(path))
    return [Place(path)]


def _model_inputs(context: QgsProcessingContext) -> Iterator[tuple[str, Place]]:
    variables = context.expressionContext()
    index = variables.indexOfScope(_MODEL_SCOPE)
    for name in variables.scope(index).variableNames() if index >= 0 else ():
        value = variables.scope(index).variable(name)
        if isinstance(value, QgsMapLayer):
            yield from ((f"the model's {name}", place) for place in places_of(value, context))
        elif isinstance(value, str) and "\0" not in value and os.path.realpath(value) in _files_read:
            yield f"the model's {name}", Place(value)


def own_place(layer: QgsMapLayer) -> list[Place]:
    """The layer's file and table, if it has one."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    if not parts.get("path"):
        return []
    place = Place(parts["path"], parts.get("layerName") or "")
    if place.suffix in DATABASES and not place.table and layer.providerType() == "ogr":
        from osgeo import gdal

        database = gdal.OpenEx(place.path, gdal.OF_VECTOR) if layer.isValid() else None
        table = database and database.GetLayer(int(compat.python_value(parts.get("layerId")) or 0))
        place = Place(place.path, table.GetName() if table else "")
    return [place]


def places_of(layer: QgsMapLayer, context: QgsProcessingContext, depth: int = 0) -> Iterator[Place]:
    """Its own, and those of what it is joined to or made from."""
    from osgeo import gdal

    for place in own_place(layer):
        yield place
        if place.suffix == ".vrt" and layer.isValid() and (virtual := gdal.OpenEx(place.path)):
            yield from map(Place, virtual.GetFileList() or ())
    others = [join.joinLayer() for join in layer.vectorJoins()] if isinstance(layer, QgsVectorLayer) else []
    others += [context.getMapLayer(dependency.layerId()) for dependency in layer.dependencies()]
    for other in filter(None, others if depth < 5 else ()):
        yield from places_of(other, context, depth + 1)
