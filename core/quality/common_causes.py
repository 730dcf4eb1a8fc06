"""The one error behind many suspects.

Each possible cause is tested as further unknowns, with the rejected observations put back. A row or an unknown that it
needs costs as much as an observation that just fails the outlier test.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import stats

from ..arrays import Array, gather, look_up
from ..errors import named
from ..estimation.adjustment import Adjustment
from ..notices import Notice
from .causes import Cause, Causes

_MOST_REJECTED = 60
# Chance alone gives a large network suspects. Its worst w counts only if it is as rare as this.
_NO_CHANCE = 0.01
# Sds: a cause that moves a point further is another answer.
_MATTERS = 3.0
# With a smaller share of its weight left in the residuals, a cause cannot show.
_HIDDEN = 1e-7


class _Trial(NamedTuple):
    """`saving` is the cost of the outlier test's own explanation, less this one's."""

    cause: Cause
    amounts: Array
    saving: float
    restored: Array
    matters: bool


def common_causes(adjustment: Adjustment) -> Iterator[Notice]:
    worst = np.abs(np.nan_to_num(adjustment.w)).max(initial=0)
    is_rare = 2 * stats.norm.sf(worst) * len(adjustment.w) < _NO_CHANCE
    is_strained = is_rare or adjustment.variance_factor > adjustment.variance_bounds[1]
    if adjustment.planned or not adjustment.suspects.any() or not (is_strained or adjustment.fit.rejected.any()):
        return
    court = _Court(adjustment)
    trials = [trial for cause in Causes(adjustment) if (trial := court.hear(cause))]
    trials.sort(key=lambda trial: -trial.saving)
    if not trials or not (trials[0].saving > court.price / 2 or any(t.matters and len(t.restored) for t in trials)):
        return
    rivals: dict[str, _Trial] = {}
    for trial in (trial for trial in trials if trial.saving > trials[0].saving - court.price / 2):
        rivals.setdefault(trial.cause.subject, trial)
    best = list(rivals.values())[:3]
    rows = adjustment.network.observations.row[np.sort(best[0].restored)]
    start = f"The rejected {named('row', rows, 6)} may be good, if" if len(rows) else "The suspects are explained if"
    causes = "; or if ".join(trial.cause.words(trial.amounts) for trial in best)
    yield Notice(f"{start} {causes}. {' '.join(dict.fromkeys(t.cause.cure for t in best))}", leads=bool(len(rows)))


class _Court:
    """`spread` holds the cofactors of the rejected entries' misfits."""

    def __init__(self, adjustment: Adjustment) -> None:
        self.adjustment, solution = adjustment, adjustment.solution
        self.price = adjustment.fit.critical(adjustment.options) ** 2
        ranked = adjustment.ranked_suspects
        self.rejected = ranked[adjustment.fit.rejected[ranked] & np.isfinite(solution.residuals[ranked])][
            :_MOST_REJECTED
        ]
        self.design = solution.normals.design[self.rejected]
        self.spread = np.diag(solution.weights.sd[self.rejected] ** 2)
        if len(self.rejected):
            self.spread = self.spread + self.design @ solution.cofactors.times(self.design.T.toarray())
        self.weighed = solution.weights.weigh(solution.residuals)
        self.worst = np.abs(np.nan_to_num(adjustment.w[solution.weights.share >= 1])).max(initial=0) ** 2

    def hear(self, cause: Cause) -> _Trial | None:
        """None unless it explains at least as well as wrong observations do."""
        solution, entries, changes = self.adjustment.solution, cause.entries, cause.changes
        solution.model.check_cancelled()
        pulls = solution.pull[entries].T @ changes
        steps = solution.cofactors.times(pulls)
        whole = changes.T @ (solution.weights.matrix[entries][:, entries] @ changes)
        own = gather(changes, look_up(entries, self.rejected))
        floor = _HIDDEN * (np.trace(whole) + (own**2).sum(axis=1) @ solution.weights.sd[self.rejected] ** -2.0)
        amounts, rank, added, kept = self._fit(
            whole - pulls.T @ steps, -changes.T @ self.weighed[entries], own - self.design @ steps, floor
        )
        freedom = solution.redundancy + len(kept) - rank
        noise = max(1.0, (solution.square_sum + added) / max(freedom, 1))
        spared = np.minimum(self.adjustment.w[self.rejected[kept]] ** 2 / noise, self.price).sum()
        saving = -added / noise + spared - self.price * rank - max(self.worst / noise - self.price, 0)
        explains_most = len(kept) or -added > (solution.square_sum - solution.redundancy) / 2
        if not rank or saving < -1 or not explains_most or np.abs(amounts).max() > cause.largest:
            return None
        shifts = np.abs(gather(steps @ amounts, solution.model.index))
        matters = (shifts > _MATTERS * np.nan_to_num(self.adjustment.sd) + 1e-4).any()
        return _Trial(cause, amounts, saving, self.rejected[kept], bool(matters))

    def _fit(self, strength: Array, evidence: Array, left: Array, floor: float) -> tuple[Array, int, float, Array]:
        """The amounts, their rank, the change in the sum of squares, and the rejected entries that then pass."""
        misfits, kept = self.adjustment.solution.residuals[self.rejected], np.arange(len(self.rejected))
        while True:
            weight = np.linalg.inv(self.spread[np.ix_(kept, kept)])
            pull = weight @ left[kept]
            sizes, axes = np.linalg.eigh(strength + left[kept].T @ pull)
            inverse = axes[:, sizes > floor] / sizes[sizes > floor] @ axes[:, sizes > floor].T
            joint = evidence - pull.T @ misfits[kept]
            amounts = inverse @ joint
            variances = np.diag(weight - pull @ inverse @ pull.T)
            remains = weight @ (misfits[kept] + left[kept] @ amounts)
            squares = remains**2 / np.maximum(variances, _HIDDEN * np.diag(weight))
            if not (squares > self.price).any():
                added = misfits[kept] @ weight @ misfits[kept] - joint @ amounts
                return amounts, int((sizes > floor).sum()), float(added), kept
            kept = np.delete(kept, np.argmax(squares))
