"""Finding the stable points among those believed stable."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..arrays import Array
from ..errors import NetworkError, counted, listing, named
from ..progress import Progress
from ..survey.network import Network
from ..survey.options import Scaling
from .congruence import Congruence, Split, block_inverses, quadratic
from .displacements import Displacements, Noise, PointTests, Step, masked, single_level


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
    tests = PointTests.of(*split.each_point(), finder.alpha, rules.noise)
    shift, covariance = masked(
        congruence.common, congruence.shifts(stable * 1.0), congruence.shift_cofactors(stable * 1.0), rules.noise
    )
    warnings = []
    if split.rank < 1:
        warnings.append(
            "The reference points only just hold the datum, so nothing tests whether they are stable themselves."
        )
    elif (~stable & reference).any() and (2 * stable.sum() <= reference.sum() or stable.sum() < 3):
        warnings.append(
            f"Only {stable.sum()} of {counted(int(reference.sum()), 'reference point')} stayed congruent, so no "
            "reliable stable set was found: another group may be the one that stood still. Check the reference marks."
        )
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
    )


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

    def find(self) -> Split:
        split = Split(self.congruence, self.reference)
        if self.strategy != Strategy.STEPWISE and split.rank > 0:
            self.steps.append(self._global_test(split))
        if self.strategy == Strategy.ROBUST and split.rank > 0:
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

    def _reconsider(self, split: Split) -> Split:
        """Takes back a point that was removed while moved ones still bent the datum."""
        tried = np.zeros(len(self.ids), dtype=bool)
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
