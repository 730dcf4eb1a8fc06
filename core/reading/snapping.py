"""Point ids for lines that were drawn rather than typed."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array
from ..survey.network import Network
from .columns import Columns

_ENDS_BY_VERTICES = {2: ("station", "target"), 3: ("backsight", "station", "target")}


def snap(
    network: Network, columns: Columns, names: dict[str, Array], needed: dict[str, Array], tolerance: float
) -> None:
    """Fills the empty ids in `names` from each line's vertices."""
    shapes = columns.table.shapes or ()
    asked: list[tuple[int, str]] = []
    vertices = []
    for index in np.flatnonzero(np.any([needed[name] & (ids == "") for name, ids in names.items()], axis=0)).tolist():
        count = 3 if needed["backsight"][index] else 2
        if len(shapes[index]) == count:
            for name, vertex in zip(_ENDS_BY_VERTICES[count], shapes[index]):
                if not names[name][index]:
                    asked.append((index, name))
                    vertices.append([vertex[0], vertex[1], 0])
        elif shapes[index]:
            ends = ", ".join(_ENDS_BY_VERTICES[count])
            columns.complain(
                index, f"the line has {len(shapes[index])} vertices. Draw it with {count} ({ends}), or fill in the ids."
            )
    placed = np.flatnonzero(np.isfinite(network.points.coordinates[:, 0]))
    if not asked or not len(placed):
        return
    both = np.vstack([network.points.coordinates[placed], np.array(vertices) * network.units.coordinate])
    flat = np.nan_to_num(network.surface.figure(both).chart().coordinates[:, :2], nan=1e15)
    gaps, nearest = cKDTree(flat[: len(placed)]).query(flat[len(placed) :], 2)
    ids = network.points.ids[placed]
    for (index, name), (gap, next_gap), (first, second) in zip(asked, gaps, nearest):
        if gap > tolerance:
            columns.complain(
                index,
                f"the line's {name} end is {gap:,.2f} m from the nearest point, {ids[first]}. Snap it there, fill in "
                f"`{name}`, or raise SNAP_TOLERANCE.",
            )
        elif next_gap < 2 * gap + 1e-4:
            columns.complain(
                index, f"the line's {name} end is as near to {ids[first]} as to {ids[second]}. Fill in `{name}`."
            )
        else:
            names[name][index] = ids[first]
