"""The five ways to put a survey on its stable control."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, text_array
from ..deformation.congruence import ground_motions, joined_motions
from ..estimation.adjustment import Adjustment
from ..pipeline import compute
from ..progress import Progress
from ..solver.cofactors import datum_fit
from ..survey.network import Network, Points, Role
from ..survey.options import Options, Outliers
from ..survey.roles import observe_control


class Method(IntEnum):
    """How a survey is put on its stable control."""

    FIXED = 0
    CONSTRAINED = 1
    WEIGHTED = 2
    HELMERT = 3
    RIGOROUS = 4


class Effect(NamedTuple):
    """A method beside the constrained one, which leaves the survey's shape alone.

    Shifts are those of the new points in metres; strains are the changes of the residuals in sds.
    """

    method: Method
    rms_shift: float
    largest_shift: float
    rms_strain: float
    largest_strain: float
    variance_factor: float


def _screened(adjustment: Adjustment) -> Network:
    """Its network with the sds that it ended with."""
    network = adjustment.network.with_observations(sd=adjustment.solution.weights.sd)
    return replace(network, notes=())


@dataclass(frozen=True, eq=False)
class Joining:
    """`stable` (n, 3) marks the survey's coordinates that are stable control, and `exact` those with the role fixed.

    Blunders and variance components are settled in `free`: the strain of a method must not reject good observations.
    """

    free: Adjustment
    old: Adjustment | None
    stable: Array
    exact: Array
    covariance: Array
    """Among the stable coordinates."""

    @property
    def _options(self) -> Options:
        return replace(self.free.options, outliers=Outliers.FLAG, variance_components=False)

    def _survey(self, role: Role, exact_role: Role) -> Network:
        network = _screened(self.free)
        roles = np.where(self.stable, np.where(self.exact, exact_role, role), Role.NEW)
        given = network.points.coordinates
        return network.with_points(coordinates=np.where(np.isnan(given), self.free.coordinates, given)).with_roles(
            roles[:, 0], roles[:, 2]
        )

    def _solve(self, network: Network, progress: Progress, share: Array | None = None) -> Adjustment:
        result = compute(network, self._options, progress, self.free.solution.weights.share if share is None else share)
        given = result.network.points.coordinates.copy()
        given[: len(self.stable)] = self.free.network.points.coordinates
        aside = np.r_[self.free.set_aside, result.set_aside[len(self.stable) :]]
        return replace(result, network=result.network.with_points(coordinates=given), set_aside=aside)

    def fixed(self, progress: Progress) -> Adjustment:
        return self._solve(self._survey(Role.FIXED, Role.FIXED), progress)

    def constrained(self, progress: Progress) -> Adjustment:
        return self._solve(self._survey(Role.DATUM, Role.DATUM), progress)

    def weighted(self, progress: Progress) -> Adjustment:
        observed = ~self.exact[self.stable]
        # A free old network's covariance is singular; a micrometre makes it a weight matrix.
        covariance = self.covariance[np.ix_(observed, observed)] + 1e-12 * np.eye(observed.sum())
        points, axes = np.nonzero(self.stable & ~self.exact)
        result = self._solve(
            observe_control(self._survey(Role.NEW, Role.FIXED), points, axes, sparse.csr_matrix(covariance)), progress
        )
        shown = self._survey(Role.WEIGHTED, Role.FIXED).points
        return replace(result, network=result.network.with_roles(shown.role, shown.role_h))

    def helmert(self, constrained: Adjustment) -> Adjustment:
        """Two shifts, a rotation and a scale in the plane, and a shift in height, as one more S-transformation."""
        model = constrained.solution.model
        motions = ground_motions(constrained.network, constrained.coordinates, self.stable.any(axis=1))[
            :, :, [0, 1, 2, 5, 6]
        ]
        motions[:, 2, [0, 1, 3, 4]], motions[:, :2, 2], motions[:, 2, 2] = 0, 0, 1
        basis, weights = joined_motions(model.per_unknown(motions)), model.per_unknown(self.stable)
        step = -basis @ (datum_fit(basis, weights).T @ np.nan_to_num(model.per_unknown(constrained.corrections)))
        state = replace(constrained.solution.state, coordinates=constrained.coordinates)
        coordinates = model.moved(state, model.figure(state.coordinates), step).coordinates
        return replace(constrained, coordinates=coordinates, cofactors=constrained.cofactors.in_datum(basis, weights))

    def rigorous(self, old: Adjustment, progress: Progress) -> Adjustment:
        """An old point is the survey's only where it is stable control. Elsewhere it is a point of its own."""
        needs_datum = old.solution.defect.size > 0
        survey, before = self._survey(Role.DATUM if needs_datum else Role.NEW, Role.FIXED), _screened(old)
        index = survey.points.numbers(before.points.ids)
        own = (index < 0) | ~self.stable.any(axis=1)[index]
        index[own] = len(survey.points) + np.arange(own.sum())
        kept = before.points.take(own)
        role, role_h = (np.where(given == Role.FIXED, Role.FIXED, Role.NEW) for given in (kept.role, kept.role_h))
        added = Points.of(
            (f"{name} (old)" for name in kept.ids),
            old.coordinates[own],
            role,
            role_h,
            geoid=kept.geoid,
            deflection=kept.deflection,
        )
        codes, names = before.observations.groups
        observations = replace(
            before.observations.renumbered(index),
            set=before.observations.set + survey.observations.set.max() + 1,
            group=text_array(f"old {name}" for name in names)[codes],
            row=np.zeros(len(codes), dtype=np.int64),
        )
        both = replace(
            survey, points=survey.points.joined(added), observations=survey.observations.joined(observations)
        )
        return self._solve(both, progress, np.r_[self.free.solution.weights.share, old.solution.weights.share])

    def effect(self, method: Method, result: Adjustment, constrained: Adjustment) -> Effect:
        count, solution = len(self.stable), constrained.solution
        coordinates = result.coordinates[:count]
        new = constrained.network.observed.any(axis=1) & ~self.stable.any(axis=1)
        shift = np.linalg.norm(
            np.nan_to_num(solution.model.figure(coordinates).offsets(constrained.coordinates)), axis=1
        )[new]
        residuals = result.residuals[: len(solution.residuals)]
        if method == Method.HELMERT:
            state = replace(solution.model.start(coordinates), calibrations=solution.state.calibrations)
            residuals = solution.model.linearise(state, solution.model.figure(coordinates)).residuals
        strain = np.abs((residuals - solution.residuals) / solution.weights.sd)[solution.weights.active]
        sizes = [float(f) for v in (shift, strain) for f in (np.sqrt((v**2).sum() / max(len(v), 1)), v.max(initial=0))]
        return Effect(method, sizes[0], sizes[1], sizes[2], sizes[3], result.variance_factor)
