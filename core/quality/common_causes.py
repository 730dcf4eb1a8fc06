"""One error behind many suspects: a control point, a scale, a prism constant or an index error.

Each is tested as further unknowns, with the rejected observations put back. A row or an unknown that an explanation
needs costs as much as an observation that just fails the outlier test.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Callable, NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, gather
from ..errors import named
from ..estimation.adjustment import Adjustment
from ..notices import Notice
from ..survey.vocabulary import LENGTHS, Kind

_MOST_POINTS, _MOST_REJECTED = 8, 60
# Chance alone gives a large network suspects, but hardly one with this w.
_NO_CHANCE = 5.0
# Sds: a cause that moves a point further is another answer.
_MATTERS = 3.0
# With a smaller share of its weight left in the residuals, a cause cannot show.
_HIDDEN = 1e-7


class _Cause(NamedTuple):
    """`changes` (m, d) is what a unit of each of its unknowns adds to the observations."""

    subject: str
    changes: sparse.csr_matrix
    words: Callable[[Array], str]
    cure: str
    largest: float = np.inf
    """No instrument is wrong by more."""


class _Trial(NamedTuple):
    """`saving` is the cost of the outlier test's own explanation, less this one's."""

    cause: _Cause
    amounts: Array
    saving: float
    restored: Array
    matters: bool


def common_causes(adjustment: Adjustment) -> Iterator[Notice]:
    worst = np.abs(np.nan_to_num(adjustment.w)).max(initial=0)
    is_strained = adjustment.variance_factor > adjustment.variance_bounds[1] or worst > _NO_CHANCE
    if adjustment.planned or not adjustment.suspects.any() or not (is_strained or adjustment.fit.rejected.any()):
        return
    court = _Court(adjustment)
    trials = [
        trial for cause in (*_of_control(adjustment), *_of_instrument(adjustment)) if (trial := court.hear(cause))
    ]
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


def _of_control(adjustment: Adjustment) -> Iterator[_Cause]:
    """The held points whose own observations fit worst."""
    network, model = adjustment.network, adjustment.solution.model
    held, rows = network.observed & ~adjustment.adjusted, network.observations
    misfit = np.zeros(len(held) + 1)
    touched = np.flatnonzero(gather(held.any(axis=1), np.c_[rows.station, rows.target, rows.backsight]).any(axis=1))
    for ends in (rows.station, rows.target, rows.backsight):
        np.maximum.at(misfit, ends[touched], np.abs(np.nan_to_num(adjustment.w[touched])))
    points = np.flatnonzero(held.any(axis=1))
    points = points[np.argsort(-misfit[points], kind="stable")[:_MOST_POINTS]]
    partials = model.partials_by(model.figure(adjustment.solution.state.coordinates), points)
    for number, point in enumerate(points):
        name, own = f"control point {network.points.ids[point]}", np.flatnonzero(held[point])
        for axes in filter(None, dict.fromkeys(map(tuple, (own[own < 2], own[own == 2], own)))):

            def words(amounts: Array, name: str = name, is_height: bool = axes == (2,)) -> str:
                size = network.units.amount(float(np.linalg.norm(amounts)), False)
                if is_height:
                    return f"the given height of {name} is {size} too {'low' if amounts[0] > 0 else 'high'}"
                return f"{name} is {size} from its given coordinates"

            changes = partials[:, 3 * number + np.array(axes)].tocsr()
            yield _Cause(name, changes, words, "Check the control, and do not hold a point that is wrong.")


def _of_instrument(adjustment: Adjustment) -> Iterator[_Cause]:
    rows, units = adjustment.network.observations, adjustment.network.units
    lengths = rows.are(*LENGTHS)

    def scale(amounts: Array) -> str:
        return f"the distances are {abs(amounts[0]) * 1e6:,.1f} ppm too {'long' if amounts[0] > 0 else 'short'}"

    def constant(amounts: Array) -> str:
        return f"each distance is {units.amount(abs(amounts[0]), False)} too {'long' if amounts[0] > 0 else 'short'}"

    def index(amounts: Array) -> str:
        return (
            f"each zenith angle is {units.amount(abs(amounts[0]), True)} too {'large' if amounts[0] > 0 else 'small'}"
        )

    for words, change, largest, cure in (
        (scale, lengths * rows.value, 2e-3, "Check the atmospheric and grid corrections, or set SCALE_GROUPS."),
        (constant, lengths * 1.0, 0.2, "Check the prism constant, or set CONSTANT_GROUPS."),
        (index, rows.are(Kind.ZENITH) * 1.0, 3e-3, "Check the index error, or measure in both faces."),
    ):
        if (change := np.nan_to_num(change)).any():
            yield _Cause(words.__name__, sparse.csr_matrix(change[:, None]), words, cure, largest)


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

    def hear(self, cause: _Cause) -> _Trial | None:
        """None unless it explains at least as well as wrong observations do."""
        solution, changes = self.adjustment.solution, cause.changes
        solution.model.check_cancelled()
        pulls = (solution.pull.T @ changes).toarray()
        steps = solution.cofactors.times(pulls)
        whole = (changes.T @ (solution.weights.matrix @ changes)).toarray()
        own = changes[self.rejected].toarray()
        floor = _HIDDEN * (np.trace(whole) + (own**2).sum(axis=1) @ solution.weights.sd[self.rejected] ** -2.0)
        amounts, rank, added, kept = self._fit(
            whole - pulls.T @ steps, -changes.T @ self.weighed, own - self.design @ steps, floor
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
