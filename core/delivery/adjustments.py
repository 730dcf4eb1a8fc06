"""The results of the analyses that end in an adjustment."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .. import report
from ..arrays import Array, gather, text_array
from ..densification import Densification, Method
from ..densification.total import Total
from ..errors import named
from ..estimation.adjustment import Adjustment
from ..ids import join_ids
from ..planning import Design
from ..planning.variants import Variant
from ..progress import SILENT, Progress
from ..quality.acceptance import Acceptance, Tolerance, assess
from ..quality.reductions import grid_reductions
from ..quality.reliability import external_reliability
from ..reading import Reading
from ..results.ellipses import Drawing
from ..results.movement import Movement, drawable_sizes
from ..results.observations import observation_sheet, proposal_sheet
from ..results.points import covariance_sheet, point_sheet
from ..results.schematic import schematic_sheet
from ..results.variants import ranking_sheet, variant_ellipses
from ..survey.ellipses import standard_ellipses
from .bundle import Builders, Results


class _Common(NamedTuple):
    values: dict[str, Any]
    builders: Builders
    findings: report.Findings


def _common(
    adjustment: Adjustment,
    reading: Reading,
    drawing: Drawing,
    covariance_points: Sequence[str],
    progress: Progress,
    classes: Array | None = None,
    judged_points: Acceptance | None = None,
    total: Total | None = None,
    shows_total: bool = False,
) -> _Common:
    network, count = adjustment.network, len(reading.network.points if classes is None else classes)
    reliability, reductions = external_reliability(adjustment, progress), grid_reductions(adjustment)
    chosen = network.points.find(covariance_points, "COVARIANCE_POINTS")
    chosen = chosen if len(chosen) else np.flatnonzero(network.observed[:count].any(axis=1))
    whole = total.covariance[:count] if total else None
    standard = standard_ellipses(whole if shows_total and whole is not None else adjustment.covariance[:count])
    verdicts = drawing.verdicts(judged_points, count) if judged_points else {}
    keys = {"id": network.points.ids[:count]}
    if total:
        verdicts = {"precision": np.full(count, "total" if shows_total else "relative", dtype=object)}
    builders = {
        "OUTPUT_COVARIANCE": lambda: covariance_sheet(adjustment, chosen, progress),
        "OUTPUT_POINTS": lambda: point_sheet(adjustment, reading, reliability, reductions, classes, whole),
        "OUTPUT_OBSERVATIONS": lambda: observation_sheet(adjustment, reading, reductions, progress, total),
        "OUTPUT_ELLIPSES": lambda: drawing.ellipses(keys, adjustment.coordinates[:count], standard, verdicts),
        "OUTPUT_SCALE": drawing.scale_bar,
        "OUTPUT_SCHEMATIC": lambda: schematic_sheet(adjustment),
    }
    values = {
        "VARIANCE_FACTOR": 1.0 if adjustment.planned else adjustment.variance_factor,
        "REDUNDANCY": adjustment.redundancy,
        "DEFECT": adjustment.defect,
        "GLOBAL_TEST_PASSED": None if adjustment.planned else adjustment.global_test_passed,
        "MEAN_POSITION_ERROR": adjustment.mean_position_error / network.units.length,
        "MEAN_HEIGHT_ERROR": adjustment.mean_height_error / network.units.length,
        "OUTLIER_COUNT": adjustment.outlier_count,
        "CHECK_RMSE": adjustment.check_rmse() / network.units.length,
    }
    return _Common(values, builders, report.Findings(adjustment, reliability, reductions, drawing.magnify, progress))


def adjustment_results(
    adjustment: Adjustment,
    reading: Reading,
    magnify: float = 0.0,
    covariance_points: Sequence[str] = (),
    progress: Progress = SILENT,
    levels: Sequence[float] = (),
) -> Results:
    """What `netadjust:adjust` writes, in the units of the tables that `reading` came from.

    `magnify` is the factor by which ellipses are drawn; 0 picks one. `covariance_points` limits the covariance table.
    `levels` are further confidences to draw, as fractions.
    """
    drawing = Drawing.of_adjustment(adjustment, magnify, None, levels)

    values, builders, findings = _common(adjustment, reading, drawing, covariance_points, progress)
    verdict = report.adjustment_verdict(adjustment)
    return Results(
        verdict, adjustment.warnings, values, builders, lambda: report.adjustment_report(findings), [reading]
    )


def densification_results(
    result: Densification,
    reading: Reading,
    magnify: float = 0.0,
    covariance_points: Sequence[str] = (),
    progress: Progress = SILENT,
    levels: Sequence[float] = (),
    shows_total: bool = False,
) -> Results:
    """What `netadjust:densify` writes, in the units of the survey's `reading`. The rest is as for an adjustment."""
    junction = result.junction
    drawn = result.total.covariance if shows_total and result.total else result.adjustment.covariance
    sizes = standard_ellipses(drawn).major * result.adjustment.confidence_factor()
    # The new points' ellipses are the result, and would hide under their markers at the scale of a long arrow.
    junction_sizes = np.minimum(drawable_sizes(junction), np.fmax.reduce(sizes, initial=0) or np.inf)
    drawing = Drawing.of_adjustment(result.adjustment, magnify, np.r_[sizes, junction_sizes], levels)
    movement = Movement(junction, replace(drawing, factor=junction.confidence_factor(), levels=()), not magnify)
    index = junction.network.points.numbers(reading.network.points.ids)
    classes = text_array(["new", "stable control", "unstable control"])[gather(1 + junction.moved, index)]
    classes[~result.free.network.observed.any(axis=1)] = None
    if result.method == Method.WEIGHTED:
        observed = result.adjustment.network.observed.any(axis=1)
        classes = np.r_[classes, [None] * (len(observed) - len(classes))]
        classes[
            observed
            & ~gather(result.free.network.observed.any(axis=1), np.minimum(np.arange(len(observed)), len(index)))
        ] = "updated control"
    values, builders, findings = _common(
        result.adjustment, reading, drawing, covariance_points, progress, classes, None, result.total, shows_total
    )
    unstable = result.unstable_ids
    return Results(
        report.densification_verdict(result, shows_total),
        result.warnings,
        {**values, "UNSTABLE": join_ids(unstable), "UNSTABLE_COUNT": len(unstable), "SCALE_PPM": result.scale * 1e6},
        {**builders, "OUTPUT_DISPLACEMENTS": movement.arrows, "OUTPUT_JUNCTION_ELLIPSES": movement.ellipses},
        lambda: report.densification_report(result, findings, movement.magnifications, shows_total),
        [reading],
    )


