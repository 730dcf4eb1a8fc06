"""A raster layer as a geoid model."""

from __future__ import annotations

import numpy as np
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsPointXY,
    QgsProcessingContext,
    QgsRasterLayer,
)

from ..core import Geoid, NetworkError
from . import compat

# Cells on a side. Of a larger model only so many around the network are read: thirty degrees at one minute.
_WINDOW = 2000
# The two kinds of foot differ by 0.2 mm in the largest undulation.
_METRES = {"cm": 0.01, "mm": 0.001, **dict.fromkeys(("ft", "foot", "feet", "us survey foot", "ftus", "us-ft"), 0.3048)}


def read_geoid(
    layer: QgsRasterLayer | None,
    near: QgsPointXY | None,
    crs: QgsCoordinateReferenceSystem,
    context: QgsProcessingContext,
) -> Geoid:
    """`near` is a point of the network, in `crs`."""
    dataset = (
        gdal.Open(layer.source()) if layer is not None and layer.isValid() and layer.providerType() == "gdal" else None
    )
    if layer is None or dataset is None:
        raise NetworkError("GEOID cannot be read as a raster file. Check the path, or save the layer as a GeoTIFF.")
    x, across, skew_x, y, skew_y, down = dataset.GetGeoTransform()
    if skew_x or skew_y:
        raise NetworkError("GEOID is a rotated raster. Warp it so that its rows run east.")
    sizes, own = np.array([dataset.RasterXSize, dataset.RasterYSize]), layer.crs()
    corner, window = np.zeros(2, dtype=int), np.minimum(sizes, _WINDOW)
    if near is not None and (sizes > _WINDOW).any():
        try:
            near = QgsCoordinateTransform(crs, own, context.transformContext()).transform(near)
        except QgsCsException:
            raise NetworkError("The points cannot be placed in the CRS of GEOID. Check both CRSs.") from None
        east = (near.x() - x) % 360 if own.isGeographic() else near.x() - x
        corner = np.clip(np.array([east / across, (near.y() - y) / down], dtype=int) - window // 2, 0, sizes - window)
    band = dataset.GetRasterBand(1)
    data = band.ReadRaster(*corner.tolist(), *window.tolist(), buf_type=gdal.GDT_Float64)
    if data is None:
        raise NetworkError("GEOID is damaged, and its cells cannot be read. Fetch the file again.")
    cells = np.frombuffer(data, dtype=float).reshape(window[::-1])
    if band.GetNoDataValue() is not None:
        cells = np.where(np.isclose(cells, band.GetNoDataValue(), rtol=1e-7, atol=0), np.nan, cells)
    cells = cells * (band.GetScale() or 1) + (band.GetOffset() or 0)
    cells = cells * _METRES.get(band.GetUnitType().casefold(), 1.0)
    if (np.abs(cells) > 120).any():
        raise NetworkError(
            f"GEOID holds values of up to {np.nanmax(np.abs(cells)):,.0f}, which are no undulations in metres. Choose "
            "a geoid model."
        )
    first = x + across * (corner[0] + 0.5), y + down * (corner[1] + 0.5)
    return Geoid(cells, first, (across, down), own.toWkt(compat.WKT) if own.isValid() else None)
