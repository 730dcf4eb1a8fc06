"""Strain as triangles, and as a cross in each."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, text_array
from ..deformation import Strain
from ..survey.ellipses import displaced, round_down
from .sheet import Sheet, azimuths

PPM = 1e6


def _names(found: Strain) -> Array:
    return text_array("-".join(ids) for ids in found.network.points.ids[found.corners])


def triangle_sheet(found: Strain) -> Sheet:
    sizes = dict(zip(("e1", "e2", "dilatation", "shear"), (*found.principal.T, found.components[:, 0], found.shear)))
    columns = {
        "triangle": _names(found),
        **dict(zip(("id1", "id2", "id3"), found.network.points.ids[found.corners].T)),
        **{name: values * PPM for name, values in sizes.items()},
        "azimuth": azimuths(found.azimuth),
        **{f"sd_{name}": found.sd[name] * PPM for name in sizes},
        "sd_azimuth": np.degrees(found.sd["azimuth"]),
        "test": found.test,
        "critical": np.full(len(found.test), found.critical),
        "strained": found.strained,
    }
    rings = found.network.points.coordinates[found.corners[:, [0, 1, 2, 0]], :2]
    return Sheet(columns, "triangles", found.network.units, "Polygon", rings)


def crosses(found: Strain) -> tuple[Array, Array, float]:
    """The triangles' middles (m, 3), the strains (m, 2) to draw there, and the metres of half an arm for each ppm."""
    coordinates = found.network.points.coordinates
    flat = found.network.surface.figure(coordinates).chart().coordinates[found.corners, :2]
    (ax, ay), (bx, by) = ((flat[:, k] - flat[:, 0]).T for k in (1, 2))
    # Without a scale, the shear alone is drawn.
    strains = np.where(np.isnan(found.principal), found.shear[:, None] * [0.5, -0.5], found.principal) * PPM
    room = float(np.median(np.sqrt(np.abs(ax * by - ay * bx)))) / 2.5
    return coordinates[found.corners].mean(axis=1), strains, round_down(room / max(float(np.abs(strains).max()), 1e-3))


def axis_sheet(found: Strain) -> Sheet:
    """Two lines for each triangle."""
    middles, strains, scale = crosses(found)
    turn, twice = (found.azimuth[:, None] + [0, np.pi / 2]).ravel(), np.repeat(np.arange(len(middles)), 2)
    arms = np.column_stack([np.sin(turn), np.cos(turn)]) * np.abs(strains).reshape(-1, 1) * scale
    columns = {
        "triangle": _names(found)[twice],
        "axis": np.tile([1, 2], len(middles)),
        "strain": strains.ravel(),
        "sense": text_array(["compression", "extension"])[(strains.ravel() > 0) * 1],
        "azimuth": azimuths(turn % np.pi),
        "strained": found.strained[twice],
        "m_per_ppm": np.full(len(twice), scale),
    }
    vertices = displaced(found.network.surface, middles[twice], np.stack([-arms, arms], axis=1))
    return Sheet(columns, "crosses", found.network.units, "LineString", vertices)
