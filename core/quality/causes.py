"""Single errors that spoil many observations, each as the change that it would make to them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Callable, NamedTuple

import numpy as np

from ..arrays import Array, gather
from ..estimation.adjustment import Adjustment
from ..survey.vocabulary import LENGTHS, SPATIAL, Kind

_MOST_HELD, _MOST_SET_UPS = 8, 3
# No such error is larger: metres, but for a scale, and radians of an index error.
_CENTRING, _HEIGHT, _PRISM, _SCALE, _INDEX = 0.5, 5.0, 0.2, 2e-3, 3e-3
_CHECK_CONTROL = "Check the control, and do not hold a point that is wrong."
_CHECK_BOOK = "Check the field book, or measure there again."
_SPLIT_SET = "If the instrument was knocked or set up anew, give the later directions a `set` of their own."
# A single direction that is off is a wrong value, not a turned circle.
_FEWEST_BESIDE_CUT = 2


class Cause(NamedTuple):
    """`changes` (k, d) is what a unit of each of its unknowns adds to the `entries`.

    Causes of one `subject` are no rivals. No such error is above `largest`.
    """

    subject: str
    entries: Array
    changes: Array
    words: Callable[[Array], str]
    cure: str
    largest: float = np.inf


class Causes:
    def __init__(self, adjustment: Adjustment) -> None:
        self.adjustment, self.network, self.rows = adjustment, adjustment.network, adjustment.network.observations
        self.misfit = np.abs(np.nan_to_num(adjustment.w))

    def __iter__(self) -> Iterator[Cause]:
        held, model = self.network.observed & ~self.adjustment.adjusted, self.adjustment.solution.model
        strain, suspects = self._at_points(self.misfit**2), self._at_points(self.adjustment.suspects * self.misfit**2)
        control, blamed = (
            points[np.argsort(-size[points], kind="stable")[:most]]
            for points, size, most in (
                (np.flatnonzero(held.any(axis=1)), strain, _MOST_HELD),
                (np.flatnonzero(suspects), suspects, _MOST_SET_UPS),
            )
        )
        points = np.union1d(control, blamed)
        partials = model.partials_by(model.figure(self.adjustment.solution.state.coordinates), points)
        for number, point in enumerate(points):
            own = partials[:, 3 * number : 3 * number + 3].tocoo()
            entries, place = np.unique(own.row, return_inverse=True)
            changes = np.zeros((len(entries), 3))
            changes[place, own.col] = own.data
            if point in control:
                yield from self._of_control(point, np.flatnonzero(held[point]), entries, changes)
            if point in blamed:
                yield from self._of_set_up(point, entries, changes)
                yield from self._of_circle(point)
        yield from self._of_instrument()

    def _at_points(self, sizes: Array) -> Array:
        ends = (self.rows.station, self.rows.target, self.rows.backsight)
        return np.sum([np.bincount(end + 1, sizes, len(self.network.points) + 1)[1:] for end in ends], axis=0)

    def _by(self, start: str, less: str, more: str, angular: bool = False) -> Callable[[Array], str]:
        """Its words, where the true value is `less` or `more` than what the start names."""

        def words(amounts: Array) -> str:
            size = self.network.units.amount(float(np.linalg.norm(amounts)), angular)
            return f"{start} {size} {more if amounts[0] > 0 else less}"

        return words

    def _of_control(self, point: int, held: Array, entries: Array, changes: Array) -> Iterator[Cause]:
        name, away = f"control point {self.network.points.ids[point]}", "from its given coordinates"
        for axes in filter(None, dict.fromkeys(map(tuple, (held[held < 2], held[held == 2], held)))):
            words = (
                self._by(f"the given height of {name} is", "too high", "too low")
                if axes == (2,)
                else self._by(f"{name} is", away, away)
            )
            yield Cause(name, entries, changes[:, axes], words, _CHECK_CONTROL)

    def _of_set_up(self, point: int, entries: Array, changes: Array) -> Iterator[Cause]:
        """Of a point's several heights of instrument or target, that of its worst sight."""
        name, rows = self.network.points.ids[point], self.rows.take(entries)
        for thing, side, heights in (
            ("instrument", rows.station == point, rows.hi),
            ("target", rows.station != point, rows.ht),
        ):
            subject, off = f"the {thing} at {name}", "off the mark"
            if (level := side & changes[:, :2].any(axis=1)).any():
                yield Cause(
                    subject,
                    entries[level],
                    changes[level, :2],
                    self._by(f"{subject} stood", off, off),
                    _CHECK_BOOK,
                    _CENTRING,
                )
            if (raised := side & rows.are(*SPATIAL)).any():
                raised &= heights == heights[raised][np.argmax(self.misfit[entries[raised]])]
                words = self._by(f"the {thing} height at {name} is booked", "too large", "too small")
                yield Cause(subject, entries[raised], changes[raised, 2:], words, _CHECK_BOOK, _HEIGHT)

    def _of_circle(self, point: int) -> Iterator[Cause]:
        """A knocked tripod, or two set-ups in one set: the worst set is cut where its residuals jump most."""
        solution = self.adjustment.solution
        set_of = solution.model.set_of
        here = np.flatnonzero((self.rows.station == point) & (set_of >= 0) & np.isfinite(solution.residuals))
        if not len(here):
            return
        entries = here[set_of[here] == set_of[here[np.argmax(self.misfit[here])]]]
        cuts = np.arange(_FEWEST_BESIDE_CUT, len(entries) - _FEWEST_BESIDE_CUT + 1)
        if len(cuts):
            sums = np.cumsum(solution.residuals[entries] - solution.residuals[entries].mean())[cuts - 1]
            later = entries[cuts[np.argmax(sums**2 / (cuts * (len(entries) - cuts)))] :]
            subject = f"the circle at {self.network.points.ids[point]}"
            since = f"from row {self.rows.row[later[0]]} on"
            words = self._by(f"{subject} is turned by", since, since, angular=True)
            yield Cause(subject, later, np.ones((len(later), 1)), words, _SPLIT_SET)

    def _of_instrument(self) -> Iterator[Cause]:
        rows, flat = self.rows, self.adjustment.flat
        lengths, zeniths = rows.are(*LENGTHS), rows.are(Kind.ZENITH)
        raised = np.zeros(len(rows))
        if (spatial := rows.are(Kind.SLOPE_DISTANCE, Kind.ZENITH)).any():
            own = rows.take(spatial)
            east, north, up = (gather(flat, own.target) - gather(flat, own.station)).T
            level, up = np.hypot(east, north), up + own.ht - own.hi
            with np.errstate(all="ignore"):
                raised[spatial] = np.where(own.are(Kind.ZENITH), -level / (level**2 + up**2), up / np.hypot(level, up))

        def scale(amounts: Array) -> str:
            return f"the distances are {abs(amounts[0]) * 1e6:,.1f} ppm too {'long' if amounts[0] > 0 else 'short'}"

        constant = self._by("each distance is", "too short", "too long")
        index = self._by("each zenith angle is", "too small", "too large", angular=True)
        pole = self._by("each target height is booked", "too large", "too small")
        for words, change, largest, cure in (
            (scale, lengths * rows.value, _SCALE, "Check the atmospheric and grid corrections, or set SCALE_GROUPS."),
            (constant, lengths * 1.0, _PRISM, "Check the prism constant, or set CONSTANT_GROUPS."),
            (index, zeniths * 1.0, _INDEX, "Check the index error, or measure in both faces."),
            (pole, raised, _HEIGHT, "Check `hi` and `ht`, and that they are not swapped."),
        ):
            if len(entries := np.flatnonzero(np.nan_to_num(change))):
                yield Cause(cure, entries, change[entries, None], words, cure, largest)
