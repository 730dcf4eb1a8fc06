"""Nested dissection: cut the graph in halves by position, and number each cut after the halves that it parts."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Array, graph, runs
from ..progress import Progress

LANDMARKS = 4


def dissect(links: sparse.csr_matrix, positions: Array, leaf_size: int, progress: Progress) -> tuple[Array, Array]:
    """The nodes of a symmetric graph in elimination order, and where each front starts in that order.

    All parts of one level are cut at once. Where a position is NaN, all positions come from the graph itself.
    """
    count = links.shape[0]
    if count <= leaf_size:
        return np.arange(count), np.zeros(min(count, 1), dtype=np.int64)
    if np.isnan(positions).any():
        positions = _positions_from_graph(links)
    rank = np.argsort(np.argsort(positions, axis=0, kind="stable"), axis=0)
    first, second = sparse.triu(links, 1).nonzero()
    # A part's number is its path from the root, one bit a level.
    part, level, along = (np.zeros(count, dtype=np.int64) for _ in range(3))
    nodes = np.arange(count)
    while len(nodes):
        progress.check()
        starts, sizes = runs(part[nodes])
        extent = np.maximum.reduceat(positions[nodes], starts) - np.minimum.reduceat(positions[nodes], starts)
        axes = np.repeat(np.argsort(-extent, axis=1), sizes, axis=0)
        # Sorted along the cut, a separator's stretches stay contiguous, which the factorisation copies fastest.
        along[nodes] = rank[nodes, axes[:, 1]]
        nodes = nodes[np.argsort(part[nodes] * count + rank[nodes, axes[:, 0]])]
        side = np.full(count, -1)
        upper = np.arange(len(nodes)) >= np.repeat(starts + sizes // 2, sizes)
        side[nodes] = np.where(np.repeat(sizes > leaf_size, sizes), upper, -1)
        cut = side[first] + side[second] == 1
        low = np.where(side[first[cut]] == 0, first[cut], second[cut])
        side[_smallest_cover(low, first[cut] + second[cut] - low)] = -1
        nodes = nodes[side[nodes] >= 0]
        part[nodes] = 2 * part[nodes] + side[nodes]
        level[nodes] += 1
        inside = (side[first] >= 0) & (side[second] >= 0)
        first, second = first[inside], second[inside]
    depth = level.max()
    postorder = ((part + 1) << (depth - level)) * (depth + 1) + depth - level
    order = np.lexsort((along, postorder))
    return order, runs(postorder[order])[0]


def _smallest_cover(low: Array, high: Array) -> Array:
    """The fewest nodes that touch every cut edge, by König's theorem. So a hub goes into the cut, not its spokes."""
    if not len(low):
        return low
    left, rows = np.unique(low, return_inverse=True)
    right, columns = np.unique(high, return_inverse=True)
    edges = sparse.csr_matrix((np.ones(len(rows), dtype=bool), (rows, columns)), shape=(len(left), len(right)))
    partner = csgraph.maximum_bipartite_matching(edges, perm_type="column")
    matched, unmatched = np.flatnonzero(partner >= 0), np.flatnonzero(partner < 0)
    source = len(left) + len(right)
    alternating = graph(
        source + 1,
        np.r_[rows, len(left) + partner[matched], np.full(len(unmatched), source)],
        np.r_[len(left) + columns, matched, unmatched],
    )
    reached = np.zeros(source + 1, dtype=bool)
    reached[csgraph.breadth_first_order(alternating, source, return_predecessors=False)] = True
    return np.r_[left[~reached[: len(left)]], right[reached[len(left) : source]]]


def _positions_from_graph(links: sparse.csr_matrix) -> Array:
    """Steps from a few far-flung nodes of each connected part, for networks that have no coordinates."""
    degree = np.diff(links.indptr)
    # A hub would put everything two steps from everything else.
    ordinary = sparse.diags((degree <= 10 * np.median(degree) + 10).astype(float))
    links = ordinary @ links @ ordinary
    links.eliminate_zeros()
    links.data[:] = 1
    part = csgraph.connected_components(links, directed=False)[1]
    columns: list[Array] = []
    remoteness = np.zeros(len(part))
    for _ in range(LANDMARKS + 1):
        order = np.lexsort((-remoteness, part))
        landmarks = order[runs(part[order])[0]]
        columns.append(csgraph.dijkstra(links, indices=landmarks, unweighted=True, min_only=True))
        remoteness = np.min(columns[1:] or columns, axis=0)
    steps = np.column_stack(columns[1:])
    return np.column_stack([steps, part * (steps.max() + 1)])
