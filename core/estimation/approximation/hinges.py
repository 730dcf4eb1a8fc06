"""Free stations that share single targets. Each is a rigid figure, and only all of them together stand firm.

Given each figure's turn, the positions are linear. The turns are sought from many random starts, and a point is placed
only where every start that fits agrees on it.
"""

from __future__ import annotations

import numpy as np

from ...arrays import Array
from ...progress import Progress
from .loci import AGREES
from .sketch import Sketch

_MOST_FIGURES, _STARTS, _ROUNDS = 60, 300, 60
# Of a sight's length: figures that close so well are the true ones, or their equal.
_CLOSES = 1e-3


def place_hinged(sketch: Sketch, flat: Array, wanted: Array, progress: Progress) -> None:
    open_points = wanted & np.isnan(flat[:, 0])
    figures = [
        (station, polar)
        for station, bundle in sketch.bundles
        if len(
            polar := {p: b * sketch.distances[station][p] for p, b in bundle.items() if p in sketch.distances[station]}
        )
        > 1
        and open_points[[station, *polar]].any()
    ]
    if not 1 < len(figures) <= _MOST_FIGURES:
        return
    number, near, far, sights = map(
        np.array, zip(*((k, s, p, z) for k, (s, polar) in enumerate(figures) for p, z in polar.items()))
    )
    unknown = np.intersect1d(np.r_[near, far], np.flatnonzero(open_points))
    known = flat[:, 1] + 1j * flat[:, 0]
    if np.isnan(known[np.r_[near, far]]).all():
        return
    origin, size = np.nanmean(known[np.r_[near, far]]), np.abs(sights).mean()
    known = np.nan_to_num(known - origin)
    incidence = (far[:, None] == unknown) * 1.0 - (near[:, None] == unknown)
    arms, given = sights[:, None] * (number[:, None] == np.arange(len(figures))), known[far] - known[near]
    inverse = np.linalg.pinv(incidence)
    closing = (np.eye(len(near)) - incidence @ inverse) / size
    turns, gaps = _best_turns(closing @ arms, closing @ given, progress)
    places = (turns[gaps < _CLOSES] @ arms.T - given) @ inverse.T
    if len(places) > 1:
        tied = np.abs(np.diag(inverse @ incidence) - 1) < 1e-6
        sure = tied & (np.abs(places - places[0]).max(axis=0) < AGREES * size)
        flat[unknown[sure], :2] = np.column_stack([(places[0] + origin).imag, (places[0] + origin).real])[sure]


def _best_turns(arms: Array, given: Array, progress: Progress) -> tuple[Array, Array]:
    """Unit complex turns (starts, figures) that bring `arms @ turns` nearest to `given`, by damped Gauss-Newton.

    And the gaps.
    """
    turns = np.exp(2j * np.pi * np.random.default_rng(0).random((_STARTS, arms.shape[1])))
    gram, damping = arms.conj().T @ arms, np.ones(_STARTS)

    def gaps(turns: Array) -> Array:
        return np.sqrt((np.abs(turns @ arms.T - given) ** 2).mean(axis=1))

    for _ in range(_ROUNDS):
        progress.check()
        normal = (turns.conj()[:, :, None] * gram * turns[:, None, :]).real + damping[:, None, None] * np.eye(len(gram))
        slope = (turns.conj() * ((turns @ arms.T - given) @ arms.conj())).imag
        trial = turns * np.exp(-1j * np.linalg.solve(normal, slope[:, :, None])[:, :, 0])
        better = gaps(trial) < gaps(turns)
        turns, damping = np.where(better[:, None], trial, turns), np.clip(damping * np.where(better, 0.3, 4), 1e-9, 1e6)
    return turns, gaps(turns)
