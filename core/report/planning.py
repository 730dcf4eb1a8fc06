"""The reports of a design and of a comparison of variants."""

from __future__ import annotations

import numpy as np

from ..planning import Design, Variant
from ..survey.vocabulary import KIND_LABELS
from .adjustment import Findings, add_details, add_plot
from .document import Column, Document, worst_rows
from .plots import plot_of
from .verdicts import design_verdict, variants_verdict


def design_report(design: Design, findings: Findings) -> Document:
    document = Document("Network design", design_verdict(design))
    ids, judged = np.r_[design.adjustment.network.points.ids, [""]], design.acceptance
    add_plot(document, findings)
    if design.failing_after:
        rows = design.proposals.take(design.proposals.leaders)
        document.heading("Proposed observations, in order of benefit")
        document.table(
            [
                Column("Rank", range(1, len(rows) + 1), 0),
                Column("Kind", KIND_LABELS[rows.kind]),
                *(
                    Column(name, ids[ends])
                    for name, ends in (
                        ("Station", rows.station),
                        ("Backsight", rows.backsight),
                        ("Target", rows.target),
                    )
                ),
                Column("Still over the limit", design.failing_after, 0),
            ]
        )
    if len(judged.limit):
        worst = worst_rows(judged.major_95 / np.nan_to_num(judged.limit, nan=1), 200)
        is_line = judged.first[worst] != judged.second[worst]
        document.heading("Precision against the limit")
        document.table(
            [
                Column("Point", ids[judged.first[worst]]),
                Column("To", np.where(is_line, ids[judged.second[worst]], "")),
                Column("Length (m)", np.where(is_line, judged.length[worst], np.nan), 1),
                Column("95 % semi-major (mm)", judged.major_95[worst] * 1000, 1),
                Column("Limit (mm)", judged.limit[worst] * 1000, 1),
                Column("1:N", np.where(is_line, judged.ratio[worst], np.nan), 0),
            ],
            judged.failed[worst],
            len(judged.limit),
        )
    add_details(document, findings)
    return document


def variants_report(variants: list[Variant], magnify: float) -> Document:
    document = Document("Comparison of datums and methods", variants_verdict(variants))
    results = [variant.adjustment for variant in variants]
    sizes = {
        "RMS semi-major": "rms_major",
        "RMS semi-minor": "rms_minor",
        "Mean position error": "mean_position_error",
        "Mean height error": "mean_height_error",
        "Ranked by": "ranked_error",
    }
    document.heading("Ranking")
    document.note(
        "Sizes are standard (one sd), in mm. 1:N is that of the worst line at 95 %. A subset whose variance factor "
        "is small by chance is ranked with that of all observations. Rows that fail the global test stand out."
    )
    document.table(
        [
            Column("Rank", [number if result else None for number, result in enumerate(results, 1)], 0),
            Column("Datum", [variant.datum for variant in variants]),
            Column("Observations", [variant.groups for variant in variants]),
            Column("Redundancy", [result and result.redundancy for result in results], 0),
            Column("Variance factor", [result and result.variance_factor for result in results], 3),
            *(
                Column(heading, [getattr(variant, name) * 1000 for variant in variants], 2)
                for heading, name in sizes.items()
            ),
            Column("1:N", [variant.ratio for variant in variants], 0),
            Column("Check RMSE", [result and result.check_rmse() * 1000 for result in results], 2),
            Column("Outliers", [result and result.outlier_count for result in results], 0),
            Column("Rows left out", [", ".join(map(str, variant.left_out[:10])) for variant in variants]),
        ],
        [result is not None and not result.global_test_passed for result in results],
    )
    for variant in variants[:6]:
        if variant.adjustment is not None and (plot := plot_of(variant.adjustment, magnify)):
            plot.points(~variant.adjustment.adjusted[:, :2].all(axis=1))
            document.heading(variant.name)
            document.picture(plot.svg())
    return document
