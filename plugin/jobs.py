"""Making a job's file from field files or from layers."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsVectorLayer

from .. import core
from ..core.formats import holds_points, lone_table
from ..core.reading import control_conventions, conventions_for
from ..core.report import counted
from ..core.results import job_observations, job_points
from ..ui import job_file
from ..ui.site_grid import is_real
from . import compat
from .field_files import import_files
from .inputs import Inputs
from .outputs import Outputs
from .sources import own_crs
from .writing.destinations import Place


def write_job(inputs: Inputs, outputs: Outputs) -> None:
    path, paths = outputs.place("OUTPUT").path, inputs.files("INPUTS")
    path = outputs.results["OUTPUT"] = path if path.lower().endswith(".gpkg") else f"{path}.gpkg"
    del outputs.places["OUTPUT"]
    exists = Path(path).exists() and Path(path).stat().st_size > 0
    if paths and inputs.given("OBSERVATIONS"):
        raise core.NetworkError("Both INPUTS and OBSERVATIONS are set. Choose field files, or layers.")
    if not paths and not inputs.given("OBSERVATIONS"):
        if not (exists and inputs.given("CONTROL")):
            raise core.NetworkError("A job needs observations. Give field files in INPUTS, or a layer in OBSERVATIONS.")
        _put_control(inputs, outputs, path, inputs.table("CONTROL"), *_frame_of(path))
        return
    if exists:
        raise core.NetworkError(f"{path} exists, and may hold a job with your corrections. Choose a new file.")
    settings = {name: inputs.text(name) for name in ("TITLE", "SURVEYOR")} | {"SURFACE": inputs.choice("SURFACE")}
    control = inputs.table("CONTROL") if inputs.given("CONTROL") else None
    if paths:
        reading, control, notes = _from_files(inputs, paths, control, settings)
    else:
        reading = _from_layers(inputs, control)
        notes = core.Results(core.Verdict(True, "Copied from layers."), [*inputs.notes, *reading.network.notes], {}, {})
    outputs.warn(notes.warnings)
    settings["FIXED"] = inputs.text("FIXED") * (control is not None)  # Else they are in the points' roles.
    rows = {"format": job_file.FORMAT, **{name: value for name, value in settings.items() if value or value == 0}}
    sheets = {
        job_file.POINTS: job_points(reading),
        job_file.OBSERVATIONS: job_observations(reading),
        job_file.NOTES: notes.findings(),
        job_file.SETTINGS: core.Sheet(
            {"name": list(rows), "value": list(map(json.dumps, rows.values()))}, "table", core.Units()
        ),
    }
    for table, sheet in sheets.items():
        outputs.table(Place(path, table), sheet)
    if control is not None:
        _put_control(inputs, outputs, path, control, inputs.crs, reading.network.units.length)


def _from_layers(inputs: Inputs, control: core.Table | None) -> core.Reading:
    points, observations = inputs.table("POINTS"), inputs.table("OBSERVATIONS")
    if control is None:
        return core.read_network(points, observations, inputs.conventions)
    landmarks = core.read_points(
        inputs.point_table("CONTROL"), control_conventions(control, points, inputs.conventions)
    )
    return core.read_network(
        points, observations, conventions_for(points, control, inputs.conventions), landmarks.network.points
    )


def _from_files(
    inputs: Inputs, paths: Sequence[str], control: core.Table | None, settings: dict[str, Any]
) -> tuple[core.Reading, core.Table | None, core.Results]:
    """Adds what the files say to the `settings`."""
    tables = {path: lone_table(Path(path), inputs.text("ENCODING")) for path in paths}
    lists = {
        path: table for path, table in tables.items() if table is not None and holds_points(table, inputs.conventions)
    }
    if len(lists) == len(tables):
        words = "These files hold only points. Add a field file or a table of observations, or give them as CONTROL."
        raise core.NetworkError(core.Notice(words, settings={"INPUTS": None, "CONTROL": paths[0]}))
    imported, notes = import_files(inputs, [path for path in paths if path not in lists]), []
    ends = (imported.observations.columns.get(name, ()) for name in ("station", "target"))
    sighted = {name for cells in ends for name in cells}
    for path, table in list(lists.items()):
        listed = core.read_points(table, inputs.conventions)
        placed = listed.network.points.ids[np.isfinite(listed.network.points.coordinates).any(axis=1)]
        if control is None and not listed.point_columns.filled("role").any() and not sighted <= set(placed):
            control = lists.pop(path)
            paths = [other for other in paths if other != path]
            notes.append(
                f"{table.name} is taken as control: {counted(len(sighted & set(placed)), 'point')} of it are "
                "observed, and fixed."
            )
    imported = import_files(inputs, paths) if lists else imported
    results = core.import_results(replace(imported, notes=(*notes, *imported.notes)))
    settings.update(
        imported.settings, SURFACE=settings["SURFACE"] or results.values["SURFACE"], VARIANCE=int(imported.a_priori)
    )
    conventions = core.Conventions(
        inputs.crs.toWkt(compat.WKT) if inputs.crs.isValid() else None,
        settings["SURFACE"] == 1,
        imported.angle_unit,
        imported.length_unit,
        fixed=inputs.conventions.fixed if control is None else (),
        local=settings["SURFACE"] == 2,
    )
    return core.read_network(imported.points, imported.observations, conventions), control, results


def _frame_of(path: str) -> tuple[QgsCoordinateReferenceSystem, float]:
    """An existing job's CRS, and metres per unit of its lengths."""
    try:
        job = job_file.JobFile(path)
        unit, stated = job.unit("length_unit"), job.settings().get("CRS", "")
    except job_file.JobError as error:
        raise core.NetworkError(str(error)) from error
    crs = QgsVectorLayer(job.uri(job_file.POINTS), "points", "ogr").crs()
    metres = next((each.metres(0) for each in core.LengthUnit if each.name.lower() == unit), 0)
    return crs if is_real(crs) else QgsCoordinateReferenceSystem(stated), metres


def _put_control(
    inputs: Inputs, outputs: Outputs, path: str, table: core.Table, crs: QgsCoordinateReferenceSystem, length: float
) -> None:
    """It keeps its own CRS, so that each adjustment transforms it and says how."""
    if inputs.given("CONTROL") and (own := own_crs(inputs.source("CONTROL"))).isValid():
        crs, table = own, inputs.untransformed_table("CONTROL")
    conventions = replace(inputs.conventions, crs=crs.toWkt(compat.WKT) if crs.isValid() else None, ellipsoid=False)
    reading = core.read_points(table, control_conventions(table, inputs.table("POINTS"), conventions, length))
    outputs.warn(reading.network.notes)
    outputs.table(Place(path, job_file.CONTROL), job_points(reading), crs)
