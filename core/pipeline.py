"""One adjustment from start to finish."""

from __future__ import annotations

from copy import copy
from dataclasses import replace

import numpy as np

from .arrays import Array
from .errors import UndeterminedError, numerical_failure_refused
from .estimation.adjustment import Adjustment
from .estimation.blunders import Fit, reject, reweight
from .estimation.components import estimate_components
from .estimation.convergence import converge
from .estimation.iteration import solve
from .estimation.mix_ups import refuse_mix_up
from .estimation.start import Problem
from .notices import explained_by
from .progress import SILENT, Progress
from .quality.audit import audit
from .quality.cautions import cautions, refuse_weak_points
from .quality.common_causes import common_causes
from .quality.earth import geocentric_doubts, geoid_datum_doubts, refuse_unfit_geoid
from .survey.lone_heights import without_lone_heights
from .survey.network import Network
from .survey.options import Options, Outliers
from .survey.plumb import with_plumb_sights
from .survey.sideshots import with_sideshots
from .survey.weights import standard_deviations


def adjust(network: Network, options: Options | None = None, progress: Progress = SILENT) -> Adjustment:
    """Adjusts a network by least squares. Raises NetworkError, naming the cause, rather than give a doubtful result.

    The network and the result are in metres and radians.

    >>> from netadjust.core import Kind, Network, Observations, Points, Role
    >>> points = Points.of("ABP", [[0, 0], [60, 0], [1, 79]], [Role.FIXED, Role.FIXED, Role.NEW])
    >>> distances = Observations.of(Kind.DISTANCE, [0, 1], [2, 2], [80.0, 100.0], 0.002)
    >>> print("{:.3f}".format(adjust(Network(points, distances)).coordinates[2, 1]))
    80.000
    """
    with numerical_failure_refused():
        adjustment = with_cautions(compute(network, options or Options(), progress))
    progress.check()
    return adjustment


def with_cautions(adjustment: Adjustment) -> Adjustment:
    effects = audit(adjustment)
    adjustment.solution.model.check_cancelled()
    warnings = (
        *adjustment.network.notes,
        *(effect.warning for effect in effects if effect.warning),
        *(() if any(effect.explains for effect in effects) else common_causes(adjustment)),
        *cautions(adjustment),
    )
    # `replace` would drop the cached results that the cautions have just computed, the search for twins among them.
    result = copy(adjustment)
    object.__setattr__(result, "warnings", warnings)
    object.__setattr__(result, "effects", effects)
    return result


def compute(network: Network, options: Options, progress: Progress, share: Array | None = None) -> Adjustment:
    """The adjustment without its warnings. `share` is the weight that an earlier one left the first entries."""
    aside = np.zeros(len(network.points), dtype=bool)
    network = without_lone_heights(with_sideshots(network))
    network = with_plumb_sights(replace(network, surface=network.surface.settled(network.points.coordinates)))
    doubts = (*geocentric_doubts(network), *geoid_datum_doubts(network))
    network = network.noting(*(words for words in doubts if words not in network.notes))
    while True:
        try:
            with explained_by(network.notes), numerical_failure_refused():
                return _adjust(network, options, aside, share, progress)
        except UndeterminedError as error:
            aside = aside | np.isin(np.arange(len(aside)), error.points)
            dropped = network.observations.used & network.observations.touching(aside)
            if not options.set_aside or not dropped.any() or (dropped == network.observations.used).all():
                raise
            network = replace(network, observations=network.observations.without(dropped)).noting(
                *(f"Set aside, with its observations: {problem}" for problem in error.problems)
            )


def _adjust(network: Network, options: Options, aside: Array, share: Array | None, progress: Progress) -> Adjustment:
    progress.check()
    problem = Problem.of(network, options, share)
    refuse_unfit_geoid(network, network.points.coordinates)
    progress.check()
    refuse_mix_up(problem.control.network)
    solution, notes = converge(problem, progress.part(0, 0.5))
    network = solution.model.network.noting(*notes)
    # The instrument's sds depend on the sights' lengths, which the approximate coordinates gave only roughly.
    stated = standard_deviations(network, solution.state.coordinates, options.instrument, options.instruments)
    if (np.abs(stated - solution.weights.sd) > 1e-5 * stated)[solution.weights.active].any():
        weights = replace(solution.weights, sd=stated)
        solution = solve(solution.model, solution.defect, weights, solution.state, progress.part(0.5, 0.6))
    stated = solution.weights.sd
    fit = _screen(Fit.of(solution, progress.part(0.6, 0.8)), options, progress.part(0.8, 1))
    coordinates = np.where(network.observed, fit.solution.state.coordinates, network.points.coordinates)
    adjustment = Adjustment(network, options, fit, coordinates, fit.solution.cofactors, stated, aside)
    refuse_unfit_geoid(network, coordinates)
    refuse_weak_points(adjustment)
    progress.reach(1)
    return adjustment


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
