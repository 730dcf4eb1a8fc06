"""Why the observations do not determine a point, in a surveyor's words."""

from __future__ import annotations

import re
from difflib import get_close_matches

import numpy as np

from ..arrays import Array, members, wrap
from ..errors import counted, listing, named
from .network import Network
from .vocabulary import HORIZONTAL, VERTICAL, Kind

_MOST_EXPLAINED = 20
_PARTNERS = {
    Kind.DISTANCE: "a direction or a second distance",
    Kind.SLOPE_DISTANCE: "a direction and a zenith angle",
    Kind.ZENITH: "a direction and a slope distance",
}
ON_DANGER_CIRCLE = 1e-3
NEAR_DANGER_CIRCLE = 3e-2
"""Radians by which a resection's angles differ from those seen from the circle through its targets."""


def explain_points(network: Network, points: Array, mirrored: Array | None = None) -> list[str]:
    """One problem for each point, or one for all where many are loose together."""
    observations, ids = network.observations, network.points.ids
    torn = np.isin(points, [] if mirrored is None else mirrored)
    problems = []
    if torn.sum() > 3:
        problems.append(
            f"The observations fit {named('point', ids[points[torn]])} and their mirror image equally well. Give one "
            "or more of them approximate coordinates, or add an angle."
        )
        points, torn = points[~torn], torn[~torn]
    counts = np.bincount(np.concatenate(observations.sights(observations.used)), minlength=len(ids))[points]
    order = np.argsort(counts, kind="stable")
    on_its_own = (counts <= 3) | (len(points) <= 3) | torn
    order = order[on_its_own[order]][:_MOST_EXPLAINED]
    single = points[order]
    problems += [_explain(network, point, is_torn) for point, is_torn in zip(single, torn[order])]
    rest = np.setdiff1d(points, single)
    if len(rest):
        unplaced = np.isnan(network.points.coordinates[rest])[network.observed[rest]].any()
        stations = np.intersect1d(
            rest, observations.station[observations.used & observations.are(Kind.DIRECTION, Kind.ANGLE)]
        )
        which = f" {named('Station', ids[stations])} cannot be placed." * bool(unplaced and len(stations))
        problems.append(
            f"The observations do not tie {named('point', ids[rest])} firmly to the rest of the network.{which} Add "
            f"observations between them and the others{', or give them approximate coordinates' * int(unplaced)}."
        )
    return problems


def _explain(network: Network, point: int, mirrored: bool) -> str:
    observations, name = network.observations, network.points.ids[point]
    mine = observations.used & observations.touching(np.arange(len(network.points)) == point)
    level, upright = mine & observations.are(*HORIZONTAL), mine & observations.are(*VERTICAL)
    entries = np.unique(observations.leader[level if level.any() else mine])
    described = listing((f"the {network.describe(entry)}" for entry in entries), 4)
    if mirrored:
        return (
            f"Point {name} cannot be located: two mirror positions fit {described} equally well. Give it approximate "
            "coordinates, or add an observation from a third point."
        )
    advice = "Add an observation that crosses them, or check its approximate coordinates."
    facts = f"its observations ({described}) leave it free to move"
    if level.any() and np.isnan(network.points.coordinates[point, 0]):
        facts = f"no position follows from its observations ({described})"
        advice = "Add an observation that crosses them, or give it approximate coordinates."
    if len(entries) == 1:
        facts = f"its only observation is {described}"
        partner = _PARTNERS.get(observations.kind[entries[0]], "a distance")
        advice = f"Add {partner}, or set `use` to `no` in that row."
    elif upright.any() and (observations.kind[upright] == Kind.SLOPE_DISTANCE).all():
        advice = "Slope distances alone do not give its height here: add a zenith angle or a height difference."
    return (
        f"Point {name} cannot be located: {facts}. {misspelling(network, point) if len(entries) <= 2 else ''}{advice}"
    )


def misspelling(network: Network, point: int) -> str:
    """A hint, where a point without coordinates has nearly the id of another."""
    ids = network.points.ids
    if np.isfinite(network.points.coordinates[point]).any():
        return ""

    def plain(name: str) -> str:
        return "".join(filter(str.isalnum, name.casefold())).translate(str.maketrans("oil", "011")).lstrip("0")

    observations = network.observations
    stations = np.isin(np.arange(len(ids)), observations.station[observations.target == point])
    around = np.concatenate(observations.sights(observations.touching(stations)))
    others = [name for name in dict.fromkeys([*ids[around], *ids[:20_000]]) if name != ids[point]]
    near = [name for name in others if plain(name) == plain(ids[point])]
    # Numbered points all resemble each other. So a near miss counts only for an id that a single row has.
    mine = observations.used & observations.touching(np.arange(len(ids)) == point)
    if len(set(observations.row[mine])) == 1:
        near = near or [name for name in others if sorted(name) == sorted(ids[point])]
        digits = re.sub(r"\D", "", ids[point])
        near = near or get_close_matches(
            ids[point], [name for name in others if re.sub(r"\D", "", name) == digits], 1, 0.75
        )

    return f"Is {ids[point]} a misspelling of {near[0]}? " if near else ""


def danger_circles(network: Network, flat: Array, within: float) -> dict[int, str]:
    """The resected points that lie on the circle through their targets, judged by their angles alone."""
    observations, ids = network.observations, network.points.ids
    level = observations.used & observations.are(*HORIZONTAL)
    turned = level & observations.are(Kind.DIRECTION, Kind.ANGLE)
    otherwise_tied = np.zeros(len(ids), dtype=bool)
    otherwise_tied[np.r_[observations.sights(level)[1], observations.station[level & ~turned]]] = True
    entries = np.flatnonzero(turned & ~otherwise_tied[observations.station])
    place = flat[:, 1] + 1j * flat[:, 0]
    found = {}
    for own in (entries[chosen] for chosen in members(observations.station[entries])):
        rows = observations.take(own)
        # Each direction makes an angle with the first of its set.
        first = np.argmax((rows.set[:, None] == rows.set) & rows.are(Kind.DIRECTION), axis=1)
        is_angle = rows.are(Kind.ANGLE)
        back = np.where(is_angle, rows.backsight, rows.target[first])
        angle = rows.value - np.where(is_angle, 0, rows.value[first])
        targets = np.unique(np.r_[rows.target, back])
        third = (targets != rows.target[:, None]) & (targets != back[:, None])
        with np.errstate(all="ignore"):
            seen = np.angle((place[rows.target, None] - place[targets]) / (place[back, None] - place[targets]))
        if len(targets) >= 3 and (np.abs(wrap(2 * (seen - angle[:, None])))[third] < 2 * within).all():
            found[int(rows.station[0])] = (
                f"Point {ids[rows.station[0]]} lies on or near the danger circle through its "
                f"{counted(len(targets), 'target')} ({listing(ids[targets])}), where a resection fails. "
                "Add a distance, or a sight to a point off that circle."
            )
    return found
