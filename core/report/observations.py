"""The sections of a report that are about observations."""

from __future__ import annotations

import math

import numpy as np

from ..arrays import Array
from ..errors import listing
from ..estimation.adjustment import Adjustment
from ..estimation.calibrations import Unknown
from ..progress import Progress
from ..quality.misclosures import misclosures
from ..quality.reductions import Reductions
from ..survey.vocabulary import KIND_LABELS, VECTORS, Kind, Use
from ..units import ARC_SECOND
from .document import Column, Document, row_limit, worst_rows
from .plots import histogram

# One sound figure in a thousand misses by more sds.
_SUSPECT_RATIO = 3.29


def _identity(adjustment: Adjustment, entries: Array) -> list[Column]:
    rows, ids = adjustment.network.observations.take(entries), np.r_[adjustment.network.points.ids, [""]]
    labels = [KIND_LABELS[kind] + (f" {'xyz'[kind - Kind.VECTOR_X]}" if kind in VECTORS else "") for kind in Kind]
    kinds = [labels[kind] for kind in rows.given_kind.tolist()]
    targets = [f"{back} → {fore}" if back else fore for back, fore in zip(ids[rows.backsight], ids[rows.target])]
    return [
        Column("Row", [str(row or "") for row in rows.row], 0),
        Column("Kind", kinds),
        Column("Station", ids[rows.station]),
        Column("Target", targets),
        Column("Source", rows.optional("source")),
    ]


def _amounts(adjustment: Adjustment, heading: str, values: Array, entries: Array) -> Column:
    units, angular = adjustment.network.units, adjustment.network.observations.angular
    return Column(
        heading,
        [
            units.amount(size, is_angle) if math.isfinite(size) else ""
            for size, is_angle in zip(values[entries].tolist(), angular[entries].tolist())
        ],
        0,
    )


def _values(adjustment: Adjustment, heading: str, values: Array, entries: Array) -> Column:
    rows = adjustment.network.observations.take(entries)
    written = adjustment.network.as_written(rows, values[entries])
    return Column(heading, list(map(adjustment.network.units.written, written.tolist(), rows.angular)), 0)


def add_histogram(document: Document, adjustment: Adjustment, whose: str = "") -> None:
    w = adjustment.w[adjustment.fit.tests.checked]
    if len(w):
        critical = adjustment.fit.critical(adjustment.options)
        document.heading(f"Standardised residuals{whose}")
        document.note(
            f"With right sds and no blunder, w follows the curve. An observation is suspect beyond ±{critical:.2f}."
        )
        document.picture(histogram(w, critical))


def add_suspects(document: Document, adjustment: Adjustment, whose: str = "") -> None:
    suspects = adjustment.ranked_suspects
    if not len(suspects):
        return
    entries = suspects[: row_limit(100)]
    rows = adjustment.network.observations.row
    document.heading(f"Suspect and rejected observations{whose}")
    document.note(
        "The estimated error is the observed value minus what the others make of it. One blunder can make its "
        "neighbours look suspect: start at the top."
    )
    document.table(
        [
            *_identity(adjustment, entries),
            Column("Status", adjustment.status[entries]),
            Column("w", adjustment.w[entries], 1),
            _amounts(
                adjustment,
                "Estimated error",
                adjustment.estimated_error * adjustment.network.observations.sense,
                entries,
            ),
            Column(
                "Cannot be told from rows",
                [listing(dict.fromkeys(rows[adjustment.twins.get(e, [])])) for e in entries.tolist()],
            ),
        ],
        of=len(suspects),
    )


def add_groups(document: Document, adjustment: Adjustment) -> None:
    units, groups = adjustment.network.units, adjustment.groups[:100]

    def sds(scaled: bool) -> list[str]:
        sizes = [group.stated_sd * (group.factor if scaled else 1) for group in groups]
        return [
            units.amount(size, bool(g.angular), 1) if g.angular is not None and np.isfinite(size) else ""
            for g, size in zip(groups, sizes)
        ]

    document.heading("Groups")
    applied = (
        "The sds were rescaled by these factors."
        if adjustment.options.variance_components
        else "The factors are a first estimate, and were not applied."
    )
    document.note(f"Sds are root mean squares. {applied}")
    document.table(
        [
            Column("Group", [group.name for group in groups]),
            Column("Observations", [group.count for group in groups], 0),
            Column("Redundancy", [group.redundancy for group in groups], 1),
            Column("Stated sd", sds(False), 0),
            Column("Factor", [group.factor for group in groups], 2),
            Column("Sd that the residuals call for", sds(True), 0),
        ]
    )
    if found := adjustment.calibrations:
        document.heading("Unknowns of the groups")
        document.note(
            "A measured length is the true one times (1 + scale), plus the constant. A measured vector is the true "
            "one turned anticlockwise about each axis. Refraction bends a sight by k D / 2R, and is tested against "
            "REFRACTION."
        )
        shown = {Unknown.SCALE: (" (ppm)", 1e6), Unknown.CONSTANT: (" (mm)", 1e3), Unknown.REFRACTION: ("", 1.0)}
        names, sizes = zip(*(shown.get(each.what, (" (″)", 1 / ARC_SECOND)) for each in found))
        document.table(
            [
                Column("Group", [each.group for each in found]),
                Column("Parameter", [each.what.value + name for each, name in zip(found, names)]),
                Column("Value", np.array(sizes) * [each.value for each in found], 3),
                Column("Sd", np.array(sizes) * [each.sd for each in found], 3),
                Column("Significant", ["yes" if each.significant else "no" for each in found]),
            ],
            [each.significant for each in found],
        )


