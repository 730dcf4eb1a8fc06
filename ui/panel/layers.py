"""A job's tables as layers of the project: one group, whose results are replaced in place."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsLayerTreeGroup, QgsProject, QgsVectorLayer

from .. import job_file
from ..job_file import JobError, JobFile
from ..plan_sheet import restate_note
from ..resources import OF_JOB, package_table
from ..site_grid import settle_crs
from ..translation import tr

_PART = "netadjust/job_part"


def _result_titles() -> dict[str, str]:
    """The first is drawn on top."""
    titles = {
        "POINTS": tr("Adjusted points"),
        "SCALE": tr("Scale of ellipses and arrows"),
        "ELLIPSES": tr("Confidence ellipses"),
        "OBSERVATIONS": tr("Adjusted observations"),
        "SCHEMATIC": tr("Schematic of the levelling"),
    }
    return {package_table("adjust", output): title for output, title in titles.items()}


class JobLayers:
    """Layers are looked up each time, since the user may remove any of them."""

    def __init__(self, job: JobFile, project: QgsProject) -> None:
        self.job, self.project = job, project

    def find(self, table: str) -> QgsVectorLayer | None:
        for layer in self.project.mapLayers().values():
            path, _, name = layer.source().partition("|layername=")
            if name == table and Path(path) == self.job.path and layer.isValid():
                return layer
        return None

    def results(self) -> list[QgsVectorLayer]:
        return [layer for layer in map(self.find, _result_titles()) if layer is not None]

    def input(self, table: str) -> QgsVectorLayer:
        titles = dict(zip(job_file.INPUTS, (tr("Control list"), tr("Points"), tr("Observations"))))
        found = self.find(table)
        return self._add(table, titles[table], "input", job_file.INPUTS.index(table)) if found is None else found

    def inputs(self) -> dict[str, QgsVectorLayer]:
        with self.job.opened():
            return {table: self.input(table) for table in job_file.INPUTS if self.job.fields(table)}

    def show_results(self) -> bool:
        """Loads those that have rows, and removes the rest. True if there were none before."""
        is_first = not self.results()
        for place, (table, title) in enumerate(_result_titles().items()):
            layer, has_rows = self.find(table), self.job.has_rows(table)
            if layer is None and has_rows:
                self._add(table, title, "results", place)
            elif layer is not None and not has_rows:
                self.project.removeMapLayer(layer.id())
        if is_first and self.results():
            self._group("input").setItemVisibilityChecked(False)
            self._group("input").setExpanded(False)
            for expanded in (False, True):  # The view missed it while the group was empty.
                self._group("results").setExpanded(expanded)
        return is_first

    def mark(self, stale: bool, verdict: str) -> None:
        if results := self.results():
            self._group("results").setName(tr("Results (stale)") if stale else tr("Results"))
            restate_note(
                self.project,
                results[0],
                tr("Stale: the input has changed since this adjustment.") if stale else verdict,
            )

    def remove(self) -> None:
        ours = (self.find(table) for table in (*job_file.INPUTS, *_result_titles()))
        self.project.removeMapLayers([layer.id() for layer in ours if layer is not None])
        if not (group := self._group("job")).findLayers():
            group.parent().removeChildNode(group)

    def _group(self, part: str) -> QgsLayerTreeGroup:
        parent = self.project.layerTreeRoot() if part == "job" else self._group("job")
        group = next((node for node in parent.findGroups() if node.customProperty(_PART) == part), None)
        if group is None:
            name = {"job": self.job.path.stem, "results": tr("Results"), "input": tr("Input")}[part]
            group = parent.insertGroup(-1 if part == "input" else 0, name)
            group.setCustomProperty(_PART, part)
        return group

    def _add(self, table: str, title: str, part: str, place: int) -> QgsVectorLayer:
        options = QgsVectorLayer.LayerOptions(self.project.transformContext())
        options.skipCrsValidation = True
        layer = QgsVectorLayer(self.job.uri(table), title, "ogr", options)
        if not layer.isValid():
            raise JobError(tr("QGIS cannot open {0}. Check the file.").format(self.job.uri(table)))
        layer.setCustomProperty(OF_JOB, True)
        settle_crs(layer, self.project)
        self.project.addMapLayer(layer, False)
        group = self._group(part)
        group.insertLayer(min(place, len(group.children())), layer)
        return layer
