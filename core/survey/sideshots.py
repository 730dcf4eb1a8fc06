"""Sideshots. Each becomes a point of its own with just enough observations, which can therefore change nothing."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import named
from .network import Network
from .points import Points
from .vocabulary import LENGTHS, TURNS, VECTORS, Kind, Role, Use


def with_sideshots(network: Network) -> Network:
    rows, points = network.observations, network.points
    entries = np.flatnonzero(rows.use == Use.SIDESHOT)
    if not len(entries):
        return network
    shots: list[list[int]] = []
    aspect = np.select(
        [rows.are(*TURNS), rows.are(*LENGTHS), rows.are(Kind.ZENITH, Kind.HEIGHT_DIFF)], [-1, -2, -3], rows.kind
    )
    for entry in entries.tolist():
        last = shots[-1] if shots else []
        same_line = last and (rows.station[entry], rows.target[entry]) == (rows.station[last[0]], rows.target[last[0]])
        if same_line and aspect[entry] not in aspect[last]:
            last.append(entry)
        else:
            shots.append([entry])
    known = network.observed | ((points.coordinate_roles == Role.FIXED) & np.isfinite(points.coordinates))
    taken = set(np.flatnonzero(known.any(axis=1) | (points.role != Role.NEW)).tolist())
    kind, value, use, target = rows.kind.copy(), rows.value.copy(), rows.use.copy(), rows.target.copy()
    names, added, incomplete = set(points.ids), list[str](), []
    for shot in map(np.array, shots):
        has_height, own = known[rows.station[shot[0]], 2], dict(zip(kind[shot].tolist(), shot))
        located = (
            {-1, -2} <= set(aspect[shot]) and (Kind.SLOPE_DISTANCE not in own or -3 in aspect[shot])
        ) or rows.are(*VECTORS)[shot].any()
        if not located and not (set(own) == {Kind.HEIGHT_DIFF} and has_height):
            use[shot] = Use.NO
            incomplete += rows.row[shot].tolist()
            continue
        use[shot] = Use.YES
        if not has_height and located:
            upright, slope = shot[aspect[shot] == -3], own.get(Kind.SLOPE_DISTANCE)
            use[upright] = Use.NO
            if slope is not None:
                level = (
                    abs(np.sin(value[own[Kind.ZENITH]]))
                    if Kind.ZENITH in own
                    else np.sqrt(max(1 - (value[upright[0]] / value[slope]) ** 2, 0))
                )
                kind[slope], value[slope] = Kind.DISTANCE, value[slope] * level
        if (point := int(target[shot[0]])) in taken:
            name = next(
                name
                for k in range(2, len(shots) + len(names) + 2)
                if (name := f"{points.ids[point]} ({k})") not in names
            )
            names.add(name)
            added.append(name)
            target[shot] = len(points) + len(added) - 1
        taken.add(point)
    extras = {**rows.extras, "sideshot": (rows.use == Use.SIDESHOT) & (use == Use.YES)}
    result = replace(
        network,
        points=points.joined(Points.of(added)),
        observations=replace(rows, kind=kind, value=value, use=use, target=target, extras=extras),
    )
    if incomplete:
        return result.noting(
            f"The sideshot in {named('row', incomplete)} lacks an angle or a distance, and is not computed."
        )
    return result
