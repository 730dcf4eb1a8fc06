"""The report of a strain analysis."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..deformation import Strain
from ..errors import counted
from .document import Column, Document, Verdict, worst_rows
from .movement import add_surveys
from .palette import BLUE, PALE, VERMILION
from .plots import NetworkPlot


def _name(found: Strain, triangle: int) -> str:
    return "-".join(found.network.points.ids[found.corners[triangle]])


def strain_verdict(found: Strain) -> Verdict:
    triangles, level = (
        counted(len(found.corners), "triangle"),
        f"at {found.epochs[0].options.confidence * 100:g} % confidence",
    )
    if not found.strained.any():
        return Verdict(
            True,
            f"No strain is found in {triangles}, {level}. The shear has a typical sd of "
            f"{np.median(found.sd['shear']) * 1e6:.1f} ppm.",
        )
    sizes = np.fmax(np.fmax.reduce(np.abs(found.principal), axis=1), found.shear / 2)
    worst = int(np.argmax(sizes * found.strained))
    e1, e2 = found.principal[worst] * 1e6
    size = (
        f"a shear of {found.shear[worst] * 1e6:,.1f} ppm"
        if np.isnan(e1)
        else f"principal strains of {e1:+,.1f} and {e2:+,.1f} ppm"
    )
    return Verdict(
        False,
        f"Strain is found in {found.strained.sum():,} of {triangles}, {level}. The largest is in "
        f"{_name(found, worst)}: {size}, with the greater extension towards {np.degrees(found.azimuth[worst]):.0f}°.",
    )


def strain_report(found: Strain, middles: Array, drawn: Array, metres_per_ppm: float) -> Document:
    document, coordinates = Document("Strain", strain_verdict(found)), found.network.points.coordinates
    plot = NetworkPlot(found.network, coordinates, 1.0)
    plot.lines(found.corners.ravel(), found.corners[:, [1, 2, 0]].ravel(), PALE, 0.8)
    for axis, strains in enumerate(drawn.T):
        turn = found.azimuth + axis * np.pi / 2
        arms = np.column_stack([np.sin(turn), np.cos(turn)]) * strains[:, None] * metres_per_ppm
        for sense, colour in ((strains > 0, VERMILION), (strains <= 0, BLUE)):
            for chosen, width in ((found.strained, 2.5), (~found.strained, 0.7)):
                plot.strokes(middles[sense & chosen], arms[sense & chosen], colour, width)
    plot.points(np.zeros(len(coordinates), dtype=bool))
    document.heading("Principal strains")
    document.note(
        f"Extension is orange, and compression blue; bold where significant. One ppm reaches {metres_per_ppm:g} m to "
        "each side."
    )
    document.picture(plot.svg())
    rows = worst_rows(found.test)
    columns = [Column("Triangle", [_name(found, row) for row in rows])]
    for name, values in zip(
        ("e1", "e2", "dilatation", "shear"), (*found.principal.T, found.components[:, 0], found.shear)
    ):
        columns += [Column(name, values[rows] * 1e6, 1), Column("Sd", found.sd[name][rows] * 1e6, 1)]
    columns += [Column("Azimuth of e1 (°)", np.degrees(found.azimuth[rows]), 0), Column("Test", found.test[rows], 2)]
    document.heading("Triangles")
    document.note(
        "In ppm. The dilatation is e1 + e2, and the shear e1 − e2. The critical value of the test is "
        f"{found.critical:.2f}."
    )
    document.table(columns, found.strained[rows], len(found.test))
    add_surveys(document, found.epochs)
    return document
