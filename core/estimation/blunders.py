"""Finding the wrong observations: data snooping, and robust reweighting that starts from it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import NetworkError
from ..progress import Progress
from ..survey.options import Options
from ..survey.weights import Weights
from .datum import Defect
from .iteration import Solution, settle_robustly, solve
from .model import Model, State
from .residuals import UNCHECKED, ResidualTests, critical_w, examine_residuals, influence, through_unknowns

GROSS = 0.01
"""A misfit of this many radians, or this share of a distance, is beyond what linearised tests can be trusted with."""
TWIN_CORRELATION = 0.98
_UPDATE_NUMBERS = 30_000_000
_SOLVED_AHEAD = 16
_MOST_SUSPECTS_EXPLAINED = 50
# With less of its weight than this an observation does nothing, and counts as rejected.
_NO_WEIGHT = 1e-4
# A change of a thousandth in a weight does not show in any result.
_SHARES_SETTLED = 1e-3
# One pass rejects only errors within this factor of its first.
_STALE_BEYOND = 100
# Beyond this, each solve for twins is dear enough to make one batch the limit.
_MANY_ENTRIES = 50_000


@dataclass(frozen=True, eq=False)
class Fit:
    """A solution with the tests of its residuals."""

    solution: Solution
    tests: ResidualTests

    @classmethod
    def of(cls, solution: Solution, progress: Progress) -> Fit:
        return cls(solution, examine_residuals(solution, progress))

    def reweighted(self, progress: Progress, **changes: Any) -> Fit:
        old = self.solution
        solution = solve(old.model, old.defect, replace(old.weights, **changes), old.state, progress.part(0, 0.6))
        return Fit.of(solution, progress.part(0.6, 1))

    def critical(self, options: Options) -> float:
        return critical_w(options, self.solution.square_sum, self.solution.redundancy)

    @property
    def rejected(self) -> Array:
        return self.solution.weights.observations.used & ~self.solution.weights.active

    def full_weight_w(self) -> Array:
        """The w that each entry would have with its full weight, however much of that it has now."""
        weights, w = self.solution.weights, self.tests.w
        with np.errstate(all="ignore"):
            variance = weights.sd**2
            absent = self.solution.residuals / np.sqrt(variance + self.tests.computed_variance)
            others = np.maximum(1 / self.tests.strength - variance / weights.share, 0)
            reduced = -self.tests.estimated_error / np.sqrt(variance + others)
        return np.where(self.rejected, absent, np.where(weights.share < 1, reduced, w))


def without_gross_errors(
    model: Model, defect: Defect, weights: Weights, start: State, progress: Progress
) -> Solution | None:
    """The solution without the entries that a robust fit leaves grossly wrong, if there are any."""
    state, misfit = settle_robustly(model, defect, weights, start, progress.part(0, 0.7))
    gross = weights.active & (misfit > GROSS)
    for dropped in (gross, gross & (misfit == misfit[gross].max(initial=0))):
        try:
            share = np.where(dropped, 0, weights.share)
            return solve(model, defect, replace(weights, share=share), state, progress.part(0.7, 1))
        except NetworkError:
            continue  # Without all of them a point is undetermined: the worst alone may do.
    return None


def reject(fit: Fit, options: Options, progress: Progress) -> Fit:
    """Rejects the worst observation until none fails, and gives each rejected one a second hearing."""
    observations = fit.solution.weights.observations
    reheard = np.zeros(len(observations), dtype=bool)
    number = 0
    while True:
        share = fit.solution.weights.share.copy()
        worst = _snoop(fit, options, progress)
        if worst:
            share[worst] = 0
        else:
            # One that only shared the blame for another's error passes once that other is out.
            size = np.abs(fit.full_weight_w())
            still_failing = fit.rejected & ~(size <= fit.critical(options))
            passing = fit.rejected & ~reheard & ~observations.whole(still_failing)
            if not passing.any():
                return fit
            reheard |= passing
            share[passing] = 1
        fit = fit.reweighted(progress.round(number), share=share)
        number += 1


def _snoop(fit: Fit, options: Options, progress: Progress) -> list[int]:
    """Entries to reject, one at a time. Each rejection is a rank-one update of the tests, not a new adjustment."""
    solution, observations = fit.solution, fit.solution.weights.observations
    weighted, strength = fit.tests.weighted.copy(), fit.tests.strength.copy()
    floor = np.where(fit.tests.checked, UNCHECKED * solution.weights.matrix.diagonal(), np.inf)
    square_sum, redundancy = solution.square_sum, solution.redundancy
    updates = np.empty((min(max(_UPDATE_NUMBERS // len(weighted), _SOLVED_AHEAD), 250), len(weighted)))
    solved: dict[int, Array] = {}
    rejected: list[int] = []
    first, applied = 0.0, 0
    while len(rejected) + 3 <= len(updates) and redundancy > 0:
        progress.check()
        size = np.abs(weighted) / np.sqrt(np.where(strength > floor, strength, np.inf))
        worst = int(np.argmax(size >= size.max() * (1 - 1e-9)))
        first = first or size[worst]
        # After a far larger error, the linearisation is too stale to judge a small one.
        if size[worst] <= max(critical_w(options, square_sum, redundancy), first / _STALE_BEYOND):
            break
        leader = observations.leader[worst]
        whole = [e for e in range(leader, min(leader + 3, len(size))) if observations.leader[e] == leader]
        if any(entry not in solved for entry in whole):
            ahead = np.union1d(np.argpartition(-size, min(_SOLVED_AHEAD, len(size) - 1))[:_SOLVED_AHEAD], whole)
            done, applied = updates[: len(rejected)], len(rejected)
            solved = dict(zip(ahead.tolist(), influence(solution, ahead) - done[:, ahead].T @ done))
        for entry in sorted(whole, key=lambda e: -size[e]):
            if strength[entry] > floor[entry]:
                done = updates[applied : len(rejected)]
                update = (solved[entry] - done[:, entry] @ done) / np.sqrt(strength[entry])
                w = weighted[entry] / np.sqrt(strength[entry])
                weighted -= w * update
                strength -= update**2
                square_sum, redundancy = square_sum - w**2, redundancy - 1
                updates[len(rejected)] = update
                rejected.append(entry)
    return rejected


def reweight(fit: Fit, options: Options, progress: Progress) -> Fit:
    """The Danish method: beyond the critical value k, an observation keeps exp(1 - (w/k)²) of its weight.

    It starts from the snooped fit, since from least squares it would silence a blunder's neighbours too.
    """
    observations, critical = fit.solution.weights.observations, fit.critical(options)
    for number in range(30):
        size = np.zeros(len(observations))
        np.maximum.at(size, observations.leader, np.nan_to_num(np.abs(fit.full_weight_w())))
        share = np.exp(np.minimum(1 - (size[observations.leader] / critical) ** 2, 0))
        share = np.where(observations.used & (share > _NO_WEIGHT), share, 0)
        if np.abs(share - fit.solution.weights.share).max() < _SHARES_SETTLED:
            break
        fit = fit.reweighted(progress.round(number), share=share)
    return fit


def find_twins(fit: Fit, suspects: Array) -> dict[int, list[int]]:
    """For the worst suspects, the other entries whose error would look the same."""
    solution, tests = fit.solution, fit.tests
    observations, design = solution.weights.observations, solution.normals.design
    size = np.where(suspects, np.nan_to_num(np.abs(fit.full_weight_w())), 0)
    worst = np.argsort(-size)[: min(int(suspects.sum()), _MOST_SUSPECTS_EXPLAINED)]
    if observations.correlation is None:
        # Twins' redundancy numbers add up to about one at most, which spares a well-checked network all solving.
        variance = solution.weights.sd[worst] ** 2
        own_share = np.where(
            fit.rejected[worst], variance / (variance + tests.computed_variance[worst]), tests.redundancy[worst]
        )
        of_all, of_checked = (
            tests.redundancy[among].min(initial=1) for among in (solution.weights.active, tests.checked)
        )
        least_other_share = np.where(fit.rejected[worst], of_all, of_checked)
        worst = worst[own_share + TWIN_CORRELATION**2 * least_other_share <= 1 + 1e-9]
    worst = worst[: _SOLVED_AHEAD if len(size) > _MANY_ENTRIES else None]
    twins = {}
    for start in range(0, len(worst), _SOLVED_AHEAD):
        entries = worst[start : start + _SOLVED_AHEAD]
        absent = fit.rejected[entries]
        covariances = np.empty((len(entries), len(size)))
        covariances[~absent] = influence(solution, entries[~absent])
        # A rejected entry is judged as if it alone were put back.
        covariances[absent] = through_unknowns(solution, design[entries[absent]])
        for entry, covariance, is_absent in zip(entries, covariances, absent):
            solution.model.check_cancelled()
            own, others = tests.strength[entry], np.where(tests.checked, tests.strength, np.inf)
            if is_absent:
                own = solution.weights.sd[entry] ** 2 + tests.computed_variance[entry]
                others = np.maximum(tests.strength, 0) + covariance**2 / own
                others[others <= UNCHECKED * solution.weights.matrix.diagonal()] = np.inf
            alike = np.flatnonzero(covariance**2 > TWIN_CORRELATION**2 * own * others)
            alike = alike[observations.leader[alike] != observations.leader[entry]]
            if len(alike):
                twins[int(entry)] = alike.tolist()
    return twins
