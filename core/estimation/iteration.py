"""Gauss-Newton iteration, and the solution that it ends in."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..arrays import Array, gather
from ..errors import DivergenceError, NetworkError, UndeterminedError, named
from ..geometry.surface import Figure
from ..progress import Progress
from ..solver.cholesky import Factor
from ..solver.cofactors import Cofactors, datum_fit
from ..survey.diagnosis import explain_points
from ..survey.vocabulary import ANGULAR, LENGTHS
from ..survey.weights import Weights
from .calibrations import Unknown
from .datum import Defect
from .model import Linearisation, Model, State

MOST_ITERATIONS = 100
SETTLED = 1e-6
"""Metres: the iteration ends with a step smaller than this."""
# A large network keeps its factor while no sight has changed by more than this share; so much may its sds be off.
_STALE = 1e-4
_LARGE = 3_000
# A smaller share of the largest motion is rounding, not a loose unknown.
_FOLLOWS = 1e-5
# A step of this share of the shortest sight outruns the linearisation, and may overshoot.
_LONG_STEP = 0.2
# A sound network has settled by then. One whose sum of squares still changes may be oscillating.
_USUAL_ITERATIONS, _REAL_GAIN = 6, 1e-6
# A smaller change in the sum of squares is rounding.
_NO_GAIN = 1e-9
# Metres: on a curved surface even vectors bend, over about the earth's radius.
_EARTH_SCALE = 6e6
# The misfit at which the robust fit quarters a weight: wide for a rough start, then well below a gross error.
_FIRST_BEND, _LAST_BEND = 0.1, 2e-3


@dataclass(frozen=True, eq=False)
class Normals:
    """The factorised normal equations. `motions` (u, d) is how the network follows its pins: the datum defect."""

    design: sparse.csr_matrix
    factor: Factor
    motions: Array
    scale: Array


@dataclass(frozen=True, eq=False)
class Solution:
    model: Model
    defect: Defect
    weights: Weights
    state: State
    computed: Array
    residuals: Array
    normals: Normals

    @cached_property
    def square_sum(self) -> float:
        return self.weights.square_sum(self.residuals)

    @property
    def redundancy(self) -> int:
        return int(self.weights.active.sum()) - self.model.size + self.defect.size

    @property
    def variance_factor(self) -> float:
        return self.square_sum / self.redundancy if self.redundancy > 0 else np.nan

    @cached_property
    def cofactors(self) -> Cofactors:
        return Cofactors.of(self.normals.factor).in_datum(self.normals.motions, self.defect.carriers)

    @cached_property
    def pull(self) -> sparse.csr_matrix:
        """The weighted design matrix."""
        return self.weights.matrix @ self.normals.design

    @cached_property
    def distortion(self) -> Array:
        return distortion(self.model, self.residuals)


def distortion(model: Model, residuals: Array) -> Array:
    """Each residual in radians or as a share of its distance. The linear kinds cannot mislead the iteration: zero."""
    observations = model.network.observations
    with np.errstate(all="ignore"):
        relative = np.select(
            [observations.are(*ANGULAR), observations.are(*LENGTHS)], [residuals, residuals / observations.value]
        )
    return np.abs(np.nan_to_num(relative))


def factorise(model: Model, design: sparse.csr_matrix, weights: Weights, pins: Array, progress: Progress) -> Normals:
    matrix = design.T.tocsr() @ (weights.matrix @ design)
    progress.check()
    scale = matrix.diagonal()
    # A coordinate is judged beside its point's best one, or a lone distance due north would seem to hold the easting.
    best = gather(scale, model.index).max(axis=1, keepdims=True)
    scale = np.maximum(scale, model.per_unknown(np.repeat(best, 3, axis=1)))
    scale[scale == 0] = 1
    added = np.zeros(model.size)
    added[pins] = scale[pins]
    factor = Factor(model.tree, matrix, added, scale, progress)
    if factor.vanished:
        raise _undetermined(model, factor, scale)
    pull = np.zeros((model.size, len(pins)))
    pull[pins, np.arange(len(pins))] = scale[pins]
    return Normals(design, factor, factor.solve(pull), scale)


def _undetermined(model: Model, factor: Factor, scale: Array) -> NetworkError:
    """Names whatever follows when the unknowns with vanished pivots are pulled."""
    pull = np.zeros(model.size)
    pull[factor.vanished] = np.sqrt(scale[factor.vanished]) * np.random.default_rng(0).uniform(
        1, 2, len(factor.vanished)
    )
    motion = np.abs(factor.solve(pull)) * np.sqrt(scale)
    moving = motion > _FOLLOWS * motion.max()
    for unknown, calibration in zip(model.calibration_index, model.calibrations):
        if moving[unknown] and calibration.what != Unknown.BEARING:
            return NetworkError(
                f"The {calibration.what.value} of the group {calibration.group} "
                "cannot be estimated: nothing else in the network checks it. Add control, or take it out of "
                f"{calibration.parameter}."
            )
    points = np.flatnonzero(gather(moving, model.index).any(axis=1))
    if not len(points):
        points = np.unique(model.owner[factor.vanished])
    return UndeterminedError(points, *explain_points(model.network, points))


def solve(
    model: Model, defect: Defect, weights: Weights, state: State, progress: Progress, patience: int | None = None
) -> Solution:
    """Iterates from `state` to the least squares solution, or raises DivergenceError after `patience` rounds."""
    observations = model.network.observations
    lengths = model.sight_lengths(state.coordinates)
    shortest = np.fmin.reduce(lengths[weights.active & observations.are(*ANGULAR, *LENGTHS)], initial=np.inf)
    if model.network.surface.curved:
        shortest = min(shortest, _EARTH_SCALE)
    progress.check()
    figure = model.figure(state.coordinates)
    linear = model.linearise(state, figure)
    normals, drift, size, moves = None, 0.0, np.inf, np.zeros(len(model.index))
    for iteration in range(patience or MOST_ITERATIONS):
        stage = progress.round(iteration)
        stage.reach(0)
        if normals is None or drift / shortest > _STALE * (model.size > _LARGE):
            normals = None  # Else two factors would be in memory at once.
            try:
                normals, drift = factorise(model, linear.design, weights, defect.pins, stage), 0.0
            except (NetworkError, FloatingPointError):
                if not iteration:
                    raise
                break
        gradient = linear.design.T @ weights.weigh(linear.residuals)
        step = -normals.factor.solve(gradient)
        gain = -float(step @ gradient)
        if defect.size:
            offsets = model.per_unknown(figure.offsets(defect.reference))
            step -= normals.motions @ (datum_fit(normals.motions, defect.anchors).T @ (offsets + step))
        moves = np.abs(gather(step, model.index)).max(axis=1)
        previous, size = size, float(moves.max())
        if not np.isfinite(size):
            break
        careful = size > _LONG_STEP * shortest or (iteration > _USUAL_ITERATIONS and gain > _REAL_GAIN)
        state, figure, linear = _advance(model, weights, state, figure, linear, step, careful)
        # In a weak network rounding alone moves the points by more than SETTLED, and changes no residual.
        if size < SETTLED or (size < 100 * SETTLED and gain < _NO_GAIN and size > previous / 2):
            return Solution(model, defect, weights, state, linear.computed, linear.residuals, normals)
        converging_fast = not iteration or size < previous / 10
        drift += size if converging_fast else np.inf
    restless = np.argsort(-np.nan_to_num(moves, nan=np.inf))[:3]
    raise DivergenceError(
        f"The adjustment does not converge: {named('point', model.network.points.ids[restless])} kept moving most. "
        "Check their approximate coordinates and the observations at them."
    )


def _advance(
    model: Model, weights: Weights, state: State, figure: Figure, linear: Linearisation, step: Array, careful: bool
) -> tuple[State, Figure, Linearisation]:
    """Takes the step. A careful one is halved until it lowers the sum of squares."""
    ceiling = weights.square_sum(linear.residuals) * (1 + _NO_GAIN) + _NO_GAIN if careful else np.inf
    for halvings in range(12):
        trial = model.moved(state, figure, step / 2**halvings)
        trial_figure = model.figure(trial.coordinates)
        result = model.linearise(trial, trial_figure)
        if not careful or weights.square_sum(result.residuals) <= ceiling:
            break
    return trial, trial_figure, result


def settle_robustly(
    model: Model, defect: Defect, weights: Weights, state: State, progress: Progress
) -> tuple[State, Array]:
    """A rough solution that gives gross errors almost no weight, and each entry's distortion there."""
    figure = model.figure(state.coordinates)
    linear = model.linearise(state, figure)
    misfit = distortion(model, linear.residuals)
    bend = np.inf
    for iteration in range(25):
        previous, bend = bend, max(_FIRST_BEND / 2**iteration, 3 * float(np.median(misfit[weights.active])), _LAST_BEND)
        share = weights.share * np.maximum((1 + (misfit / bend) ** 2) ** -2.0, 1e-9)
        robust = Weights(weights.observations, weights.sd, share)
        try:
            normals = factorise(model, linear.design, robust, defect.pins, progress.round(iteration))
        except (NetworkError, FloatingPointError):
            break
        step = -normals.factor.solve(linear.design.T @ robust.weigh(linear.residuals))
        state, figure, linear = _advance(model, robust, state, figure, linear, step, careful=True)
        before, misfit = misfit, distortion(model, linear.residuals)
        if bend > 0.9 * previous and np.abs(misfit - before).max() < _LAST_BEND / 20:
            break
    return state, misfit
