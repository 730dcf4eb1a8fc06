"""The audit: how far each effect that the run leaves out would move this network's points, beside their sds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Array, gather
from ..errors import named
from ..estimation.adjustment import Adjustment
from ..estimation.calibrations import ROTATIONS, Unknown
from ..notices import Notice
from ..survey.vocabulary import LENGTHS, SPATIAL, VECTORS, Frame, Kind
from .omissions import Omission, Omissions

# Shifts in sds: from one an effect is named, and from three a certain one opens the verdict.
_MATTERS, _DOMINATES = 1.0, 3.0
# Metres: a smaller shift is below what is ever reported.
_NEGLIGIBLE = 1e-4
# So much added to the sum of squares is three sds of evidence.
_EVIDENT = 9.0
# Sds: a rejected observation that is off by more than the effect and this is a blunder of its own.
_NOISE = 4.0


class Effect(NamedTuple):
    """`size` is the largest shift of a point in metres, where it is not modelled."""

    name: str
    treatment: str
    size: float = np.nan
    warning: str = ""
    strains: bool = False
    """It shows in the residuals too."""
    explains: bool = False
    """It accounts for most of their excess, or of the rejected observations."""


def audit(adjustment: Adjustment) -> tuple[Effect, ...]:
    if adjustment.planned or not adjustment.adjusted.any():
        return ()
    return (
        *_modelled(adjustment),
        *(_sized(adjustment, omission) for omission in Omissions(adjustment) if omission.changes.any()),
    )


def _modelled(adjustment: Adjustment) -> Iterator[Effect]:
    network, surface = adjustment.network, adjustment.network.surface
    rows, points = network.observations.take(network.observations.used), network.points
    estimated = {calibration.what for calibration in adjustment.solution.model.calibrations}
    if not surface.curved:
        return
    source = "from GEOID" if surface.geoid else "from the points' fields"
    refraction = (
        "estimated for REFRACTION_GROUPS"
        if Unknown.REFRACTION in estimated
        else f"k = {adjustment.options.refraction:g}"
    )
    true_at = f"the grid is true to scale at a height of {surface.height or 0:,.1f} m"
    for applies, name, treatment in (
        (network.observed[:, 0].any(), "Curvature and converging plumb lines", "modelled"),
        (rows.are(Kind.ZENITH).any(), "Refraction, as k D / 2R", refraction),
        (
            rows.are(*LENGTHS, *VECTORS).any(),
            "Projection scale and height above the grid",
            true_at if surface.name == "local" else "modelled",
        ),
        (surface.geoid or np.isfinite(points.geoid).any(), "Geoid", source),
        (
            (surface.geoid or np.isfinite(points.deflection).any())
            and rows.are(*SPATIAL, Kind.DIRECTION, Kind.ANGLE, Kind.AZIMUTH).any(),
            "Deflection of the vertical",
            source,
        ),
        (
            (rows.optional("frame") == Frame.TRANSFORMED).any(),
            "The vectors' stated frame and epoch",
            "transformed by PROJ",
        ),
        (estimated & set(ROTATIONS), "Rotations of the vectors", "estimated"),
    ):
        if applies:
            yield Effect(name, treatment)


def _sized(adjustment: Adjustment, omission: Omission) -> Effect:
    solution, changes = adjustment.solution, omission.changes
    weights, index = solution.weights, solution.model.index
    steps = solution.cofactors.times(solution.pull.T @ changes)
    # What the points cannot take up stays in the residuals, and is evidence for or against the effect.
    left = np.where(weights.active[:, None], changes - solution.normals.design @ steps, 0)
    strength, evidence = left.T @ (weights.matrix @ left), -left.T @ weights.weigh(solution.residuals)
    noise = max(
        1.0, (solution.square_sum - evidence @ np.linalg.pinv(strength) @ evidence) / max(solution.redundancy - 1, 1)
    )
    shown = np.abs(changes - solution.normals.design @ steps).max(axis=1)
    hidden: Array = (
        adjustment.fit.rejected & (shown > weights.sd) & (np.abs(solution.residuals) < shown + _NOISE * weights.sd)
    )
    if omission.known:
        if (strength[0, 0] - 2 * evidence[0]) / noise > _EVIDENT and not hidden.any():
            return Effect(omission.name, "not modelled: the observations seem to be reduced for it already")
        amounts: Array = np.ones(1)
        spread: Array = np.ones((1, 1))
    else:
        doubt = np.linalg.inv(np.eye(len(strength)) + strength / noise)
        amounts = doubt @ evidence / noise
        spread = doubt + np.outer(amounts, amounts)
    shifts = gather(steps, index)
    squares = np.maximum(np.einsum("nak,kl,nal->na", shifts, spread, shifts), 0)
    own = (
        np.diagonal(adjustment.cofactors.blocks(index, index), axis1=1, axis2=2)
        if not adjustment.variance > 1e-6
        else np.nan_to_num(adjustment.sd**2) / adjustment.variance
    )
    sizes, sds = (np.sqrt(np.column_stack([part[:, :2].sum(axis=1), part[:, 2]]).clip(0)) for part in (squares, own))
    ratios = np.where(sizes > _NEGLIGIBLE, sizes / np.maximum(sds, _NEGLIGIBLE), 0)
    strained = float(amounts @ strength @ amounts) > max(_EVIDENT, np.sqrt(2 * solution.redundancy)) * (
        1 if omission.known else noise
    )
    matters = bool(ratios.max() > _MATTERS or strained or (omission.known and hidden.any()))
    gain, excess = amounts @ (2 * evidence - strength @ amounts), solution.square_sum - solution.redundancy
    warning = _warning(adjustment, omission, sizes, sds, ratios, hidden, bool(strained)) if matters else ""
    return Effect(
        omission.name,
        "not modelled" + ", and small here" * (not matters),
        float(sizes.max()),
        warning,
        bool(strained or hidden.any()),
        bool(matters and (strained and 2 * gain > excess or 2 * hidden.sum() > adjustment.fit.rejected.sum())),
    )


def _warning(
    adjustment: Adjustment, omission: Omission, sizes: Array, sds: Array, ratios: Array, hidden: Array, strains: bool
) -> Notice:
    network = adjustment.network
    point, part = np.unravel_index(np.argmax(np.where(ratios > _MATTERS, sizes + 1e6, sizes)), sizes.shape)
    size, sd = (network.units.amount(values[point, part], False) for values in (sizes, sds))
    words = (
        f"{omission.words}. That {'moves' if omission.known else 'may move'} point {network.points.ids[point]} by "
        f"{size} in {('position', 'height')[part]}, beside an sd of "
        f"{sd}{', and makes good observations look wrong' * strains}."
    )
    if hidden.any():
        words += (
            f" The rejected {named('row', network.observations.row[hidden])} may be good, and were trimmed to hide "
            "this."
        )
    certain = omission.known and (hidden.any() or (omission.name.startswith("Curvature") and ratios.max() > _DOMINATES))
    return Notice(f"{words} {omission.cure}", leads=bool(certain), settings=omission.settings)
