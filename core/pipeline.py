"""One adjustment from start to finish."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from .adjustment import Adjustment
from .approximation import approximate
from .arrays import Array
from .blunders import GROSS, Fit, reject, reweight, without_gross_errors
from .cautions import cautions, refuse_weak_points
from .components import estimate_components
from .datum import Defect, find_defect
from .errors import DivergenceError, NetworkError, UndeterminedError, listing, named
from .faces import reduce_faces, settle_faces
from .iteration import Solution, solve
from .mix_ups import refuse_mix_up, rereadings
from .model import Model, State
from .network import Network
from .options import Options, Outliers
from .progress import SILENT, Progress
from .roles import Control, read_roles
from .validation import refuse_coincident, validate
from .weights import Weights, standard_deviations

# Each rereading is a whole adjustment, so a larger network is only checked against its given coordinates.
_MOST_POINTS_REREAD = 3_000


def adjust(network: Network, options: Options | None = None, progress: Progress = SILENT) -> Adjustment:
    """Adjusts a network by least squares. Raises NetworkError, naming the cause, rather than give a doubtful result.

    >>> from netadjust.core import Kind, Network, Observations, Points, Role
    >>> points = Points.of("ABP", [[0, 0], [60, 0], [1, 79]], [Role.FIXED, Role.FIXED, Role.NEW])
    >>> distances = Observations.of(Kind.DISTANCE, [0, 1], [2, 2], [80.0, 100.0], 0.002)
    >>> print("{:.3f}".format(adjust(Network(points, distances)).coordinates[2, 1]))
    80.000
    """
    options = options or Options()
    aside = np.zeros(len(network.points), dtype=bool)
    while True:
        try:
            return _adjust(network, options, aside, progress)
        except UndeterminedError as error:
            aside = aside | np.isin(np.arange(len(aside)), error.points)
            dropped = network.observations.used & network.observations.touching(aside)
            if not options.set_aside or not dropped.any() or (dropped == network.observations.used).all():
                raise
            network = replace(network, observations=network.observations.without(dropped)).noting(
                *(f"Set aside, with its observations: {problem}" for problem in error.problems)
            )


@dataclass(frozen=True, eq=False)
class _Start:
    model: Model
    defect: Defect
    weights: Weights
    state: State

    @classmethod
    def of(cls, control: Control, seeds: Array, options: Options, progress: Progress) -> _Start:
        network, two_faced = reduce_faces(control.network)
        coordinates, notes = approximate(network, seeds, progress.part(0, 0.5))
        refuse_coincident(network, network.surface.figure(coordinates).chart().coordinates)
        network = settle_faces(network, two_faced, coordinates).noting(*notes)
        observations = network.observations
        weights = Weights(observations, standard_deviations(network, coordinates, options.instrument), observations.used * 1.0)
        model = Model(network, control.held, coordinates, options, progress)
        progress.reach(0.8)
        state = model.start(coordinates)
        return cls(model, find_defect(model, control, state), weights, state)

    def solve(self, progress: Progress) -> Solution:
        return solve(self.model, self.defect, self.weights, self.state, progress)

    def solve_robustly(self, progress: Progress) -> Solution | None:
        return without_gross_errors(self.model, self.defect, self.weights, self.state, progress)


def _adjust(network: Network, options: Options, aside: Array, progress: Progress) -> Adjustment:
    control = read_roles(network, options)
    validate(control)
    refuse_mix_up(control.network)
    solution = _converge(control, options, progress.part(0, 0.5))
    network = solution.model.network
    # The instrument's sds depend on the sights' lengths, which the approximate coordinates gave only roughly.
    stated = standard_deviations(network, solution.state.coordinates, options.instrument)
    if (np.abs(stated / solution.weights.sd - 1)[solution.weights.active] > 1e-5).any():
        weights = replace(solution.weights, sd=stated)
        solution = solve(solution.model, solution.defect, weights, solution.state, progress.part(0.5, 0.6))
    stated = solution.weights.sd
    fit = _screen(Fit.of(solution, progress.part(0.6, 0.8)), options, progress.part(0.8, 1))
    coordinates = np.where(network.observed, fit.solution.state.coordinates, network.points.coordinates)
    adjustment = Adjustment(network, options, fit, coordinates, fit.solution.cofactors, stated, aside)
    refuse_weak_points(adjustment)
    progress.reach(1)
    return replace(adjustment, warnings=(*network.notes, *cautions(adjustment)))


def _is_sound(solution: Solution | None) -> bool:
    if solution is None:
        return False
    weights = solution.weights
    return not (weights.active & (solution.distortion > GROSS / 10) & (np.abs(solution.residuals) > 20 * weights.sd)).any()


def _converge(control: Control, options: Options, progress: Progress) -> Solution:
    """Least squares; and where that fails or ends badly bent, a search for the reason."""
    given = control.network.points.coordinates
    start = _Start.of(control, given, options, progress.part(0, 0.3))
    failure, solution = None, None
    try:
        solution = start.solve(progress.part(0.3, 1))
    except DivergenceError as error:
        failure = error
    if solution is not None and _is_sound(solution):
        return solution
    progress = progress.part(1, 1)
    _refuse_rereadable(control, options, solution, progress)

    # Wrong approximate coordinates can lead into a false minimum, so try again with computed ones.
    trusted = control.held | control.carriers
    seeds = np.where(np.column_stack([trusted[:, :2].any(axis=1)] * 2 + [trusted[:, 2]]), given, np.nan)
    if (np.isfinite(given) & np.isnan(seeds) & control.network.observed).any():
        with suppress(NetworkError):
            fresh = _Start.of(control, seeds, options, progress)
            second = fresh.solve(progress)
            if solution is None or second.square_sum < solution.square_sum / 2:
                start, solution = fresh, second
    if solution is not None and (_is_sound(solution) or options.outliers == Outliers.FLAG):
        return solution

    robust = start.solve_robustly(progress)
    if robust is not None and options.outliers != Outliers.FLAG:
        return robust
    if solution is None and robust is not None:
        with suppress(NetworkError):
            return replace(start, state=robust.state).solve(progress)
    if solution is not None:
        return solution
    raise DivergenceError(*(failure.problems if failure else ()), *_gross_culprits(robust))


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


def _refuse_rereadable(control: Control, options: Options, solution: Solution | None, progress: Progress) -> None:
    if len(control.network.points) > _MOST_POINTS_REREAD:
        return
    for words, network in rereadings(control.network):
        with suppress(NetworkError):
            other = _Start.of(replace(control, network=network), network.points.coordinates, options, progress).solve(progress)
            if other.redundancy and _is_sound(other) and (solution is None or other.square_sum < solution.square_sum / 1000):
                break
    else:
        return
    raise NetworkError(words)


def _screen(fit: Fit, options: Options, progress: Progress) -> Fit:
    """Blunders and variance components, in turn until they agree: each misleads the search for the other."""
    for number in range(20):
        stage = progress.round(number) if options.variance_components else progress
        if options.variance_components:
            fit = estimate_components(fit, stage.part(0, 0.5))
        before = fit.rejected
        if options.outliers != Outliers.FLAG:
            fit = reject(fit, options, stage.part(0.5 * options.variance_components, 1))
        if not options.variance_components or (fit.rejected == before).all():
            break
    return reweight(fit, options, progress.part(1, 1)) if options.outliers == Outliers.ROBUST else fit
