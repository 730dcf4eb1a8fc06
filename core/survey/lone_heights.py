"""Points whose zenith angles are only checks.

Their slope distances still give a position, though nothing gives a height.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Array, gather, look_up
from ..errors import named
from .network import Network
from .vocabulary import VERTICAL, Kind, Role, Use


def without_lone_heights(network: Network) -> Network:
    """Those slope distances are reduced to the horizontal by the checks beside them."""
    rows, count = network.observations, len(network.points)
    checks = np.flatnonzero((rows.use == Use.CHECK) & rows.are(Kind.ZENITH) & np.isfinite(rows.value))
    if not len(checks):
        return network
    lines, sloping = (
        np.minimum(rows.station, rows.target) * count + np.maximum(rows.station, rows.target),
        rows.used & rows.are(Kind.SLOPE_DISTANCE),
    )
    zenith = gather(rows.value[checks], look_up(lines[checks], lines), np.nan)

    def named_by(chosen: Array) -> Array:
        return np.isin(np.arange(count), np.concatenate(rows.sights(chosen)))

    # Three slope distances would give a height by themselves.
    partners = np.bincount(np.concatenate(np.divmod(np.unique(lines[sloping]), count)), minlength=count)
    lone = named_by(sloping) & (partners < 3) & np.isin(network.points.role_h, (Role.NEW, Role.DATUM))
    lone &= ~named_by(rows.used & rows.are(*VERTICAL) & ~(sloping & np.isfinite(zenith)))
    reduced = sloping & rows.touching(lone)
    if not reduced.any():
        return network
    return network.with_observations(
        kind=np.where(reduced, Kind.DISTANCE, rows.kind).astype(np.int8),
        value=np.where(reduced, rows.value * np.abs(np.sin(zenith)), rows.value),
        extras={**rows.extras, "levelled_off": reduced},
    ).noting(
        f"The height of {named('point', network.points.ids[lone])} cannot be determined: the zenith angles are only "
        "checks. They serve to reduce the slope distances, for the position. Switch one on to get a height."
    )
