"""From a stack of epochs to each point's verdict, velocity and trend."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from ..arrays import Array
from ..deformation.congruence import block_inverses, quadratic
from ..deformation.displacements import Displacements, PointTests, masked, single_level
from ..deformation.localisation import UNTESTED_REFERENCE, NoStableSetError, Rules, few_stable
from ..deformation.scale import scale_motion
from ..errors import named
from ..notices import Notice, leading
from ..progress import Progress
from ..solver.cofactors import datum_fit
from .datum import Datum
from .patterns import Evidence, Tracks
from .result import Monitoring, names_of, years_of
from .stability import Search, first_against_last
from .stack import Stack
from .trends import find_trends


@dataclass(frozen=True)
class _Verdicts:
    stack: Stack
    times: Sequence[datetime]
    stable: Array
    moved: Array
    datum: Datum
    tracks: Tracks
    excess: Array
    warnings: tuple[str, ...]


class Analysis:
    def __init__(self, times: Sequence[datetime], reference: Array, rules: Rules, progress: Progress) -> None:
        self.times, self.reference, self.rules, self.progress = times, reference, rules, progress
        self.level = single_level(1 - rules.confidence, 1 if rules.each_alone else len(reference))

    def of(self, stack: Stack) -> Monitoring:
        try:
            return self._described(self._verdicts(stack))
        except NoStableSetError:
            return self._on_all(stack)

    def _on_all(self, stack: Stack) -> Monitoring:
        """A refusal would also withhold the alarms."""
        words = (
            "No stable set of points is found, so all displacements are relative to the mean of the reference "
            "points, and a point may only seem to move. Either most points moved, or the sds are too small. Check "
            "these, name other REFERENCE points, or compute the strain, which needs none."
        )
        found = self._tested(stack, self.times, self.reference, [Notice(words, leads=True)])
        return self._described(replace(found, moved=found.excess > 1))

    def unless_scaled(self, stack: Stack, loose: Stack) -> Monitoring:
        """The scale is kept, but where its changes explain the movement of most points, that is said."""
        rigid, scaled = None, None
        with suppress(NoStableSetError):
            rigid = self._verdicts(stack)

        has_scale = any(a.motions.size != b.motions.size for a, b in zip(stack.parts, loose.parts))
        if has_scale and (rigid is None or self._spares_some(loose, rigid)):
            with suppress(NoStableSetError):
                scaled = self._verdicts(loose)
        cure = "Check the atmospheric corrections (a degree of air is 1 ppm) and the prism constant, or set FREE_SCALE."
        if scaled is not None and rigid is None:
            words = f"No stable set is found unless the scale changes between the epochs, so it is left free. {cure}"
        elif (
            scaled is not None
            and rigid is not None
            and scaled.moved.sum() < rigid.moved.sum()
            and self._scale_changes(stack, scaled)
        ):
            spared = named("point", stack.network.points.ids[rigid.moved & ~scaled.moved])
            words = f"A scale that changes between the epochs explains the movement of {spared} as well. {cure}"
        elif rigid is None:
            return self._on_all(stack)
        else:
            return self._described(rigid)
        found = self._described(next(filter(None, (rigid, scaled))))
        return replace(found, warnings=(Notice(words, leads=True, settings={"FREE_SCALE": True}), *found.warnings))

    def _spares_some(self, loose: Stack, rigid: _Verdicts) -> bool:
        """A quick look, without another search for stable points."""
        if not rigid.moved.any():
            return False
        try:
            return bool((rigid.moved & ~self._tested(loose, self.times, rigid.stable, []).moved).any())
        except NoStableSetError:
            return True

    def _scale_changes(self, stack: Stack, scaled: _Verdicts) -> bool:
        """Whether the scale of those stable points changes beyond its noise. It is tested as a point would be."""
        weights, pulls = np.zeros((len(self.times), 1, 3, 3)), np.zeros((len(self.times), 1, 3))
        for epoch, part in enumerate(stack.parts):
            held = part.rows(scaled.stable)
            if (motion := scale_motion(stack.network, part, False)) is not None and part.holds_datum(scaled.stable):
                own = held * (motion[:, 0] - part.motions @ (datum_fit(part.motions, held * 1.0).T @ motion[:, 0]))
                weight = (own @ own) / max(own @ part.cofactors @ own, 1e-300)
                weights[epoch, 0, 0, 0], pulls[epoch, 0, 0] = weight * (own @ own), weight * (own @ part.difference)
        tracks, level = Tracks(_unit_times(self.times), weights, pulls, weights[..., 0] > 0), 1 - self.rules.confidence
        return bool(Evidence.of(tracks, stack.noise, level).excess(stack.noise, level)[0] > 1)

    def _tracks(self, datum: Datum, times: Array) -> Tracks:
        weights = block_inverses(datum.blocks.reshape(-1, 3, 3))[0].reshape(datum.blocks.shape)
        seen = datum.stack.seen & (np.diagonal(weights, axis1=2, axis2=3) > 0)
        return Tracks(times, weights, (weights @ datum.offsets[..., None])[..., 0], seen)

    def _tested(self, stack: Stack, times: Sequence[datetime], stable: Array, warnings: list[str]) -> _Verdicts:
        """Every point in the datum of these."""
        holds = np.array([part.holds_datum(stable) for part in stack.parts] or [True])
        if not holds.all():
            lost = np.array(names_of(times))[~holds]
            if holds.sum() < 2:
                raise NoStableSetError(
                    f"Too few stable points are in {named('epoch', lost)} to hold the datum. Name more REFERENCE "
                    "points."
                )
            warnings = [
                Notice(f"Left out, with too few stable points to hold the datum: {named('epoch', lost)}.", leads=True),
                *warnings,
            ]
            stack, times = stack.take(holds), [time for time, kept in zip(times, holds) if kept]
        datum = Datum(stack, stable)
        tracks = self._tracks(datum, _unit_times(times))
        evidence = Evidence.of(tracks, stack.noise, self.level)
        amount, cofactors = datum.combined(tracks.estimators(evidence.shape[..., None]))
        form = np.where(evidence.shape.any(axis=0), quadratic(amount, block_inverses(cofactors)[0]), evidence.form)
        excess = replace(evidence, form=form).excess(stack.noise, self.level)
        return _Verdicts(stack, times, stable, (excess > 1) & ~stable, datum, tracks, excess, tuple(warnings))

    def _verdicts(self, stack: Stack) -> _Verdicts:
        reference = self.reference
        if stack.blocks is not None:
            found = self._tested(stack, self.times, np.zeros(len(reference), dtype=bool), [])
            # A point without sds of its own cannot be tested, and has moved if it differs at all.
            differs = (found.tracks.ranks == 0) & (np.abs(stack.offsets).max(axis=(0, 2)) > 1e-6)
            return replace(found, moved=found.moved | differs)
        if len(self.times) == 2:
            pair = first_against_last(stack, reference, self.rules, self.progress)[1]
            found = self._tested(stack, self.times, pair.stable, list(pair.warnings))
            return replace(found, moved=pair.moved, excess=np.nan_to_num(pair.tests.value / pair.tests.critical))
        stable, doubts = reference.copy(), []
        with suppress(NoStableSetError):
            shared, pair = first_against_last(stack, reference, self.rules, self.progress.part(0, 0.2))
            stable[shared], doubts = pair.stable, leading(pair.warnings)
        # Points that went out while others still bent the datum get a second hearing.
        for hearing in range(2):
            stable = self._search(stack, stable)
            found = self._tested(stack, self.times, stable, [])
            acquitted = reference & ~stable & ~found.moved
            if hearing or not acquitted.any():
                break
            stable = stable | acquitted
        moved = np.where(reference, ~stable, found.moved)
        warnings = [*found.warnings, *doubts * bool(moved.any())]
        if all(part.rows(stable).sum() <= part.motions.shape[1] for part in stack.parts):
            warnings.append(UNTESTED_REFERENCE)
        elif (reference & ~stable).any() and (2 * stable.sum() <= reference.sum() or stable.sum() < 3):
            warnings.append(few_stable(stable, reference))
        return replace(found, moved=moved, warnings=tuple(warnings))

    def _search(self, stack: Stack, stable: Array) -> Array:
        holds = np.array([part.holds_datum(stable) for part in stack.parts])
        if holds.sum() < 2:
            return stable
        search = Search(
            stack if holds.all() else stack.take(holds), _unit_times(self.times)[holds], stable, self.progress
        )
        return search.remove_in_turn(self.level, 3 if self.reference.sum() > 4 else 2)

    def _described(self, found: _Verdicts) -> Monitoring:
        stack, tracks, noise, years = found.stack, found.tracks, found.stack.noise, years_of(found.times)
        shifts, cofactors = found.datum.against_first()
        seen, compared = stack.seen.any(axis=2), stack.seen.sum(axis=0) > 1
        points, (weights, ranks) = np.nonzero(seen)[1], block_inverses(cofactors[seen])
        # The series has decided whether a point moves. Only in which epochs it stands out is left to the single test.
        levels = np.where(found.moved[points], 1 - self.rules.confidence, single_level(self.level, len(years) - 1))
        tests = PointTests.of(quadratic(shifts[seen], weights), ranks, cofactors[seen], levels, noise)
        stands_out = np.zeros(seen.shape, dtype=bool)
        stands_out[seen] = found.moved[points] & (tests.failed | (ranks == 0) & shifts[seen].any(axis=1))
        stands_out[-1] |= found.moved & (len(years) == 2)
        network = replace(stack.network, points=stack.network.points.take(points))
        rows = Displacements(
            network,
            *masked(stack.seen[seen], shifts[seen], cofactors[seen], noise),
            tests,
            stands_out[seen],
            found.stable[points],
            self.reference[points],
            noise,
            self.rules.confidence,
            self.rules.scaling,
        )
        slope, spread = found.datum.combined(
            tracks.estimators(np.broadcast_to(tracks.times[:, None, None], (*seen.shape, 1)))
        )
        first_moved = np.where(stands_out.any(axis=0), stands_out.argmax(axis=0), seen.argmax(axis=0))
        trends = find_trends(tracks, found.datum.offsets, found.moved, first_moved, noise)
        start = np.take_along_axis(found.datum.offsets, stack.seen.argmax(axis=0)[None], axis=0)
        trends = replace(
            trends,
            curve=np.where(compared, trends.curve - start, np.nan),
            rate=np.where(compared, trends.rate / years[-1], np.nan),
        )
        velocity = masked(compared, slope / years[-1], spread / years[-1] ** 2, noise)
        return Monitoring(
            stack.network,
            tuple(found.times),
            seen,
            rows,
            found.moved,
            found.stable,
            found.excess,
            *velocity,
            trends,
            (),
            found.warnings,
        )


def _unit_times(times: Sequence[datetime]) -> Array:
    years = years_of(times)
    return years / years[-1] - 1
