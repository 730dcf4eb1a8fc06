"""A run's outputs. Nothing is written until all is computed, and a failed run leaves every file as it was."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
)

from ..core import NetworkError, Progress, Results, Sheet
from ..core.report import listing, named
from ..ui.resources import package_table
from ..ui.styles import Look
from . import compat
from .inputs import Inputs
from .origins import plain_value
from .writing.destinations import Place, refuse_clashes
from .writing.features import Typed
from .writing.files import write_layer
from .writing.staging import Staging, tables_in


@dataclass(frozen=True)
class Written:
    """An output layer, for styling once the run is over."""

    name: str
    identifier: str
    look: Look
    is_empty: bool


class _Layer(NamedTuple):
    name: str
    sheet: Sheet
    look: Look
    crs: QgsCoordinateReferenceSystem | None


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
        self.inputs, self.feedback, self._protected = inputs, feedback, protected
        self.results: dict[str, Any] = {}
        self.written: list[Written] = []
        self.warnings: list[str] = []
        self.places = output_places(inputs.algorithm, inputs.parameters, inputs.context)
        self._layers: list[_Layer] = []
        self._files: dict[str, bytes] = {}
        self._package = self._package_tables()
        self.refuse_clashes()

    def _package_tables(self) -> dict[str, Place]:
        """The table of OUTPUT_PACKAGE for each layer that the run makes."""
        if "OUTPUT_PACKAGE" not in self.places:
            return {}
        algorithm, path = self.inputs.algorithm, self.places.pop("OUTPUT_PACKAGE").path
        self.results["OUTPUT_PACKAGE"] = path = path if path.lower().endswith(".gpkg") else f"{path}.gpkg"
        sinks = [each for each in algorithm.destinationParameterDefinitions() if each.type() == "sink"]
        tables = {each.name(): Place(path, package_table(algorithm.name(), each.name())) for each in sinks}
        made = [each.name() for each in sinks if each.createByDefault() or self._asked(each.name())]
        if left := [
            place.table for name, place in tables.items() if name not in made and place.table in _tables(place)
        ]:
            self.inputs.notes.append(
                f"{path} keeps {named('table', left)} from an earlier run. It may not match this one."
            )
        return {name: tables[name] for name in made}

    def refuse_clashes(self) -> None:
        packaged = {
            f"OUTPUT_PACKAGE ({name})": place for name, place in self._package.items() if place != self.places.get(name)
        }
        refuse_clashes({**self.places, **packaged}, self._protected)

    def _asked(self, name: str) -> Any:
        return compat.python_value(plain_value(self.inputs.parameters.get(name), self.inputs.context))

    def wanted(self, name: str) -> bool:
        return bool(self._asked(name)) or name in self._package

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

    def file(self, name: str, content: str | bytes) -> None:
        self._files[name] = content.encode() if isinstance(content, str) else content

    def layer(
        self, name: str, sheet: Sheet, look: Look | None = None, crs: QgsCoordinateReferenceSystem | None = None
    ) -> None:
        """In the CRS of the run, unless it has its own."""
        self._layers.append(_Layer(name, sheet, look or Look.of(sheet), crs))

    def table(self, place: Place, sheet: Sheet, crs: QgsCoordinateReferenceSystem | None = None) -> None:
        """A layer that goes to a table of the algorithm's choosing."""
        self.places[name := f"OUTPUT_{place.table.upper()}"] = place
        self.refuse_clashes()
        self.layer(name, sheet, None, crs)

    def deliver(self, results: Results) -> None:
        """Tells the verdict, and builds the outputs that are wanted."""
        inputs = self.inputs
        self.warn(results.warnings)
        results = replace(results, warnings=self.warnings)
        self.say(results.verdict.words)
        self.results.update(results.values)
        for name in filter(self.wanted, results.table_names):
            inputs.progress.check()
            sheet = results.table(name)
            inputs.progress.check()
            self.layer(name, sheet)
        if self.wanted("OUTPUT_FINDINGS"):
            self.layer("OUTPUT_FINDINGS", results.findings())
        if self.wanted("REPORT"):
            inputs.whole_progress.reach(0.65)
            self.file("REPORT", results.html(inputs.run()))

    def _targets(self, layer: _Layer) -> list[Place | None]:
        """None stands for a sink of QGIS's. The package takes the place of a temporary layer."""
        asked, packaged = self._asked(layer.name), self._package.get(layer.name)
        own = None if self._appends(layer.name) else self.places.get(layer.name)
        if packaged is None:
            return [own and self._sparing_other_tables(layer.name)]
        if asked and asked != "TEMPORARY_OUTPUT" and not asked.startswith("memory:") and own != packaged:
            return [packaged, own and self._sparing_other_tables(layer.name)]
        is_idle = layer.name == "OUTPUT_SCHEMATIC" and not len(layer.sheet) and packaged.table not in _tables(packaged)
        return [] if is_idle else [packaged]

    def write(self) -> None:
        context, whole = self.inputs.context, self.inputs.whole_progress.part(0.7, 0.99)
        # What goes straight to a database cannot be taken back, so it waits until every file is sound.
        work = sorted(
            ((layer, place) for layer in self._layers for place in self._targets(layer)),
            key=lambda pair: pair[1] is None,
        )
        done, total = 0, sum(len(layer.sheet) + 1 for layer, _ in work)
        loading = {key: type(details)(details) for key, details in context.layersToLoadOnCompletion().items()}
        try:
            with Staging() as staging:
                for name, content in self._files.items():
                    with staging.file(name, self.place(name), whole) as path:
                        path.write_bytes(content)
                    self.results[name] = self.place(name).path
                for layer, place in work:
                    progress = whole.part(done / total, (done + len(layer.sheet) + 1) / total)
                    progress.reach(0)
                    done += len(layer.sheet) + 1
                    if place is None:
                        self._to_sink(layer.name, Typed.of(layer.sheet, progress), progress)
                    else:
                        self._to_file(layer, place, staging, progress)
                    self.written.append(Written(layer.name, self.results[layer.name], layer.look, not len(layer.sheet)))
                whole.reach(1)
                whole.check()
                staging.commit()
        except BaseException:
            context.setLayersToLoadOnCompletion(loading)
            for layer, _ in work:
                context.temporaryLayerStore().removeMapLayer(self.results.get(layer.name, ""))
            raise
        for name in {layer.name for layer, place in work if place}:
            if (definition := self._definition(name)).destinationProject is not None:
                self.load(name, definition.destinationProject, definition.destinationName)

    def _definition(self, name: str) -> QgsProcessingOutputLayerDefinition:
        value = self.inputs.parameters.get(name)
        return value if isinstance(value, QgsProcessingOutputLayerDefinition) else QgsProcessingOutputLayerDefinition()

    def _appends(self, name: str) -> bool:
        return self._definition(name).useRemapping()

    def _sparing_other_tables(self, name: str) -> Place:
        """A GeoPackage of several tables is a user's collection, not an earlier result to replace."""
        place = self.places[name]
        if place.table or len(tables := _tables(place)) < 2:
            return place
        table = Path(place.path).stem
        others = listing(other for other in sorted(tables) if other.casefold() != table.casefold())
        self.warn([f"{name} is written as the table {table} of {place.path}, whose other tables are kept: {others}."])
        return Place(place.path, table)

    def _to_file(self, layer: _Layer, place: Place, staging: Staging, progress: Progress) -> None:
        encoding = self._definition(layer.name).createOptions.get("fileEncoding", "System").replace("System", "UTF-8")
        crs, table = self.inputs.crs if layer.crs is None else layer.crs, place.table or Path(place.path).stem
        with staging.file(layer.name, place, progress) as path:
            notes = write_layer(Typed.of(layer.sheet, progress), layer.look, path, table, crs, encoding, progress)
            if not path.exists():  # The format chose another extension.
                place = replace(place, path=str(Path(place.path).with_suffix(_extension_made(path))))
        self.warn(f"In {layer.name}, {note}" for note in notes)
        self.results[layer.name] = place.uri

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


def _tables(place: Place) -> list[str]:
    with suppress(sqlite3.Error, OSError):  # Staging will meet the same, and name it.
        return tables_in(place.real) or []
    return []


def _extension_made(path: Path) -> str:
    made = {file.suffix.lower(): file.suffix for file in path.parent.iterdir()}
    return made.get(path.suffix.lower()) or made.get(".dbf", path.suffix)
