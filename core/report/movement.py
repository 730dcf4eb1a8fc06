"""The reports of a deformation check and of a comparison of coordinates."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..deformation import Deformation, Displacements, Step
from ..estimation.adjustment import Adjustment
from ..quality.acceptance import distinct_pairs
from .adjustment import add_effects, summary
from .document import Column, Document, Verdict, figure, worst_rows
from .observations import add_histogram, add_suspects
from .palette import GREY, PALE
from .plots import NetworkPlot
from .verdicts import movement_verdict


def deformation_report(deformation: Deformation, magnifications: Array) -> Document:
    found, one = deformation.displacements, deformation.epochs[0]
    document = Document("Deformation check", movement_verdict(found))
    place = found.network.points.numbers(one.network.points.ids)
    near, far = (place[ends] for ends in distinct_pairs(one.network.observations, one.network.observations.used))
    add_displacement_plot(
        document, found, magnifications, (near[(near >= 0) & (far >= 0)], far[(near >= 0) & (far >= 0)])
    )
    add_displacements(document, found, "Displacements", ("no movement found", "moved"))
    add_steps(document, found)
    agree = "disagree" if deformation.variance_ratio > deformation.variance_critical else "agree"
    ratio = f"{deformation.variance_ratio:.3f} against {deformation.variance_critical:.3f}: the precisions {agree}"
    facts = [
        ("Ratio of the variance factors", ratio * bool(np.isfinite(deformation.variance_ratio))),
        ("Scale of epoch 2 against epoch 1 (ppm)", figure(deformation.scale * 1e6, 2)),
        ("Pooled variance factor", figure(deformation.pooled_variance, 5)),
        (
            "The tests use",
            "the a priori variance"
            if np.isinf(found.noise.freedom)
            else f"the pooled variance, with {found.noise.freedom:,.0f} degrees of freedom",
        ),
    ]
    add_surveys(document, deformation.epochs, facts)
    return document


def add_surveys(
    document: Document, epochs: tuple[Adjustment, Adjustment], facts: Sequence[tuple[str, str]] = ()
) -> None:
    one, two = epochs
    document.heading("The two surveys")
    both = [(name, first, second) for (name, first), (_, second) in zip(summary(one), summary(two)) if first or second]
    document.table([Column(heading, cells) for heading, cells in zip(("", "Epoch 1", "Epoch 2"), zip(*both))])
    document.facts(facts)
    for number, epoch in enumerate(epochs, 1):
        add_effects(document, epoch, f" in epoch {number}")
        add_histogram(document, epoch, f" of epoch {number}")
        add_suspects(document, epoch, f" of epoch {number}")


def comparison_report(found: Displacements, magnifications: Array) -> Document:
    good, words = movement_verdict(found)
    document = Document(
        "Comparison of coordinates (approximate test)",
        Verdict(good, f"{words} The test is approximate: it ignores correlations."),
    )
    add_displacement_plot(document, found, magnifications)
    add_displacements(document, found, "Differences", ("no movement found", "moved"))
    add_steps(document, found)
    return document


def add_displacement_plot(
    document: Document, found: Displacements, magnifications: Array, lines: tuple[Array, Array] | None = None
) -> None:
    coordinates = found.network.points.coordinates
    if np.isnan(coordinates[:, 0]).all():
        return
    plot, every = NetworkPlot(found.network, coordinates, float(magnifications.max())), np.arange(len(coordinates))
    if lines is not None:
        plot.lines(*lines, PALE, 0.5)
    plot.ellipses(every, found.ellipses.scaled(found.confidence_factor()), GREY)
    plot.arrows(every, found.shift, magnifications, found.moved)
    plot.points(np.zeros(len(every), dtype=bool), found.moved)
    document.heading("Horizontal movement")
    document.note(
        f"Moved points are orange. Ellipses are at {found.confidence * 100:g} % for each point alone; unless "
        "POINT_LEVEL says otherwise, the test is stricter, since it covers all points at once."
    )
    document.picture(plot.svg())


def add_displacements(document: Document, found: Displacements, heading: str, verdicts: tuple[str, str]) -> None:
    rows = worst_rows(found.moved * 1e9 + np.nan_to_num(found.tests.value / found.tests.critical))
    shift, ellipses = found.shift[rows] * 1000, found.ellipses.scaled(found.confidence_factor() * 1000)
    datum = "the stable points" if found.stable.any() else "the datum as given"
    document.heading(heading)
    document.note(
        f"In mm, relative to {datum}. Detectable is the smallest movement, in the point's weakest direction, that the "
        "test finds four times in five."
    )
    document.table(
        [
            Column("Point", found.network.points.ids[rows]),
            *(Column(name, column, 1) for name, column in zip(("East", "North", "Height"), shift.T)),
            Column("Horizontal", np.hypot(shift[:, 0], shift[:, 1]), 1),
            Column("Semi-major", ellipses.major[rows], 1),
            Column("Semi-minor", ellipses.minor[rows], 1),
            Column("Height ±", np.sqrt(np.abs(found.covariance[rows, 2, 2])) * found.confidence_factor(1) * 1000, 1),
            Column("Test", found.tests.value[rows], 2),
            Column("Critical", found.tests.critical[rows], 2),
            Column("Detectable", found.tests.detectable[rows] * 1000, 1),
            Column("Verdict", [verdicts[int(moved)] for moved in found.moved[rows]]),
        ],
        found.moved[rows],
        len(found.moved),
    )


def add_steps(document: Document, found: Displacements) -> None:
    steps, ids = found.steps[:1000], found.network.points.ids
    if not steps:
        return

    def outcome(step: Step) -> str:
        if step.point is None:
            return "fails" if step.statistic > step.critical else "passes"
        return f"{ids[step.point]} {'is stable after all' if step.test == 'taken back' else 'is removed'}"

    document.heading("Search for the stable points")
    document.table(
        [
            Column("Step", range(1, len(steps) + 1), 0),
            Column("Test", [step.test for step in steps]),
            Column("Statistic", [step.statistic for step in steps], 4),
            Column("Critical", [step.critical for step in steps], 4),
            Column("Rank", [step.rank for step in steps], 0),
            Column("Outcome", [outcome(step) for step in steps]),
        ]
    )
