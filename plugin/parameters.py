"""Short ways to declare a parameter. Each takes a name, a label and its help."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from qgis.core import (
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
)

from . import compat

Parameter = Any
"""A QgsProcessingParameterDefinition. PyQGIS has no type information that mypy could use."""


def _helped(parameter: Parameter, help: str) -> Parameter:
    parameter.setHelp(help)
    return parameter


def advanced(*groups: Parameter | Iterable[Parameter]) -> list[Parameter]:
    parameters = [
        p for group in groups for p in ([group] if isinstance(group, QgsProcessingParameterDefinition) else group)
    ]
    for parameter in parameters:
        parameter.setFlags(parameter.flags() | compat.ADVANCED)
    return parameters


def optional(parameter: Parameter) -> Parameter:
    """For one that is added to a released algorithm: the model designer refuses older models that lack it otherwise."""
    parameter.setFlags(parameter.flags() | compat.OPTIONAL)
    return parameter


def source(name: str, label: str, help: str, optional: bool = False, *kinds: Any) -> Parameter:
    return _helped(
        QgsProcessingParameterFeatureSource(name, label, list(kinds or [compat.ANY_TABLE]), optional=optional), help
    )


def choice(name: str, label: str, help: str, options: Sequence[str]) -> Parameter:
    return _helped(QgsProcessingParameterEnum(name, label, list(options), defaultValue=0), help)


def number(
    name: str, label: str, help: str, default: float | None = None, least: float = 0, most: float = 1e12
) -> Parameter:
    """Without a default, it may be left empty."""
    return _helped(
        QgsProcessingParameterNumber(name, label, compat.DOUBLE, default, default is None, least, most), help
    )


def switch(name: str, label: str, help: str) -> Parameter:
    return _helped(QgsProcessingParameterBoolean(name, label, defaultValue=False), help)


def text(name: str, label: str, help: str, default: str | None = None) -> Parameter:
    return _helped(QgsProcessingParameterString(name, label, default, optional=True), help)


def field(name: str, label: str, help: str, layer: str) -> Parameter:
    return _helped(QgsProcessingParameterField(name, label, parentLayerParameterName=layer, optional=True), help)


def crs(label: str, help: str) -> Parameter:
    return _helped(QgsProcessingParameterCrs("CRS", label, optional=True), help)


def raster(name: str, label: str, help: str) -> Parameter:
    return _helped(QgsProcessingParameterRasterLayer(name, label, optional=True), help)


def file(name: str, label: str, help: str) -> Parameter:
    return _helped(QgsProcessingParameterFile(name, label), help)


def files(name: str, label: str, help: str) -> Parameter:
    return _helped(QgsProcessingParameterMultipleLayers(name, label, compat.FILES, optional=True), help)


def layers(name: str, label: str, help: str) -> Parameter:
    return _helped(QgsProcessingParameterMultipleLayers(name, label, compat.MAP_LAYERS), help)


def sink(name: str, label: str, help: str, kind: Any, by_default: bool = True) -> Parameter:
    return _helped(
        QgsProcessingParameterFeatureSink(name, label, kind, optional=True, createByDefault=by_default), help
    )


def file_output(name: str, label: str, help: str, filter: str) -> Parameter:
    return _helped(
        QgsProcessingParameterFileDestination(name, label, filter, optional=True, createByDefault=True), help
    )
