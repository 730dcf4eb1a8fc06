"""The precision of a network that is only drawn."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import NetworkError, named
from ..estimation.adjustment import Adjustment
from ..estimation.model import Model
from ..pipeline import compute, with_cautions
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.options import Options, Outliers, OutlierTest, Variance
from ..survey.validation import NOTHING_TO_ADJUST
from ..survey.vocabulary import Kind


def simulate(network: Network, options: Options | None = None, progress: Progress = SILENT) -> Adjustment:
    """The a priori adjustment of error-free observations of the drawn geometry. Measured values are ignored.

    The coordinates are in metres; the observations' values are ignored.
    """
    if not network.observations.used.any():
        raise NetworkError(NOTHING_TO_ADJUST)
    options = replace(
        options or Options(),
        variance=Variance.A_PRIORI,
        outliers=Outliers.FLAG,
        outlier_test=OutlierTest.BAARDA,
        variance_components=False,
    )
    coordinates = network.points.coordinates.copy()
    observations = network.observations
    levelled = np.ones(len(coordinates), dtype=bool)
    levelled[
        np.concatenate(observations.sights(observations.used & observations.are(Kind.SLOPE_DISTANCE, Kind.ZENITH)))
    ] = False
    # A height difference or a vector is as precise at any height.
    coordinates[network.observed[:, 2] & levelled & np.isnan(coordinates[:, 2]), 2] = 0
    undrawn = (np.isnan(coordinates) & network.observed).any(axis=1)
    if undrawn.any():
        raise NetworkError(
            f"The plan has no coordinates, or no height, for {named('point', network.points.ids[undrawn])}. "
            "A design has no measurements to compute them from: draw every point, and check the ids."
        )
    network = network.with_points(coordinates=coordinates).with_observations(value=np.zeros(len(observations)))
    model = Model(network, np.ones(coordinates.shape, dtype=bool), coordinates, options, progress)
    state = model.start(coordinates)
    computed = model.linearise(replace(state, orientations=0 * state.orientations), model.figure(coordinates)).computed
    # A zero length would be blamed on a value that the user never gave; any other lets the points be named.
    computed[observations.are(Kind.DISTANCE, Kind.SLOPE_DISTANCE, Kind.ZENITH) & (computed <= 0)] = 1e-9
    network = network.with_observations(value=np.where(observations.used, computed, np.nan))
    return with_cautions(replace(compute(network, options, progress), planned=True))
