"""An algorithm's parameters as the core's objects."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
)

from .. import core
from ..core.reading import Reading, is_number, parse_number, read_any_points, read_instruments
from ..ui.site_grid import is_real
from . import compat
from .origins import Origin, plain_value
from .rasters import read_geoid
from .shared_parameters import OVERRIDES
from .sources import own_crs, read_table
from .transforms import is_ballpark


def _report(feedback: QgsProcessingFeedback, done: float) -> None:
    """In whole percent, since each step repaints the window."""
    if (percent := int(100 * done)) > feedback.progress():
        feedback.setProgress(percent)


class Inputs:
    """A parameter that the algorithm does not declare reads as empty, so that all algorithms share these readers."""

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        origins: dict[str, Origin],
    ) -> None:
        self.algorithm, self.parameters, self.context, self.origins = algorithm, parameters, context, origins
        self.whole_progress = core.Progress(partial(_report, feedback), feedback.isCanceled)
        self.progress = self.whole_progress.part(0.1, 0.6)
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self._tables: dict[str, core.Table] = {}

    def _get(self, reader: str, name: str, empty: Any) -> Any:
        definition = self.algorithm.parameterDefinition(name)
        if definition is None or (not self.given(name) and definition.defaultValue() is None):
            return empty
        return getattr(self.algorithm, f"parameterAs{reader}")(
            self.parameters if self.given(name) else {}, name, self.context
        )

    def given(self, name: str) -> bool:
        return compat.python_value(self.parameters.get(name)) not in (None, "")

    def choice(self, name: str) -> int:
        return self._get("Enum", name, 0)

    def switch(self, name: str) -> bool:
        return self._get("Boolean", name, False)

    def optional(self, name: str, unit: float = 1.0) -> float | None:
        value = self._get("Double", name, None)
        return None if value is None else value * unit

    def number(self, name: str, default: float = 0.0) -> float:
        return self._get("Double", name, default)

    def text(self, name: str) -> str:
        value = self.parameters.get(name)
        if isinstance(value, (list, tuple)):
            return core.join_ids(map(str, value))
        return self._get("String", name, "").strip()

    def ids(self, name: str) -> list[str]:
        return core.split_ids(self.text(name))

    def files(self, name: str) -> list[str]:
        value = self.parameters.get(name)
        if isinstance(value, (list, tuple)):
            return [str(plain_value(each, self.context)) for each in value if compat.python_value(each)]
        return [
            path
            for text in self._get("FileList", name, [])
            for path in ([text] if os.path.exists(text) else text.split(";"))
            if path
        ]

    def layers(self, name: str) -> list[Any]:
        return self._get("LayerList", name, [])

    def source(self, name: str) -> Any:
        return self._get("Source", name, None)

    @cached_property
    def crs(self) -> QgsCoordinateReferenceSystem:
        """The points' own, else the parameter's. Failing those, that of the observations or the control."""
        stated = self._get("Crs", "CRS", QgsCoordinateReferenceSystem())
        stated = stated if is_real(stated) else QgsCoordinateReferenceSystem()
        own = own_crs(self.source("POINTS") or self.source("POINTS_1"))
        if own.isValid() and stated.isValid() and own != stated:
            self.notes.append(
                f"The parameter CRS is not used: the points have their own, {own.userFriendlyIdentifier()}."
            )
        is_led_by_others = self.given("CONTROL") or not self.given("POINTS")
        others = [own_crs(self.source(name)) for name in ("OBSERVATIONS", "CONTROL")] * is_led_by_others
        return next((crs for crs in (own, stated, *others) if crs.isValid()), stated)

    @cached_property
    def conventions(self) -> core.Conventions:
        if not self.given("GEOID"):
            return self._without_geoid
        name = "POINTS" if self.given("POINTS") and not self.given("CONTROL") else "CONTROL"
        points = read_any_points(self.point_table(name), replace(self._without_geoid, fixed=())).network
        placed = [
            QgsPointXY(*place[:2] / points.units.coordinate)
            for place in points.points.coordinates[:1000]
            if place[0] == place[0]
        ]
        geoid = read_geoid(self._get("RasterLayer", "GEOID", None), next(iter(placed), None), self.crs, self.context)
        return replace(self._without_geoid, geoid=geoid)

    @cached_property
    def _without_geoid(self) -> core.Conventions:
        return core.Conventions(
            crs=self.crs.toWkt(compat.WKT) if self.crs.isValid() else None,
            ellipsoid=self.choice("SURFACE") == 1,
            angle_unit=core.AngleUnit(self.choice("ANGLE_UNIT")),
            length_unit=core.LengthUnit(self.choice("LENGTH_UNIT")),
            fields={name: self.text(f"{name.upper()}_FIELD") for name in OVERRIDES},
            snap_tolerance=self.number("SNAP_TOLERANCE", 1.0),
            point_columns=self.text("POINT_COLUMNS"),
            observation_columns=self.text("OBSERVATION_COLUMNS"),
            fixed=self.ids("FIXED"),
            local=self.choice("SURFACE") == 2,
            earth_radius=self.number("EARTH_RADIUS", core.Local.radius),
            project_height=self.optional("PROJECT_HEIGHT"),
        )

    def transform(self, name: str) -> QgsCoordinateTransform | None:
        own = own_crs(self.source(name))
        if not own.isValid() or not self.crs.isValid() or own == self.crs:
            return None
        transform = QgsCoordinateTransform(own, self.crs, self.context.transformContext())
        if not transform.isValid():
            raise core.NetworkError(
                f"QGIS knows no transformation from the CRS of {name} to that of the points. Check both CRSs."
            )
        return transform

    def table(self, name: str) -> core.Table:
        if not self.given(name):
            return core.Table.of(name, [])
        if name not in self._tables:
            self._tables[name] = self._read_table(name, self.transform(name))
        return self._tables[name]

    def untransformed_table(self, name: str) -> core.Table:
        return self._read_table(name, None)

    def _read_table(self, name: str, transform: QgsCoordinateTransform | None) -> core.Table:
        pairs = (pair for key in ("POINT", "OBSERVATION") for pair in self.text(f"{key}_COLUMNS").split(","))
        named = (*self._without_geoid.fields.values(), *(pair.partition("=")[2].strip() for pair in pairs))
        progress = self.whole_progress.part(0, 0.1)
        return read_table(
            self.source(name), self.origins[name], transform, self.text("ENCODING"), list(filter(None, named)), progress
        )

    def point_table(self, name: str) -> core.Table:
        """With its geometry in the CRS of the run."""
        table, transform = self.table(name), self.transform(name)
        if transform is None:
            return table
        own = transform.sourceCrs()
        if is_ballpark(transform, self.source(name).sourceExtent()):
            words = (
                f"{name} was brought from {own.userFriendlyIdentifier()} by a ballpark transformation, which ignores "
                "the difference of the datums and may be hundreds of metres off. Transform the layer yourself, or "
                "choose a datum transformation in the project's settings."
            )
            self.notes.append(core.Notice(words, leads=True))
        else:
            self.notes.append(
                f"{name} was transformed from {own.userFriendlyIdentifier()}, with its heights and sds in that CRS's "
                "units. Between different datums, the transformation's own error counts as a difference of the "
                "points."
            )
        return replace(table, crs=own.toWkt(compat.WKT))

    def reading(self, observations: str = "OBSERVATIONS") -> Reading:
        return self.noted(self.read(self.table(observations)))

    def epochs(self) -> tuple[Reading, Reading]:
        """Points that state no unit follow their observations, but must not have another in each epoch."""
        first, second = self.reading("EPOCH_1"), self.read(self.table("EPOCH_2"))
        if second.network.units.length != (size := first.network.units.length):
            second = self.read(self.table("EPOCH_2"), replace(self.conventions, length_unit=core.LengthUnit.of(size)))
            words = (
                "The epochs do not state the same length unit. Whatever states none is read in that of EPOCH_1. If "
                "that is wrong, give each table the field `length_unit`."
            )
            second = replace(second, network=second.network.noting(words))
        return first, self.noted(second)

    def read(self, observations: core.Table, conventions: core.Conventions | None = None) -> Reading:
        """With POINTS and CONTROL."""
        points, conventions = self.table("POINTS"), conventions or self.conventions
        if self.given("CONTROL"):
            return core.read_with_control(points, observations, self.point_table("CONTROL"), conventions, self.progress)
        return core.read_network(points, observations, conventions, progress=self.progress)

    def noted(self, reading: Reading) -> Reading:
        """Its doubts will be added to any error that follows."""
        self.doubts += reading.network.notes
        return reading

    @property
    def confidence(self) -> float:
        percent = self.number("CONFIDENCE", 95)
        if not 1 <= percent < 100:
            raise core.NetworkError(f"CONFIDENCE is {percent:g}. Give it in percent, from 1 to below 100, such as 95.")
        return percent / 100

    @property
    def levels(self) -> list[float]:
        words = self.ids("LEVELS")
        if not all(is_number(word) and 1 <= parse_number(word) < 100 for word in words):
            raise core.NetworkError(
                f"LEVELS is '{self.text('LEVELS')}'. Give percentages from 1 to below 100, such as 39.35, 99."
            )
        return [parse_number(word) / 100 for word in words]

    def geometries(self, name: str) -> Iterator[QgsGeometry]:
        """Straight-sided, and in the CRS of the run."""
        transform = self.transform(name) if self.given(name) else None
        for feature in (
            self.source(name).getFeatures(QgsFeatureRequest(), compat.UNCHECKED_GEOMETRY) if self.given(name) else ()
        ):
            if feature.hasGeometry():
                geometry = feature.geometry()
                geometry.convertToStraightSegment()
                geometry.get().dropMValue()
                if transform is not None:
                    geometry.transform(transform)
                yield geometry

    def options(self) -> core.Options:
        small_angle, usual = core.Units(self.conventions.angle_unit).small_angle, core.Instrument()
        angles = {
            name: self.optional(f"SD_{name.upper()}", small_angle)
            for name in ("direction", "angle", "azimuth", "zenith")
        }
        given: dict[str, Any] = {name: sd for name, sd in angles.items() if sd is not None}
        instrument = core.Instrument(
            distance=self.number("SD_DISTANCE", usual.distance * 1000) / 1000,
            ppm=self.number("SD_PPM", usual.ppm),
            levelling=self.number("SD_LEVELLING", usual.levelling * 1000) / 1000,
            centring=self.number("CENTRING") / 1000,
            target_centring=self.optional("CENTRING_TARGET", 1e-3),
            height_centring=self.number("CENTRING_HEIGHT") / 1000,
            **given,
        )
        return core.Options(
            datum=core.Datum(self.choice("DATUM")),
            origin=self.text("ORIGIN"),
            towards=self.text("TOWARDS"),
            variance=core.Variance(self.choice("VARIANCE")),
            confidence=self.confidence,
            scaling=core.Scaling(self.choice("SCALING")),
            outliers=core.Outliers(self.choice("OUTLIERS")),
            outlier_test=core.OutlierTest(self.choice("OUTLIER_TEST")),
            outlier_alpha=self.number("OUTLIER_ALPHA", 0.1) / 100,
            variance_components=self.switch("VARIANCE_COMPONENTS"),
            scale_groups=tuple(self.ids("SCALE_GROUPS")),
            constant_groups=tuple(self.ids("CONSTANT_GROUPS")),
            instrument=instrument,
            instruments=read_instruments(self.table("INSTRUMENTS"), instrument, small_angle)
            if self.given("INSTRUMENTS")
            else {},
            refraction=self.number("REFRACTION", 0.13),
            set_aside=self.switch("SET_ASIDE"),
            rotation_groups=tuple(self.ids("ROTATION_GROUPS")),
            refraction_groups=tuple(self.ids("REFRACTION_GROUPS")),
        )

    def tolerance(self) -> core.Tolerance:
        own = core.Tolerance(self.number("LIMIT_MM") / 1000, self.number("LIMIT_PPM"), self.number("LIMIT_RATIO"))
        if self.choice("STANDARD") and own and own != core.ALTA_NSPS:
            raise core.NetworkError("Both STANDARD and a limit of your own are set. Choose one.")
        return core.ALTA_NSPS if self.choice("STANDARD") else own

    def presentation(self) -> tuple[float, list[str], core.Progress, list[float]]:
        """The magnification, the points of the covariance table, the progress of making the tables, and the levels."""
        return self.number("MAGNIFY"), self.ids("COVARIANCE_POINTS"), self.whole_progress.part(0.6, 0.65), self.levels

    def run(self) -> core.Run:
        """What the report says of this run."""
        paths = [origin.path for origin in self.origins.values() if origin.path]
        host = f"QGIS {Qgis.QGIS_VERSION.partition('-')[0]}"
        title_block = self.text("TITLE"), self.text("SURVEYOR"), [os.path.basename(path) for path in paths]
        return core.Run(self.algorithm.id(), self._settings(), host, *title_block, self.switch("FULL_LISTING"))

    def _settings(self) -> Sequence[tuple[str, str, str]]:
        """Name, label and value of each parameter that has one: what it takes to repeat the run."""
        rows = []
        for definition in self.algorithm.parameterDefinitions():
            name, kind = definition.name(), definition.type()
            if name in self.origins:
                origin = self.origins[name]
                value = (
                    f"{origin.path or origin.name} "
                    f"{origin.layer_name}{'' if origin.whole else ' (selected, filtered or edited)'}"
                )
            elif kind == "multilayer":
                value = "; ".join(self.files(name))
            elif kind == "enum":
                value = f"{self.choice(name)}: {definition.options()[self.choice(name)]}"
            elif kind == "crs":
                value = self.crs.userFriendlyIdentifier() if self.crs.isValid() else ""
            else:
                value = "" if definition.isDestination() else self.text(name)
            if value:
                rows.append((name, definition.description(), value))
        return rows
