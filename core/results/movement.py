"""Displacements as arrows, their ellipses, and the compared points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, gather, positive, text_array
from ..deformation import Displacements
from ..reading import Reading
from ..survey.ellipses import displaced, standard_ellipses
from .ellipses import Drawing
from .points import with_point_input
from .sheet import Cells, Sheet, azimuths, coordinate_columns, sds, where_known

# Beside an arrow this many times the usual size, the rest would be under a pixel.
_OFF_SCALE = 500


def drawable_sizes(found: Displacements) -> Array:
    """Ellipses and arrows, without those so much longer than the rest that they would shrink the rest to nothing."""
    lengths, majors = np.hypot(*found.shift[:, :2].T), found.ellipses.major * found.confidence_factor()
    usual = np.nanmedian(np.fmax(lengths, majors)) if np.isfinite(lengths).any() else 0.0
    moved = lengths[found.moved & (lengths < _OFF_SCALE * usual)]
    # The moved points tell the story, so they set the size however few they are. An arrow may be longer than an
    # ellipse, which spreads to both sides and covers ground.
    return np.r_[majors, lengths[~found.moved] / 4, np.repeat(moved / 4, len(lengths) // max(len(moved), 1))]


@dataclass(frozen=True, eq=False)
class Movement:
    """`capped` draws at true size an arrow that would otherwise leave the map far behind."""

    found: Displacements
    drawing: Drawing
    capped: bool

    @classmethod
    def of(cls, found: Displacements, magnify: float, levels: Sequence[float] = ()) -> Movement:
        network, factor = found.network, found.confidence_factor()
        drawing = Drawing.of(
            network, network.points.coordinates, found.confidence, factor, drawable_sizes(found), magnify
        )
        return cls(found, drawing.with_levels(levels, found.scaling, found.noise.freedom), not magnify)

    @property
    def magnifications(self) -> Array:
        network = self.found.network
        flat = np.nan_to_num(network.surface.figure(network.points.coordinates).chart().coordinates[:, :2])
        too_long = np.hypot(*self.found.shift[:, :2].T) * self.drawing.magnify > 2 * np.ptp(flat, axis=0).max()
        return np.where(too_long & self.capped, 1.0, self.drawing.magnify)

    def _tips(self) -> Array:
        coordinates = self.found.network.points.coordinates
        offsets = np.nan_to_num(self.found.shift[:, None, :2]) * self.magnifications[:, None, None]
        return displaced(self.found.network.surface, coordinates, offsets)[:, 0]

    def _columns(self) -> dict[str, Cells]:
        found, units = self.found, self.found.network.units
        own = found.shift if found.own_shift is None else found.own_shift
        ellipses = found.ellipses if found.own_covariance is None else standard_ellipses(found.own_covariance)
        return {
            **dict(zip(("d_east", "d_north", "d_height"), (found.shift / units.axes).T)),
            "length": found.length / units.length,
            "bearing": azimuths(positive(np.arctan2(found.shift[:, 0], found.shift[:, 1]))),
            "test": found.tests.value,
            "critical": found.tests.critical,
            "moved": found.moved,
            "detectable": found.tests.detectable / units.length,
            **dict(zip(("sd_de", "sd_dn", "sd_dh"), sds(found.covariance, units).T)),
            "reference": found.reference,
            **dict(zip(("shift_east", "shift_north", "shift_height"), (own / units.axes).T)),
            "shift_major": ellipses.major / units.length,
            "shift_minor": ellipses.minor / units.length,
            "shift_azimuth": azimuths(ellipses.azimuth),
            "quick_test": found.quick_test,
        }

    def arrows(self) -> Sheet:
        network, magnify = self.found.network, self.magnifications
        columns = {
            "id": network.points.ids,
            **self._columns(),
            "magnify": magnify,
            "to_scale": magnify == self.drawing.magnify,
        }
        vertices = np.stack([network.points.coordinates[:, :2], self._tips()], axis=1)
        return Sheet(columns, "arrows", network.units, "LineString", vertices)

    def ellipses(self) -> Sheet:
        """Around each arrow's foot: an arrow that leaves its ellipse is significant on its own."""
        points = self.found.network.points
        return self.drawing.ellipses(
            {"id": points.ids}, points.coordinates, self.found.ellipses, {"moved": self.found.moved}, "movement"
        )

    def points(
        self, readings: Sequence[Reading], coordinates: Sequence[Array], present: Sequence[Array], noun: str
    ) -> Sheet:
        """Every point of either epoch or list, at its first known coordinates. `present` masks each one's points."""
        first, second = (reading.network.points for reading in readings)
        extra = np.flatnonzero(first.numbers(second.ids) < 0)
        ids = np.r_[first.ids, second.ids[extra]]
        in_first, in_second = np.r_[np.arange(len(first)), np.full(len(extra), -1)], second.numbers(ids)
        seen = [gather(mask, index) for mask, index in zip(present, (in_first, in_second))]
        places = [gather(rows, index, np.nan) for rows, index in zip(coordinates, (in_first, in_second))]
        at = np.where((seen[0] | ~seen[1])[:, None] & (in_first >= 0)[:, None], places[0], places[1])
        index = self.found.network.points.numbers(ids)
        compared = index >= 0
        verdicts = ["moved", "stable", "not compared", f"{noun} 1 only", f"{noun} 2 only", "unused"]
        status = np.select([compared & self.found.moved[index], compared, seen[0] & seen[1], *seen], range(5), 5)
        units = self.found.network.units
        columns = {"id": ids, "status": text_array(verdicts)[status], **coordinate_columns(at, units)}
        columns.update({name: where_known(cells[index], compared) for name, cells in self._columns().items()})
        return Sheet(with_point_input(columns, readings[0], in_first), "compared", units, "Point", at[:, None, :2])
