"""A network made ready to iterate: approximate coordinates, weights, unknowns and datum."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..errors import NetworkError
from ..progress import Progress
from ..survey.network import Network
from ..survey.options import Options
from ..survey.roles import Control, read_roles
from ..survey.validation import refuse_coincident, validate
from ..survey.weights import Weights, standard_deviations
from .approximation import approximate
from .blunders import GROSS, without_gross_errors
from .datum import Defect, find_defect
from .faces import reduce_faces, settle_faces
from .iteration import Solution, solve
from .model import Model, State

# A residual of so many sds is no noise, however poorly the sds were guessed.
WILD = 20
# A large network may hold this share of blunders near the gross, and still be linear enough to find them.
_TOLERATED = 1 / 500


@dataclass(frozen=True, eq=False)
class Problem:
    """`network` is as given, and `control` is what its roles make of it."""

    network: Network
    control: Control
    options: Options
    share: Array | None = None

    @classmethod
    def of(cls, network: Network, options: Options, share: Array | None = None) -> Problem:
        control = read_roles(network, options)
        validate(control)
        return cls(network, control, options, share)

    @property
    def trusted(self) -> Array:
        """The given coordinates without the approximate ones."""
        kept = self.control.held | self.control.carriers
        return np.where(
            np.column_stack([kept[:, :2].any(axis=1)] * 2 + [kept[:, 2]]), self.network.points.coordinates, np.nan
        )


@dataclass(frozen=True, eq=False)
class Start:
    model: Model
    defect: Defect
    weights: Weights
    state: State

    @classmethod
    def of(cls, problem: Problem, seeds: Array, progress: Progress, dropped: Array | None = None) -> Start:
        """The entries `dropped` (indices) get no weight, and no say in the approximate coordinates."""
        control, options = problem.control, problem.options
        network, two_faced = reduce_faces(control.network)
        share = network.observations.used * 1.0
        if problem.share is not None:
            share[: len(problem.share)] *= problem.share
        if dropped is not None:
            share[dropped] = 0
        rest = network if dropped is None else replace(network, observations=network.observations.without(share == 0))
        if (rest.observed != network.observed).any():
            raise NetworkError("Without those observations, some point has none.")
        coordinates, notes = approximate(
            rest, seeds, progress.part(0, 0.5), dropped is None and "relabelled" not in rest.observations.extras
        )
        refuse_coincident(rest, network.surface.figure(coordinates).chart().coordinates)
        network = settle_faces(network, two_faced, coordinates).noting(*notes)
        weights = Weights(
            network.observations,
            standard_deviations(network, coordinates, options.instrument, options.instruments),
            share,
        )
        progress.check()
        model = Model(network, control.held, coordinates, options, progress)
        progress.reach(0.8)
        state = model.start(coordinates, None if dropped is None else weights.active)
        progress.check()
        defect = find_defect(model, control, state)
        progress.check()
        return cls(model, defect, weights, state)

    def solve(self, progress: Progress, patience: int | None = None) -> Solution:
        return solve(self.model, self.defect, self.weights, self.state, progress, patience)

    def solve_robustly(self, progress: Progress) -> Solution | None:
        return without_gross_errors(self.model, self.defect, self.weights, self.state, progress)


def is_sound(solution: Solution) -> bool:
    """No residual is gross, and few come near it: what is left are plain blunders, for the linear tests."""
    weights = solution.weights
    bent = solution.distortion[weights.active & (np.abs(solution.residuals) > WILD * weights.sd)]
    return not (bent > GROSS).any() and bool((bent > GROSS / 10).sum() <= weights.active.sum() * _TOLERATED)
