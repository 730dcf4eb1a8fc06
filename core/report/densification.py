"""The report of a densification."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..densification import Densification
from ..errors import listing
from ..survey.ellipses import standard_ellipses
from .adjustment import Findings, add_details, summary
from .document import Column, Document, worst_rows
from .movement import add_displacements, add_steps
from .observations import add_groups
from .plots import bar_chart, plot_of
from .verdicts import densification_verdict


def densification_report(
    result: Densification, findings: Findings, magnifications: Array, shows_total: bool = False
) -> Document:
    document = Document("Densification", densification_verdict(result, shows_total))
    junction, points = result.junction, result.adjustment.network.points
    if plot := plot_of(
        result.adjustment, findings.magnify, result.total.covariance if shows_total and result.total else None
    ):
        places, every = points.numbers(junction.network.points.ids), np.arange(len(points))
        plot.arrows(places, junction.shift, magnifications, junction.moved)
        plot.points(np.isin(every, places), np.isin(every, places[junction.moved]))
        document.heading("Network")
        document.note(
            "Triangles are junction points, orange where unstable. Arrows lead from the published to the surveyed "
            "position."
        )
        document.picture(plot.svg())
    add_displacements(document, junction, "Junction points: survey minus published", ("stable", "unstable"))
    document.note(f"The control's accuracy comes from {result.accuracy}.")
    add_steps(document, junction)
    _add_parameters(document, result)
    _add_sensitivity(document, result)
    _add_methods(document, result)
    _add_total(document, result)
    document.heading("The survey alone")
    document.facts(summary(result.free))
    if result.free.options.variance_components:
        add_groups(document, result.free)
    add_details(document, findings)
    return document


def _add_total(document: Document, result: Densification) -> None:
    if result.total is None:
        return
    adjustment, total = result.adjustment, result.total.covariance
    observed = np.flatnonzero(adjustment.network.observed[: len(total)].any(axis=1))
    rows = observed[worst_rows(np.nansum(np.diagonal(total[observed], axis1=1, axis2=2), axis=1))]
    columns = [Column("Point", adjustment.network.points.ids[rows])]
    for name, covariance in (("relative", adjustment.covariance[rows]), ("total", total[rows])):
        columns.append(
            Column(
                f"Semi-major, {name}", standard_ellipses(covariance).major * adjustment.confidence_factor() * 1000, 1
            )
        )
        columns.append(
            Column(
                f"Height ±, {name}", np.sqrt(np.abs(covariance[:, 2, 2])) * adjustment.confidence_factor(1) * 1000, 1
            )
        )
    document.heading("Precision relative to the control, and in total")
    document.note(
        f"In mm, at {adjustment.options.confidence * 100:g} %. The total adds the control's stated error, as this "
        "method passes it on."
    )
    document.table(columns, of=len(observed))


def _add_parameters(document: Document, result: Densification) -> None:
    parameters, units = result.parameters, result.adjustment.network.units
    scales = {"scale": ("ppm", 1e6), "rotation": (units.small_angle_name, 1 / units.small_angle)}
    names, sizes = zip(*(scales.get(parameter.name, ("mm", 1e3)) for parameter in parameters))
    verdicts = [
        "not measured: taken from the control"
        if np.isnan(p.value)
        else "significant"
        if p.significant
        else "not significant"
        for p in parameters
    ]
    document.heading("Systematic differences")
    document.note(
        "A Helmert fit of the survey to the stable control. A positive scale means that the survey's distances are "
        "longer."
    )
    document.table(
        [
            Column("Parameter", [f"{parameter.name} ({name})" for parameter, name in zip(parameters, names)]),
            Column("Value", np.array(sizes) * [parameter.value for parameter in parameters], 2),
            Column("Sd", np.array(sizes) * [parameter.sd for parameter in parameters], 2),
            Column("Verdict", verdicts),
        ],
        [parameter.significant for parameter in parameters],
    )


def _add_sensitivity(document: Document, result: Densification) -> None:
    if not result.sensitivity:
        return
    ids = result.junction.network.points.ids
    labels = [f"{sd * 1000:g} mm" for sd, _ in result.sensitivity]
    counts = [0 if stable is None else int(stable.sum()) for _, stable in result.sensitivity]
    unstable = [
        "no stable set" if stable is None else listing(ids[~stable], 40) or "none" for _, stable in result.sensitivity
    ]
    document.heading("Stable points at each assumed sd")
    document.picture(bar_chart(labels, counts, len(ids)))
    document.table([Column("Assumed sd", labels, 0), Column("Stable", counts, 0), Column("Unstable", unstable)])


def _add_methods(document: Document, result: Densification) -> None:
    methods, rms_shift, largest_shift, rms_strain, largest_strain, variance_factor = zip(*result.effects)
    document.heading("The methods side by side")
    document.note(
        "Both measures are against the constrained method, which leaves the survey's shape alone. Strain is the "
        "change of the residuals, in sds."
    )
    document.table(
        [
            Column("Method", [method.name.lower() + " (chosen)" * (method == result.method) for method in methods]),
            Column("RMS shift of new points (mm)", np.array(rms_shift) * 1000, 1),
            Column("Largest shift (mm)", np.array(largest_shift) * 1000, 1),
            Column("RMS strain", rms_strain, 2),
            Column("Largest strain", largest_strain, 2),
            Column("Variance factor", variance_factor, 3),
        ]
    )
