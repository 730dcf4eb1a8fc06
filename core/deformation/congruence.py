"""The algebra of congruence: coordinate differences, their weight matrix, and the share of each point."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from .. import limits
from ..arrays import Array, gather, transposed
from ..errors import NetworkError
from ..estimation.adjustment import Adjustment
from ..estimation.datum import similarity_motions
from ..geometry.surface import EARTH_RADIUS
from ..solver.cofactors import datum_fit
from ..survey.network import Network

# Two motions less than this sine apart are the same one, evaluated at slightly different coordinates.
_SAME_MOTION = 0.1
# Of a motion: a smaller share in the compared coordinates is the rounding of the solver, or of a linearisation.
_ROUNDING = 1e-4


def refuse_too_many(coordinates: int) -> None:
    advice = "The test needs a dense matrix: compare the network in parts."
    limits.refuse_above(limits.COMPARED_COORDINATES, coordinates, "common coordinates", advice)


def joined_motions(*families: Array) -> Array:
    """An orthonormal basis of all these motions together."""
    basis = np.zeros((len(families[0]), 0))
    for family in families:
        if family.any():
            own = linalg.orth(family / np.maximum(np.linalg.norm(family, axis=0), 1e-300), rcond=1e-6)
            fresh, sines, _ = np.linalg.svd(own - basis @ (basis.T @ own), full_matrices=False)
            basis = np.hstack([basis, fresh[:, sines > _SAME_MOTION]])
    return basis


def open_motions(adjustment: Adjustment, points: Array, common: Array) -> Array:
    """Those motions that a free adjustment leaves open and that show in the `common` (k, 3) coordinates of these
    points.

    A motion along the other dimension does not count. It leaks into this one by rounding, and on a curved surface by
    the network's size over the earth's radius: a rise would then pass for a scale, and a shift for a tilt.
    """
    every = gather(adjustment.solution.normals.motions, adjustment.solution.model.index[points])
    whole = joined_motions(every.reshape(common.size, -1))
    if not whole.size:
        return np.zeros((int(common.sum()), 0))
    mixes = np.linalg.svd(np.linalg.qr(whole[common.ravel()], mode="r"))[2].T
    whole = whole @ mixes
    flat = adjustment.flat[points, :2]
    extent = np.hypot(*np.ptp(flat[np.isfinite(flat[:, 0])], axis=0)) if np.isfinite(flat).any() else 0.0
    leak = min(_ROUNDING + 2 * extent / EARTH_RADIUS * adjustment.network.surface.curved, _SAME_MOTION * 3)
    shown = whole[common.ravel()]
    return shown[:, np.abs(shown).max(axis=0) > leak * np.abs(whole).max(axis=0)]


def ground_motions(network: Network, coordinates: Array, centred_on: Array) -> Array:
    """(n, 3, 7): the similarity motions about the centre of some points, per metre, radian and unit of scale."""
    if np.isnan(coordinates[centred_on, 0]).all():
        return similarity_motions(np.zeros((len(coordinates), 3)))
    filled = np.where(np.isnan(coordinates), [*np.nanmean(coordinates[centred_on, :2], axis=0), 0], coordinates)
    figure = network.surface.figure(filled)
    offsets = figure.cartesian() - figure.cartesian()[centred_on].mean(axis=0)
    centre = figure.vector_axes()[np.argmin(np.linalg.norm(offsets, axis=1))]
    return figure.vector_axes() @ centre.T @ similarity_motions(offsets @ centre.T)


def block_inverses(blocks: Array, scale: Array | None = None) -> tuple[Array, Array]:
    """The pseudo-inverses and ranks of blocks (n, 3, 3). An eigenvalue far below `scale` counts as zero."""
    values, vectors = np.linalg.eigh(blocks)
    real = values > 1e-10 * (values[:, -1] if scale is None else scale)[:, None] + 1e-20
    return (vectors * np.where(real, 1 / np.where(real, values, 1), 0)[:, None, :]) @ transposed(vectors), real.sum(
        axis=1
    )


def quadratic(vectors: Array, blocks: Array) -> Array:
    return np.einsum("ni,nij,nj->n", vectors, blocks, vectors)


@dataclass(frozen=True, eq=False)
class Congruence:
    """Differences at the coordinates `common` (n, 3), with dense cofactors. `motions` of the whole are no change."""

    common: Array
    difference: Array
    cofactors: Array
    motions: Array

    @cached_property
    def index(self) -> Array:
        return np.where(self.common, np.cumsum(self.common).reshape(-1, 3) - 1, -1)

    def rows(self, points: Array) -> Array:
        """The points' mask spread over their coordinates."""
        return np.repeat(points, self.common.sum(axis=1))

    def blocks(self, matrix: Array) -> Array:
        return matrix[self.index[:, :, None], self.index[:, None, :]] * (
            self.common[:, :, None] & self.common[:, None, :]
        )

    @cached_property
    def weight(self) -> Array:
        """The pseudo-inverse of the cofactors in the datum that the motions leave open."""
        regular = (self.motions * np.mean(np.diag(self.cofactors))) @ self.motions.T
        regular += self.cofactors
        lower, failed = lapack.dpotrf(regular.T, lower=1, overwrite_a=1)
        if failed:
            raise NetworkError(
                "The covariance of the compared coordinates is not positive definite. Check the sds and covariances."
            )
        inverse = lapack.dpotri(lower, lower=1, overwrite_c=1)[0].T
        inverse += np.triu(inverse, 1).T
        pulled = inverse @ self.motions
        inverse -= pulled @ np.linalg.solve(self.motions.T @ pulled, pulled.T)
        return inverse

    def holds_datum(self, points: Array) -> bool:
        return (
            not self.motions.size
            or np.linalg.matrix_rank(self.motions[self.rows(points)], 1e-7) == self.motions.shape[1]
        )

    def shifts(self, weights: Array) -> Array:
        """(n, 3): the differences after the S-transformation that these weights of the points define."""
        fit = datum_fit(self.motions, self.rows(weights))
        return gather(self.difference - self.motions @ (fit.T @ self.difference), self.index)

    def robust_weights(self, points: Array, floor: float) -> Array:
        """Those under which `shifts` has the least sum of lengths over these points, to within `floor` metres."""
        weights = points * 1.0
        shift = self.shifts(weights)
        for _ in range(200):
            weights = points / (np.linalg.norm(shift, axis=1) + floor)
            before, shift = shift, self.shifts(weights)
            if np.abs(shift - before).max() < floor / 100:
                break
        return weights

    def shift_cofactors(self, weights: Array) -> Array:
        fit = datum_fit(self.motions, self.rows(weights))
        spread = self.cofactors @ fit
        motions = gather(self.motions, self.index)
        cross = motions @ transposed(gather(spread, self.index))
        return (
            self.blocks(self.cofactors) - cross - transposed(cross) + motions @ (fit.T @ spread) @ transposed(motions)
        )


