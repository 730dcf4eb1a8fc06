"""Misclosures: what the observations say of each other before any adjusting.

Computed values close every figure exactly, spherical excess and refraction included. So a figure's misclosure is
the signed sum of observed minus computed, at whatever coordinates those were computed.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, gather, look_up, ranges, wrap
from ..estimation.adjustment import Adjustment
from ..progress import SILENT, Progress
from ..survey.vocabulary import COORDINATES, VECTORS, Kind


class Misclosure(NamedTuple):
    figure: str
    entries: list[int]
    value: float
    sd: float
    angular: bool


class _Figures(NamedTuple):
    """Each row of `signs` picks one figure's entries."""

    name: str
    signs: sparse.csr_matrix


def misclosures(adjustment: Adjustment, most: int = 50, progress: Progress = SILENT) -> tuple[list[Misclosure], int]:
    """The worst figures, by misclosure over its sd, and how many figures there are.

    Values and sds are in metres, or in radians where the figure is `angular`.
    """
    observations = adjustment.network.observations
    misfit = np.where(observations.used, -adjustment.residuals, 0)
    sd = sparse.diags(np.where(observations.used, adjustment.stated_sd, 0))
    found, count = [], 0
    for name, signs in chain(_repeats(adjustment), _triangles(adjustment, progress), _loops(adjustment, progress)):
        progress.check()
        scaled = signs @ sd
        variance = scaled.multiply(scaled).sum(axis=1).A1
        if observations.correlation is not None:
            variance += (scaled @ observations.correlation).multiply(scaled).sum(axis=1).A1
        angular = abs(signs) @ observations.angular > 0
        value = np.where(angular, wrap(signs @ misfit), signs @ misfit)
        count += len(value)
        for row in np.argsort(-(value**2) / variance)[:most]:
            entries = signs.indices[signs.indptr[row] : signs.indptr[row + 1]].tolist()
            found.append(
                Misclosure(name, entries, float(value[row]), float(np.sqrt(variance[row])), bool(angular[row]))
            )
    return sorted(found, key=lambda figure: -abs(figure.value) / figure.sd)[:most], count


def _figures(name: str, entries: Array, signs: Array, count: int) -> _Figures:
    """From (f, k) entries and their signs; a sign of zero leaves its entry out."""
    rows = np.repeat(np.arange(len(entries)), entries.shape[1])
    matrix = sparse.csr_matrix(
        (signs.ravel() * 1.0, (rows, np.maximum(entries.ravel(), 0))), shape=(len(entries), count)
    )
    matrix.eliminate_zeros()
    return _Figures(name, matrix)


def _repeats(adjustment: Adjustment) -> Iterator[_Figures]:
    """Each observation against the first of its kind along the same line."""
    observations, count = adjustment.network.observations, len(adjustment.coordinates)
    entries = np.flatnonzero(observations.used & ~observations.are(*COORDINATES))
    rows = observations.take(entries)
    two_way = ~rows.are(Kind.DIRECTION, Kind.ANGLE) & (rows.station > rows.target)
    line = np.where(two_way, rows.target * count + rows.station, rows.station * count + rows.target)
    third = np.maximum(rows.backsight, adjustment.solution.model.set_of[entries]) + 1
    line_number = np.unique(line, return_inverse=True)[1]
    sight = line_number * (third.max(initial=0) + 1) + third
    keys = sight * len(Kind) + rows.kind
    first = look_up(keys, keys)
    reverse = rows.station != rows.station[first]
    sign = np.where(reverse & rows.are(Kind.HEIGHT_DIFF, Kind.ZENITH, *VECTORS), -1, 1)
    sign = sign * np.where(rows.are(Kind.ZENITH) & ((rows.value > np.pi) != (rows.value[first] > np.pi)), -1, 1)
    for name, chosen in (("repeated", ~reverse & (first != np.arange(len(first)))), ("reciprocal", reverse)):
        pairs, signs = np.column_stack([entries[first], entries]), np.column_stack([-np.ones(len(sign)), sign])
        yield _figures(name, pairs[chosen], signs[chosen], len(observations))