def add_unchecked(document: Document, adjustment: Adjustment) -> None:
    unchecked = np.flatnonzero(
        adjustment.solution.weights.active & ~adjustment.fit.tests.checked & (adjustment.status != "sideshot")
    )
    if len(unchecked):
        document.heading("Observations that nothing checks")
        document.note("An error in one of these leaves no residual, and goes straight into the coordinates.")
        document.table(_identity(adjustment, unchecked[: row_limit(50)]), of=len(unchecked))


def add_checks(document: Document, adjustment: Adjustment) -> None:
    observations, units = adjustment.network.observations, adjustment.network.units
    checks = np.flatnonzero(observations.use == Use.CHECK)
    if not len(checks):
        return
    entries = checks[worst_rows(np.abs(adjustment.residuals[checks]))]
    rmse = [
        units.amount(size, angular) for angular in (False, True) if np.isfinite(size := adjustment.check_rmse(angular))
    ]
    sd = np.where(
        np.isfinite(adjustment.solution.computed),
        np.sqrt(np.abs(adjustment.fit.tests.computed_variance) * adjustment.variance),
        np.nan,
    )
    document.heading("Check lines")
    document.note("They had no weight in the adjustment." + (f" Their RMSE is {listing(rmse)}." if rmse else ""))
    document.table(
        [
            *_identity(adjustment, entries),
            _values(adjustment, "Observed", observations.value, entries),
            _values(adjustment, "Computed", adjustment.solution.computed, entries),
            _amounts(adjustment, "Computed minus observed", adjustment.residuals, entries),
            _amounts(adjustment, "Sd of computed", sd, entries),
        ],
        of=len(checks),
    )


def add_misclosures(document: Document, adjustment: Adjustment, progress: Progress) -> None:
    progress.check()
    worst, count = misclosures(adjustment, 25, progress)
    if not count:
        return
    network = adjustment.network
    rows = [network.observations.take(np.array(each.entries)) for each in worst]
    ratios = np.array([abs(each.value) / each.sd for each in worst])
    document.heading("Misclosures before adjusting")
    document.note(f"The worst {len(worst)} of {count:,} triangles, loops, and reciprocal or repeated observations.")
    document.table(
        [
            Column(
                "Figure",
                [
                    f"{each.figure} {KIND_LABELS[own.kind[0]] * each.figure.startswith('re')}"
                    for each, own in zip(worst, rows)
                ],
            ),
            Column(
                "Points",
                [listing(dict.fromkeys(network.points.ids[np.r_[own.station, own.target]]), 6) for own in rows],
            ),
            Column("Rows", [listing(sorted(set(own.row)), 8) for own in rows]),
            Column("Misclosure", [network.units.amount(each.value, each.angular) for each in worst], 0),
            Column("Sd", [network.units.amount(each.sd, each.angular) for each in worst], 0),
            Column("Ratio", ratios, 1),
        ],
        ratios > _SUSPECT_RATIO,
    )


def add_observations(document: Document, adjustment: Adjustment) -> None:
    observations = adjustment.network.observations
    measured = np.nan if adjustment.planned else 1.0
    entries = worst_rows(1 - adjustment.redundancy_numbers if adjustment.planned else np.abs(adjustment.w))
    units = adjustment.network.units
    unit = ("degrees-minutes-seconds" if units.sexagesimal else "degrees", "gon", "packed DDD.MMSS")[units.angle]
    document.heading("Observations")
    document.note(
        f"Lengths are in {adjustment.network.units.length_name} and angles in {unit}. A residual is adjusted minus "
        "observed. r is the share of an error that shows in the residual; the MDB is the error that the test finds "
        "four times in five."
    )
    document.table(
        [
            *_identity(adjustment, entries),
            _values(adjustment, "Observed", observations.value * measured, entries),
            _amounts(adjustment, "Sd", adjustment.solution.weights.sd, entries),
            _amounts(adjustment, "Residual", adjustment.residuals * measured * observations.sense, entries),
            Column("r", adjustment.redundancy_numbers[entries], 2),
            Column("w", (adjustment.w * observations.sense)[entries] * measured, 1),
            _amounts(adjustment, "MDB", adjustment.mdb, entries),
            Column("Status", np.where(adjustment.status[entries] == "used", "", adjustment.status[entries])),
        ],
        adjustment.suspects[entries],
        len(observations),
    )


def add_reductions(document: Document, adjustment: Adjustment, reductions: Reductions) -> None:
    observations, units = adjustment.network.observations, adjustment.network.units
    lines = observations.leaders[np.isfinite(reductions.scale_factor[observations.leaders])]
    entries = lines[worst_rows(np.abs(reductions.scale_factor[lines] - 1))]
    document.heading("Reductions to the grid")
    document.note(
        "Grid distance = (horizontal distance + height reduction) × scale factor. Grid azimuth = true azimuth − "
        "convergence + arc to chord."
    )
    document.table(
        [
            *_identity(adjustment, entries),
            Column(f"Grid distance ({units.length_name})", reductions.grid_distance[entries] / units.length, 4),
            Column("Scale factor", reductions.scale_factor[entries], 9),
            Column("Height reduction (mm)", reductions.height_reduction[entries] * 1000, 1),
            Column(f"Arc to chord ({units.small_angle_name})", reductions.arc_to_chord[entries] / units.small_angle, 3),
        ],
        of=len(lines),
    )
