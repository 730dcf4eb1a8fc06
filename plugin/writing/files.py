"""One layer written to a file, and read back to see that it is whole."""

from __future__ import annotations

import sqlite3
import traceback
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from osgeo import gdal
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransformContext, QgsVectorFileWriter

from ...core import Progress
from ...ui.sql import quoted
from ...ui.styles import Look, style_text
from .features import Typed
from .geopackage import fill_table

_WRITE_ONLY = ("PGDUMP", "PDF")


def write_layer(
    typed: Typed,
    look: Look,
    path: Path,
    table: str,
    crs: QgsCoordinateReferenceSystem,
    encoding: str,
    progress: Progress,
) -> list[str]:
    """Into the file's other tables if it exists. Returns notes, and raises OSError unless the layer opens whole."""
    options, actions = QgsVectorFileWriter.SaveVectorOptions(), QgsVectorFileWriter.ActionOnExistingFile
    options.driverName = driver = QgsVectorFileWriter.driverForExtension(path.suffix)
    options.layerName, options.fileEncoding = table or path.stem, encoding
    options.actionOnExistingFile = actions.CreateOrOverwriteLayer if path.exists() else actions.CreateOrOverwriteFile
    options.datasourceOptions = QgsVectorFileWriter.defaultDatasetOptions(driver)
    options.layerOptions, notes = QgsVectorFileWriter.defaultLayerOptions(driver), []
    if driver == "CSV" and typed.guard_formulas():
        notes.append("text that a spreadsheet would run as a formula has an apostrophe put before it.")
    with _options(OGR_SQLITE_SYNCHRONOUS="OFF"):  # Staging syncs the file, once.
        writer = QgsVectorFileWriter.create(
            str(path), typed.fields, typed.shape, crs, QgsCoordinateTransformContext(), options
        )
    try:
        if writer.hasError():
            raise OSError(0, writer.errorMessage().replace(str(path.parent), "."))
        if driver != "GPKG":
            typed.fill(writer, progress.part(0, 0.9))
    except BaseException as error:
        # A writer closes its file only when nothing refers to it, and the traceback does.
        traceback.clear_frames(error.__traceback__)
        raise
    finally:
        del writer
    if driver == "GPKG":
        fill_table(path, options.layerName, typed, style_text(typed.fields, typed.shape, crs, look), progress)
        _verify_table(path, options.layerName, len(typed.sheet), int(typed.sheet.has_shape.sum()))
    elif driver not in _WRITE_ONLY:
        # Left to guess, GDAL takes the header of a sheet that holds only text for a row.
        with _options(OGR_XLSX_HEADERS="FORCE", OGR_ODS_HEADERS="FORCE"):
            notes += _verify_file(typed, path, options.layerName, progress.part(0.9, 1))
    return notes


@contextmanager
def _options(**values: str) -> Iterator[None]:
    """GDAL's, for this thread."""
    for name, value in values.items():
        gdal.SetThreadLocalConfigOption(name, value)
    try:
        yield
    finally:
        for name in values:
            gdal.SetThreadLocalConfigOption(name, None)


def _verify_table(path: Path, table: str, count: int, shapes: int) -> None:
    with closing(sqlite3.connect(path)) as database:
        stored = database.execute(f"SELECT count(*) FROM {quoted(table)}").fetchone()[0]  # nosec B608
        listed = database.execute("SELECT 1 FROM gpkg_contents WHERE lower(table_name) = lower(?)", [table]).fetchone()
        indexes = database.execute(
            "SELECT name FROM sqlite_master WHERE lower(name) = lower(?)", [f"rtree_{table}_geom"]
        ).fetchall()
        for (index,) in indexes:
            if database.execute(f"SELECT count(*) FROM {quoted(index)}").fetchone()[0] != shapes:  # nosec B608
                raise OSError(0, "its spatial index is incomplete")
    if stored != count or not listed:
        raise OSError(0, f"only {stored:,} of {count:,} rows were stored")


def _verify_file(typed: Typed, path: Path, table: str, progress: Progress) -> list[str]:
    wanted = len(typed.sheet)
    written = [file for file in sorted(path.parent.iterdir()) if file.name.casefold() == path.name.casefold()]

    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        # A Shapefile without geometry is its .dbf alone.
        data = gdal.OpenEx(str((written or [path.with_suffix(".dbf")])[0]), gdal.OF_VECTOR)
        layer = data and (data.GetLayerByName(table) or data.GetLayer(0))
        if layer is None and (wanted or data is None and not (written and written[0].stat().st_size)):
            raise OSError(0, "the file that was written does not open")
        count = 0
        for count, _ in enumerate(layer if layer is not None else (), 1):
            if count % 4096 == 0:
                progress.reach(count / max(wanted, count))
        fields = layer.GetLayerDefn().GetFieldCount() if wanted else len(typed.types)
    except RuntimeError as error:
        raise OSError(0, f"the file that was written does not open: {error}") from error
    finally:
        layer = data = None
        gdal.PopErrorHandler()

    if wanted and count != wanted:
        raise OSError(0, f"only {count:,} of {wanted:,} rows were stored")
    return ["this format cannot hold all the fields. Choose a GeoPackage to keep them."] * (fields < len(typed.types))
