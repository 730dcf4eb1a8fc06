"""Layers without a CRS. QGIS takes their coordinates for degrees, unless the project's own CRS has a unit."""

from __future__ import annotations

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsProject


def site_grid(metres: float) -> QgsCoordinateReferenceSystem:
    """A flat CRS that lies nowhere, with a unit of so many metres."""
    name = "metre" if metres == 1 else "foot" if metres == 0.3048 else "US survey foot"
    return QgsCoordinateReferenceSystem.fromWkt(
        f'ENGCRS["Undefined site grid ({name})",EDATUM["Site"],CS[Cartesian,2],AXIS["(E)",east],AXIS["(N)",north],'
        f'LENGTHUNIT["{name}",{metres!r}]]'
    )


def is_real(crs: QgsCoordinateReferenceSystem) -> bool:
    """False too for a site grid, and for the placeholders that a GeoPackage stores for no CRS."""
    return crs.isValid() and "Undefined " not in crs.toWkt()[:60]


def settle_crs(layer: QgsMapLayer, project: QgsProject, metres: float) -> None:
    """Where no layer has a CRS, the project gets a site grid, so that map scales and scale bars are true."""
    if not layer.isSpatial():
        return
    if is_real(layer.crs()):
        if not is_real(project.crs()):
            project.setCrs(layer.crs())
        return
    layer.setCrs(QgsCoordinateReferenceSystem())
    is_flat = is_real(project.crs()) and not project.crs().isGeographic()
    if not is_flat and not any(is_real(other.crs()) for other in project.mapLayers().values()):
        project.setCrs(site_grid(metres))
        project.setEllipsoid("NONE")
