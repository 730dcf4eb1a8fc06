"""The whole scheme: the survey alone, the test of the junction points, and the result on the stable ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.geometry import MultiPoint, Point
from shapely.prepared import prep

from ..arrays import Array
from ..deformation.congruence import Congruence, joined_motions, open_motions
from ..deformation.displacements import Displacements, Noise
from ..deformation.localisation import NoStableSetError, Rules, Strategy
from ..errors import NetworkError, named
from ..estimation.adjustment import Adjustment
from ..notices import prefixed
from ..pipeline import adjust, with_cautions
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.options import Datum, Options
from ..survey.vocabulary import SPATIAL, Role
from .alone import adjust_alone
from .control import Accuracy, OldControl, accuracies, untouched_points
from .junction import Junction, Parameter
from .methods import Effect, Joining, Method
from .total import Total


@dataclass(frozen=True, eq=False)
class Densification:
    """`adjustment` is the chosen method's; its first points and observations are the survey's.

    `sensitivity` gives, for each assumed sd, the mask of stable junction points, or None where there is no stable set.
    The sds and shifts are in metres.
    """

    method: Method
    adjustment: Adjustment
    free: Adjustment
    junction: Displacements
    accuracy: str
    parameters: list[Parameter]
    effects: list[Effect]
    sensitivity: list[tuple[float, Array | None]]
    outside: Array
    warnings: tuple[str, ...]
    total: Total | None = None

    @property
    def unstable_ids(self) -> list[str]:
        return self.junction.moved_ids

    @property
    def scale(self) -> float:
        """The survey's scale over the control's, less one; NaN where it cannot be estimated."""
        return next((parameter.value for parameter in self.parameters if parameter.name == "scale"), np.nan)


def densify(
    survey: Network,
    control: OldControl,
    method: Method = Method.FIXED,
    options: Options | None = None,
    strategy: Strategy = Strategy.STEPWISE,
    force_in: Sequence[str] = (),
    force_out: Sequence[str] = (),
    progress: Progress = SILENT,
    each_alone: bool = False,
) -> Densification:
    """Joins a survey to published control in the same CRS. The junction points are those whose ids both have.

    Coordinates and the control's accuracy are in metres. `force_in` and `force_out` are ids that overrule the test.
    """
    options = replace(options or Options(), datum=Datum.BY_ROLE)
    survey = replace(
        survey, surface=survey.surface.settled(np.r_[survey.points.coordinates, control.network.points.coordinates])
    )
    control = replace(control, network=replace(control.network, surface=survey.surface))
    has_old = bool(control.network.observations.used.any())
    if method == Method.RIGOROUS and not has_old:
        raise NetworkError(
            "The rigorous method adjusts old and new observations together. Give CONTROL_OBSERVATIONS, or choose "
            "another METHOD."
        )
    notes = list(control.network.notes)
    free, partner, common = adjust_alone(survey, control.network, options, notes, progress.part(0, 0.2))
    places = np.flatnonzero(common.any(axis=1))
    old = _adjust_old(control.network, options, notes, progress.part(0.2, 0.3)) if has_old else None
    choices = accuracies(control, old, partner[places], common[places], notes, progress.part(0.3, 0.35))

    published = Network(free.network.points.take(places), Observations.of([], [], []), survey.surface, survey.units)
    forced_in, forced_out = (
        published.points.mask(force_in, "FORCE_IN (junction points only)"),
        published.points.mask(force_out, "FORCE_OUT (junction points only)"),
    )
    if (forced_in & forced_out).any():
        raise NetworkError(
            f"FORCE_IN and FORCE_OUT both name {named('point', published.points.ids[forced_in & forced_out])}. Choose "
            "one."
        )
    unknowns = free.solution.model.index[common]
    a_priori = strategy == Strategy.POINTS_A_PRIORI or not free.is_a_posteriori or free.variance < 1e-10
    own = free.cofactors.among(unknowns, progress.part(0.35, 0.4)) * (1 if a_priori else free.variance)
    old_variance = old.variance if old is not None and control.covariance is None and not a_priori else 1.0
    rules = Rules(
        strategy, Noise(1.0, np.inf if a_priori else free.redundancy), options.confidence, options.scaling, each_alone
    )
    motions = joined_motions(open_motions(free, places, common[places]))

    def examine(accuracy: Accuracy) -> tuple[Displacements, list[Parameter]]:
        congruence = Congruence(
            common[places], free.corrections[common], own + old_variance * accuracy.covariance, motions
        )
        spatial = bool(survey.observations.are(*SPATIAL).any())
        return Junction(published, congruence, forced_in, forced_out, spatial).test(rules, progress.part(0.4, 0.5))

    try:
        junction, parameters = examine(choices[0])
    except NoStableSetError as error:
        zeros = common[places, 2].all() and not control.network.points.coordinates[partner[places], 2].any()
        raise NetworkError(
            f"Too few control points are stable to join the survey to. {error} CONTROL_SD and FORCE_IN change the test."
            + " All the control's heights are 0: if they are not known, leave them empty." * bool(zeros)
        ) from error
    sensitivity: list[tuple[float, Array | None]] = []
    for accuracy in (choice for choice in choices if len(choices) > 1):
        try:
            sensitivity.append((accuracy.sd or 0.0, examine(accuracy)[0].stable))
        except NoStableSetError:
            sensitivity.append((accuracy.sd or 0.0, None))

    stable = common & np.isin(np.arange(len(common)), places[junction.stable])[:, None]
    rows = stable[common]
    exact = control.network.points.coordinate_roles[partner] == Role.FIXED
    joining = Joining(
        free,
        old,
        stable,
        exact,
        choices[0].covariance[np.ix_(rows, rows)],
        untouched_points(control, free.network, stable) if method == Method.WEIGHTED else None,
    )
    results = _all_methods(joining, method, notes, progress.part(0.5, 1))
    chosen, outside = with_cautions(results[method]), _outside_hull(free, stable)
    warnings = [
        *_cautions(junction, parameters, forced_in, free.network.points.ids[outside], method),
        *junction.warnings,
        *notes,
    ]
    warnings += [
        *chosen.warnings,
        *(prefixed("The survey alone", words) for words in free.warnings if words not in chosen.warnings),
    ]
    effects = [joining.effect(key, results[key], results[Method.CONSTRAINED]) for key in sorted(results)]
    return Densification(
        method,
        chosen,
        free,
        junction,
        choices[0].source,
        parameters,
        effects,
        sorted(sensitivity, key=lambda s: s[0]),
        outside,
        tuple(warnings),
        joining.total(method, results),
    )


def _adjust_old(network: Network, options: Options, notes: list[str], progress: Progress) -> Adjustment:
    try:
        old = adjust(
            replace(network, notes=()),
            replace(options, scale_groups=(), constant_groups=(), rotation_groups=(), refraction_groups=()),
            progress,
        )
    except NetworkError as error:
        raise NetworkError(*(f"Old network: {problem}" for problem in error.problems)) from error
    notes += [prefixed("Old network", words) for words in old.warnings]
    off = (np.abs(old.corrections) > old.sd + 1e-3).any(axis=1)
    if off.any():
        notes.append(
            "The old observations do not reproduce the published coordinates of "
            f"{named('point', network.points.ids[off])}. Check the control's roles."
        )
    return old


def _all_methods(joining: Joining, wanted: Method, notes: list[str], progress: Progress) -> dict[Method, Adjustment]:
    constrained = joining.constrained(progress.part(0, 0.25))
    results = {Method.CONSTRAINED: constrained, Method.HELMERT: joining.helmert(constrained)}
    others = {Method.FIXED: joining.fixed, Method.WEIGHTED: joining.weighted}
    if (old := joining.old) is not None:
        others[Method.RIGOROUS] = lambda progress: joining.rigorous(old, progress)
    for number, (method, solve) in enumerate(others.items(), 1):
        try:
            results[method] = solve(progress.part(number / 4, (number + 1) / 4))
        except NetworkError as error:
            if method == wanted or (method, wanted) == (Method.WEIGHTED, Method.RIGOROUS):
                raise
            notes.append(f"The {method.name.lower()} method is left out of the comparison: {error.problems[0]}")
    return results


def _outside_hull(free: Adjustment, stable: Array) -> Array:
    flat = free.flat[:, :2]
    outside = np.zeros(len(flat), dtype=bool)
    if stable[:, 0].any():
        hull = prep(MultiPoint(flat[stable[:, 0]].tolist()).convex_hull.buffer(0.01))
        new = np.flatnonzero(free.network.observed[:, 0] & ~stable[:, 0])
        outside[new] = [not hull.intersects(Point(place)) for place in flat[new].tolist()]
    return outside


def _cautions(
    junction: Displacements, parameters: list[Parameter], forced_in: Array, outside: Array, method: Method
) -> Iterator[str]:
    for parameter in parameters:
        if parameter.significant:
            size = {
                "scale": f"{parameter.value * 1e6:+.1f} ppm",
                "rotation": junction.network.units.amount(parameter.value, True),
            }
            strained = " This method forces it into the observations." * (
                method not in (Method.CONSTRAINED, Method.HELMERT)
            )
            yield (
                f"The survey differs significantly from the control by a {parameter.name} of "
                f"{size.get(parameter.name) or junction.network.units.amount(parameter.value, False)}. It is not "
                f"counted as movement.{strained}"
            )
    if (forced_in & junction.tests.failed).any():
        yield (
            f"The test fails at {named('point', junction.network.points.ids[forced_in & junction.tests.failed])}, but "
            "FORCE_IN keeps it as control."
        )
    if len(outside):
        yield (
            f"The hull of the stable control does not contain {named('point', outside)}. Errors grow quickly out "
            "there: tie in more control."
        )
