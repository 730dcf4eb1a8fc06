"""A difference of scale, kept apart from moved points."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import named
from ..notices import Notice
from ..progress import Progress
from ..survey.network import Network
from .congruence import Congruence, Split, ground_motions, joined_motions
from .displacements import Displacements
from .localisation import NoStableSetError, Rules, localise

# Where nothing seems to have moved, a scale is named only if it is beyond doubt.
_BEYOND_DOUBT = 0.001


class Scale(NamedTuple):
    """Second over first, less one. NaN where the two do not both measure it."""

    value: float = np.nan
    sd: float = np.nan


def scale_motion(network: Network, congruence: Congruence, of_heights: bool) -> Array | None:
    """None where the comparison leaves the scale open anyway."""
    if congruence.common[:, 0].sum() < 2:
        return None
    motion = ground_motions(network, network.points.coordinates, congruence.common[:, 0])[:, :, 6] * [1, 1, of_heights]
    motion = motion[congruence.common][:, None]
    return motion if joined_motions(congruence.motions, motion).shape[1] > congruence.motions.shape[1] else None


def _estimate(congruence: Congruence, motion: Array, stable: Array, rules: Rules) -> Scale:
    weighted = Split(congruence, stable).weigh(motion[:, 0])
    strength = float(motion[:, 0] @ weighted)
    if strength <= 1e-9 * float(motion[:, 0] @ congruence.weight @ motion[:, 0]):
        return Scale()
    return Scale(float(weighted @ congruence.difference) / strength, float(np.sqrt(rules.noise.variance / strength)))


def localise_with_scale(
    network: Network,
    congruence: Congruence,
    motion: Array | None,
    reference: Array,
    rules: Rules,
    free: bool,
    progress: Progress,
) -> tuple[Displacements, Scale]:
    """With `free`, a change of scale is no movement.

    Without, it is still tested for, and named where it explains one.
    """
    if motion is None:
        return localise(network, congruence, reference, rules, progress), Scale()
    wider = replace(congruence, motions=joined_motions(congruence.motions, motion))
    if free:
        loose = localise(network, wider, reference, rules, progress)
        return loose, _estimate(congruence, motion, loose.stable, rules)
    failure, rigid, scaled = None, None, None
    try:
        rigid = localise(network, congruence, reference, rules, progress)
    except NoStableSetError as error:
        failure = error
    if rigid is None or rigid.moved.any():
        with suppress(NoStableSetError):
            scaled = localise(network, wider, reference, rules, progress)
    if scaled is not None and scaled.stable.sum() > 2 and (rigid is None or scaled.moved.sum() < rigid.moved.sum()):
        scale = _estimate(congruence, motion, scaled.stable, rules)
        if (scale.value / scale.sd) ** 2 > rules.noise.critical(1 - rules.confidence, 1):
            found = rigid or scaled
            return replace(found, warnings=(_instead(scale, rigid, scaled), *found.warnings)), scale
    if rigid is None:
        raise failure or NoStableSetError()
    scale = _estimate(congruence, motion, rigid.stable, rules)
    if (scale.value / scale.sd) ** 2 > rules.noise.critical(_BEYOND_DOUBT, 1):
        words = f"{_stated(scale)}, which adds to every displacement. {_CURE}"
        rigid = replace(rigid, warnings=(Notice(words, settings={"FREE_SCALE": True}), *rigid.warnings))
    return rigid, scale


_CURE = "Check the atmospheric corrections (a degree of air is 1 ppm) and the prism constant, or set FREE_SCALE."


def _stated(scale: Scale) -> str:
    return f"The scale of epoch 2 differs by {scale.value * 1e6:+.1f} ppm (sd {scale.sd * 1e6:.1f})"


def _instead(scale: Scale, rigid: Displacements | None, scaled: Displacements) -> Notice:
    if rigid is None:
        words = f"{_stated(scale)}. No stable set is found with that, so the scale is left free."
    else:
        spared = named("point", rigid.network.points.ids[rigid.moved & ~scaled.moved])
        equally = " equally well" if rigid.moved.sum() - scaled.moved.sum() == 1 else ""
        words = f"{_stated(scale)}, unless {spared} moved: a change of scale explains that{equally}."
    return Notice(f"{words} {_CURE}", leads=True, settings={"FREE_SCALE": True})
