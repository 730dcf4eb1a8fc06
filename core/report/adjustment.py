"""The report of an adjustment, in sections that the other reports share."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..errors import listing
from ..estimation.adjustment import Adjustment
from ..progress import Progress
from ..quality.reductions import Reductions
from ..quality.reliability import Reliability
from ..survey.ellipses import ellipsoid_axes
from ..survey.options import Datum
from ..survey.schematic import needs_schematic
from ..survey.vocabulary import Role
from ..units import Units
from . import observations as sections
from .document import Column, Document, figure, worst_rows
from .plots import plot_of
from .verdicts import adjustment_verdict

_MOST_HEIGHTS_LABELLED = 60


class Findings(NamedTuple):
    adjustment: Adjustment
    reliability: Reliability
    reductions: Reductions | None
    magnify: float
    progress: Progress


def adjustment_report(findings: Findings) -> Document:
    document = Document("Network adjustment", adjustment_verdict(findings.adjustment))
    add_plot(document, findings)
    add_details(document, findings)
    return document


def add_plot(document: Document, findings: Findings) -> None:
    adjustment, network = findings.adjustment, findings.adjustment.network
    if (plot := plot_of(adjustment, findings.magnify)) is None:
        return
    control = (adjustment.roles != Role.NEW) & (adjustment.roles != Role.DATUM) & network.observed[:, 1:]
    levelled, to_scale = not network.observed[:, 0].any(), not needs_schematic(network)
    heights = zip(adjustment.coordinates[:, 2] / network.units.height, adjustment.sd[:, 2] * 1000)
    is_small = levelled and int(network.observed[:, 2].sum()) <= _MOST_HEIGHTS_LABELLED
    plot.points(
        control.any(axis=1),
        None,
        [figure(h, 4) + f" ± {sd:.1f} mm" * bool(sd > 0) for h, sd in heights] if is_small else (),
    )
    document.heading("Network")
    shown = (
        "Heights are given with their sds. " * is_small
        if levelled
        else f"Ellipses are at {adjustment.options.confidence * 100:g} % confidence. "
    )
    document.note(
        f"{'The points have no positions, so this is a schematic. ' * (not to_scale)}Triangles are control. "
        f"{shown}Orange lines are suspect or rejected."
    )
    document.picture(plot.svg(to_scale))


def add_details(document: Document, findings: Findings) -> None:
    adjustment = findings.adjustment
    findings.progress.check()
    if not adjustment.planned:
        sections.add_histogram(document, adjustment)
    document.heading("Summary")
    document.facts(summary(adjustment))
    if not adjustment.planned:
        sections.add_suspects(document, adjustment)
        sections.add_groups(document, adjustment)
    add_effects(document, adjustment)
    findings.progress.check()
    _add_points(document, findings)
    sections.add_unchecked(document, adjustment)
    sections.add_checks(document, adjustment)
    if not adjustment.planned:
        sections.add_misclosures(document, adjustment, findings.progress)
    findings.progress.check()
    sections.add_observations(document, adjustment)
    if findings.reductions is not None:
        sections.add_reductions(document, adjustment, findings.reductions)


def add_effects(document: Document, adjustment: Adjustment, whose: str = "") -> None:
    if effects := adjustment.effects:
        document.heading(f"What was modelled{whose}")
        document.note("For an effect that is left out, the size is the largest shift that it would give any point.")
        columns = [Column("Effect", [e.name for e in effects]), Column("Treatment", [e.treatment for e in effects])]
        document.table(
            [*columns, Column("Size (mm)", [e.size * 1000 for e in effects], 1)], [bool(e.warning) for e in effects]
        )


def _datum_in_words(adjustment: Adjustment) -> str:
    options, ids = adjustment.options, adjustment.network.points.ids
    if options.datum == Datum.POINT_AND_DIRECTION:
        return f"point {options.origin} and the direction to {options.towards or 'north'}"
    parts = []
    for role in list(Role)[1:]:
        chosen = ((adjustment.roles == role) & adjustment.network.observed[:, 1:]).any(axis=1)
        if chosen.any() and (role != Role.DATUM or adjustment.defect):
            words = (
                f"least corrections ({listing(adjustment.solution.defect.loose)})"
                if role == Role.DATUM
                else role.name.lower()
            )
            parts.append(f"{words}: {listing(ids[chosen], 6)}")
    return "; ".join(parts) or "observed coordinates"


def summary(adjustment: Adjustment) -> list[tuple[str, str]]:
    network, solution = adjustment.network, adjustment.solution
    projection, units = network.surface.projection, network.units
    low, high = adjustment.variance_bounds
    tested = bool(adjustment.redundancy) and not adjustment.planned
    level = f"{adjustment.options.confidence * 100:g} %"
    return [
        (
            "Surface",
            f"{network.surface.name}, {projection.name if projection else 'no CRS'}",
        ),
        ("Datum", _datum_in_words(adjustment)),
        (
            "Points",
            f"{network.observed.any(axis=1).sum():,} observed, {adjustment.adjusted.any(axis=1).sum():,} adjusted",
        ),
        (
            "Equations, unknowns, defect",
            f"{solution.weights.active.sum():,}, {solution.model.size:,}, {solution.defect.size}",
        ),
        ("Redundancy", f"{adjustment.redundancy:,}"),
        ("Variance factor", f"{adjustment.variance_factor:.4g}" * tested),
        (
            f"Global test ({level}, two-sided)",
            f"{'passed' if adjustment.global_test_passed else 'failed'}: the bounds are {low:.3f} and {high:.3f}"
            * tested,
        ),
        ("Precisions scaled by", f"the {'a posteriori' if adjustment.is_a_posteriori else 'a priori'} variance factor"),
        (f"Ellipse factor at {level}", figure(adjustment.confidence_factor(), 4) * bool(network.observed[:, 0].any())),
        *(
            (f"Mean {name} error", units.amount(size, False) * bool(np.isfinite(size)))
            for name, size in (("position", adjustment.mean_position_error), ("height", adjustment.mean_height_error))
        ),
    ]


def _add_points(document: Document, findings: Findings) -> None:
    adjustment, reliability = findings.adjustment, findings.reliability
    network, units = adjustment.network, adjustment.network.units
    observed = np.flatnonzero(network.observed.any(axis=1))
    rows = observed[worst_rows(np.nansum(adjustment.sd[observed] ** 2, axis=1), 1000)]
    geographic = network.surface.projection is not None and network.surface.projection.geographic
    unit, digits = ("°", 10) if geographic else (Units(length=units.coordinate).length_name, 4)
    east, north, height = adjustment.coordinates[rows].T
    roles = [
        Role(role).name.lower()
        for role in np.where(network.observed[rows, 0], adjustment.roles[rows, 0], adjustment.roles[rows, 1])
    ]
    ids = Column("Point", network.points.ids[rows])
    document.heading("Coordinates")
    document.table(
        [
            ids,
            Column("Role", roles),
            Column(f"{'Longitude' if geographic else 'East'} ({unit})", east / units.coordinate, digits),
            Column(f"{'Latitude' if geographic else 'North'} ({unit})", north / units.coordinate, digits),
            Column(f"Height ({Units(length=units.height).length_name})", height / units.height, 4),
            *(
                Column(f"Sd {name} (mm)", sd * 1000, 2)
                for name, sd in zip(("east", "north", "height"), adjustment.sd[rows].T)
            ),
            Column(
                "Convergence (°)", np.degrees(findings.reductions.convergence[rows]) if findings.reductions else [], 6
            ),
        ],
        of=len(observed),
    )
    rows = rows[adjustment.adjusted[rows].any(axis=1)]
    if not len(rows):
        return
    ellipses, level = (
        adjustment.ellipses.scaled(adjustment.confidence_factor() * 1000),
        f"{adjustment.options.confidence * 100:g} %",
    )
    axes = ellipsoid_axes(adjustment.covariance[rows]) * adjustment.confidence_factor(3) * 1000
    document.heading(f"Precision at {level}, and reliability")
    scope = (
        "any one observation"
        if reliability.exact
        else "one observation at the point itself (the network is too large to try all)"
    )
    document.note(f"Sizes are in mm. Reliability is the largest shift that an undetected error in {scope} can cause.")
    document.table(
        [
            Column("Point", network.points.ids[rows]),
            Column("Semi-major", ellipses.major[rows], 2),
            Column("Semi-minor", ellipses.minor[rows], 2),
            Column("Azimuth (°)", np.degrees(ellipses.azimuth[rows]), 1),
            Column("Height ±", adjustment.sd[rows, 2] * adjustment.confidence_factor(1) * 1000, 2),
            Column(
                "Ellipsoid's semi-axes",
                [" / ".join(filter(None, (figure(size, 2) for size in row))) for row in axes],
                0,
            ),
            Column("Reliability", reliability.position[rows] * 1000, 1),
            Column("Reliability of height", reliability.height[rows] * 1000, 1),
        ]
    )
