"""A layer in another CRS than the run's."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsDatumTransform,
    QgsRectangle,
)


def is_ballpark(transform: QgsCoordinateTransform, extent: QgsRectangle) -> bool:
    """Whether PROJ knows no shift between the two datums where the layer lies, and so applies none."""
    source, target, context = transform.sourceCrs(), transform.destinationCrs(), transform.context()
    if context.hasTransform(source, target):
        return False
    try:
        middle = QgsCoordinateTransform(source, QgsCoordinateReferenceSystem("EPSG:4326"), context).transform(
            extent.center()
        )
    except QgsCsException:
        return False
    usable = [each for each in QgsDatumTransform.operations(source, target) if each.isAvailable]
    here = [each for each in usable if each.bounds.isEmpty() or each.bounds.contains(middle)]
    return bool(usable) and all("ballpark" in each.name.lower() for each in here)
