"""Finding the stable points among those believed stable."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..arrays import Array
from ..errors import NetworkError, counted, listing, named
from ..notices import Notice
from ..progress import Progress
from ..survey.network import Network
from ..survey.options import Scaling
from .congruence import Congruence, Split, block_inverses, quadratic
from .displacements import Displacements, Noise, PointTests, Step, masked, single_level
from .seeds import congruent_seeds

# The chance at which a point's misfit is as well explained by its having moved.
_A_MOVED_POINT = 0.01
# A set whose score is within this of the best has odds of better than one in seven.
_AS_WELL = 4.0
# More points than these, which all pass their tests well, are taken back together.
_MANY = 8
UNTESTED_REFERENCE = (
    "The reference points only just hold the datum, so nothing tests whether they are stable themselves."
)


def few_stable(stable: Array, reference: Array) -> str:
    return (
        f"Only {stable.sum()} of {counted(int(reference.sum()), 'reference point')} stayed congruent, so no "
        "reliable stable set was found: another group may be the one that stood still. Check the reference marks."
    )


class Strategy(IntEnum):
    """How the moved points are singled out from those believed stable."""

    STEPWISE = 0
    POINTS_A_PRIORI = 1
    POINTS_A_POSTERIORI = 2
    ROBUST = 3


class NoStableSetError(NetworkError):
    """No set of reference points, large enough to trust, has kept its shape."""


@dataclass(frozen=True)
class Rules:
    strategy: Strategy
    noise: Noise
    confidence: float
    scaling: Scaling = Scaling.CHI_SQUARE
    each_alone: bool = False
    """The confidence is that of each point's own test, not of the whole network."""


def localise(
    network: Network, congruence: Congruence, reference: Array, rules: Rules, progress: Progress, search: bool = True
) -> Displacements:
    """The displacements in the datum of the stable points. Without `search`, those are the reference points."""
    ids = network.points.ids
    if not reference.any() or not congruence.holds_datum(reference):
        raise NoStableSetError(
            f"Too few points are believed stable ({listing(ids[reference]) or 'none'}) to hold the datum of the "
            "comparison. Name more."
        )
    finder = _Finder(network, congruence, reference, rules, progress)
    split = finder.find() if search else Split(congruence, reference)
    stable = split.stable
    forms, ranks, own = split.each_point()
    tests = PointTests.of(forms, ranks, own, finder.alpha, rules.noise)
    shift, covariance = masked(
        congruence.common, congruence.shifts(stable * 1.0), congruence.shift_cofactors(stable * 1.0), rules.noise
    )
    warnings: list[str] = list(finder.doubts)
    if split.rank < 1:
        warnings.append(UNTESTED_REFERENCE)
    elif (~stable & reference).any() and (2 * stable.sum() <= reference.sum() or stable.sum() < 3):
        warnings.append(few_stable(stable, reference))
    if search and (tests.failed & stable).any():
        warnings.append(
            f"The stable points pass the global test together, but {named('point', ids[tests.failed & stable])} would "
            "fail a test alone. Try a STRATEGY of point tests, which finds a lone small movement better."
        )
    moved = np.where(reference, ~stable, tests.failed)
    steps = tuple(finder.steps)
    return Displacements(
        network,
        shift,
        covariance,
        tests,
        moved,
        stable,
        reference,
        rules.noise,
        rules.confidence,
        rules.scaling,
        steps,
        tuple(warnings),
        *masked(congruence.common, split.own_shifts(), own, rules.noise),
    )


def _lacks_just_one(part: Array, whole: Array) -> bool:
    return bool((whole & ~part).sum() == 1 and not (part & ~whole).any())


