"""The five ways to put a survey on its stable control."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, gather, text_array
from ..deformation.congruence import ground_motions, joined_motions
from ..estimation.adjustment import Adjustment
from ..pipeline import compute
from ..progress import Progress
from ..solver.cofactors import datum_fit
from ..survey.network import Network
from ..survey.options import Options, Outliers
from ..survey.points import Points
from ..survey.roles import observe_control
from ..survey.vocabulary import Role
from .control import Untouched
from .total import Total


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
    untouched: Untouched | None = None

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

    def _solve(
        self, network: Network, progress: Progress, share: Array | None = None, keep_given: bool = False
    ) -> Adjustment:
        result = compute(network, self._options, progress, self.free.solution.weights.share if share is None else share)
        given = result.network.points.coordinates.copy()
        published = self.free.network.points.coordinates
        given[: len(self.stable)] = np.where(
            keep_given & ~self.free.network.observed, given[: len(published)], published
        )
        aside = np.r_[self.free.set_aside, result.set_aside[len(self.stable) :]]
        return replace(result, network=result.network.with_points(coordinates=given), set_aside=aside)

    def fixed(self, progress: Progress) -> Adjustment:
        return self._solve(self._survey(Role.FIXED, Role.FIXED), progress)

    def constrained(self, progress: Progress) -> Adjustment:
        return self._solve(self._survey(Role.DATUM, Role.DATUM), progress)

    def weighted(self, progress: Progress) -> Adjustment:
        """With `untouched` points, this is the sequential adjustment."""
        survey, shown = self._survey(Role.NEW, Role.FIXED), self._survey(Role.WEIGHTED, Role.FIXED).points
        if self.untouched is not None:
            survey, shown = (
                replace(survey, points=self.untouched.added_to(survey.points, Role.NEW)),
                self.untouched.added_to(shown, Role.WEIGHTED),
            )
        points, axes, covariance, loose = self._control
        # A free old network's covariance is singular; a micrometre makes it a weight matrix.
        covariance = covariance[np.ix_(loose, loose)] + 1e-12 * np.eye(loose.sum())
        result = self._solve(
            observe_control(survey, points[loose], axes[loose], sparse.csr_matrix(covariance)),
            progress,
            keep_given=self.untouched is not None,
        )
        return replace(result, network=result.network.with_roles(shown.role, shown.role_h))

    @cached_property
    def _control(self) -> tuple[Array, Array, Array, Array]:
        """The points and axes of the control coordinates, their covariance, and which of them have an error."""
        points, axes = np.nonzero(self.stable)
        if self.untouched is None:
            return points, axes, self.covariance, ~self.exact[self.stable]
        more = self.untouched
        return (
            np.r_[points, more.places],
            np.r_[axes, more.axes],
            more.covariance,
            np.r_[~self.exact[self.stable], np.ones(len(more.axes), dtype=bool)],
        )

    def _helmert_motions(self, constrained: Adjustment) -> Array:
        """Only those that the stable control carries: without heights in it, there is no shift in height."""
        motions = ground_motions(constrained.network, constrained.coordinates, self.stable.any(axis=1))[
            :, :, [0, 1, 2, 5, 6]
        ]
        motions[:, 2, [0, 1, 3, 4]], motions[:, :2, 2], motions[:, 2, 2] = 0, 0, 1
        level, upright = self.stable[:, 0].sum(), self.stable[:, 2].sum()
        carried = np.array([level > 0, level > 0, upright > 0, level > 1, level > 1])
        return joined_motions(constrained.solution.model.per_unknown(motions[:, :, carried]))

    def helmert(self, constrained: Adjustment) -> Adjustment:
        """Two shifts, a rotation and a scale in the plane, and a shift in height, as one more S-transformation."""
        model = constrained.solution.model
        basis, weights = self._helmert_motions(constrained), model.per_unknown(self.stable)
        step = -basis @ (datum_fit(basis, weights).T @ np.nan_to_num(model.per_unknown(constrained.corrections)))
        state = replace(constrained.solution.state, coordinates=constrained.coordinates)
        coordinates = model.moved(state, model.figure(state.coordinates), step).coordinates
        return replace(constrained, coordinates=coordinates, cofactors=constrained.cofactors.in_datum(basis, weights))

    def total(self, method: Method, results: dict[Method, Adjustment]) -> Total:
        result, count = results[method], len(self.stable)
        index, (points, axes), covariance = result.solution.model.index, np.nonzero(self.stable), self.covariance
        inside = np.zeros((count, 3, len(points)))
        if method == Method.FIXED:
            free, pull = self.free.solution, result.solution.pull
            pushed = free.normals.design[:, free.model.index[self.stable]]
            response = gather(-result.cofactors.times((pull[: pushed.shape[0]].T @ pushed).toarray()), index)
            response[points, axes, np.arange(len(points))] = 1
        elif method in (Method.CONSTRAINED, Method.HELMERT):
            response = self._following(result, inside)
            if method == Method.HELMERT:
                response = self._following(
                    result,
                    response,
                    self._helmert_motions(results[Method.CONSTRAINED]),
                    result.solution.model.per_unknown(self.stable),
                )
        else:
            # The old observations act on the survey's points exactly as the covariance that they give the control.
            weighted, (_, _, covariance, loose) = results.get(Method.WEIGHTED, result), self._control
            entries = np.arange(len(weighted.network.observations))[len(weighted.network.observations) - loose.sum() :]
            response = np.zeros((len(weighted.coordinates) if method == Method.WEIGHTED else count, 3, len(loose)))
            response[:, :, loose] = gather(weighted.response(entries), weighted.solution.model.index[: len(response)])
            inside = response
            if method == Method.RIGOROUS:
                inside, response = (
                    self._following(result, response, of_control=False),
                    self._following(result, response),
                )
        return Total(result, response, inside, covariance, self.free.variance)

    def _following(
        self,
        result: Adjustment,
        response: Array,
        motions: Array | None = None,
        weights: Array | None = None,
        of_control: bool = True,
    ) -> Array:
        """The response (n, 3, k) after a datum that is fitted to the stable control."""
        motions = result.solution.normals.motions if motions is None else motions
        weights = result.solution.defect.carriers if weights is None else weights
        if not motions.size:
            return response
        index = result.solution.model.index[: len(response)]
        fit = gather(datum_fit(motions, weights), index)
        amounts = -np.einsum("nad,nak->dk", fit, response)
        amounts[:, : self.stable.sum()] += fit[self.stable].T * of_control
        return response + gather(motions, index) @ amounts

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
