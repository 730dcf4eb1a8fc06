"""The new survey on its own, with its datum on the junction points."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, gather
from ..deformation.congruence import refuse_too_many
from ..errors import NetworkError, UndeterminedError, counted, named
from ..estimation.adjustment import Adjustment
from ..pipeline import adjust
from ..progress import Progress
from ..survey.network import Network
from ..survey.options import Options
from ..survey.vocabulary import Role, Use

_MUST_STAND_ALONE = (
    "To test the control, the survey must hold together without it. To rely on the control untested, give it the role "
    "fixed in Adjust network."
)


def adjust_alone(
    survey: Network, control: Network, options: Options, notes: list[str], progress: Progress
) -> tuple[Adjustment, Array, Array]:
    """The free adjustment; each point's index in the control; and the mask (n, 3) of the junction coordinates.

    Control that is only sighted, such as a distant spire, cannot be tested. Its observations become checks.
    """
    placed, partner, common = _on_junction(survey, control, notes)
    refuse_too_many(int(common.sum()))
    try:
        free = adjust(placed, options, progress)
    except UndeterminedError as error:
        rows, loose = survey.observations, np.isin(np.arange(len(partner)), error.points)
        sights = rows.used & rows.touching(loose & common.any(axis=1))
        if not sights.any():
            raise
        rest = survey.with_observations(use=np.where(sights, Use.CHECK, rows.use).astype(np.int8))
        refusal = NetworkError(*error.problems, _MUST_STAND_ALONE)
        if (survey.observed.any(axis=1) & ~rest.observed.any(axis=1) & (partner < 0)).any():
            raise refusal from error
        try:
            placed, partner, common = _on_junction(rest, control, [])
            free = adjust(placed, options, progress)
        except NetworkError:
            raise refusal from error
        notes.append(
            f"The survey alone does not locate control {named('point', survey.points.ids[loose & (partner >= 0)])}, "
            f"which therefore cannot be tested. The result does not rest on {named('row', rows.row[sights])}: see them "
            "among the checks."
        )
    return free, partner, common & free.network.observed


def _on_junction(survey: Network, control: Network, notes: list[str]) -> tuple[Network, Array, Array]:
    """The survey with its datum on the junction points; each point's index in the control; the common coordinates."""
    points = survey.points
    partner = control.points.numbers(points.ids)
    given = gather(np.isfinite(control.points.coordinates), partner)
    common = survey.observed & given
    level, upright = int(common[:, 0].sum()), int(common[:, 2].sum())
    if (survey.observed[:, 0].any() and level < 2 and (level or not upright)) or not level + upright:
        raise NetworkError(
            f"The survey shares {counted(int(common.any(axis=1).sum()), 'point')} with the control, which is too "
            "few to test and to join it. Check that both use the same ids, and that the control has coordinates."
        )
    roles = points.coordinate_roles
    demoted = (~common & survey.observed & ~np.isin(roles, (Role.NEW, Role.WEIGHTED))).any(axis=1) & (partner < 0)
    if demoted.any():
        notes.append(
            f"Only CONTROL holds the survey, so {named('point', points.ids[demoted])} count as new despite their role."
        )
    roles = np.where(common, Role.DATUM, np.where(roles == Role.WEIGHTED, Role.WEIGHTED, Role.NEW))
    coordinates = np.where(given, gather(control.points.coordinates, partner), points.coordinates)
    plumb = np.where(np.isnan(points.plumb), gather(control.points.plumb, partner, np.nan), points.plumb)
    return (
        survey.with_points(coordinates=coordinates, geoid=plumb[:, 0], deflection=plumb[:, 1:]).with_roles(
            roles[:, 0], roles[:, 2]
        ),
        partner,
        common,
    )
