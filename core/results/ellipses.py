"""Magnified things: confidence ellipses, and the bar that gives their scale."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..estimation.adjustment import Adjustment
from ..quality.acceptance import Acceptance
from ..survey.ellipses import (
    NO_SIZE,
    Ellipses,
    circle_radius_95,
    confidence_factor,
    displaced,
    outlines,
    round_down,
    suitable_magnification,
)
from ..survey.network import Network
from ..survey.options import Scaling
from .sheet import Cells, Sheet, azimuths, where_known


@dataclass(frozen=True, eq=False)
class Drawing:
    """The confidence and the magnification that all of one run's ellipses and arrows share."""

    network: Network
    coordinates: Array
    confidence: float
    factor: float
    magnify: float
    largest: float
    """Of the sizes drawn, in metres, leaving out the top tenth."""
    levels: tuple[tuple[float, float], ...] = ()
    """Further confidences to draw, each with its factor."""

    def with_levels(self, levels: Sequence[float], scaling: Scaling, freedom: float) -> Drawing:
        others = [level for level in dict.fromkeys(levels) if not np.isclose(level, self.confidence)]
        return replace(self, levels=tuple((level, confidence_factor(level, 2, scaling, freedom)) for level in others))

    @classmethod
    def of(
        cls, network: Network, coordinates: Array, confidence: float, factor: float, sizes: Array, magnify: float
    ) -> Drawing:
        """`sizes` are the lengths to be drawn; `magnify` 0 picks the factor."""
        sizes = sizes[np.isfinite(sizes) & (sizes > NO_SIZE)]
        largest = float(np.quantile(sizes, 0.9)) if len(sizes) else 0.0
        magnify = magnify or suitable_magnification(network.surface, coordinates, sizes)
        return cls(network, coordinates, confidence, factor, magnify, largest)

    @classmethod
    def of_adjustment(
        cls, adjustment: Adjustment, magnify: float, others: Array | None = None, levels: Sequence[float] = ()
    ) -> Drawing:
        factor, used = adjustment.confidence_factor(), adjustment.network.observed[:, 0]
        sizes = np.r_[adjustment.ellipses.major * factor, [] if others is None else others]
        return cls.of(
            adjustment.network, adjustment.coordinates[used], adjustment.options.confidence, factor, sizes, magnify
        ).with_levels(levels, adjustment.options.scaling, adjustment.degrees_of_freedom)

    def ellipses(
        self,
        keys: dict[str, Cells],
        centres: Array,
        standard: Ellipses,
        extra: dict[str, Cells],
        subject: str = "ellipses",
    ) -> Sheet:
        """Leaves out the points that have no ellipse, or one of no size."""
        if self.levels:
            each = (
                replace(self, confidence=c, factor=f, levels=())
                for c, f in ((self.confidence, self.factor), *self.levels)
            )
            return Sheet.stacked([drawing.ellipses(keys, centres, standard, extra, subject) for drawing in each])
        units, true = self.network.units, standard.scaled(self.factor)
        shown = (standard.major > NO_SIZE) & np.isfinite(centres[:, 0])
        every = np.ones(len(centres))
        columns = {
            **keys,
            "confidence": every * round(self.confidence * 100, 9),
            "factor": every * self.factor,
            "semi_major": true.major / units.length,
            "semi_minor": true.minor / units.length,
            "azimuth": azimuths(true.azimuth),
            "magnify": every * self.magnify,
            "radius_95": circle_radius_95(standard) / units.length,
            **extra,
        }
        rings = outlines(self.network.surface, centres, true.scaled(self.magnify))
        rings[~shown] = np.nan
        rows = np.flatnonzero(shown | (subject == "relative"))
        columns = {
            name: cells[rows] if isinstance(cells, np.ndarray) else [cells[r] for r in rows]
            for name, cells in columns.items()
        }
        return Sheet(columns, subject, units, "Polygon", rings[rows])

    def relative(self, acceptance: Acceptance, coordinates: Array) -> Sheet:
        ids, surface = self.network.points.ids, self.network.surface
        near, far = coordinates[acceptance.first], coordinates[acceptance.second]
        middle = near.copy()
        middle[:, :2] = displaced(surface, near, surface.figure(far).offsets(near)[:, None, :2] / 2)[:, 0]
        extra = {
            "length": acceptance.length / self.network.units.length,
            "ratio": acceptance.ratio,
            **self.verdicts(acceptance),
        }
        keys = {"station": ids[acceptance.first], "target": ids[acceptance.second]}
        return self.ellipses(keys, middle, acceptance.standard, extra, "relative")

    def verdicts(self, acceptance: Acceptance, count: int | None = None) -> dict[str, Cells]:
        """For its pairs; or with `count`, spread over so many points."""
        values = np.column_stack([acceptance.major_95, acceptance.limit]) / self.network.units.length
        if count is not None:
            spread = np.full((count, 2), np.nan)
            spread[acceptance.first] = values
            values = spread
        major, limit = values.T
        return {"major_95": major, "limit": limit, "passed": where_known(major <= limit, np.isfinite(limit))}

    def scale_bar(self) -> Sheet:
        """A line under the network, as long as a round size is when magnified."""
        surface, units = self.network.surface, self.network.units
        placed = self.coordinates[np.isfinite(self.coordinates[:, 0])]
        vertices, size = np.zeros((0, 2, 2)), 0.0
        if len(placed) and self.largest:
            flat = surface.figure(placed).chart().coordinates[:, :2]
            size = round_down(max(2 * self.largest, np.ptp(flat, axis=0).max() / 8 / self.magnify))
            lowest = int(np.argmin(flat[:, 1]))
            start = [flat[:, 0].min() - flat[lowest, 0], -0.1 * np.ptp(flat, axis=0).max()]
            vertices = displaced(
                surface, placed[[lowest]], np.array([[start, start]]) + [[0, 0], [size * self.magnify, 0]]
            )
        columns = {
            "size_mm": np.full(len(vertices), size * 1000),
            "magnify": np.full(len(vertices), self.magnify),
        }
        return Sheet(columns, "scale", units, "LineString", vertices)
