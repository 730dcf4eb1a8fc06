"""Getting from the given coordinates to the right minimum; and where that fails, trying hypotheses on why.

Every hypothesis is adjusted in full and scored alike, as twice the negative logarithm of its probability.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from ..arrays import Array
from ..errors import DivergenceError, NetworkError, named
from ..notices import Notice
from ..progress import Progress
from ..survey.options import Outliers
from .blunders import GROSS
from .hypotheses import Hypothesis, SetUp, set_ups, wrong_values
from .iteration import Solution
from .mix_ups import refuse_before_placing, refuse_rereadable
from .residuals import examine_residuals
from .start import Problem, Start, is_sound

# One sight in a hundred or so is booked wrongly. A wrong value fits by chance about once in ten thousand.
_PER_MISTAKE, _PER_LOST_EQUATION = 10.0, 18.0
# A rival within this score has odds of better than one in a hundred.
_RIVAL = 9.0
# Two answers differ where a point lies this many metres apart in them.
_APART = 0.03
# All trials together adjust about so many observations, in no fewer and no more trials than these.
_EFFORT, _FEWEST_TRIALS, _MOST_TRIALS = 40_000, 4, 400
# A right hypothesis leaves a sound network, which settles in a few rounds.
_PATIENCE = 10
# With less redundancy, a gross error in an observation would not show as one.
_BARELY_CHECKED = 0.01
# Rows can be spared while every other keeps this share of its redundancy.
_SPARE = 0.25


@dataclass(frozen=True, eq=False)
class _Trial:
    hypothesis: Hypothesis
    solution: Solution

    @cached_property
    def flat(self) -> Array:
        return self.solution.model.network.surface.figure(self.solution.state.coordinates).chart().coordinates


def converge(problem: Problem, progress: Progress) -> tuple[Solution, list[str]]:
    """The solution, and what the user must know of how it was found."""
    refuse_before_placing(problem, progress.part(0, 0))
    start = Start.of(problem, problem.network.points.coordinates, progress.part(0, 0.3))
    solution, failure = _attempt(start, progress.part(0.3, 1), _PATIENCE)
    if solution is not None and is_sound(solution):
        return solution, []
    progress = progress.part(1, 1)
    refuse_rereadable(problem, solution, progress)
    if solution is None:
        solution, failure = _attempt(start, progress)
    if solution is None or not is_sound(solution):
        start, solution = _with_computed_start(problem, start, solution, progress)
    if solution is not None and is_sound(solution):
        return solution, []

    robust = start.solve_robustly(progress)
    search = _Search(problem, start, solution, robust, progress)
    ranked, mends = search.ranked(), problem.options.outliers != Outliers.FLAG
    best = ranked[0] if ranked else None
    if mends and best:
        taken = search.without(best) or best.solution
        return taken, search.notices(
            ranked, "The adjustment reads it so" if taken is best.solution else "Those rows are rejected"
        )
    if mends and (found := robust or solution) is not None:
        return found, [_UNEXPLAINED]
    notices = search.notices(ranked, "") if best else []
    if solution is None and robust is not None:
        solution = _attempt(replace(start, state=robust.state), progress)[0]
    if solution is not None:
        return solution, notices
    cure = [f"The rest fits if {best.hypothesis.words}. Correct that, or set OUTLIERS to reject."] if best else []
    raise DivergenceError(*failure, *notices or cure)


_UNEXPLAINED = Notice(
    "The network holds gross errors that no single mistake explains, so rejection may have removed the wrong rows. "
    "Check the rejected rows and the ids at their stations.",
    leads=True,
)


def _attempt(start: Start, progress: Progress, patience: int | None = None) -> tuple[Solution | None, list[str]]:
    try:
        return start.solve(progress, patience), []
    except DivergenceError as error:
        return None, error.problems


def _with_computed_start(
    problem: Problem, start: Start, solution: Solution | None, progress: Progress
) -> tuple[Start, Solution | None]:
    """The hypothesis that wrong approximate coordinates led into a false minimum."""
    if (np.isfinite(problem.network.points.coordinates) & np.isnan(problem.trusted) & problem.network.observed).any():
        with suppress(NetworkError):
            fresh = Start.of(problem, problem.trusted, progress)
            second = fresh.solve(progress)
            if solution is None or second.square_sum < solution.square_sum / 2:
                return fresh, second
    return start, solution


class _Search:
    def __init__(
        self, problem: Problem, start: Start, plain: Solution | None, robust: Solution | None, progress: Progress
    ) -> None:
        self.problem, self.network, self.progress = problem, problem.control.network, progress
        self.redundancy = int(start.weights.active.sum()) - start.model.size + start.defect.size
        self.left = int(np.clip(_EFFORT // len(self.network.observations), _FEWEST_TRIALS, _MOST_TRIALS))
        self.trials: list[_Trial] = []
        self._tried: set[tuple[object, ...]] = set()
        rows, suspicion = self.network.observations, np.zeros(len(self.network.points))
        for solution in filter(None, (plain, robust)):
            bent = np.minimum(solution.distortion, 3 * GROSS) * rows.used
            np.maximum.at(suspicion, np.r_[rows.station, rows.target], np.tile(bent, 2))
        suspects = list(islice(set_ups(self.network, suspicion), _MOST_TRIALS))
        if robust is None or not self._follow(robust, start, suspects):
            for set_up in suspects:
                for trial in self._try(set_up.blind_guesses()):
                    if not trial.hypothesis.meant:
                        ends = [
                            end for end in set_up.ends if np.array_equal(set_up.sight(end), trial.hypothesis.entries)
                        ]
                        self._try(set_up.guided_guesses(trial.solution, trial.flat, ends), trial.solution)

    def _follow(self, robust: Solution, start: Start, suspects: list[SetUp]) -> bool:
        """Tries what the robust fit suggests.

        True if it leaves all near its rejections checked, and so no room for doubt.
        """
        rows, dropped = self.network.observations, start.weights.active & ~robust.weights.active
        trial = _Trial(wrong_values(self.network, np.flatnonzero(dropped)), robust)
        if not dropped.any():
            return False
        self._tried.add(trial.hypothesis.key)
        self.trials += [trial] * is_sound(robust)
        near = np.isin(np.arange(len(self.network.points)), np.concatenate(rows.sights(dropped)))
        unchecked = (
            robust.weights.active
            & rows.touching(near)
            & (examine_residuals(robust, self.progress).redundancy < _BARELY_CHECKED)
        )
        doubted = dropped | unchecked
        for set_up in (each for each in suspects if doubted[each.entries].any()):
            ends = [end for end in set_up.ends if doubted[set_up.sight(end)].any()]
            self._try(set_up.guided_guesses(robust, trial.flat, ends), None if unchecked.any() else robust)
        self._try(
            wrong_values(self.network, entry[None])
            for entry in np.flatnonzero(unchecked & (rows.leader == np.arange(len(rows))))[: self.left // 4]
        )
        return is_sound(robust) and not unchecked.any()

    def _try(self, hypotheses: Iterable[Hypothesis], near: Solution | None = None) -> list[_Trial]:
        """Those that leave a sound network. `near` is a solution to start from."""
        found = []
        for hypothesis in hypotheses if self.left > 0 else ():
            if hypothesis.key in self._tried or self.left <= 0:
                continue
            self._tried.add(hypothesis.key)
            self.left -= 1
            for seeds in self._seeds(near):
                with suppress(NetworkError, ArithmeticError, np.linalg.LinAlgError):
                    if is_sound(solution := self._solve(hypothesis, seeds)):
                        found.append(_Trial(hypothesis, solution))
                        break
        self.trials += found
        return found

    def _seeds(self, near: Solution | None) -> list[Array]:
        given = self.network.points.coordinates
        return [
            *([] if near is None else [np.where(np.isnan(self.problem.trusted), near.state.coordinates, given)]),
            given,
        ]

    def _solve(self, hypothesis: Hypothesis, seeds: Array) -> Solution:
        problem = self.problem
        if not hypothesis.meant:
            return Start.of(problem, seeds, self.progress, hypothesis.entries).solve(self.progress, _PATIENCE)
        mended = Problem.of(hypothesis.undone(problem.network), problem.options, problem.share)
        return Start.of(mended, seeds, self.progress).solve(self.progress, _PATIENCE)

    def ranked(self) -> list[_Trial]:
        """The best trial, and those that score nearly as well."""
        noise = max(
            1.0, min((t.solution.variance_factor for t in self.trials if t.solution.redundancy > 0), default=1.0)
        )

        def score(trial: _Trial) -> float:
            lost = max(self.redundancy - trial.solution.redundancy, 0)
            return (
                trial.solution.square_sum / noise + _PER_MISTAKE * trial.hypothesis.mistakes + _PER_LOST_EQUATION * lost
            )

        ranked = sorted(self.trials, key=score)
        return [trial for trial in ranked if score(trial) < score(ranked[0]) + _RIVAL]

    def without(self, best: _Trial) -> Solution | None:
        """Rows are given another target only where the network cannot spare them."""
        rows = self.network.observations
        if best.hypothesis.meant:
            with suppress(NetworkError):
                spared = self._solve(replace(best.hypothesis, meant={}), self._seeds(best.solution)[0])
                before, after = (examine_residuals(each, self.progress).redundancy for each in (best.solution, spared))
                if is_sound(spared) and not (after < _SPARE * before)[rows.used].any():
                    return spared
        return None

    def notices(self, ranked: list[_Trial], done: str) -> list[str]:
        """`done` says what became of the best hypothesis, if anything."""
        best, *rivals = ranked
        hypothesis, ids, notices = best.hypothesis, self.network.points.ids, []
        words, edits = hypothesis.words[0].upper() + hypothesis.words[1:], hypothesis.edits(self.network)
        both = self.network.observed
        gaps = [
            np.linalg.norm(
                np.nan_to_num(
                    best.solution.model.figure(rival.solution.state.coordinates).offsets(
                        best.solution.state.coordinates
                    )
                )
                * both,
                axis=1,
            )
            for rival in rivals
        ]
        if gaps and np.max(gaps) > _APART:
            gap, other = np.max(gaps, axis=0), rivals[int(np.argmax(np.max(gaps, axis=1)))].hypothesis
            doubtful = ids[np.argsort(-gap)[: int((gap > _APART).sum())]]
            return [
                Notice(
                    f"The coordinates of {named('point', doubtful, 6)} are in doubt, by up to {gap.max():,.2f} m. "
                    f"Either {hypothesis.words}, or {other.words}: the data cannot "
                    f"decide.{' The first is taken.' * bool(done)} Check the field book.",
                    leads=True,
                )
            ]
        if hypothesis.meant:
            notices.append(
                Notice(
                    f"{words}: read so, the observations fit. {done or 'As booked, it bends the network'}. Correct "
                    "the ids.",
                    leads=True,
                    edits=edits,
                )
            )
        return list(notices)
