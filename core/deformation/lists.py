"""Two lists of coordinates without their observations. The test is approximate: it knows no correlations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum

import numpy as np
from scipy import sparse

from ..arrays import Array, gather, turn_and_scale
from ..errors import NetworkError, named
from ..notices import explained_by
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.options import Scaling
from .congruence import Congruence, ground_motions, joined_motions, refuse_too_many
from .displacements import Displacements, Noise, judge_singly
from .localisation import Rules, Strategy, localise
from .matching import half_compared, swapped_axes

APPROXIMATE = (
    "This test is approximate: coordinate lists do not hold the correlations between points. "
    "With the observations of both surveys, the deformation check is rigorous."
)


class Transformation(IntEnum):
    """The difference of datum that is fitted between two lists, and taken out."""

    NONE = 0
    HELMERT = 1
    RIGID = 2
    SHIFT = 3


_MOTIONS = {
    Transformation.HELMERT: [0, 1, 2, 5, 6],
    Transformation.RIGID: [0, 1, 2, 5],
    Transformation.SHIFT: [0, 1, 2],
}


def compare_coordinates(
    first: Network,
    second: Network,
    assumed_sd: float | None = None,
    transformation: Transformation = Transformation.NONE,
    reference: Sequence[str] = (),
    strategy: Strategy = Strategy.STEPWISE,
    confidence: float = 0.95,
    progress: Progress = SILENT,
    each_alone: bool = False,
) -> Displacements:
    """Compares the points of two networks by id. `assumed_sd`, in metres, serves for coordinates that have none."""
    partner = second.points.numbers(first.points.ids)
    shared = np.isfinite(first.points.coordinates) & gather(np.isfinite(second.points.coordinates), partner)
    notes = [APPROXIMATE, *first.notes, *second.notes]
    in_both = shared.copy()
    variances = [np.diagonal(network.points.covariance, axis1=1, axis2=2) for network in (first, second)]
    for axes, what, fields in ((slice(2, 3), "Heights", "`sd_h`"), (slice(0, 2), "Positions", "`sd_e` and `sd_n`")):
        unknown = assumed_sd is None and all(np.isnan(v[:, axes]).all() for v in variances)
        if unknown and shared[:, 0].any() and shared[:, 2].any():
            shared[:, axes] = False
            notes.append(f"{what} are not compared: they have no {fields}, and ASSUMED_SD is empty.")
    mine = np.flatnonzero(shared.any(axis=1))
    if not len(mine):
        raise NetworkError("The two lists have no point with coordinates in common. Check that they use the same ids.")
    common, lists = shared[mine], (first.points.take(mine), second.points.take(partner[mine]))
    for number, network in enumerate((first, second), 1):
        alone = [name for name in network.points.ids if name not in lists[0].index]
        if alone:
            notes.append(f"Only list {number} has coordinates for {named('point', alone)}: not compared.")
        notes += half_compared(
            f"list {number}", lists[0].ids, np.isfinite(lists[number - 1].coordinates), in_both[mine]
        )
    cofactors = sum(
        _covariance(n, points.ids, points.covariance, common, assumed_sd) for n, points in enumerate(lists, 1)
    )
    compared = replace(first, points=lists[0], notes=())
    before, after = lists[0].coordinates, np.where(common, lists[1].coordinates, lists[0].coordinates)
    mirrored = swapped_axes("The two lists", before, lists[1].coordinates)
    notes += mirrored

    if transformation == Transformation.NONE:
        shift = first.surface.figure(after).offsets(before)
        found = judge_singly(
            compared, common, shift, np.asarray(cofactors), Noise(), confidence, Scaling.CHI_SQUARE, each_alone
        )
        exact = np.isnan(found.tests.value) & (np.nan_to_num(np.abs(found.shift)).max(axis=1) > 1e-6)
        found = replace(found, moved=found.moved | exact)
        if exact.any():
            notes.append(
                f"Both lists hold {named('point', lists[0].ids[exact])} error-free, yet at different coordinates."
            )
        return replace(found, warnings=tuple(notes))

    refuse_too_many(int(common.sum()))
    believed = lists[0].mask(reference, "REFERENCE") | (not reference)
    motions = list_motions(compared, believed, transformation)
    rules, fitted_on = Rules(strategy, Noise(), confidence, each_alone=each_alone), believed
    # The second round fits on the stable points alone, so that a large movement leaves no trace in the rotation.
    for stage in (progress.part(0, 0.5), progress.part(0.5, 1)):
        moved_to, turn = fitted(compared, before, after, fitted_on & common[:, 0], transformation)
        blocks = _covariance(1, lists[0].ids, lists[0].covariance, common, assumed_sd)
        blocks = blocks + turn @ (cofactors - blocks) @ turn.T + 1e-14 * np.eye(3)
        dense = sparse.block_diag(list(blocks), format="csr")[common.ravel()][:, common.ravel()].toarray()
        shift = first.surface.figure(moved_to).offsets(before)
        congruence = Congruence(common, shift[common], dense, joined_motions(motions[common]))
        with explained_by(mirrored):
            found = localise(compared, congruence, believed, rules, stage)
        fitted_on = found.stable
    return replace(found, warnings=(*notes, *found.warnings))


def list_motions(network: Network, centred_on: Array, transformation: Transformation) -> Array:
    """(n, 3, d): those of the transformation. Heights are only shifted."""
    motions = ground_motions(network, network.points.coordinates, centred_on)[:, :, _MOTIONS[transformation]]
    motions[:, 2, [0, 1, *range(3, motions.shape[2])]], motions[:, :2, 2], motions[:, 2, 2] = 0, 0, 1
    return motions


def _covariance(number: int, ids: Array, covariance: Array, common: Array, assumed_sd: float | None) -> Array:
    missing = np.isnan(np.diagonal(covariance, axis1=1, axis2=2)) & common
    if missing.any() and assumed_sd is None:
        raise NetworkError(
            f"List {number} has no sd for {named('point', ids[missing.any(axis=1)])}. Fill in `sd_e`, `sd_n` and "
            "`sd_h`, or set ASSUMED_SD."
        )
    return np.nan_to_num(covariance) + missing[:, :, None] * np.eye(3) * (assumed_sd or 0) ** 2


def fitted(
    network: Network, before: Array, after: Array, chosen: Array, transformation: Transformation
) -> tuple[Array, Array]:
    """The second list turned and scaled onto the first by any amount, and the matrix (3, 3) that did it."""
    if chosen.sum() < 2 or transformation == Transformation.SHIFT:
        return after, np.eye(3)
    chart = network.surface.figure(np.vstack([before, after])).chart()
    target, source = np.split(chart.coordinates[:, 0] + 1j * chart.coordinates[:, 1], 2)
    source = source - source[chosen].mean()
    factor = turn_and_scale(source[chosen], target[chosen] - target[chosen].mean())
    factor = factor / (abs(factor) or 1) if transformation == Transformation.RIGID else factor
    laid = np.tile(target[chosen].mean() + factor * source, 2)
    restored = chart.restore(np.column_stack([laid.real, laid.imag, np.tile(after[:, 2], 2)]))[: len(after)]
    return restored, np.array([[factor.real, -factor.imag, 0], [factor.imag, factor.real, 0], [0, 0, 1]])
