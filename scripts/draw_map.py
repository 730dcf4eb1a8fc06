"""Draws the layers of a GeoPackage in their stored styles, first on top. Usage: draw_map.py FILE.gpkg MAP.png"""

from __future__ import annotations

import sys

from qgis.core import QgsApplication, QgsMapRendererSequentialJob, QgsMapSettings, QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt.QtCore import QSize


def draw(package: str, picture: str) -> None:
    parts = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(package)
    layers = [layer for part in parts if (layer := QgsVectorLayer(part.uri(), part.name(), "ogr")).isSpatial()]
    settings = QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(layers[0].crs())
    settings.setOutputSize(QSize(1400, 1000))
    settings.setOutputDpi(130)
    extent = settings.fullExtent()
    extent.scale(1.1)
    settings.setExtent(extent)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    if not job.renderedImage().save(picture):
        raise SystemExit(f"{picture} cannot be written.")


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    draw(*sys.argv[1:])
    application.exitQgis()
