"""Approximate heights and spatial positions: along measured differences, and from slope distances."""

from __future__ import annotations

from itertools import combinations
from statistics import median

import numpy as np
from scipy.sparse import csgraph

from ...arrays import Array, gather, graph, look_up, members
from ...survey.network import Network
from ...survey.vocabulary import Kind
from .loci import AGREES, fits_as_well

# Three centres whose sides meet at a smaller sine lie on one line, and fix no point.
_IN_LINE = 1e-3
# A sphere's misfit counts up to this share of its radius, so that one wrong distance cannot outvote the rest.
_DISSENT = 0.05


def _spread(known: Array, station: Array, target: Array, difference: Array) -> Array:
    """Fills the gaps breadth first, each with the median of what its filled neighbours give."""
    count, sound = len(known), np.isfinite(difference)
    if not sound.any() or not np.isnan(known[np.r_[station[sound], target[sound]]]).any():
        return known
    near, far = np.r_[station[sound], target[sound]], np.r_[target[sound], station[sound]]
    seeds = np.flatnonzero(np.isfinite(known))
    links = graph(count + 1, np.r_[near, np.full(len(seeds), count)], np.r_[far, seeds])
    reached = csgraph.breadth_first_order(links, count, return_predecessors=False)[1:]
    order = np.argsort(far, kind="stable")
    bounds = np.searchsorted(far[order], np.arange(count + 1)).tolist()
    steps = list(zip(near[order].tolist(), np.r_[difference[sound], -difference[sound]][order].tolist()))
    values = [None if np.isnan(value) else value for value in known.tolist()]
    for point in reached[np.isnan(known[reached])].tolist():
        values[point] = median(
            values[q] + step for q, step in steps[bounds[point] : bounds[point + 1]] if values[q] is not None
        )
    return np.array(values, dtype=float)


def vectors(network: Network, axes: Array) -> tuple[Array, Array, Array]:
    """Station, target and the components (m, 3) from mark to mark of each used vector. `axes` are the chart's."""
    observations = network.observations
    first = np.flatnonzero(observations.used & observations.are(Kind.VECTOR_X))
    components = observations.value[first[:, None] + np.arange(3)]
    components = np.where(network.in_horizon[first, None], components @ axes, components)
    return (
        observations.station[first],
        observations.target[first],
        components + (observations.hi - observations.ht)[first, None] * axes[2],
    )


def above_and_below(network: Network, flat: Array) -> Array:
    """The two ends of a plumb sight share their position."""
    rows = network.observations.take(network.observations.used & (network.observations.optional("plumb") == 1))
    for axis in (0, 1) * bool(len(rows)):
        flat[:, axis] = _spread(flat[:, axis], rows.station, rows.target, np.zeros(len(rows)))
    return flat


def points_from_vectors(network: Network, coordinates: Array) -> Array:
    if not (network.observations.used & network.observations.are(Kind.VECTOR_X)).any():
        return coordinates
    figure = network.figure(coordinates)
    station, target, components = vectors(network, figure.chart().vector_axes)
    cartesian = [_spread(figure.cartesian()[:, axis], station, target, components[:, axis]) for axis in range(3)]
    found = figure.from_cartesian(np.column_stack(cartesian))
    return np.where(np.isnan(coordinates) & network.observed, found, coordinates)


def partner_values(network: Network, entries: Array, kind: Kind) -> Array:
    """For each entry, the value of an observation of this kind along the same line, either way; else NaN."""
    observations, count = network.observations, len(network.points)
    others = np.flatnonzero(observations.used & observations.are(kind))
    near, far = observations.station[others], observations.target[others]
    found = look_up(
        np.r_[near * count + far, far * count + near],
        observations.station[entries] * count + observations.target[entries],
    )
    return gather(np.tile(observations.value[others], 2), found, np.nan)


