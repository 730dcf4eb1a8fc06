"""Places for the points of a network that has none: a drawing of its graph, with no scale."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

from ..arrays import Array, graph
from .network import Network

# The length of one section in the drawing.
SECTION = 100.0
# Distances to so many points give the rough shape, which a smaller network then refines with all distances.
_PIVOTS, _MOST_REFINED, _ROUNDS = 30, 400, 150


def needs_schematic(network: Network) -> bool:
    levelled = network.observed[:, 2] & ~network.observed[:, 0]
    return 2 * int(np.isnan(network.points.coordinates[levelled, 0]).sum()) > network.observed.any(axis=1).sum()


def schematic_places(network: Network) -> Array:
    """(n, 2), such that two points lie about as many sections apart as they are levelled; NaN for the unobserved."""
    shown = np.flatnonzero(network.observed.any(axis=1))
    near, far = (np.searchsorted(shown, ends) for ends in network.observations.sights(network.observations.used))
    pivots = np.unique(
        np.linspace(0, len(shown) - 1, len(shown) if len(shown) <= _MOST_REFINED else _PIVOTS).astype(int)
    )
    steps = csgraph.shortest_path(graph(len(shown), near, far), directed=False, unweighted=True, indices=pivots).T
    steps[np.isinf(steps)] = steps[np.isfinite(steps)].max() + 1
    squares = steps**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, sizes, _ = np.linalg.svd(centred, full_matrices=False)
    # The jitter parts points that have the same neighbours.
    flat = axes[:, :2] * np.sqrt(sizes[:2]) + np.random.default_rng(0).normal(0, 1e-3, (len(shown), 2))
    flat = _refined(flat, steps) if len(pivots) == len(shown) else flat
    places = np.full((len(network.points), 2), np.nan)
    places[shown] = flat * SECTION / np.median(np.linalg.norm(flat[near] - flat[far], axis=1))
    return places


def _refined(flat: Array, steps: Array) -> Array:
    """Stress majorisation, in which near pairs count most."""
    weights = 1 / np.where(steps > 0, steps, np.inf) ** 2
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(flat))
    for _ in range(_ROUNDS):
        pulls = weights * steps / np.maximum(cdist(flat, flat), 1e-9)
        flat = inverse @ (pulls.sum(axis=1)[:, None] * flat - pulls @ flat)
    return flat