def _triangles(adjustment: Adjustment, progress: Progress) -> Iterator[_Figures]:
    observations, count = adjustment.network.observations, len(adjustment.coordinates)
    near, far = observations.sights(observations.used & observations.are(Kind.DIRECTION, Kind.ANGLE))
    lines = np.unique(near * count + far)
    reversed_lines = lines % count * count + lines // count
    near, far = np.divmod(lines[look_up(lines, reversed_lines) >= 0], count)
    # Walking only towards busier points finds each triangle once, and never pairs up a hub's thousands of sights.
    rank = np.argsort(np.argsort(np.bincount(near, minlength=count), kind="stable"))
    near, far = near[rank[near] < rank[far]], far[rank[near] < rank[far]]
    starts = np.searchsorted(near, far)
    onward = np.searchsorted(near, far, side="right") - starts
    a, b, c = np.repeat(near, onward), np.repeat(far, onward), far[ranges(starts, onward)]
    closed = look_up(near * count + far, a * count + c) >= 0
    a, b, c = a[closed], b[closed], c[closed]
    progress.check()
    corners = [_corner(adjustment, *points) for points in ((a, b, c), (b, c, a), (c, a, b))]
    entries, signs = (np.hstack(part) for part in zip(*corners))
    flat = adjustment.flat
    ab, ac = flat[b] - flat[a], flat[c] - flat[a]
    clockwise = np.where(ab[:, 1] * ac[:, 0] >= ab[:, 0] * ac[:, 1], 1, -1)
    whole = (signs[:, ::2] != 0).all(axis=1)
    yield _figures("triangle", entries[whole], (signs * clockwise[:, None])[whole], len(observations))


def _corner(adjustment: Adjustment, at: Array, back: Array, fore: Array) -> tuple[Array, Array]:
    """Two entries and signs that make the angle at each corner: one angle, or two directions of one set."""
    observations, count = adjustment.network.observations, len(adjustment.coordinates)
    set_of = adjustment.solution.model.set_of
    angles, directions = (np.flatnonzero(observations.used & observations.are(k)) for k in (Kind.ANGLE, Kind.DIRECTION))

    def find(entries: Array, keys: Array, wanted: Array) -> Array:
        return gather(entries, look_up(keys[entries], wanted), -1)

    triples = (observations.station * count + observations.backsight) * count + observations.target
    forward, backward = (find(angles, triples, (at * count + p) * count + q) for p, q in ((back, fore), (fore, back)))
    ahead = find(directions, observations.station * count + observations.target, at * count + fore)
    behind = find(directions, set_of * count + observations.target, set_of[ahead] * count + back)
    choices = [forward >= 0, backward >= 0, (ahead >= 0) & (behind >= 0)]
    signs = np.column_stack([np.select(choices, [1, -1, 1]), np.select(choices, [0, 0, -1])])
    return np.column_stack([np.select(choices, [forward, backward, ahead]), behind]), signs


def _loops(adjustment: Adjustment, progress: Progress) -> Iterator[_Figures]:
    observations = adjustment.network.observations
    for kind, names in (
        (Kind.HEIGHT_DIFF, ["levelling loop"]),
        (Kind.VECTOR_X, [f"GNSS loop, {axis}" for axis in "xyz"]),
    ):
        entries = np.flatnonzero(observations.used & observations.are(kind))
        loops = list(
            _short_loops(observations.station[entries].tolist(), observations.target[entries].tolist(), progress)
        )
        if loops:
            steps = np.array([step for loop in loops for step in loop])
            indptr = np.cumsum([0, *map(len, loops)])
            for axis, name in enumerate(names):
                shape = len(loops), len(observations)
                yield _Figures(
                    name, sparse.csr_matrix((steps[:, 1] * 1.0, entries[steps[:, 0]] + axis, indptr), shape=shape)
                )


def _short_loops(stations: list[int], targets: list[int], progress: Progress) -> Iterator[list[tuple[int, int]]]:
    """Independent loops as (line, sign) steps. Lines join breadth first, and each closes the shortest loop it can."""
    lines: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)
    for number, (station, target) in enumerate(zip(stations, targets)):
        lines[station].setdefault(target, (number, 1))
        lines[target].setdefault(station, (number, -1))
    joined: dict[int, set[int]] = {}
    for root in lines:
        queue = deque([] if root in joined else [root])
        joined.setdefault(root, set())
        while queue:
            progress.check()
            point = queue.popleft()
            for other in lines[point]:
                if other not in joined:
                    joined[other] = set()
                    queue.append(other)
                elif other not in joined[point]:
                    path = _shortest_path(joined, *sorted((point, other), key=lambda end: len(joined[end])))
                    yield [lines[p][q] for p, q in zip(path, [*path[1:], path[0]])]
                joined[point].add(other)
                joined[other].add(point)


def _shortest_path(joined: dict[int, set[int]], start: int, goal: int) -> list[int]:
    came_from, point = {start: start}, start
    queue: deque[int] = deque()
    while goal not in joined[point]:
        for other in joined[point]:
            if other not in came_from:
                came_from[other] = point
                queue.append(other)
        point = queue.popleft()
    path = [goal, point]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path