def heights_from_differences(network: Network, flat: Array, vector_axes: Array) -> Array:
    observations = network.observations
    levelled, sighted = (
        np.flatnonzero(observations.used & observations.are(k)) for k in (Kind.HEIGHT_DIFF, Kind.ZENITH)
    )
    zenith, slope = observations.value[sighted], partner_values(network, sighted, Kind.SLOPE_DISTANCE)
    level = np.linalg.norm(flat[observations.target[sighted], :2] - flat[observations.station[sighted], :2], axis=1)
    steep = np.abs(np.sin(zenith)) < _IN_LINE
    rise = np.cos(zenith) * np.where(np.isnan(slope), level / np.where(steep, np.nan, np.abs(np.sin(zenith))), slope)
    station, target, components = vectors(network, vector_axes)
    entries = np.r_[levelled, sighted]
    flat[:, 2] = _spread(
        flat[:, 2],
        np.r_[observations.station[entries], station],
        np.r_[observations.target[entries], target],
        np.r_[
            observations.value[levelled],
            rise + (observations.hi - observations.ht)[sighted],
            components @ vector_axes[2],
        ],
    )
    return flat


def points_from_spheres(network: Network, flat: Array) -> list[int]:
    """Places points by slope distances from whole points. Returns those that two mirror positions would fit."""
    observations = network.observations
    rows = observations.take(observations.used & observations.are(Kind.SLOPE_DISTANCE))
    near, far = np.r_[rows.station, rows.target], np.r_[rows.target, rows.station]
    lengths, lifts = np.r_[rows.value, rows.value], np.r_[rows.hi - rows.ht, rows.ht - rows.hi]
    whole = np.isfinite(flat).all(axis=1)
    # Where a zenith angle or a levelled height can still come, it is the better guide.
    other_ways = observations.used & observations.are(Kind.ZENITH, Kind.HEIGHT_DIFF)
    waiting = np.isin(
        np.arange(len(flat)), np.concatenate(observations.sights(other_ways & observations.touching(whole)))
    )
    useful = np.flatnonzero(whole[near] & ~whole[far] & ~(waiting & np.isfinite(flat[:, 0]))[far])
    mirrored = []
    for own in (useful[chosen] for chosen in members(far[useful])):
        point, radii = int(far[own[0]]), lengths[own]
        centres = flat[near[own]] + lifts[own, None] * [0, 0, 1]
        candidates = _sphere_candidates(centres, radii, flat[point])
        if not len(candidates):
            continue
        misfit = np.minimum(np.abs(np.linalg.norm(candidates[:, None] - centres, axis=2) / radii - 1), _DISSENT).sum(
            axis=1
        )
        best = int(np.argmin(misfit))
        apart = np.linalg.norm(candidates - candidates[best], axis=1) > AGREES * radii.min()
        if (fits_as_well(misfit[apart], misfit[best])).any():
            mirrored.append(point)
        else:
            flat[point] = np.where(np.isnan(flat[point]), candidates[best], flat[point])
    return mirrored


def _sphere_candidates(centres: Array, radii: Array, known: Array) -> Array:
    if np.isfinite(known[0]):
        rise = np.sqrt(np.maximum(radii**2 - ((centres[:, :2] - known[:2]) ** 2).sum(axis=1), 0))
        return np.array([[*known[:2], height] for height in np.r_[centres[:, 2] + rise, centres[:, 2] - rise]])
    candidates = []
    for first, *others in combinations(range(min(len(radii), 7)), 3):
        sides = centres[others] - centres[first]
        normal = np.cross(*sides)
        if np.linalg.norm(normal) > _IN_LINE * np.linalg.norm(sides, axis=1).prod():
            normal /= np.linalg.norm(normal)
            reach = (radii[first] ** 2 - radii[others] ** 2 + (sides**2).sum(axis=1)) / 2
            foot = np.linalg.solve(np.vstack([sides, normal]), np.r_[reach, 0])
            rise = np.sqrt(max(radii[first] ** 2 - foot @ foot, 0)) * normal
            candidates += [centres[first] + foot + rise, centres[first] + foot - rise]
    found = np.array(candidates).reshape(-1, 3)
    return found if np.isnan(known[2]) else found[np.abs(found[:, 2] - known[2]) < AGREES * radii.min()]
