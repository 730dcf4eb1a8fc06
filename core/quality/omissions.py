"""The effects that a run leaves out or must assume, each as the change that it would make to the observations."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..arrays import Array, wrap
from ..estimation.adjustment import Adjustment
from ..estimation.calibrations import ROTATIONS, Unknown
from ..estimation.kinds import EQUATIONS, Setting
from ..geometry.ellipsoid import Ellipsoid
from ..geometry.local import Local
from ..geometry.surface import EARTH_RADIUS, Figure
from ..survey.vocabulary import LENGTHS, SPATIAL, TURNS, VECTORS, Frame, Kind
from ..units import ARC_SECOND
from .reductions import scale_errors

# What is usual of each unknown, as one standard deviation: metres, radians, and parts of a length.
_HEIGHT, _UNDULATION, _DEFLECTION, _REFRACTION = 300.0, 30.0, 5 * ARC_SECOND, 0.1
_OLD_DATUM, _PLATE_DRIFT = 1e-5, 1.5e-7
# Metres: in a smaller network, a line of sight and its chord on the grid differ by under half a second.
_WIDE = 1000.0


@dataclass(frozen=True, eq=False)
class Omission:
    """Each column of `changes` (m, k) is what the effect adds to the observations.

    A `known` effect has one column, of its true size. Else each column is one standard deviation of an unknown.
    """

    name: str
    changes: Array
    known: bool
    words: str
    cure: str
    settings: Mapping[str, Any] = field(default_factory=dict)


class Omissions:
    def __init__(self, adjustment: Adjustment) -> None:
        self.adjustment, self.network, self.coordinates = adjustment, adjustment.network, adjustment.coordinates
        self.observations, self.model = adjustment.network.observations, adjustment.solution.model
        self._own: dict[tuple[Kind, ...], Array] = {}

    def has(self, *kinds: Kind) -> bool:
        return bool((self.observations.used & self.observations.are(*kinds)).any())

    def _change(self, figure: Figure, *kinds: Kind) -> Array:
        """Of these kinds, or of all, if the network lay on that figure."""
        kinds = kinds or tuple(Kind)
        if kinds not in self._own:
            self._own[kinds] = self.model.values_on(self.model.figure(self.coordinates), kinds)
        change = self.model.values_on(figure, kinds) - self._own[kinds]
        return np.nan_to_num(np.where(self.observations.angular, wrap(change), change))

    def __iter__(self) -> Iterator[Omission]:
        name = self.network.surface.name
        if name == "plane":
            yield from self._curvature()
        if name != "ellipsoid":
            yield from self._grid()
        else:
            yield from self._heights()
            yield from self._frame()
        if name != "plane":
            yield from self._geoid()
            yield from self._refraction()

    def _on_earth(self) -> bool:
        projection = self.network.surface.projection
        return projection is not None and projection.on_earth

    def _curvature(self) -> Iterator[Omission]:
        heights = self.coordinates[self.network.observed[:, 0], 2]
        uneven = (
            not self._on_earth()
            and self.has(Kind.DISTANCE)
            and np.isfinite(heights).any()
            and np.nanmax(heights) > np.nanmin(heights)
        )
        geocentric = (np.abs(np.nan_to_num(heights)) > 1e4).any()
        if (self.has(Kind.ZENITH, Kind.SLOPE_DISTANCE) or uneven) and not geocentric:
            figure = Local().settled(self.coordinates[self.network.observed.any(axis=1)]).figure(self.coordinates)
            change = self._change(figure, Kind.ZENITH, Kind.SLOPE_DISTANCE, *[Kind.DISTANCE] * (not self._on_earth()))
            cure = "ellipsoid" if self._on_earth() else "local"
            yield Omission(
                "Curvature and refraction",
                change[:, None],
                True,
                "The plane leaves out the earth's curvature and refraction",
                f"Set SURFACE to {cure}.",
                {"SURFACE": 1 if self._on_earth() else 2},
            )

    def _grid(self) -> Iterator[Omission]:
        observations, projection = self.observations, self.network.surface.projection
        if projection is None or not projection.on_earth:
            return
        heights = self.coordinates[:, 2]
        if self.has(*LENGTHS):
            lengths = observations.are(*LENGTHS)
            station, target = observations.station[lengths], observations.target[lengths]
            scale = scale_errors(projection, self.coordinates, station, target)
            usual = np.nanmean(heights) if np.isfinite(heights).any() else 0.0
            raised = (
                np.nan_to_num(
                    np.fmin(heights[station], heights[target]) + np.fmax(heights[station], heights[target]),
                    nan=2 * usual,
                )
                / 2
            )
            change, longer = np.zeros(len(observations)), raised / EARTH_RADIUS - scale
            change[lengths] = longer * np.nan_to_num(self.adjustment.solution.computed[lengths])
            words = (
                f"Ground and grid lengths differ here by up to {np.abs(longer).max() * 1e6:,.0f} ppm, of which the "
                f"scale error of {projection.name} has {np.abs(scale).max() * 1e6:,.0f} ppm and the height above it "
                "the rest. This run leaves that out"
            )
            yield Omission(
                "Projection scale and height above the grid",
                change[:, None],
                True,
                words,
                "Unless the distances are already reduced to the grid, set SURFACE to ellipsoid.",
                {"SURFACE": 1},
            )
        true_north = (
            observations.used & (observations.given_kind == Kind.AZIMUTH)
        ).any() and not self.network.surface.curved
        if true_north or (
            self.has(*TURNS)
            and np.nanmax(np.nanmax(self.coordinates[:, :2], axis=0) - np.nanmin(self.coordinates[:, :2], axis=0))
            > _WIDE
        ):
            change = self._change(
                Ellipsoid(projection).figure(self.coordinates * [1, 1, np.nan]), *TURNS[: 2 + true_north]
            )
            words = (
                "Azimuths are taken from grid north, without the meridian convergence"
                if true_north
                else "Directions are taken as chords on the grid"
            )
            cure = (
                "If they count from true north, set SURFACE to ellipsoid; if not, call them grid_azimuth."
                if true_north
                else "Unless they are already reduced, set SURFACE to ellipsoid."
            )
            yield Omission("Meridian convergence and arc to chord", change[:, None], True, words, cure, {"SURFACE": 1})

    def _heights(self) -> Iterator[Omission]:
        observations, bare = self.observations, np.isnan(self.coordinates[:, 2])
        if self.network.surface.height is not None:
            return
        arbitrary = np.isnan(self.network.points.coordinates[:, 2]).all() and not self.has(Kind.COORDINATE_H)
        unreduced = (
            observations.are(*LENGTHS, *VECTORS)
            if arbitrary
            else observations.are(Kind.DISTANCE) & bare[observations.station] & bare[observations.target]
        )
        if (unreduced & observations.used).any():
            height = (
                _HEIGHT if bare.all() or arbitrary else max(float(np.nanmean(np.abs(self.coordinates[:, 2]))), 10.0)
            )
            change = np.nan_to_num(self.adjustment.solution.computed) * unreduced * height / EARTH_RADIUS
            words = (
                "Lengths between points without a height are taken as at sea level. Each 100 m of height is 16 ppm; "
                f"the size is for {height:,.0f} m"
            )
            yield Omission(
                "Height above the ellipsoid",
                change[:, None],
                False,
                words,
                "Set PROJECT_HEIGHT, to 0 if they are reduced already.",
            )

    def _frame(self) -> Iterator[Omission]:
        observations, projection = self.observations, self.network.surface.projection
        unsure = observations.are(*VECTORS) & np.isin(
            observations.optional("frame"), (Frame.UNSTATED, Frame.GEOCENTRIC)
        )
        if projection is None or not (unsure & observations.used).any():
            return
        vectors, columns = np.nan_to_num(self.adjustment.solution.computed[unsure]).reshape(-1, 3), []
        for what, change in (
            (Unknown.SCALE, vectors),
            *zip(ROTATIONS, (np.cross(axis, vectors) for axis in np.eye(3))),
        ):
            columns.append(np.zeros(len(observations)))
            columns[-1][unsure] = change.ravel() * (
                _OLD_DATUM if not projection.is_modern else _PLATE_DRIFT * (what in ROTATIONS)
            )
            for calibration in (c for c in self.model.calibrations if c.what == what):
                columns[-1][calibration.entries] = 0
        usual = "a plate's drift of 0.03″" if projection.is_modern else "10 ppm and 2″, as is usual for an older datum"
        words = (
            f"The vectors state no frame, and are taken as in the datum of {projection.name}. A GNSS frame may differ "
            f"from that by {usual}"
        )
        yield Omission(
            "The vectors' frame and datum",
            np.column_stack(columns),
            False,
            words,
            "Fill in their `frame` and `epoch`; or, with three control points, set ROTATION_GROUPS and SCALE_GROUPS.",
        )

    def _geoid(self) -> Iterator[Omission]:
        points, used = self.network.points, self.network.observed[:, 0]
        if self.network.surface.geoid is not None or not used.any() or np.isnan(self.coordinates[used, 2]).all():
            return
        local = self.network.surface.name == "local"
        if not self.has(*VECTORS) and np.isnan(points.plumb).all() and (local or not self.has(*LENGTHS)):
            return  # A tilt of the whole geoid then changes nothing that was measured.
        flat = np.nan_to_num(self.adjustment.flat[:, :2] - np.nanmean(self.adjustment.flat[used, :2], axis=0))
        given = np.isfinite(points.geoid) & used
        has_slope, has_deflections = given.sum() > 1, np.isfinite(points.deflection).any()
        own = np.where(np.isnan(points.plumb).all(axis=0), 0, points.plumb)

        def tilted(slope: Array, of_heights: bool, of_plumb_lines: bool, lift: float = 0.0) -> Array:
            lean = np.broadcast_to(-slope[::-1] * of_plumb_lines, (len(flat), 2))
            return self._change(
                self.network.surface.figure(
                    self.coordinates, own + np.column_stack([flat @ slope * of_heights + lift, lean])
                )
            )

        if has_slope and not has_deflections and self.has(*SPATIAL, *TURNS):
            centred = flat[given] - flat[given].mean(axis=0)
            slope = np.linalg.lstsq(centred, points.geoid[given] - points.geoid[given].mean(), rcond=0.05)[0]
            if slope.any():
                words = (
                    f"The given geoid slopes by {np.hypot(*slope) / ARC_SECOND:.1f}″, but the deflection of the "
                    "vertical is left out"
                )
                yield Omission(
                    "Deflection of the vertical",
                    tilted(slope, False, True)[:, None],
                    True,
                    words,
                    "Set GEOID, or fill in `xi` and `eta`.",
                )
        elif not has_slope:
            columns = [tilted(slope, True, not has_deflections) for slope in _DEFLECTION * np.eye(2)]
            columns += [tilted(np.zeros(2), False, False, _UNDULATION)] * (not given.any() and not local)
            words = (
                "There is no geoid, so heights are taken as ellipsoidal. The size is for a usual slope of 5″"
                + " and undulation of 30 m" * (len(columns) > 2)
            )
            yield Omission(
                "Geoid and deflection of the vertical",
                np.column_stack(columns),
                False,
                words,
                "Set GEOID; or fill in `geoid`, with 0 if all heights are ellipsoidal.",
            )

    def _refraction(self) -> Iterator[Omission]:
        assumed = self.observations.are(Kind.ZENITH)
        for calibration in (c for c in self.model.calibrations if c.what == Unknown.REFRACTION):
            assumed[calibration.entries] = False
        if (assumed & self.observations.used).any():
            rows, figure, change = (
                self.observations.take(assumed),
                self.model.figure(self.coordinates),
                np.zeros(len(assumed)),
            )
            with np.errstate(all="ignore"):
                change[assumed] = np.subtract(
                    *(EQUATIONS[Kind.ZENITH](figure, rows, Setting(k)).computed for k in (_REFRACTION, 0.0))
                )
            words = (
                f"The refraction coefficient is assumed to be {self.adjustment.options.refraction:g}. The size is for "
                f"an error of {_REFRACTION:g} in it"
            )
            yield Omission(
                "The true refraction coefficient",
                np.nan_to_num(change)[:, None],
                False,
                words,
                "Observe the long sights from both ends, or estimate it with REFRACTION_GROUPS.",
            )
