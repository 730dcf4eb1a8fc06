"""The cofactor matrix of the unknowns, never formed: a factor plus the low-rank term of a datum."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag

from ..arrays import Array, gather, members, transposed
from ..progress import SILENT, Progress
from .cholesky import Factor

_NUMBERS_AT_ONCE = 1_000_000


def datum_fit(motions: Array, weights: Array) -> Array:
    """(u, d): its transpose gives the amounts of the motions that best fit a vector, under these weights."""
    weighted = motions * weights[:, None]
    return np.linalg.solve(motions.T @ weighted, weighted.T).T


@dataclass(frozen=True, eq=False)
class Cofactors:
    """Q = inverse(factor) + basis @ core @ basis.T. An index of -1 is a held coordinate, whose cofactors are zero."""

    factor: Factor
    basis: Array
    core: Array

    @classmethod
    def of(cls, factor: Factor) -> Cofactors:
        return cls(factor, np.zeros((factor.tree.size, 0)), np.zeros((0, 0)))

    def in_datum(self, motions: Array, weights: Array) -> Cofactors:
        """The S-transformation that takes `motions` (u, d) out, leaving the least weighted trace."""
        count = motions.shape[1]
        if not count:
            return self
        fit = datum_fit(motions, weights)
        spread = self.times(fit)
        core = np.block([[fit.T @ spread, -np.eye(count)], [-np.eye(count), np.zeros((count, count))]])
        return Cofactors(self.factor, np.hstack([self.basis, motions, spread]), block_diag(self.core, core))

    def times(self, right: Array) -> Array:
        product = self.factor.solve(right)
        if self.core.size:
            product += self.basis @ (self.core @ (self.basis.T @ right))
        return product

    def among(self, unknowns: Array, progress: Progress = SILENT) -> Array:
        """The dense block of any unknowns, by solving."""
        size = self.factor.tree.size
        block = np.zeros((len(unknowns), len(unknowns)))
        free = np.flatnonzero(unknowns >= 0)
        width = max(1, 4 * _NUMBERS_AT_ONCE // max(size, 1))
        for start in range(0, len(free), width):
            progress.reach(start / len(free))
            chosen = free[start : start + width]
            right = np.zeros((size, len(chosen)))
            right[unknowns[chosen], np.arange(len(chosen))] = 1
            block[chosen] = gather(self.times(right), unknowns).T
        return (block + block.T) / 2

    def blocks(self, first: Array, second: Array) -> Array:
        """(m, a, b) between unknowns (m, a) and (m, b) that belong to one point or share an observation."""
        blocks = self._selected(first[:, :, None], second[:, None, :], SILENT)
        blocks[(first[:, :, None] < 0) | (second[:, None, :] < 0)] = 0
        if self.core.size:
            blocks += gather(self.basis @ self.core, first) @ transposed(gather(self.basis, second))
        return blocks

    def of_functions(self, design: sparse.csr_matrix, first: Array, second: Array, progress: Progress) -> Array:
        """The entries (first, second) of design @ Q @ design.T, for rows that no datum motion changes."""
        width = np.diff(design.indptr)
        result = np.zeros(len(first))
        self.factor.selected_inverse(progress.part(0, 0.7))
        for group in members((width[first] * (width.max(initial=0) + 1) + width[second]).astype(np.int16)):
            across, down = int(width[first[group[0]]]), int(width[second[group[0]]])
            step = _NUMBERS_AT_ONCE // max(across * down, 1)
            for start in range(0, len(group) if across * down else 0, step):
                progress.check()
                chosen = group[start : start + step]
                left = design.indptr[first[chosen], None] + np.arange(across)
                right = design.indptr[second[chosen], None] + np.arange(down)
                blocks = self._selected(design.indices[left][:, :, None], design.indices[right][:, None, :], progress)
                result[chosen] = np.einsum(
                    "mi,mi->m", design.data[left], np.einsum("mij,mj->mi", blocks, design.data[right])
                )
        return result

    def _selected(self, first: Array, second: Array, progress: Progress) -> Array:
        low, high = np.minimum(first, second), np.maximum(first, second)
        if not low.size or not self.factor.tree.size:
            return np.zeros(low.shape)
        return np.asarray(self.factor.selected_inverse(progress)[low.ravel(), high.ravel()]).reshape(low.shape)
