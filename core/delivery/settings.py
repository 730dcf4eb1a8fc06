"""The settings that had no effect on a run, which its report therefore leaves out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..reading import Reading
from ..survey.vocabulary import LENGTHS, VECTORS, Kind


def idle_settings(readings: Sequence[Reading]) -> set[str]:
    networks = [reading.network for reading in readings]
    if not networks:
        return set()
    kinds = {k for net in networks for k in np.unique(net.observations.kind[net.observations.used]).tolist()}
    filled = {k for net in networks for k in np.unique(net.observations.kind[np.isnan(net.observations.sd)]).tolist()}
    surface, lengths = networks[0].surface, filled & {*LENGTHS, *VECTORS}
    drawn = any(r.observation_columns and r.observation_columns.table.shapes is not None for r in readings)
    in_effect = {
        "REFRACTION": surface.curved and Kind.ZENITH in kinds,
        "EARTH_RADIUS": surface.name == "local",
        "SNAP_TOLERANCE": drawn,
        "SD_DIRECTION": filled & {Kind.DIRECTION, Kind.ANGLE},
        "SD_ANGLE": Kind.ANGLE in filled,
        "SD_AZIMUTH": Kind.AZIMUTH in filled,
        "SD_ZENITH": Kind.ZENITH in filled,
        "SD_LEVELLING": Kind.HEIGHT_DIFF in filled,
        **dict.fromkeys(("SD_DISTANCE", "SD_PPM"), lengths),
        **dict.fromkeys(("CENTRING", "CENTRING_TARGET", "CENTRING_HEIGHT"), filled - {Kind.HEIGHT_DIFF}),
        **dict.fromkeys(("PROJECT_HEIGHT", "GEOID"), surface.curved),
    }
    return {name for name, counts in in_effect.items() if not counts}
