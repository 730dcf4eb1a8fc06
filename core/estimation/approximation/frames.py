"""Locating points from the known ones; and where those do not see each other, in a local frame fitted to them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, turn_and_scale
from ...progress import Progress
from .growth import Growth
from .loci import AGREES, fits_as_well
from .sketch import Sketch

_UNSCALED_BASE = 1000.0
_MOST_FAILED_FRAMES = 300
_ONE_OF_TWO = (
    "Distances alone cannot tell this network from its mirror image, and one of the two was taken. "
    "Give three points approximate coordinates to choose."
)


@dataclass(frozen=True)
class _Frame:
    """`either_hand` is set where distances alone built the frame, so that its mirror image fits them too."""

    positions: dict[int, complex]
    scaled: bool
    either_hand: bool


def locate(sketch: Sketch, flat: Array, wanted: Array, notes: list[str], progress: Progress) -> list[int]:
    """Fills in `flat`'s positions, and returns the points that stay open between two mirror positions."""
    points = set(np.flatnonzero(wanted).tolist())
    world = Growth(sketch, points, True, True, progress)
    world.add({p: complex(flat[p, 1], flat[p, 0]) for p in np.flatnonzero(wanted & np.isfinite(flat[:, 0])).tolist()})
    mirrored: list[int] = []
    while len(world.positions) < len(points):
        mirrored = [
            point for point, verdict in world.doubtful.items() if verdict.positions and point not in world.positions
        ]
        for frame in _frames(sketch, world, points, progress):
            fits = _fits(sketch, frame, world.positions)
            if len(fits) == 2 and len(world.positions) > 1:
                mirrored += frame.positions
            elif fits:
                notes += [_ONE_OF_TWO] * (len(fits) - 1)
                world.add({point: z for point, z in fits[0].items() if point not in world.positions})
                break
        else:
            break
    for point, z in world.positions.items():
        flat[point, :2] = z.imag, z.real
    return [point for point in dict.fromkeys(mirrored) if point not in world.positions]


def _frames(sketch: Sketch, world: Growth, points: set[int], progress: Progress) -> Iterator[_Frame]:
    """Frames grown from one line each, among the open points and their located neighbours."""
    unplaced = sorted(points - world.positions.keys(), key=lambda point: (-len(sketch.neighbours[point]), point))
    within = {*unplaced, *(other for point in unplaced for other in sketch.neighbours[point])}
    tried = 0
    for scaled in (True, False):
        covered: list[set[int]] = []
        for point in unplaced:
            others = sketch.distances[point] if scaled else sketch.neighbours[point]
            for other in sorted(others, key=lambda other: -len(sketch.neighbours[other])):
                if tried < _MOST_FAILED_FRAMES and not any(point in frame and other in frame for frame in covered):
                    frame = _grow(
                        Growth(sketch, within, scaled, other in sketch.azimuths[point], progress), point, other
                    )
                    covered.append(set(frame.positions))
                    tried += 1
                    yield frame


def _grow(growth: Growth, point: int, other: int) -> _Frame:
    base = growth.sketch.distances[point][other] if growth.scaled else _UNSCALED_BASE
    bearing = growth.sketch.azimuths[point].get(other, 1 + 0j)
    growth.add({point: 0j, other: base * bearing})
    open_points = [(p, verdict.positions) for p, verdict in growth.doubtful.items() if len(verdict.positions) == 2]
    on_one_line = all(abs((z / bearing).imag) < AGREES * base for z in growth.positions.values())
    either_hand = bool(open_points) and on_one_line and growth.scaled
    if either_hand:
        third, positions = max(
            open_points, key=lambda item: abs((item[1][0] / bearing).imag) / (abs(item[1][0]) + base)
        )
        del growth.doubtful[third]
        growth.add({third: positions[0]})
    turned = any(
        sum(seen in growth.positions for seen in growth.sketch.bundles[n][1]) > 1
        for p in growth.positions
        for n in growth.sketch.at[p]
    )
    return _Frame(growth.positions, growth.scaled, either_hand and not turned)


def _fits(sketch: Sketch, frame: _Frame, known: dict[int, complex]) -> list[dict[int, complex]]:
    """The frame's points on the chart: in no way if nothing ties it down, in two if its mirror image fits as well."""
    hands = [frame.positions] + [{p: z.conjugate() for p, z in frame.positions.items()}] * frame.either_hand
    fits = [fit for positions in hands if (fit := _similarity(sketch, positions, frame.scaled, known)) is not None]
    fits.sort(key=lambda fit: fit[0])
    return [positions for misfit, positions in fits if fits_as_well(misfit, fits[0][0])]


def _similarity(
    sketch: Sketch, local: dict[int, complex], scaled: bool, known: dict[int, complex]
) -> tuple[float, dict[int, complex]] | None:
    """The relative misfit and the fitted points. Azimuths and distances stand in for a second common point."""
    common = [point for point in local if point in known]
    source, target = (np.array([positions[p] for p in common], dtype=complex) for positions in (local, known))
    source_centre, target_centre = (side.mean() if common else 0j for side in (source, target))
    source, target = source - source_centre, target - target_centre
    turns = np.array(
        [
            b / (local[q] - local[p])
            for p in local
            for q, b in sketch.azimuths[p].items()
            if local.get(q, local[p]) != local[p]
        ]
    )
    turns /= np.abs(turns)
    misfit = 0.0
    if len(common) >= 2 and source.any():
        factor = turn_and_scale(source, target)
        misfit = float(np.linalg.norm(target - factor * source) / (np.linalg.norm(target) or 1))
    else:
        ratios = [
            d / abs(local[q] - local[p])
            for p in local
            for q, d in sketch.distances[p].items()
            if local.get(q, local[p]) != local[p]
        ]
        # With at most one known point the datum is open anyway, and the adjustment will say so if it matters.
        arbitrary = len(known) == len(common) and (len(local) > 2 or len(sketch.at) == 2 or bool(len(turns)))
        if not arbitrary and not (common and len(turns) and (scaled or ratios)):
            return None
        factor = (np.median(ratios) if ratios else 1.0) * (np.exp(1j * np.angle(turns.sum())) if len(turns) else 1)
    if len(turns) and factor:
        misfit += float(np.median(np.abs(np.angle(turns / factor))))
    return misfit, {point: complex(target_centre + factor * (z - source_centre)) for point, z in local.items()}
