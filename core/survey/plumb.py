"""Sights straight up or down.

Their zenith angle has no derivative, and says two things: no lean east, and none north.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import named
from ..notices import Notice
from .network import Network
from .vocabulary import TURNS, Kind

# Radians: no instrument reads so finely, so such an angle was typed as exactly vertical.
_VERTICAL = 1e-8


def with_plumb_sights(network: Network) -> Network:
    """Each such angle becomes the lean to the east, and one more entry at the end the lean to the north."""
    observations, count = network.observations, len(network.points)
    plumb = observations.used & observations.are(Kind.ZENITH) & (observations.optional("plumb") == 0)
    plumb &= (np.abs(np.sin(observations.value)) < _VERTICAL) & (observations.value < 4)
    if not plumb.any():
        return network
    lines = observations.station * count + observations.target
    aimless = observations.used & observations.are(*TURNS) & np.isin(lines, lines[plumb])
    first = replace(
        observations.without(aimless),
        extras={**observations.extras, "plumb": np.where(plumb, 1, observations.optional("plumb")).astype(np.int8)},
    )
    second = replace(first.take(plumb), correlation=None)
    second = replace(second, extras={**second.extras, "plumb": second.extras["plumb"] + 1})
    words = (
        f"The zenith angle in {named('row', observations.row[plumb])} is read as a plumb sight, straight up or down"
        f"{', whose direction is not used' * bool(aimless.any())}. If it was not measured, leave it empty."
    )
    return replace(network, observations=first.joined(second)).noting(Notice(words, explains=True))
