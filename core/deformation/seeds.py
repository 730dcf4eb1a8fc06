"""Sets of points that may be congruent, each grown from a few points that are taken as stable."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, gather, transposed
from ..progress import Progress
from ..solver.cofactors import datum_fit
from .congruence import Congruence, block_inverses, quadratic
from .displacements import Noise

# With half of the points moved, so many draws of three all miss the stable ones once in ten million.
_DRAWS = 120
# The level at which a point is left out of a seed. The rigorous tests follow.
_LEVEL = 0.01
# Following up a seed factorises the moved points' block, so a large network follows up fewer.
_EFFORT, _FEWEST, _MOST = 2000, 2, 12


def congruent_seeds(
    congruence: Congruence, reference: Array, noise: Noise, known: Array | None, progress: Progress
) -> list[Array]:
    """Masks of points, largest first. `known` is a congruent set that was found already."""
    rng, points = np.random.default_rng(0), np.flatnonzero(reference)
    blocks, motions = congruence.blocks(congruence.cofactors), gather(congruence.motions, congruence.index)

    def agreeing(chosen: Array) -> Array:
        rows = np.flatnonzero(congruence.rows(chosen))
        fit = datum_fit(congruence.motions[rows], np.ones(len(rows)))
        spread = (fit.T @ congruence.cofactors[rows]).T
        cross = motions @ transposed(gather(spread, congruence.index))
        inverses, ranks = block_inverses(
            blocks - cross - transposed(cross) + motions @ (fit.T @ spread[rows]) @ transposed(motions)
        )
        shift = gather(
            congruence.difference - congruence.motions @ (fit.T @ congruence.difference[rows]), congruence.index
        )
        return reference & (quadratic(shift, inverses) <= ranks * noise.variance * noise.critical(_LEVEL, ranks))

    most = int(np.clip(_EFFORT // len(points), _FEWEST, _MOST))
    seeds: dict[bytes, Array] = {}
    if known is not None and (reference & ~known).sum() == 1:  # A lone point may only bear the blame for a neighbour.
        shift = np.linalg.norm(congruence.shifts(reference * 1.0), axis=1) * reference
        return [reference & (np.arange(len(reference)) != point) for point in np.argsort(-shift)[: min(most, 3)]]
    for _ in range(_DRAWS * most // _MOST):
        progress.check()
        order, chosen = rng.permutation(points), np.zeros(len(reference), dtype=bool)
        for count, point in enumerate(order[:20], 1):
            chosen[point] = True
            if count > 1 and congruence.holds_datum(chosen):
                break
        for _ in range(3):
            if chosen.tobytes() in seeds or not chosen.any() or not congruence.holds_datum(chosen):
                break
            chosen = agreeing(chosen)
        seeds[chosen.tobytes()] = chosen
    return sorted(seeds.values(), key=lambda seed: -seed.sum())[:most]
