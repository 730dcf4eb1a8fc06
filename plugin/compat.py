"""Everything that differs between QGIS 3.22 and QGIS 4."""

from __future__ import annotations

import sys
from datetime import date, datetime, time, timedelta, timezone
from inspect import signature
from time import localtime
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsField,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingFeatureSource,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterNumber,
    QgsSnappingConfig,
)
from qgis.PyQt import QtCore

_VERSION = Qgis.QGIS_VERSION_INT
_FLAGS = ("Advanced", "Optional", "Hidden")

if _VERSION >= 33600:
    ADVANCED, OPTIONAL, HIDDEN = (getattr(Qgis.ProcessingParameterFlag, name) for name in _FLAGS)
    NO_THREADING = Qgis.ProcessingAlgorithmFlag.NoThreading
    SOURCE_TYPES = Qgis.ProcessingSourceType
    ANY_TABLE, POINTS, LINES, POLYGONS = (
        getattr(SOURCE_TYPES, f"Vector{name}") for name in ("", "Point", "Line", "Polygon")
    )
    FILES, MAP_LAYERS = SOURCE_TYPES.File, SOURCE_TYPES.MapLayer
    DOUBLE = Qgis.ProcessingNumberParameterType.Double
    UNCHECKED_GEOMETRY = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    NO_GEOMETRY = Qgis.FeatureRequestFlag.NoGeometry
    WKT = Qgis.CrsWktVariant.Preferred
else:
    ADVANCED, OPTIONAL, HIDDEN = (getattr(QgsProcessingParameterDefinition, f"Flag{name}") for name in _FLAGS)
    NO_THREADING = QgsProcessingAlgorithm.FlagNoThreading
    ANY_TABLE, POINTS, LINES, POLYGONS = (
        getattr(QgsProcessing, f"TypeVector{name}") for name in ("", "Point", "Line", "Polygon")
    )
    FILES, MAP_LAYERS = QgsProcessing.TypeFile, QgsProcessing.TypeMapLayer
    DOUBLE = QgsProcessingParameterNumber.Double
    UNCHECKED_GEOMETRY = QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks
    NO_GEOMETRY = QgsFeatureRequest.NoGeometry
    WKT = QgsCoordinateReferenceSystem.WKT_PREFERRED

GROUPS_OUTPUTS_ITSELF = _VERSION >= 33200
SNAP_TO_ALL_LAYERS = (Qgis if _VERSION >= 32600 else QgsSnappingConfig).SnappingMode.AllLayers

_TYPE_NAMES = {
    bool: "Bool",
    int: "LongLong",
    float: "Double",
    str: "QString",
    date: "QDate",
    time: "QTime",
    datetime: "QDateTime",
    QtCore.QByteArray: "QByteArray",
}
FIELD_TYPES = frozenset(_TYPE_NAMES)


def field(name: str, python_type: type) -> QgsField:
    if _VERSION >= 33800:
        return QgsField(name, getattr(QtCore.QMetaType.Type, _TYPE_NAMES[python_type]))
    return QgsField(name, getattr(QtCore.QVariant, _TYPE_NAMES[python_type].removeprefix("Q")))


def python_value_or_object(value: Any) -> Any:
    """None for a NULL, and anything else as it is."""
    return None if isinstance(value, QtCore.QVariant) and value.isNull() else value


def python_value(value: Any) -> Any:
    """An attribute as a plain value. Under Qt 5 an empty cell is a NULL QVariant."""
    if type(value) in (str, float, int, bool) or value is None:
        return value
    if hasattr(value, "isNull") and value.isNull():
        return None
    if isinstance(value, QtCore.QDateTime):
        is_local = value.timeSpec() == QtCore.Qt.TimeSpec.LocalTime
        return value.toPyDateTime().replace(
            tzinfo=None if is_local else timezone(timedelta(seconds=value.offsetFromUtc()))
        )
    if isinstance(value, (QtCore.QDate, QtCore.QTime)):
        return value.toPyDate() if isinstance(value, QtCore.QDate) else value.toPyTime()
    return value if type(value) in FIELD_TYPES else str(value)


def qt_time(value: date | time) -> Any:
    if not isinstance(value, datetime):
        return QtCore.QDate(value) if isinstance(value, date) else QtCore.QTime(value)
    return QtCore.QDateTime.fromString(value.isoformat(timespec="milliseconds"), QtCore.Qt.DateFormat.ISODateWithMs)


def mend_batch_reports() -> None:
    """The batch dialog of QGIS 3.22 and 3.40 fails, since it lists a report without the time that its list requires."""
    module = sys.modules.get("processing.core.ProcessingResults")
    if module is None or "addResult" in vars(module.resultsList):
        return
    add = module.resultsList.addResult
    if list(signature(add).parameters) == ["icon", "name", "timestamp", "result"]:

        def add_with_time(icon: Any, name: str, timestamp: Any = None, result: Any = None) -> None:
            add(icon, name, timestamp or localtime(), result)

        module.resultsList.addResult = add_with_time
