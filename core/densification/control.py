"""The published control, and what is known of its accuracy."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from ..arrays import Array, gather
from ..errors import NetworkError, named
from ..estimation.adjustment import Adjustment
from ..progress import Progress
from ..survey.covariance import CovarianceTable
from ..survey.network import Network
from ..survey.points import Points
from ..survey.vocabulary import Role

DEFAULT_SDS = (0.01, 0.005, 0.02, 0.05)


@dataclass(frozen=True, eq=False)
class OldControl:
    """`network` holds the published points, and the old observations if there are any.

    The accuracy comes from the first of these that is given: `covariance`, the old observations, `assumed_sds`, the
    points' own sds. Assumed errors fade with distance as exp(-d / `correlation_length`), so that the error between
    two points grows with their distance; zero makes them independent.
    `assumed_sds` and `correlation_length` are in metres.
    """

    network: Network
    covariance: CovarianceTable | None = None
    assumed_sds: Sequence[float] = ()
    correlation_length: float = 0.0


class Accuracy(NamedTuple):
    """The covariance of the junction coordinates. `sd` is the assumed one, if any."""

    source: str
    covariance: Array
    sd: float | None = None


def accuracies(
    control: OldControl, old: Adjustment | None, junction: Array, common: Array, notes: list[str], progress: Progress
) -> list[Accuracy]:
    """The accuracy that decides the result, followed by any others to try. `junction` indexes the control points."""
    points = control.network.points.take(junction)
    owner, axis = np.nonzero(common)
    loose = (points.coordinate_roles != Role.FIXED)[common]
    both_loose = np.outer(loose, loose)
    if not all(sd > 0 for sd in control.assumed_sds) or control.correlation_length < 0:
        raise NetworkError("CONTROL_SD must be above zero, and CORRELATION_LENGTH not below.")
    if control.assumed_sds and (control.covariance is not None or old is not None):
        notes.append(
            "CONTROL_SD is not used: the control's accuracy is known from its covariance table or observations."
        )

    if control.covariance is not None:
        known = _from_table(control.covariance, points)[owner, axis][:, owner, axis]
        _require(np.isnan(np.diag(known)) & loose, points.ids[owner], "CONTROL_COVARIANCE has no variance for")
        return [Accuracy("the covariance table", np.nan_to_num(known) * both_loose)]
    if old is not None:
        lacking = ~old.network.observed[junction][common] & loose
        if lacking.any() and (axis[lacking] == 2).all():
            raise NetworkError(
                f"CONTROL_OBSERVATIONS do not determine the height of {named('point', points.ids[owner[lacking]])}, "
                "so its accuracy is unknown. In CONTROL, empty those heights, or set their `role_h` to fixed."
            )
        _require(lacking, points.ids[owner], "CONTROL_OBSERVATIONS do not determine")
        known = old.cofactors.among(old.solution.model.index[junction][common], progress)
        return [Accuracy("the old observations", known)]

    own = points.covariance[owner[:, None], axis[:, None], axis] * (owner[:, None] == owner)
    assumed = np.ones(len(owner), dtype=bool) if control.assumed_sds else np.isnan(np.diag(own)) & loose
    own = np.nan_to_num(own) * np.outer(~assumed, ~assumed) * both_loose
    if not assumed.any():
        return [Accuracy("its sd fields", own)]
    if not control.assumed_sds:
        notes.append(
            f"The accuracy of control {named('point', points.ids[owner[assumed]])} is unknown, so an sd of "
            f"{DEFAULT_SDS[0] * 1000:g} mm is assumed. Set CONTROL_SD; the report shows what other values would give."
        )
    elif np.isfinite(points.covariance[:, 0, 0]).any():
        notes.append("CONTROL_SD is used in place of the control's sd fields.")
    pattern = np.eye(len(owner))
    if control.correlation_length:
        flat = control.network.surface.figure(points.coordinates).chart().coordinates[owner, :2]
        pattern = np.where(
            owner[:, None] == owner, 1, np.nan_to_num(np.exp(-cdist(flat, flat) / control.correlation_length))
        )
    pattern = pattern * (axis[:, None] == axis) * np.outer(assumed, assumed) * both_loose
    return [Accuracy("an assumed sd", own + sd**2 * pattern, sd) for sd in control.assumed_sds or DEFAULT_SDS]


class Untouched(NamedTuple):
    """Old points that the survey did not observe, but that are correlated with the junction points.

    `places` and `axes` name their coordinates among the survey's points followed by the others of them. `covariance` is
    that of the stable junction coordinates followed by these.
    """

    points: Points
    places: Array
    axes: Array
    covariance: Array

    def added_to(self, survey: Points, role: Role) -> Points:
        both = survey.joined(self.points.take(survey.numbers(self.points.ids) < 0))
        mine, coordinates = both.numbers(self.points.ids), both.coordinates.copy()
        coordinates[mine] = self.points.coordinates
        chosen = np.isin(np.arange(len(both)), mine)
        return replace(both, coordinates=coordinates).with_roles(
            *(np.where(chosen, role, r) for r in (both.role, both.role_h))
        )


def untouched_points(control: OldControl, survey: Network, stable: Array) -> Untouched | None:
    """`stable` (n, 3) marks the survey's coordinates that are stable control."""
    if control.covariance is None:
        return None
    old = control.network.points
    place = survey.points.numbers(old.ids)
    others = old.take(~gather(survey.observed.any(axis=1), place) & np.isin(old.ids, control.covariance.first))
    junction = old.take(old.numbers(survey.points.ids[stable.any(axis=1)]))
    both = junction.joined(others)
    joint = (
        np.nan_to_num(_from_table(control.covariance, both))
        * (loose := both.coordinate_roles != Role.FIXED)[:, :, None, None]
        * loose
    )
    chosen = np.isfinite(both.coordinates) & (np.einsum("iaia->ia", joint) > 0)
    chosen[: len(junction)] = stable[stable.any(axis=1)]
    more = chosen[len(junction) :]
    if not more.any():
        return None
    others, more = others.take(more.any(axis=1)), more[more.any(axis=1)]
    places = survey.points.numbers(others.ids)
    places[places < 0] = len(survey.points) + np.arange((places < 0).sum())
    owner, axes = np.nonzero(more)
    return Untouched(others, places[owner], axes, joint[chosen][:, chosen])


def _from_table(table: CovarianceTable, points: Points) -> Array:
    joint = np.full((len(points), 3, len(points), 3), np.nan)
    first, second = points.numbers(table.first), points.numbers(table.second)
    wanted = (first >= 0) & (second >= 0)
    joint[first[wanted], :, second[wanted], :] = table.blocks[wanted]
    mirrored = joint.transpose(2, 3, 0, 1)
    return (np.where(np.isnan(joint), mirrored, joint) + np.where(np.isnan(mirrored), joint, mirrored)) / 2


def _require(lacking: Array, ids: Array, words: str) -> None:
    if lacking.any():
        raise NetworkError(
            f"{words} junction {named('point', ids[lacking])}. Add what is missing, or take that point out of CONTROL."
        )
