"""A series of coordinate lists. The tests are approximate: lists hold no correlations between points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import linalg

from ..arrays import Array, gather
from ..deformation.congruence import Congruence, joined_motions
from ..deformation.displacements import Noise
from ..deformation.lists import Transformation, fitted, list_motions
from ..deformation.matching import swapped_axes
from ..errors import NetworkError, listing, named
from ..notices import Notice
from ..survey.network import Network
from .stack import Roll, Stack

# To estimate an sd, the changes from epoch to epoch must be so many: of all points, and of one point for its own.
_FEWEST_EPOCHS, _FEWEST_CHANGES, _OWN_CHANGES = 5, 20, 20
# The median deviation is 0.6745 sd, and is worth about a third as many degrees of freedom as it has values.
_QUARTILE, _EFFICIENCY = 0.6745, 0.3
# Metres: no list is taken as better, even where its rounded digits never change.
_LEAST_SD = 1e-4
# So much of the squared displacements must a motion of the whole explain, for the station to be suspected.
_EXPLAINED, _FEWEST_POINTS = 0.9, 4


def stack_lists(
    networks: Sequence[Network], excluded: Sequence[str], assumed_sd: float | None, transformation: Transformation
) -> tuple[Stack, list[str]]:
    roll = Roll(networks, [np.isfinite(each.points.coordinates) for each in networks], excluded, bool(transformation))
    offsets, blocks, notes = [], [], list(roll.notes)
    for epoch, (network, places) in enumerate(zip(networks, roll.places)):
        coordinates, turn = network.points.coordinates, np.eye(3)
        known = roll.seen[epoch, :, 0] & roll.seen[:epoch, :, 0].any(axis=0)
        if transformation and known.any():
            first = coordinates.copy()
            first[places[known]] = roll.first[known]
            coordinates, turn = fitted(
                network, first, coordinates, np.isin(np.arange(len(first)), places[known]), transformation
            )
        offsets.append(roll.offsets(epoch, coordinates))
        covariance = gather(network.points.covariance, places, np.nan)
        blocks.append(np.where(np.isnan(covariance), np.nan, turn @ np.nan_to_num(covariance) @ turn.T))
    seen, stacked, noise = roll.seen, np.stack(blocks), Noise()
    missing, sds = np.isnan(np.diagonal(stacked, axis1=2, axis2=3)) & seen, np.full(seen.shape[1:], assumed_sd or 0.0)
    if missing.any() and not assumed_sd:
        sds, noise = _scatter(np.stack(offsets), seen, missing, roll.ids)
        typical = (
            f"{np.median(sds[missing.any(axis=0)[:, k], k]) * 1000:.1f} mm {name}"
            for k, name in enumerate(("east", "north", "in height"))
            if missing[:, :, k].any()
        )
        notes.append(
            "The lists have no sds, so they are estimated from the changes between epochs: typically "
            f"{listing(typical)}. To state them, fill in `sd_e`, `sd_n` and `sd_h`, or ASSUMED_SD."
        )
    stacked = (np.nan_to_num(stacked) + (missing * sds**2)[..., None] * np.eye(3)) * (
        seen[..., :, None] & seen[..., None, :]
    )
    if not transformation:
        return Stack(roll.network, seen, np.stack(offsets), noise, stacked), notes
    motions = list_motions(roll.network, seen.any(axis=(0, 2)), transformation)
    parts = [
        Congruence(
            own,
            offset[own],
            linalg.block_diag(*(each + 1e-14 * np.eye(3)))[np.ix_(own.ravel(), own.ravel())],
            joined_motions(motions[own]),
        )
        for own, offset, each in zip(seen, offsets, stacked)
    ]
    return Stack(roll.network, seen, np.stack(offsets), noise, None, parts), notes


def mirrored_lists(networks: Sequence[Network], names: Sequence[str]) -> Iterator[str]:
    for (earlier, later), (old, new) in zip(zip(networks, networks[1:]), zip(names, names[1:])):
        after = gather(later.points.coordinates, later.points.numbers(earlier.points.ids), np.nan)
        yield from swapped_axes(f"The lists of {old} and {new}", earlier.points.coordinates, after)


def _scatter(offsets: Array, seen: Array, missing: Array, ids: Array) -> tuple[Array, Noise]:
    """(n, 3) sds, robustly: a steady creep drops out, and a few jumps do not count."""
    sds, freedom = np.zeros(seen.shape[1:]), np.inf
    for axis in np.flatnonzero(missing.any(axis=(0, 1))):
        # The second difference of white noise has six times its variance.
        changes = [
            np.abs(np.diff(own[has], 2)) / np.sqrt(6) for own, has in zip(offsets[:, :, axis].T, seen[:, :, axis].T)
        ]
        every = np.concatenate(changes)
        if len(offsets) < _FEWEST_EPOCHS or len(every) < _FEWEST_CHANGES:
            raise NetworkError(
                f"The lists have no sd for {named('point', ids[missing.any(axis=(0, 2))])}, and are too few to "
                "estimate one. Fill in `sd_e`, `sd_n` and `sd_h`, or set ASSUMED_SD."
            )
        pooled = max(float(np.median(every)) / _QUARTILE, _LEAST_SD)
        sds[:, axis] = [max(pooled, np.median(own) / _QUARTILE if len(own) >= _OWN_CHANGES else 0) for own in changes]
        freedom = min(freedom, len(every) * _EFFICIENCY)
    return sds, Noise(1.0, freedom)


def common_motion(stack: Stack, moved: Array) -> Iterator[str]:
    """An instrument that tilts or turns on its pillar moves every point of its list."""
    whole = list_motions(stack.network, stack.seen.any(axis=(0, 2)), Transformation.RIGID)
    total = left = 0.0
    for seen, offsets in zip(stack.seen & [True, True, False], stack.offsets):
        if seen[:, 0].sum() >= _FEWEST_POINTS:
            motions, shifts = joined_motions(whole[seen]), offsets[seen]
            total, left = total + shifts @ shifts, left + np.sum((shifts - motions @ (motions.T @ shifts)) ** 2)
    if 2 * moved.sum() > len(moved) and left < (1 - _EXPLAINED) * total:
        words = (
            f"A shift and turn of all points together explains {1 - left / total:.0%} of the horizontal movement, so "
            "it may be the instrument that moved. To take that out, set HELMERT to shift and rotation."
        )
        yield Notice(words, leads=True, settings={"HELMERT": int(Transformation.RIGID)})
