"""Simulated series of surveys of a jittered grid."""

from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
from simulation import grid, measure

START = datetime(2020, 1, 15)
SHAPES = {
    "linear": lambda t: t,
    "step": lambda t: 1.0 * (t > 0.45),
    "accelerating": lambda t: t**2,
    "late": lambda t: np.maximum(t - 0.5, 0) * 2,
    "seasonal": lambda t: np.sin(4 * np.pi * t),
}


def series(count, seed=0, moves=None, side=(4, 4), missed=0.0, **more):
    """Networks by time, over four years. `moves` maps a point's number to a shape's name and its last displacement.

    In each epoch, each point but the corners is missed with the chance `missed`.
    """
    (network, truth), rng = grid(*side, **{"fixed": (), **more}), np.random.default_rng(seed)
    epochs, spared = {}, [0, side[1] - 1, len(truth) - side[1], len(truth) - 1]
    for t in np.linspace(0, 1, count):
        now, rows = truth.copy(), network.observations
        for point, (shape, size) in (moves or {}).items():
            now[point] += SHAPES[shape](t) * np.array(size)
        if missed:
            gone = np.isin(
                np.arange(len(truth)),
                rng.permutation(np.setdiff1d(np.arange(len(truth)), spared))[
                    : min(rng.binomial(len(truth), missed), 2)
                ],
            )
            rows = rows.take(~rows.touching(gone))
        epochs[START + timedelta(days=1461 * t)] = replace(network, observations=measure(now, rows, rng))
    return epochs
