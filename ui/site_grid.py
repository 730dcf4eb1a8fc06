"""Layers without a CRS. QGIS takes their coordinates for degrees, unless the project's own CRS has a unit."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsProject

UNIT = "netadjust/unit"
"""The property of our layers that holds the metres in a map unit."""


def site_grid(metres: float) -> QgsCoordinateReferenceSystem:
    """A CRS with a unit of so many metres. Its projection means nothing: QGIS complains of one that has none."""
    name = "metre" if metres == 1 else "foot" if metres == 0.3048 else "US survey foot"
    return QgsCoordinateReferenceSystem.fromWkt(
        f'PROJCS["Undefined site grid ({name})",GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",6378000,0]],'
        f'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Mercator_1SP"],UNIT["{name}",{metres!r}]]'
    )


def is_real(crs: QgsCoordinateReferenceSystem) -> bool:
    """False too for a site grid, and for the placeholders that a GeoPackage stores for no CRS."""
    return crs.isValid() and "Undefined " not in crs.toWkt()[:60]


def settle_crs(layer: QgsMapLayer, project: QgsProject) -> None:
    """Where no layer has a CRS, the project gets a site grid, so that map scales and scale bars are true."""
    if not layer.isSpatial() or layer.customProperty(UNIT) is None:
        return
    if is_real(layer.crs()):
        if not is_real(project.crs()):
            project.setCrs(layer.crs())
        return
    layer.setCrs(QgsCoordinateReferenceSystem())
    is_flat = is_real(project.crs()) and not project.crs().isGeographic()
    if not is_flat and not any(is_real(other.crs()) for other in project.mapLayers().values()):
        project.setCrs(site_grid(float(layer.customProperty(UNIT))))
        project.setEllipsoid("NONE")
