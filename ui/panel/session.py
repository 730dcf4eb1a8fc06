"""The job that is open: its changes with their undo, its adjustment, and whether the results still match."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsGeometry, QgsPointXY, QgsProcessingUtils, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ... import core
from .. import job_file
from ..job_file import OBSERVATIONS, SETTINGS, JobError, JobFile, Row
from ..translation import tr
from .layers import JobLayers
from .runner import Log, Runner

# Milliseconds: the map begins to draw, in its own threads, before the panel fills its lists.
_MAP_FIRST = 10
ENDS = ("station", "target", "backsight")
_UNITS = {"ANGLE_UNIT": core.AngleUnit, "LENGTH_UNIT": core.LengthUnit}


class Cell(NamedTuple):
    """Of an input table; or in the table of settings, that of this name."""

    table: str
    fid: int
    field: str


Change = Mapping[Cell, Any]


class Session(QObject):
    """Each change is saved at once. `edited` follows a change of the input, and `adjusted` a run."""

    changing, edited, adjusted, failed = pyqtSignal(), pyqtSignal(), pyqtSignal(bool), pyqtSignal(str)

    def __init__(self, path: str, runner: Runner) -> None:
        super().__init__()
        self.job, self.runner = JobFile(path), runner
        self.layers = JobLayers(self.job, QgsProject.instance())
        self.error, self.cure, self.stale = "", dict[str, Any](), False
        self.undo_steps: list[Change] = []
        self.redo_steps: list[Change] = []
        self._watched: set[str] = set()
        self._fingerprint = ""

    def load(self) -> None:
        self.input_changed()
        self.layers.show_results()
        self._mark()

    def close(self, remove_layers: bool) -> None:
        for layer in [each for key, each in self.layers.project.mapLayers().items() if key in self._watched]:
            layer.layerModified.disconnect(self._touched)
            layer.afterCommitChanges.disconnect(self._edited_elsewhere)
            layer.afterRollBack.disconnect(self._edited_elsewhere)
            remove_layers &= not layer.isModified()
        if remove_layers:
            self.layers.remove()

    @property
    def has_results(self) -> bool:
        return self.job.stored("results_of") is not None

    def findings(self) -> list[Row]:
        """The verdict first. The notes of the import follow those of the adjustment."""
        own, notes = (
            self.job.rows(table, ("finding", "text", "settings", "edits"))
            for table in (job_file.FINDINGS, job_file.NOTES)
        )
        said = {row["text"] for row in own}
        return [*(own or notes[:1]), *({**row, "finding": "import"} for row in notes[1:] if row["text"] not in said)]

    def input_changed(self) -> None:
        for layer in self.layers.inputs().values():
            if layer.id() not in self._watched:
                self._watched.add(layer.id())
                layer.layerModified.connect(self._touched)
                layer.afterCommitChanges.connect(self._edited_elsewhere)
                layer.afterRollBack.connect(self._edited_elsewhere)
        self._fingerprint = self.job.fingerprint()
        self._mark()
        self.edited.emit()

    def _touched(self) -> None:
        if not self.stale and self.has_results:
            self.input_changed()

    def _edited_elsewhere(self) -> None:
        self.job.gather()
        self.input_changed()

    def _mark(self) -> None:
        unsaved = any(layer.isModified() for layer in self.layers.inputs().values())
        self.stale = self.has_results and (unsaved or self.job.stored("results_of") != self._fingerprint)
        self.layers.mark(self.stale, next((row["text"] for row in self.findings()), ""))

    def change(self, cells: Change) -> None:
        if before := self._write(cells):
            self.undo_steps.append(before)
            self.redo_steps.clear()
        self.input_changed()

    def undo(self) -> None:
        self._step(self.undo_steps, self.redo_steps)

    def redo(self) -> None:
        self._step(self.redo_steps, self.undo_steps)

    def _step(self, source: list[Change], other: list[Change]) -> None:
        if source and (before := self._write(source[-1])) is not None:
            source.pop()
            other.append(before)
        self.input_changed()

    def _write(self, cells: Change) -> Change | None:
        """Returns the change that takes this one back; None if it failed."""
        before: dict[Cell, Any] = {}
        self.changing.emit()
        try:
            if self.runner.busy:
                raise JobError(tr("Wait until the run is over."))
            self._save_edits()
            for table in dict.fromkeys(cell.table for cell in cells):
                own = {cell: value for cell, value in cells.items() if cell.table == table}
                before.update(self._write_settings(own) if table == SETTINGS else self._write_rows(table, own))
        except JobError as error:
            self.failed.emit(str(error))
            return before or None
        return {cell: value for cell, value in before.items() if value != cells[cell]}

    def _write_settings(self, cells: Change) -> Change:
        before = {cell: self.job.stored(cell.field) for cell in cells}
        self.job.store({cell.field: value for cell, value in cells.items()})
        return before

    def _write_rows(self, table: str, cells: Change) -> Change:
        layer, values = self.layers.input(table), dict[int, dict[int, Any]]()
        rows = {row["fid"]: row for row in self.job.rows(table, [*{cell.field for cell in cells} | {"east", "north"}])}
        before = {cell: rows[cell.fid][cell.field] for cell in cells if cell.fid in rows}
        for cell in before:
            values.setdefault(cell.fid, {})[layer.fields().indexOf(cell.field)] = rows[cell.fid][cell.field] = cells[
                cell
            ]
        moved = (rows[cell.fid] for cell in before if cell.field in ("east", "north"))
        places = {row["fid"]: _place(row["east"], row["north"]) for row in moved}
        if any(-1 in row for row in values.values()) or not layer.dataProvider().changeFeatures(values, places):
            raise JobError(
                tr("The change could not be saved in {0}. Check its fields, and that you may write to it.").format(
                    self.job.uri(table)
                )
            )
        layer.reload()
        layer.triggerRepaint()
        self.job.gather()
        return before

    def _save_edits(self) -> None:
        """Those that the user made in the job's layers with QGIS's own tools."""
        for layer in self.layers.inputs().values():
            if layer.isEditable() and not layer.commitChanges():
                raise JobError(" ".join(layer.commitErrors()))

    def setting_cells(self, settings: Mapping[str, Any]) -> Change:
        """Units and aliases are not kept as settings, but written into the rows."""
        cells: dict[Cell, Any] = {}
        for name, value in settings.items():
            if name in _UNITS:
                field, word = name.lower(), _UNITS[name](value).name.lower() if value or name == "ANGLE_UNIT" else None
                tables = (
                    table for table in job_file.INPUTS if field in self.job.fields(table) and table != job_file.CONTROL
                )
                cells.update(
                    {Cell(table, row["fid"], field): word for table in tables for row in self.job.rows(table, ())}
                )
            elif name == "ALIASES":
                meant = core.formats.read_aliases(value)
                rows = self.job.rows(OBSERVATIONS, ENDS)
                cells.update(
                    {Cell(OBSERVATIONS, r["fid"], end): meant[r[end]] for r in rows for end in ENDS if r[end] in meant}
                )
            else:
                cells[Cell(SETTINGS, 0, name)] = value
        return cells

    def settings(self) -> dict[str, Any]:
        """With the units that the rows state."""
        words = {name: self.job.unit(name.lower()).upper() for name in _UNITS}
        return {
            **self.job.settings(),
            **{name: int(_UNITS[name].__members__.get(word, 0)) for name, word in words.items()},
        }

    def cure_of(self, finding: Row) -> Change:
        """A cure names the rows of the run that proposed it, and its results tell which those are."""
        cells = dict(self.setting_cells(json.loads(finding["settings"] or "{}")))
        if finding["edits"]:
            fids = {row["row"]: row["fid_in"] for row in self.job.rows(job_file.RESULT_OBSERVATIONS, ("row", "fid_in"))}
            cells.update(
                {
                    Cell(OBSERVATIONS, fids[row], field): value
                    for row, field, value in json.loads(finding["edits"])
                    if row in fids
                }
            )
        return cells

    def adjust(self) -> None:
        self.changing.emit()
        try:
            self._save_edits()
            with self.job.opened():
                layers: dict[str, QgsVectorLayer] = self.layers.inputs()
                parameters, fingerprint = self.job.settings(), self._fingerprint
        except JobError as error:
            self.failed.emit(str(error))
            return
        if "GEOID" in parameters:
            parameters["GEOID"] = str(self.job.path.parent / parameters["GEOID"])
        parameters.update({table.upper(): layer.id() for table, layer in layers.items()})
        parameters.update(
            OUTPUT_PACKAGE=str(self.job.path), OUTPUT_FINDINGS="TEMPORARY_OUTPUT", REPORT="TEMPORARY_OUTPUT"
        )
        self.runner.run("adjust", parameters, lambda results, log: self._adjusted(results, log, fingerprint))

    def _adjusted(self, results: dict[str, Any], log: Log, fingerprint: str) -> None:
        self.error, self.cure, is_first = "" if results else log.error, log.cure, False
        try:
            with self.job.opened():
                if results:
                    report = Path(results["REPORT"]).read_text(encoding="utf-8")
                    self.job.store({"results_of": fingerprint, "report": report})
                    is_first = self.layers.show_results()
                self._mark()
        except JobError as error:
            self.error = str(error)
        QTimer.singleShot(_MAP_FIRST, partial(self.adjusted.emit, is_first))

    def report(self) -> str:
        """The path of a copy of the stored report."""
        path = Path(QgsProcessingUtils.generateTempFilename("report.html"))
        path.write_text(self.job.stored("report") or "", encoding="utf-8")
        return str(path)


def _place(east: float | None, north: float | None) -> QgsGeometry:
    return QgsGeometry() if east is None or north is None else QgsGeometry.fromPointXY(QgsPointXY(east, north))
