"""Getting from the given coordinates to the right minimum, or finding out why that fails."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..errors import DivergenceError, NetworkError, listing, named
from ..progress import Progress
from ..survey.options import Options, Outliers
from ..survey.roles import Control
from ..survey.validation import refuse_coincident
from ..survey.weights import Weights, standard_deviations
from .approximation import approximate
from .blunders import GROSS, without_gross_errors
from .datum import Defect, find_defect
from .faces import reduce_faces, settle_faces
from .iteration import Solution, solve
from .mix_ups import rereadings
from .model import Model, State
from .residuals import examine_residuals

# Each rereading is a whole adjustment, so a larger network is only checked against its given coordinates.
_MOST_POINTS_REREAD = 3_000
_MOST_DROPPED_FOR_ONE = 12


@dataclass(frozen=True, eq=False)
class Problem:
    control: Control
    options: Options
    share: Array | None = None


@dataclass(frozen=True, eq=False)
class _Start:
    model: Model
    defect: Defect
    weights: Weights
    state: State

    @classmethod
    def of(cls, problem: Problem, seeds: Array, progress: Progress) -> _Start:
        control, options = problem.control, problem.options
        network, two_faced = reduce_faces(control.network)
        coordinates, notes = approximate(network, seeds, progress.part(0, 0.5))
        refuse_coincident(network, network.surface.figure(coordinates).chart().coordinates)
        network = settle_faces(network, two_faced, coordinates).noting(*notes)
        observations = network.observations
        share = observations.used * 1.0
        if problem.share is not None:
            share[: len(problem.share)] *= problem.share
        weights = Weights(observations, standard_deviations(network, coordinates, options.instrument), share)
        progress.check()
        model = Model(network, control.held, coordinates, options, progress)
        progress.reach(0.8)
        state = model.start(coordinates)
        progress.check()
        return cls(model, find_defect(model, control, state), weights, state)

    def solve(self, progress: Progress) -> Solution:
        return solve(self.model, self.defect, self.weights, self.state, progress)

    def solve_robustly(self, progress: Progress) -> Solution | None:
        return without_gross_errors(self.model, self.defect, self.weights, self.state, progress)


def _is_sound(solution: Solution) -> bool:
    """No residual is gross, and few come near it: what is left are plain blunders, for the linear tests."""
    weights = solution.weights
    bent = solution.distortion[weights.active & (np.abs(solution.residuals) > 20 * weights.sd)]
    return not (bent > GROSS).any() and (bent > GROSS / 10).sum() <= weights.active.sum() / 500


def converge(problem: Problem, progress: Progress) -> Solution:
    """Least squares; and where that fails or ends badly bent, a search for the reason."""
    control, options = problem.control, problem.options
    given = control.network.points.coordinates
    start = _Start.of(problem, given, progress.part(0, 0.3))
    failure, solution = None, None
    try:
        solution = start.solve(progress.part(0.3, 1))
    except DivergenceError as error:
        failure = error
    if solution is not None and _is_sound(solution):
        return solution
    progress = progress.part(1, 1)
    _refuse_rereadable(problem, solution, progress)

    # Wrong approximate coordinates can lead into a false minimum, so try again with computed ones.
    trusted = control.held | control.carriers
    seeds = np.where(np.column_stack([trusted[:, :2].any(axis=1)] * 2 + [trusted[:, 2]]), given, np.nan)
    if (np.isfinite(given) & np.isnan(seeds) & control.network.observed).any():
        with suppress(NetworkError):
            fresh = _Start.of(problem, seeds, progress)
            second = fresh.solve(progress)
            if solution is None or second.square_sum < solution.square_sum / 2:
                start, solution = fresh, second
    if solution is not None and (_is_sound(solution) or options.outliers == Outliers.FLAG):
        return solution

    robust = start.solve_robustly(progress)
    if robust is not None:
        robust = _lone_culprit(problem, robust, progress) or robust
    if robust is not None and options.outliers != Outliers.FLAG:
        return robust
    if solution is None and robust is not None:
        with suppress(NetworkError):
            return replace(start, state=robust.state).solve(progress)
    if solution is not None:
        return solution
    raise DivergenceError(*(failure.problems if failure else ()), *_gross_culprits(robust))


def _lone_culprit(problem: Problem, robust: Solution, progress: Progress) -> Solution | None:
    """The solution without one entry, where the robust one is built on that entry and drops several others instead."""
    control, network = problem.control, robust.model.network
    observations = network.observations
    dropped = observations.used & ~robust.weights.active
    if not 1 < dropped.sum() <= _MOST_DROPPED_FOR_ONE:
        return None
    near = np.isin(np.arange(len(network.points)), np.concatenate(observations.sights(dropped)))
    unchecked = robust.weights.active & (examine_residuals(robust, progress).redundancy < 0.01)
    for entry in np.flatnonzero(unchecked & observations.touching(near))[:_MOST_DROPPED_FOR_ONE]:
        alone = np.arange(len(observations)) == entry
        with suppress(NetworkError):
            rest = replace(network, observations=observations.without(observations.whole(alone)))
            start = _Start.of(problem, approximate(rest, control.network.points.coordinates, progress)[0], progress)
            weights = replace(start.weights, share=np.where(observations.whole(alone), 0, start.weights.share))
            solution = replace(start, weights=weights).solve(progress)
            if _is_sound(solution):
                return solution
    return None


def _gross_culprits(robust: Solution | None) -> list[str]:
    if robust is None or (robust.weights.active == robust.weights.observations.used).all():
        return []
    network = robust.model.network
    entries = np.flatnonzero(network.observations.used & ~robust.weights.active)
    errors = (
        f"the {network.describe(e)} by {network.units.amount(-robust.residuals[e], network.observations.angular[e])}"
        for e in entries
    )
    rows = named("row", network.observations.row[entries])
    return [f"The rest fits if these are wrong: {listing(errors, 5)}. Correct {rows}, or set OUTLIERS to reject."]


def _refuse_rereadable(problem: Problem, solution: Solution | None, progress: Progress) -> None:
    control = problem.control
    if len(control.network.points) > _MOST_POINTS_REREAD:
        return
    if solution is not None:
        active = solution.weights.active
        # A wrong unit spoils observations all over the network; a blunder only those around it.
        if np.mean((np.abs(solution.residuals) > 20 * solution.weights.sd)[active]) < 0.03:
            return
    for words, network in rereadings(control.network):
        try:
            reread = replace(problem, control=replace(control, network=network))
            other = _Start.of(reread, network.points.coordinates, progress).solve(progress)
        except NetworkError:
            continue
        if (
            other.redundancy
            and _is_sound(other)
            and (solution is None or other.square_sum < solution.square_sum / 1000)
        ):
            raise NetworkError(words)
