"""Writing results. Nothing is written until all is computed, and what a failed run has written is removed."""

from __future__ import annotations

import traceback
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    Qgis,
    QgsFeature,
    QgsFeatureSink,
    QgsFields,
    QgsGeometry,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProperty,
    QgsWkbTypes,
)

from ..core import NetworkError, Progress, Results, Run
from ..core.reading import guard_formula
from ..core.results import Cells, Sheet, plain_cells
from ..ui.styles import Look
from . import compat
from .inputs import Inputs
from .writing.destinations import Destination, refuse_clashes

_ROWS_AT_ONCE = 4096
# GDAL builds the index in one step that cannot be cancelled, and takes over a second for each 100,000 rows.
_MOST_ROWS_INDEXED = 50_000


@dataclass(frozen=True)
class Written:
    """An output layer, for styling once the run is over."""

    name: str
    identifier: str
    look: Look


class Outputs:
    def __init__(self, inputs: Inputs, feedback: QgsProcessingFeedback) -> None:
        self.inputs, self.feedback = inputs, feedback
        self.results: dict[str, Any] = {}
        self.written: list[Written] = []
        self.warnings: list[str] = []
        self._sheets: dict[str, Sheet] = {}
        self._files: dict[str, str] = {}
        names = [d.name() for d in inputs.algorithm.destinationParameterDefinitions() if self.wanted(d.name())]
        refuse_clashes({name: self._destination(name) for name in names}, inputs)

    def wanted(self, name: str) -> bool:
        return compat.python_value(self._target(name)) not in (None, "")

    def _target(self, name: str) -> Any:
        """The batch dialog wraps even a blank cell in a definition."""
        value = self.inputs.parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        if isinstance(value, QgsProperty):
            value = value.valueAsString(self.inputs.context.expressionContext())[0]
        return value

    def _destination(self, name: str) -> Destination:
        value = self._target(name)
        return Destination.of(value if isinstance(value, str) else "")

    def path(self, name: str) -> str:
        """Of a file output; a temporary one if none is given."""
        value = self.inputs.parameters[name] if self.wanted(name) else "TEMPORARY_OUTPUT"
        return self.inputs.algorithm.parameterAsFileOutput({name: value}, name, self.inputs.context)

    def warn(self, warnings: Iterable[str]) -> None:
        for warning in (*self.inputs.notes, *warnings):
            if warning not in self.warnings:
                self.warnings.append(warning)
                self.feedback.pushWarning(warning)

    def say(self, words: str) -> None:
        self.feedback.pushInfo(words)

    def file(self, name: str, text: str) -> None:
        self._files[name] = text

    def deliver(self, results: Results) -> None:
        """Tells the verdict, and builds the outputs that are wanted."""
        inputs = self.inputs
        self.warn(results.warnings)
        self.say(results.verdict.words)
        self.results.update(results.values)
        for name in filter(self.wanted, results.table_names):
            inputs.progress.check()
            self._sheets[name] = results.table(name)
        if self.wanted("REPORT"):
            inputs.whole_progress.reach(0.65)
            run = Run(inputs.algorithm.id(), inputs.settings(), f"QGIS {Qgis.QGIS_VERSION.partition('-')[0]}")
            self.file("REPORT", replace(results, warnings=self.warnings).html(run))

    def write(self) -> None:
        inputs, done = self.inputs, 0
        begun: list[str] = []
        total = sum(map(len, self._sheets.values())) + 1
        try:
            for name, sheet in self._sheets.items():
                progress = inputs.whole_progress.part(0.7, 1).part(done / total, (done + len(sheet)) / total)
                progress.check()
                done += len(sheet)
                self._write_layer(name, sheet, progress, begun)
            for name, text in self._files.items():
                inputs.progress.check()
                path = Path(self.path(name))
                try:
                    path.parent.mkdir(parents=True, exist_ok=True)
                    with path.open("w", encoding="utf-8") as file:
                        begun.append(str(path))
                        file.write(text)
                except OSError as error:
                    raise NetworkError(
                        f"{name} cannot be written to {path} ({error.strerror}). Choose another place."
                    ) from error
                self.results[name] = str(path)
        except BaseException as error:
            # A sink closes its file only when nothing refers to it, and the traceback does.
            traceback.clear_frames(error.__traceback__)
            inputs.context.setLayersToLoadOnCompletion({})
            for identifier in begun:
                Destination.of(identifier).remove()
                inputs.context.temporaryLayerStore().removeMapLayer(identifier)
            raise

    def _guarded(self, name: str, cells: list[str | None]) -> list[str | None]:
        guarded = [cell and guard_formula(cell) for cell in cells]
        if guarded != cells:
            self.warn([f"In {name}, text that a spreadsheet would run as a formula has an apostrophe put before it."])
        return guarded

    def _write_layer(self, name: str, sheet: Sheet, progress: Progress, begun: list[str]) -> None:
        inputs, fields = self.inputs, QgsFields()
        typed = [_typed(cells) for cells in sheet.columns.values()]
        for label, (python_type, _) in zip(sheet.columns, typed):
            fields.append(compat.field(label, python_type))
        shape = getattr(QgsWkbTypes.Type, sheet.shape)
        options = []
        if len(sheet) > _MOST_ROWS_INDEXED and self._destination(name).path.lower().endswith(".gpkg"):
            options = ["SPATIAL_INDEX=NO"]
            self.say(f"{name} is written without a spatial index. To draw it faster, run Create spatial index on it.")
        sink, identifier = inputs.algorithm.parameterAsSink(
            inputs.parameters, name, inputs.context, fields, shape, inputs.crs, layerOptions=options
        )
        if sink is None:
            raise NetworkError(f"{name} cannot be created. Choose another place.")
        begun.append(identifier)
        if (layer := inputs.context.temporaryLayerStore().mapLayer(identifier)) is not None:
            layer.setCrs(inputs.crs)  # Given no CRS, a memory layer would take WGS 84.
        if identifier.lower().endswith((".csv", ".tsv")):
            typed = [(kind, self._guarded(name, cells) if kind is str else cells) for kind, cells in typed]
        for start in range(0, len(sheet), _ROWS_AT_ONCE):
            progress.reach(start / len(sheet))
            rows = slice(start, start + _ROWS_AT_ONCE)
            features = []
            for attributes in zip(*(plain_cells(cells[rows]) for _, cells in typed)):
                features.append(QgsFeature())
                features[-1].setAttributes(list(attributes))
            for feature, binary in zip(features, sheet.geometries(rows) if sheet.vertices.size else ()):
                if binary is not None:
                    geometry = QgsGeometry()
                    geometry.fromWkb(binary)
                    feature.setGeometry(geometry)
            if not sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert):
                raise NetworkError(f"Rows of {name} could not be written ({sink.lastError()}). Choose a GeoPackage.")
        sink.flushBuffer()
        self.results[name] = identifier
        self.written.append(Written(name, identifier, Look.of(sheet)))


def _typed(cells: Cells) -> tuple[type, Cells]:
    """The type of a column's field. A column of mixed types becomes text."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind in "bif":
        return {"b": bool, "i": int, "f": float}[cells.dtype.kind], cells
    cells = cells.tolist() if isinstance(cells, np.ndarray) else cells
    kinds = set(map(type, cells)) - {type(None)}
    if kinds == {int, float}:
        return float, cells
    if len(kinds) == 1 and kinds <= compat.FIELD_TYPES:
        return kinds.pop(), cells
    return str, [None if cell is None else str(cell) for cell in cells]
