"""Field files, read as an algorithm's parameters say."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsCoordinateReferenceSystem

from .. import core
from ..core.formats import FORMATS, StarNetOptions, import_tables, merged, read_aliases
from .inputs import Inputs
from .sources import read_sheets


def import_files(inputs: Inputs, paths: Sequence[str]) -> core.Imported:
    """A CRS that the files state becomes that of the run."""
    conventions = inputs.conventions
    job = core.Job(
        conventions.crs,
        conventions.length_unit,
        conventions.angle_unit,
        inputs.text("ENCODING"),
        StarNetOptions(
            inputs.switch("EAST_FIRST"),
            inputs.switch("FROM_AT_TO"),
            inputs.switch("DELTA"),
            level_turns=inputs.switch("LEVEL_TURNS"),
        ),
        read_aliases(inputs.text("ALIASES")),
        inputs.ids("BENCHMARKS"),
        conventions.point_columns,
        conventions.observation_columns,
    )
    if len(paths) == 1 and paths[0].lower().endswith(".xls"):  # Only QGIS reads the old binary workbooks.
        imported = merged(
            [
                (
                    paths[0],
                    import_tables(read_sheets(paths[0], inputs.context, inputs.progress), job.angle_unit, job),
                )
            ],
            job,
        )
    else:
        imported = core.import_files(paths, job, ("", *FORMATS)[inputs.choice("FORMAT")], inputs.progress)
    if conventions.crs is None and imported.crs is not None:
        inputs.crs = QgsCoordinateReferenceSystem(
            imported.crs if imported.crs.startswith("EPSG") else f"PROJ:{imported.crs}"
        )
    return imported
