"""A run's outputs. Nothing is written until all is computed, and a failed run leaves every file as it was."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
)

from ..core import NetworkError, Progress, Results, Run, Sheet
from ..core.report import listing
from ..ui.styles import Look
from . import compat
from .inputs import Inputs
from .origins import plain_value
from .writing.destinations import Place, refuse_clashes
from .writing.features import Typed
from .writing.files import MOST_ROWS_INDEXED, write_layer
from .writing.staging import Staging, tables_in


@dataclass(frozen=True)
class Written:
    """An output layer, for styling once the run is over."""

    name: str
    identifier: str
    look: Look


def output_places(
    algorithm: QgsProcessingAlgorithm, parameters: dict[str, Any], context: QgsProcessingContext
) -> dict[str, Place]:
    """Of the outputs that go to files."""
    places = {}
    for definition in algorithm.destinationParameterDefinitions():
        name = definition.name()
        target = compat.python_value(plain_value(parameters.get(name), context))
        if not target:
            continue
        if definition.type() != "sink":
            places[name] = Place(algorithm.parameterAsFileOutput({name: target}, name, context))
        elif target != "TEMPORARY_OUTPUT" and (place := Place.of_output(target)):
            places[name] = place
    return places


class Outputs:
    def __init__(self, inputs: Inputs, feedback: QgsProcessingFeedback, protected: list[tuple[str, Place]]) -> None:
        self.inputs, self.feedback = inputs, feedback
        self.results: dict[str, Any] = {}
        self.written: list[Written] = []
        self.warnings: list[str] = []
        self.places = output_places(inputs.algorithm, inputs.parameters, inputs.context)
        self._sheets: dict[str, tuple[Sheet, Look]] = {}
        self._files: dict[str, str] = {}
        refuse_clashes(self.places, protected)

    def wanted(self, name: str) -> bool:
        return bool(compat.python_value(plain_value(self.inputs.parameters.get(name), self.inputs.context)))

    def place(self, name: str) -> Place:
        """Of a file output; a temporary one if none is given."""
        if name not in self.places:
            self.places.update(output_places(self.inputs.algorithm, {name: "TEMPORARY_OUTPUT"}, self.inputs.context))
        return self.places[name]

    def warn(self, warnings: Iterable[str]) -> None:
        for warning in (*self.inputs.notes, *warnings):
            if warning not in self.warnings:
                self.warnings.append(warning)
                self.feedback.pushWarning(str(warning))

    def say(self, words: str) -> None:
        self.feedback.pushInfo(words)

    def file(self, name: str, text: str) -> None:
        self._files[name] = text

    def layer(self, name: str, sheet: Sheet, look: Look | None = None) -> None:
        self._sheets[name] = sheet, look or Look.of(sheet)

    def deliver(self, results: Results) -> None:
        """Tells the verdict, and builds the outputs that are wanted."""
        inputs = self.inputs
        self.warn(results.warnings)
        self.say(results.verdict.led_by(self.warnings).words)
        self.results.update(results.values)
        for name in filter(self.wanted, results.table_names):
            inputs.progress.check()
            self.layer(name, results.table(name))
        if self.wanted("REPORT"):
            inputs.whole_progress.reach(0.65)
            run = Run(inputs.algorithm.id(), inputs.settings(), f"QGIS {Qgis.QGIS_VERSION.partition('-')[0]}")
            self.file("REPORT", replace(results, warnings=self.warnings).html(run))

    def write(self) -> None:
        context, whole = self.inputs.context, self.inputs.whole_progress.part(0.7, 0.99)
        # What goes straight to a database cannot be taken back, so it waits until every file is sound.
        direct = [name for name in self._sheets if name not in self.places or self._appends(name)]
        order = [name for name in self._sheets if name not in direct] + direct
        done, total = 0, sum(len(sheet) + 1 for sheet, _ in self._sheets.values())
        loading = {key: type(details)(details) for key, details in context.layersToLoadOnCompletion().items()}
        try:
            with Staging() as staging:
                for name, text in self._files.items():
                    with staging.file(name, self.place(name), whole) as path:
                        path.write_text(text, encoding="utf-8")
                    self.results[name] = self.place(name).path
                for name in order:
                    sheet, look = self._sheets[name]
                    progress = whole.part(done / total, (done + len(sheet) + 1) / total)
                    progress.reach(0)
                    done += len(sheet) + 1
                    if name in direct:
                        self._to_sink(name, Typed.of(sheet), progress)
                    else:
                        self._to_file(name, Typed.of(sheet), staging, progress)
                    self.written.append(Written(name, self.results[name], look))
                whole.reach(1)
                whole.check()
                staging.commit()
        except BaseException:
            context.setLayersToLoadOnCompletion(loading)
            for name in direct:
                context.temporaryLayerStore().removeMapLayer(self.results.get(name, ""))
            raise

    def _definition(self, name: str) -> QgsProcessingOutputLayerDefinition:
        value = self.inputs.parameters.get(name)
        return value if isinstance(value, QgsProcessingOutputLayerDefinition) else QgsProcessingOutputLayerDefinition()

    def _appends(self, name: str) -> bool:
        return self._definition(name).useRemapping()

    def _sparing_other_tables(self, name: str) -> Place:
        """A GeoPackage of several tables is a user's collection, not an earlier result to replace."""
        place, tables = self.places[name], None
        with suppress(sqlite3.Error, OSError):  # Staging will meet the same, and name it.
            tables = tables_in(place.real)
        if place.table or len(tables or ()) < 2:
            return place
        table = Path(place.path).stem
        others = listing(other for other in sorted(tables or ()) if other.casefold() != table.casefold())
        self.warn([f"{name} is written as the table {table} of {place.path}, whose other tables are kept: {others}."])
        return Place(place.path, table)

    def _to_file(self, name: str, typed: Typed, staging: Staging, progress: Progress) -> None:
        place, definition = self._sparing_other_tables(name), self._definition(name)
        encoding = definition.createOptions.get("fileEncoding", "System")
        with staging.file(name, place, progress) as path:
            table = place.table or Path(place.path).stem
            notes = write_layer(typed, path, table, self.inputs.crs, encoding.replace("System", "UTF-8"), progress)
            if not path.exists():  # The format chose another extension.
                place = replace(place, path=str(Path(place.path).with_suffix(_extension_made(path))))
        self.warn(f"In {name}, {note}" for note in notes)
        if len(typed.sheet) > MOST_ROWS_INDEXED and place.suffix == ".gpkg":
            self.say(f"{name} is written without a spatial index. To draw it faster, run Create spatial index on it.")
        self.results[name] = place.uri
        if definition.destinationProject is not None:
            self.load(name, definition.destinationProject, definition.destinationName)

    def load(self, name: str, project: Any, title: str = "") -> None:
        details = QgsProcessingContext.LayerDetails(title or name, project, name, QgsProcessingUtils.LayerHint.Vector)
        self.inputs.context.addLayerToLoadOnCompletion(self.results[name], details)

    def _to_sink(self, name: str, typed: Typed, progress: Progress) -> None:
        inputs = self.inputs
        sink, self.results[name] = inputs.algorithm.parameterAsSink(
            inputs.parameters, name, inputs.context, typed.fields, typed.shape, inputs.crs
        )
        if sink is None:
            raise NetworkError(f"{name} cannot be created. Choose another place.")
        if (layer := inputs.context.temporaryLayerStore().mapLayer(self.results[name])) is not None:
            layer.setCrs(inputs.crs)  # Given no CRS, a memory layer would take WGS 84.
        try:
            typed.fill(sink, progress)
        except OSError as error:
            raise NetworkError(f"Rows of {name} could not be written ({error.strerror}). Choose a file.") from error


def _extension_made(path: Path) -> str:
    made = {file.suffix.lower(): file.suffix for file in path.parent.iterdir()}
    return made.get(path.suffix.lower()) or made.get(".dbf", path.suffix)