class _Finder:
    def __init__(
        self, network: Network, congruence: Congruence, reference: Array, rules: Rules, progress: Progress
    ) -> None:
        self.ids, self.congruence, self.reference, self.progress = network.points.ids, congruence, reference, progress
        self.strategy, self.noise = rules.strategy, rules.noise
        self.steps: list[Step] = []
        # The confidence is the whole network's. The global test and the other points' tests share it half and half.
        self.global_alpha = single_level(1 - rules.confidence, 1 if reference.all() else 2)
        self.alpha = np.full(len(reference), single_level(1 - rules.confidence, len(reference)))
        if self.strategy == Strategy.STEPWISE:
            for group in (reference, ~reference):
                self.alpha[group] = single_level(self.global_alpha, int(group.sum()))
        if rules.each_alone:
            self.global_alpha = self.alpha[:] = 1 - rules.confidence
        self.doubts: list[str] = []

    def find(self) -> Split:
        """The largest congruent set. Removing the worst point in turn finds it, unless many moved together."""
        failure, found = None, []
        try:
            found.append(self._remove_in_turn(Split(self.congruence, self.reference)))
            if found[0].stable.sum() == self.reference.sum():
                return found[0]
        except NoStableSetError as error:
            failure = error
        steps = list(self.steps)
        for seed in congruent_seeds(
            self.congruence, self.reference, self.noise, found[0].stable if found else None, self.progress
        ):
            if self._enough(seed) and not any((seed == split.stable).all() for split in found):
                with suppress(NoStableSetError, np.linalg.LinAlgError):
                    found.append(self._remove_in_turn(Split(self.congruence, seed), from_all=False))
        self.steps = steps
        if failure:
            # Among many points some few agree by chance, so the search is revived only by a real share of them.
            found = [split for split in found if split.stable.sum() >= max(4, self.reference.sum() / 3)]
            if not found:
                raise failure
        else:
            # A set that has passed is not tested again, or one of its many points would fail by chance.
            found = [split for split in found if not _lacks_just_one(split.stable, found[0].stable)]
        best = min(found, key=self._score)
        if failure or best is not found[0]:
            self.steps.append(self._global_test(best)._replace(test="largest congruent set"))
        self._note_rival(best, found)
        return best

    def _score(self, split: Split) -> float:
        """Each point that must be called moved costs as much as a failed test of one."""
        moved = self.reference & ~split.stable
        ranks = self.congruence.common[moved].sum(axis=1)
        return split.form / self.noise.variance + float((ranks * Noise().critical(_A_MOVED_POINT, ranks)).sum())

    def _note_rival(self, best: Split, found: list[Split]) -> None:
        rivals = [s for s in found if (s.stable & ~best.stable).any() and (best.stable & ~s.stable).any()]
        rival = min(rivals, key=self._score, default=None)
        if rival is not None and self._score(rival) < self._score(best) + _AS_WELL:
            words = (
                "Another set of stable points fits as well: instead of "
                f"{listing(self.ids[rival.stable & ~best.stable], 20)}, it may be "
                f"{listing(self.ids[best.stable & ~rival.stable], 20)} that moved. The data cannot decide: name "
                "points that are known to be stable."
            )
            self.doubts.append(Notice(words, leads=True))

    def _remove_in_turn(self, split: Split, from_all: bool = True) -> Split:
        if self.strategy != Strategy.STEPWISE and split.rank > 0:
            self.steps.append(self._global_test(split))
        if self.strategy == Strategy.ROBUST and split.rank > 0 and from_all:
            split = self._robust_start(split)
        while split.rank > 0:
            self.progress.round(len(self.steps) // 20).reach(0)
            step = self._examine(split)
            self.steps.append(step)
            if step.point is None:
                break
            rest = split.stable & (np.arange(len(self.ids)) != step.point)
            self._require_enough(rest)
            split.free(step.point)
        return self._reconsider(split)

    def _enough(self, stable: Array) -> bool:
        """Among many points, some two agree by chance."""
        spare = self.congruence.common[stable].sum() > self.congruence.motions.shape[1]
        return bool(
            stable.sum() >= (3 if self.reference.sum() > 4 else 2) and spare and self.congruence.holds_datum(stable)
        )

    def _require_enough(self, stable: Array) -> None:
        if not self._enough(stable):
            removed = listing(self.ids[step.point] for step in self.steps if step.point is not None)
            raise NoStableSetError(
                "No stable set of points can be found: the test still fails until too few are left (removed in turn: "
                f"{removed}). Either most points moved, or the sds are too small, or the scale differs. Check these, "
                "or name points known to be stable."
            )

    def _global_test(self, split: Split) -> Step:
        critical = float(self.noise.critical(self.global_alpha, split.rank))
        return Step("global", split.form / split.rank / self.noise.variance, critical, split.rank)

    def _worst(self, forms: Array, ranks: Array) -> tuple[int, Array, Array]:
        value, critical = forms / np.maximum(ranks, 1) / self.noise.variance, self.noise.critical(self.alpha, ranks)
        return int(np.argmax(value / critical)), value, critical

    def _examine(self, split: Split) -> Step:
        """The next test, with the point to remove if it fails."""
        forms, ranks, _ = split.shares()
        if self.strategy == Strategy.STEPWISE:
            step, point = self._global_test(split), int(np.argmax(forms))
        else:
            point, value, critical = self._worst(forms, ranks)
            step = Step("point", float(value[point]), float(critical[point]), int(ranks[point]))
        return step._replace(point=point) if step.statistic > step.critical else step

    def _robust_start(self, split: Split) -> Split:
        """Frees what stands out in the datum that minimises the sum of the displacements' lengths."""
        congruence = self.congruence
        cofactors = congruence.shift_cofactors(self.reference * 1.0)
        floor = 0.1 * np.sqrt(self.noise.variance * np.median(np.trace(cofactors[self.reference], axis1=1, axis2=2)))
        weights = congruence.robust_weights(self.reference, floor)
        shift = congruence.shifts(weights)
        # That datum all but holds a few points. A part of the plain cofactors keeps them from looking error-free.
        inverses, ranks = block_inverses(congruence.shift_cofactors(weights) + cofactors / 4)
        _, value, critical = self._worst(quadratic(shift, inverses), ranks)
        outside = self.reference & (value > critical)
        if not outside.any() or not self._enough(self.reference & ~outside):
            return split
        self.steps += [
            Step("robust", float(value[p]), float(critical[p]), int(ranks[p]), int(p)) for p in np.flatnonzero(outside)
        ]
        return Split(congruence, self.reference & ~outside)

    def _take_back_many(self, split: Split) -> Split:
        """One by one, each would cost a factorisation."""
        if (self.reference & ~split.stable).sum() <= _MANY:
            return split
        forms, ranks, _ = split.each_point()
        _, value, critical = self._worst(forms, ranks)
        clear = self.reference & ~split.stable & (value < critical / 2)
        if (
            clear.sum() <= _MANY
            or self._examine(wider := Split(self.congruence, split.stable | clear)).point is not None
        ):
            return split
        self.steps += [
            Step("taken back", float(value[p]), float(critical[p]), int(ranks[p]), int(p))
            for p in np.flatnonzero(clear)
        ]
        return wider

    def _reconsider(self, split: Split) -> Split:
        """Takes back a point that was removed while moved ones still bent the datum."""
        split, tried = self._take_back_many(split), np.zeros(len(self.ids), dtype=bool)
        while (doubted := self.reference & ~split.stable & ~tried).any():
            self.progress.check()
            forms, ranks, _ = split.each_point()
            _, value, critical = self._worst(forms, ranks)
            point = int(np.argmin(np.where(doubted, value / critical, np.inf)))
            if value[point] > critical[point]:
                break
            tried[point] = True
            wider = Split(self.congruence, split.stable | (np.arange(len(tried)) == point))
            if self._examine(wider).point is None:
                split = wider
                self.steps.append(
                    Step("taken back", float(value[point]), float(critical[point]), int(ranks[point]), point)
                )
        return split
