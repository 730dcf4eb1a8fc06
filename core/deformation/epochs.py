"""Two surveys of one network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import stats

from ..arrays import Array
from ..errors import NetworkError, named
from ..estimation.adjustment import Adjustment
from ..notices import Notice, prefixed
from ..pipeline import compute, with_cautions
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.options import Datum, Options, Variance
from ..survey.vocabulary import SPATIAL, Role
from .congruence import refuse_too_many
from .displacements import Displacements, Noise, judge_singly
from .localisation import Rules, Strategy
from .matching import Match
from .scale import Scale, localise_with_scale, scale_motion

# The S-transformation is linear. Where that would cost more than so many metres, the second epoch is adjusted again.
_LINEAR_ERROR = 5e-7


@dataclass(frozen=True, eq=False)
class Deformation:
    """`variance_ratio` is the larger variance factor over the smaller; NaN where an epoch has no redundancy.

    The displacements are in metres.
    """

    epochs: tuple[Adjustment, Adjustment]
    displacements: Displacements
    pooled_variance: float
    variance_ratio: float
    variance_critical: float
    warnings: tuple[str, ...]
    scale: float = np.nan
    """The second survey's over the first's, less one; NaN where that is not estimated."""


def check_deformation(
    first: Network,
    second: Network,
    options: Options | None = None,
    reference: Sequence[str] = (),
    strategy: Strategy = Strategy.STEPWISE,
    hold_control: bool = False,
    excluded: Sequence[str] = (),
    progress: Progress = SILENT,
    free_scale: bool = False,
    each_alone: bool = False,
) -> Deformation:
    """Which points moved from the first survey to the second. Points are matched by id.

    `reference` names the points believed stable; by default all. `excluded` points are adjusted but not compared.
    With `hold_control` there is no search for stable points: both epochs are adjusted in the datum that the roles
    give, and each difference is tested as it stands.
    With `free_scale` a change of scale is no movement. With `each_alone` the confidence is that of each point's test.
    Displacements are second minus first, in metres.
    """
    options = replace(options or Options(), datum=Datum.BY_ROLE)
    first.points.find([name for name in excluded if name not in second.points.index], "EXCLUDE")
    surface = first.surface.settled(first.points.coordinates)
    first, second = replace(first, surface=surface), replace(second, surface=surface)
    pair = Pair(first, second, options, excluded)
    refuse_too_many(0 if hold_control else int(Match(first, second, excluded).common.sum()))
    one, two = pair.held(progress.part(0, 0.4)) if hold_control else pair.free(reference, progress.part(0, 0.4))
    pooled, noise = pooled_noise(one, two, strategy == Strategy.POINTS_A_PRIORI)
    match = Match(one.network, two.network, excluded)
    compared, scale = match.points_of(one), Scale()
    if hold_control:
        cofactors = match.held_cofactors(one, two)
        found = judge_singly(
            compared,
            match.common,
            match.shift(one, two),
            cofactors,
            noise,
            options.confidence,
            options.scaling,
            each_alone,
        )
    else:
        rules = Rules(strategy, noise, options.confidence, options.scaling, each_alone)
        congruence = match.congruence(one, two, progress.part(0.4, 0.8))
        motion = scale_motion(
            compared, congruence, all(each.observations.are(*SPATIAL).any() for each in (first, second))
        )
        found, scale = localise_with_scale(
            compared, congruence, motion, match.reference(reference), rules, free_scale, progress.part(0.8, 1)
        )
    ratio, critical, warnings = compared_epochs(one, two)
    if hold_control and free_scale:
        warnings.append("FREE_SCALE has no effect with HOLD_CONTROL. To free the scale there, use SCALE_GROUPS.")
    if hold_control:
        warnings.append(
            "The comparison is in the datum of the control points: if one of them moved, other points seem to."
        )
    return Deformation(
        (one, two),
        found,
        pooled,
        ratio,
        critical,
        (*found.warnings, *_set_up_anew(found, one), *warnings, *match.notes),
        scale.value,
    )


def pooled_noise(one: Adjustment, two: Adjustment, a_priori: bool = False) -> tuple[float, Noise]:
    """The variance factor of both together, and what the tests rest on."""
    freedom = one.redundancy + two.redundancy
    pooled = (one.solution.square_sum + two.solution.square_sum) / freedom if freedom else np.nan
    a_priori = a_priori or one.options.variance == Variance.A_PRIORI or not pooled > 1e-10
    return pooled, Noise() if a_priori else Noise(pooled, freedom)


def compared_epochs(one: Adjustment, two: Adjustment) -> tuple[float, float, list[str]]:
    """The ratio of their variance factors, its critical value, and their warnings."""
    low, high = sorted((one, two), key=lambda epoch: epoch.variance_factor)
    ratio = high.variance_factor / low.variance_factor if low.variance_factor > 0 else np.nan
    critical = float(stats.f.isf((1 - one.options.confidence) / 2, high.redundancy, low.redundancy))
    warnings = [
        prefixed(f"Epoch {number}", words)
        for number, epoch in ((1, one), (2, two))
        for words in epoch.warnings
        if words not in cancelled_effects(one, two)
    ]
    first, second = (epoch.network.observations for epoch in (one, two))
    if len(first) == len(second) and np.array_equal(first.value, second.value):
        warnings.insert(
            0, Notice("Both epochs hold the very same values. Check that EPOCH_2 is the later survey.", leads=True)
        )
    if ratio > critical:
        warnings.insert(
            0,
            (
                f"The epochs' precisions disagree: their variance factors are {one.variance_factor:.3g} and "
                f"{two.variance_factor:.3g}. Pooling them makes the tests unreliable. Look for a blunder (OUTLIERS), "
                "or rescale the sds (VARIANCE_COMPONENTS)."
            ),
        )
    return ratio, critical, warnings


def cancelled_effects(*epochs: Any) -> set[str]:
    """The warnings of omissions that are as large in every epoch, and so are no part of any displacement."""
    found: set[str] = set()
    for effect in epochs[0].effects:
        alike = [next((e for e in epoch.effects if e.name == effect.name), None) for epoch in epochs]
        if "refraction coefficient" not in effect.name and all(
            e and np.isclose(e.size, effect.size, rtol=0.05) for e in alike
        ):
            found.update(e.warning for e in alike if e and not e.strains)
    return found


def _set_up_anew(found: Displacements, one: Adjustment) -> list[str]:
    typical = np.median(np.nan_to_num(one.solution.model.sight_lengths(one.coordinates)))
    far = found.moved & (found.length > max(typical / 50, 0.2))
    if not far.any():
        return []
    return [
        (
            f"The displacement of {named('point', found.network.points.ids[far])} is very large, up to "
            f"{found.length[far].max():,.2f} m. If that is a free station set up anew under the same id, list it in "
            "EXCLUDE."
        )
    ]


@dataclass(frozen=True, eq=False)
class Pair:
    first: Network
    second: Network
    options: Options
    excluded: Sequence[str]

    def held(self, progress: Progress) -> tuple[Adjustment, Adjustment]:
        return self._adjust(1, self.first, progress.part(0, 0.5)), self._adjust(2, self.second, progress.part(0.5, 1))

    def free(self, reference: Sequence[str], progress: Progress) -> tuple[Adjustment, Adjustment]:
        """Both as free networks, lying so close on each other that a linear S-transformation does the rest."""
        one = self._adjust(1, self.first.with_roles(Role.DATUM), progress.part(0, 0.5))
        two = self._adjust(2, self._laid_on(self.second, one), progress.part(0.5, 1))
        if set(one.solution.defect.loose) - set(two.solution.defect.loose):
            # Only the second epoch knows the scale or the rotation, so the first must take it from there.
            one = self._adjust(1, self._laid_on(self.first, two), progress.part(1, 1))
        match = Match(one.network, two.network, self.excluded)
        believed, rough = match.reference(reference), match.congruence(one, two)
        longest = np.nan_to_num(one.solution.model.sight_lengths(one.coordinates)).max()
        if rough.holds_datum(believed):
            weights = rough.robust_weights(believed, 1e-4)
            shift = rough.shifts(weights)
            turn = np.abs(shift - np.nan_to_num(match.shift(one, two)) * match.common)[:, :2].max()
            calm = weights >= np.median(weights[believed]) / 3
            if turn * np.abs(shift).max() > _LINEAR_ERROR * longest and rough.holds_datum(calm):
                two = self._adjust(2, self._laid_on(self.second, one, match.points.ids[calm]), progress.part(1, 1))
        return one, two

    def _adjust(self, number: int, network: Network, progress: Progress) -> Adjustment:
        try:
            result = compute(network, self.options, progress)
        except NetworkError as error:
            raise NetworkError(*(f"Epoch {number}: {problem}" for problem in error.problems)) from error
        given = (self.first, self.second)[number - 1].points.coordinates
        return with_cautions(replace(result, network=result.network.with_points(coordinates=given)))

    def _laid_on(self, network: Network, other: Adjustment, carriers: Array | None = None) -> Network:
        """The network as a free one that starts from the other's result, with its datum on their common points."""
        match = Match(network, other.network, self.excluded)
        mine, theirs = match.places
        coordinates, roles = network.points.coordinates.copy(), np.full((len(network.points), 3), Role.NEW)
        coordinates[mine] = np.where(match.common, other.coordinates[theirs], coordinates[mine])
        chosen = True if carriers is None else np.isin(match.points.ids, carriers)[:, None]
        roles[mine] = np.where(match.common & chosen, Role.DATUM, Role.NEW)
        return network.with_points(coordinates=coordinates).with_roles(roles[:, 0], roles[:, 2])