class Split:
    """The congruence with only `stable` points held to it. Freeing one more is a low-rank update of the weights."""

    def __init__(self, congruence: Congruence, stable: Array) -> None:
        self.congruence, self.stable = congruence, stable.copy()
        weight, freed = congruence.weight, np.flatnonzero(congruence.rows(~stable))
        self._freed, self._was_stable = freed, stable.copy()
        self._lower = np.linalg.cholesky(weight[np.ix_(freed, freed)])
        self._taken = linalg.solve_triangular(self._lower, weight[freed], lower=True) if len(freed) else weight[:0]
        self._scale = np.trace(congruence.blocks(weight), axis1=1, axis2=2)
        taken = gather(self._taken.T, congruence.index)
        self._blocks: Array = congruence.blocks(weight) - taken @ transposed(taken)
        self._pull = self.weigh(congruence.difference)

    def weigh(self, vectors: Array) -> Array:
        return self.congruence.weight @ vectors - self._taken.T @ (self._taken @ vectors)

    @property
    def form(self) -> float:
        return max(float(self.congruence.difference @ self._pull), 0.0)

    @property
    def rank(self) -> int:
        return int(self.congruence.common[self.stable].sum()) - self.congruence.motions.shape[1]

    def shares(self) -> tuple[Array, Array, Array]:
        """Each stable point against the rest: its share of the form, that share's rank, and its cofactors."""
        cofactors, ranks = block_inverses(self._blocks * self.stable[:, None, None], self._scale)
        return quadratic(gather(self._pull, self.congruence.index), cofactors), ranks, cofactors

    def free(self, point: int) -> None:
        congruence = self.congruence
        rows = congruence.index[point][congruence.common[point]]
        reduced = congruence.weight[rows] - self._taken[:, rows].T @ self._taken
        lower = np.linalg.cholesky(reduced[:, rows])
        taken = np.linalg.solve(lower, reduced)
        self._pull = self._pull - taken.T @ np.linalg.solve(lower, self._pull[rows])
        by_point = gather(taken.T, congruence.index)
        self._blocks = self._blocks - by_point @ transposed(by_point)
        self._taken = np.vstack([self._taken, taken])
        self.stable[point] = False

    def own_shifts(self) -> Array:
        """(n, 3): each point's displacement against the other stable ones, which is what its test weighs."""
        if (self.stable != self._was_stable).any():
            return Split(self.congruence, self.stable).own_shifts()
        congruence = self.congruence
        shifts = np.einsum("nij,nj->ni", self.shares()[2], gather(self._pull, congruence.index))
        if len(self._freed):
            shifts[congruence.common & ~self.stable[:, None]] = linalg.cho_solve(
                (self._lower, True), congruence.weight[self._freed] @ congruence.difference
            )
        return shifts

    def each_point(self) -> tuple[Array, Array, Array]:
        """As `shares`, with every other point tested singly against the stable ones."""
        if (self.stable != self._was_stable).any():
            return Split(self.congruence, self.stable).each_point()
        congruence, freed = self.congruence, self._freed
        forms, ranks, cofactors = self.shares()
        if len(freed):
            inverse = linalg.cho_solve((self._lower, True), np.eye(len(freed)))
            shift = inverse @ (congruence.weight[freed] @ congruence.difference)
            others = ~self.stable
            alone = Congruence(congruence.common[others], shift, inverse, congruence.motions)
            cofactors[others] = alone.blocks(inverse)
            weights, ranks[others] = block_inverses(cofactors[others])
            forms[others] = quadratic(gather(shift, alone.index), weights)
        return forms, ranks, cofactors
