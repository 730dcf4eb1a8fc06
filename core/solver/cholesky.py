"""Multifrontal Cholesky factorisation with LAPACK, and selected inversion on the same tree."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import product

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from .. import limits
from ..arrays import Array
from ..progress import Progress

# A pivot below this share of its unknown's weight is rounding error, not information.
VANISHING_PIVOT = 1e-12
_FRONTS_BETWEEN_REPORTS = 64
_FRONTS_BETWEEN_CHECKS = 1024
_SMALL_UPDATE = 96
_MANY_SIDES = 8
# Up to so many stretches, an update is added block by block. With more, the blocks are too small to pay.
_FEW_STRETCHES = 12
# A front of so many unknowns takes long enough for a look at the progress by itself.
_LARGE_FRONT = 500


@dataclass
class Front:
    """The unknowns `start:stop`, and the later ones (`border`) that their elimination touches."""

    start: int
    stop: int
    border: Array
    children: list[int]
    in_parent: Array = field(init=False)
    stretches: list[tuple[int, int, int]] = field(default_factory=list)

    def number(self, local: Array) -> int:
        """Writes each unknown's place in the front into `local`, and returns the front's size."""
        own = self.stop - self.start
        local[self.start : self.stop] = np.arange(own)
        local[self.border] = np.arange(own, own + len(self.border))
        return own + len(self.border)


class Tree:
    """The symbolic factorisation of any matrix within `pattern`, whose unknowns are in elimination order."""

    def __init__(self, pattern: sparse.csr_matrix, starts: Array) -> None:
        self.size: int = pattern.shape[0]
        self.pattern = _upper(pattern)
        self.pattern.sort_indices()
        self.fronts: list[Front] = []
        bounds = [*starts.tolist(), self.size]
        children: list[list[int]] = [[] for _ in starts]
        local = np.zeros(self.size, dtype=np.intp)
        indptr, indices = self.pattern.indptr, self.pattern.indices
        for number, (start, stop) in enumerate(zip(bounds, bounds[1:])):
            below = [self.fronts[child] for child in children[number]]
            touched = np.concatenate([indices[indptr[start] : indptr[stop]], *(child.border for child in below)])
            front = Front(start, stop, np.unique(touched[touched >= stop]).astype(np.intp), children[number])
            advice = "The network is too densely cross-linked: adjust it in parts."
            limits.refuse_above(limits.FRONT_UNKNOWNS, front.number(local), "unknowns in one dense block", advice)
            for child in below:
                child.in_parent = local[child.border]
                if len(child.border) > _SMALL_UPDATE:
                    cuts = [0, *(np.flatnonzero(np.diff(child.in_parent) != 1) + 1).tolist(), len(child.border)]
                    child.stretches = list(zip(cuts, cuts[1:], child.in_parent[cuts[:-1]].tolist()))
            if len(front.border):
                children[int(np.searchsorted(starts, front.border[0], side="right")) - 1].append(number)
            self.fronts.append(front)
        self.largest = max((front.stop - front.start + len(front.border) for front in self.fronts), default=0)


def _rows(matrix: sparse.csr_matrix) -> Array:
    return np.repeat(np.arange(matrix.shape[0], dtype=matrix.indices.dtype), np.diff(matrix.indptr))


def _upper(matrix: sparse.csr_matrix) -> sparse.csr_matrix:
    kept = np.flatnonzero(matrix.indices >= _rows(matrix))
    indptr = np.searchsorted(kept, matrix.indptr)
    return sparse.csr_matrix((matrix.data[kept], matrix.indices[kept], indptr), shape=matrix.shape)


def _divided(lower: Array, right: Array, transposed: bool) -> Array:
    """By a triangle. OpenBLAS shares even a small solve among its threads, and crawls if a core is busy."""
    if len(lower) <= _SMALL_UPDATE and right.shape[1] >= _MANY_SIDES:
        reverse = lapack.dtrtri(lower, lower=1)[0]
        return (reverse.T if transposed else reverse) @ right
    return blas.dtrsm(1.0, lower, right.T, side=1, lower=1, trans_a=not transposed).T


class Factor:
    """The factor of a symmetric matrix plus `added` on its diagonal.

    An unknown whose pivot vanishes beside its `scale` is held instead, and listed in `vanished`.
    """

    def __init__(self, tree: Tree, matrix: sparse.csr_matrix, added: Array, scale: Array, progress: Progress) -> None:
        self.tree, self._check = tree, progress.check
        self.vanished: list[int] = []
        self._blocks: list[tuple[Array, Array]] = []
        self._selected: sparse.csr_matrix | None = None
        matrix = _upper(matrix)
        rows, indptr = _rows(matrix), matrix.indptr
        local = np.zeros(tree.size, dtype=np.intp)
        updates: dict[int, Array] = {}
        # One space serves every front: fresh memory costs more than clearing it.
        space = np.empty(tree.largest**2)
        for number, front in enumerate(tree.fronts):
            if number % _FRONTS_BETWEEN_REPORTS == 0 or len(front.border) > _LARGE_FRONT:
                progress.reach(number / len(tree.fronts))
            size, own = front.number(local), front.stop - front.start
            entries = slice(indptr[front.start], indptr[front.stop])
            # Only the upper triangle counts. Transposed, it is the lower one of the Fortran array that LAPACK wants.
            dense = space[: size * size].reshape(size, size)
            dense.fill(0)
            dense[rows[entries] - front.start, local[matrix.indices[entries]]] = matrix.data[entries]
            dense.reshape(-1)[: own * (size + 1) : size + 1] += added[front.start : front.stop]
            for child in front.children:
                _extend_add(dense, tree.fronts[child], updates.pop(child))
            diagonal = self._cholesky(dense[:own, :own].T, scale[front.start : front.stop], front.start)
            below = np.zeros((0, own))
            if size > own:
                below = blas.dtrsm(1.0, diagonal, dense[:own, own:].T, side=1, lower=1, trans_a=1)
                updates[number] = blas.dsyrk(-1.0, below, beta=1.0, c=dense[own:, own:].T, lower=1).T
            self._blocks.append((diagonal, below))

    def _cholesky(self, block: Array, scale: Array, start: int) -> Array:
        while True:
            lower, failed_at = lapack.dpotrf(block, lower=1)
            sound = lower.diagonal() ** 2 > VANISHING_PIVOT * scale
            if failed_at:
                sound[failed_at - 1] = False
            if sound.all():
                return lower
            weak = int(np.argmin(sound))
            if start + weak in self.vanished[-len(scale) :]:
                raise FloatingPointError("The normal equations are not finite.")
            self.vanished.append(start + weak)
            block[weak, weak] += scale[weak]

    def solve(self, right: Array) -> Array:
        """The solution for one right-hand side (u,), or several (u, k)."""
        if not right.size:
            return np.zeros(right.shape)
        x = np.array(right, dtype=float, order="C").reshape(len(right), -1)
        steps = list(zip(self.tree.fronts, self._blocks))
        for number, (front, (diagonal, below)) in enumerate(steps, 1):
            if number % _FRONTS_BETWEEN_CHECKS == 0:
                self._check()
            own = x[front.start : front.stop]
            if own.any():
                own[:] = _divided(diagonal, own, False)
                x[front.border] -= below @ own
        for number, (front, (diagonal, below)) in enumerate(reversed(steps), 1):
            if number % _FRONTS_BETWEEN_CHECKS == 0:
                self._check()
            own = x[front.start : front.stop]
            own[:] = _divided(diagonal, own - below.T @ x[front.border], True)
        return x.reshape(right.shape)

    def selected_inverse(self, progress: Progress) -> sparse.csr_matrix:
        """The inverse's upper triangle on the tree's pattern, by Takahashi's recurrence from the root down."""
        if self._selected is not None:
            return self._selected
        fronts, pattern = self.tree.fronts, self.tree.pattern
        rows, data = _rows(pattern), np.empty(pattern.nnz)
        local = np.zeros(self.tree.size, dtype=np.intp)
        borders: dict[int, Array] = {}
        space = np.empty(self.tree.largest**2)
        for done, number in enumerate(reversed(range(len(fronts)))):
            if done % _FRONTS_BETWEEN_REPORTS == 0 or len(fronts[number].border) > _LARGE_FRONT:
                progress.reach(done / len(fronts))
            front, (diagonal, below) = fronts[number], self._blocks[number]
            size, own = front.number(local), front.stop - front.start
            reverse = lapack.dtrtri(diagonal, lower=1)[0]
            panel = np.empty((own, size))
            panel[:, :own] = reverse.T @ reverse
            border = borders.pop(number, np.zeros((0, 0)))
            if size > own:
                multipliers = below @ reverse
                panel[:, own:] = -(multipliers.T @ border)
                panel[:, :own] -= panel[:, own:] @ multipliers
            entries = slice(pattern.indptr[front.start], pattern.indptr[front.stop])
            data[entries] = panel[rows[entries] - front.start, local[pattern.indices[entries]]]
            if front.children:
                inverse = space[: size * size].reshape(size, size)
                inverse[:own], inverse[own:, :own], inverse[own:, own:] = panel, panel[:, own:].T, border
                for child in front.children:
                    borders[child] = _extracted(inverse, fronts[child])
        self._selected = sparse.csr_matrix((data, pattern.indices, pattern.indptr), shape=pattern.shape)
        return self._selected


def _extend_add(dense: Array, child: Front, update: Array) -> None:
    places = child.in_parent
    if not child.stretches:
        dense.reshape(-1)[(places[:, None] * len(dense) + places).ravel()] += update.ravel()
    for number, (start, stop, place) in enumerate(child.stretches, 1):
        columns = slice(place, place + stop - start)
        if len(child.stretches) > _FEW_STRETCHES:
            dense[places[:stop], columns] += update[:stop, start:stop]
        else:
            for first, last, row in child.stretches[:number]:
                dense[row : row + last - first, columns] += update[first:last, start:stop]


def _extracted(dense: Array, child: Front) -> Array:
    """The rows and columns of the child's border."""
    if not 0 < len(child.stretches) <= _FEW_STRETCHES:
        return dense.take(child.in_parent, axis=0).take(child.in_parent, axis=1)
    part = np.empty((len(child.border), len(child.border)))
    for (start, stop, place), (first, last, row) in product(child.stretches, repeat=2):
        part[first:last, start:stop] = dense[row : row + last - first, place : place + stop - start]
    return part