def design_results(
    design: Design,
    reading: Reading,
    on_points: bool = False,
    magnify: float = 0.0,
    covariance_points: Sequence[str] = (),
    progress: Progress = SILENT,
    levels: Sequence[float] = (),
) -> Results:
    """What `netadjust:design` writes, in the units of the plan's `reading`. `on_points` is as given to `design`."""
    adjustment = design.adjustment
    drawing, judged = Drawing.of_adjustment(adjustment, magnify, None, levels), design.acceptance if on_points else None
    values, builders, findings = _common(adjustment, reading, drawing, covariance_points, progress, None, judged)
    lines = assess(adjustment, Tolerance()) if on_points else design.acceptance
    return Results(
        report.design_verdict(design),
        [*design.notes, *adjustment.warnings],
        {
            **values,
            "FAILED_COUNT": int(design.acceptance.failed.sum()),
            "FAILED_AFTER": design.failed_after,
            "PROPOSED_COUNT": len(design.failing_after),
        },
        {
            **builders,
            "OUTPUT_RELATIVE": lambda: drawing.relative(lines, adjustment.coordinates),
            "OUTPUT_PROPOSALS": lambda: proposal_sheet(design, reading.set_names),
        },
        lambda: report.design_report(design, findings),
        [reading],
    )


def variant_results(
    variants: list[Variant], reading: Reading, magnify: float = 0.0, levels: Sequence[float] = ()
) -> Results:
    """What `netadjust:compare` writes, in the units of the `reading`."""
    network = reading.network
    solved = {variant.name: variant.adjustment for variant in variants if variant.adjustment is not None}
    warnings = [*network.notes, *(f"Variant {v.name} has no solution. {v.problem}" for v in variants if v.problem)]
    unscaled = [name for name, each in solved.items() if "scale" in each.solution.defect.loose]
    if 0 < len(unscaled) < len(solved):
        warnings.append(
            f"Nothing measures the scale in {named('variant', unscaled)}. The datum supplies it without error, which "
            "flatters those figures beside the others."
        )
    sizes = np.concatenate([each.ellipses.major * each.confidence_factor() for each in solved.values()])
    drawing = Drawing.of_adjustment(next(iter(solved.values())), magnify, sizes, levels)
    return Results(
        report.variants_verdict(variants),
        warnings,
        {"BEST": variants[0].name},
        {
            "OUTPUT_TABLE": lambda: ranking_sheet(variants, network.units),
            "OUTPUT_ELLIPSES": lambda: variant_ellipses(solved, drawing),
            "OUTPUT_SCALE": drawing.scale_bar,
        },
        lambda: report.variants_report(variants, drawing.magnify),
        [reading],
    )
