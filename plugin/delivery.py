"""The sets of outputs that several algorithms deliver alike."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core import Acceptance, Adjustment, Displacements, external_reliability, grid_reductions, standard_ellipses
from ..core.arrays import Array
from ..core.reading import Reading
from ..core.report import Findings
from ..core.results.ellipses import Drawing
from ..core.results.movement import Movement
from ..core.results.observations import observation_sheet
from ..core.results.points import covariance_sheet, point_sheet
from .inputs import Inputs
from .outputs import Outputs


def deliver_adjustment(
    inputs: Inputs,
    outputs: Outputs,
    adjustment: Adjustment,
    reading: Reading,
    drawing: Drawing,
    classes: Array | None = None,
    judged_points: Acceptance | None = None,
) -> Findings:
    """Everything but the report, for which it returns the findings."""
    network, count, progress = adjustment.network, len(reading.network.points), inputs.whole_progress.part(0.6, 0.65)
    reliability, reductions = external_reliability(adjustment, progress), grid_reductions(adjustment)
    chosen = network.points.find(inputs.ids("COVARIANCE_POINTS"), "COVARIANCE_POINTS")
    chosen = chosen if len(chosen) else np.flatnonzero(network.observed[:count].any(axis=1))
    standard = standard_ellipses(adjustment.covariance[:count])
    verdicts = drawing.verdicts(judged_points, count) if judged_points else {}

    outputs.layer("OUTPUT_COVARIANCE", lambda: covariance_sheet(adjustment, chosen, progress))
    outputs.layer("OUTPUT_POINTS", lambda: point_sheet(adjustment, reading, reliability, reductions, classes))
    outputs.layer("OUTPUT_OBSERVATIONS", lambda: observation_sheet(adjustment, reading, reductions, progress))
    keys = {"id": network.points.ids[:count]}
    outputs.layer("OUTPUT_ELLIPSES", lambda: drawing.ellipses(keys, adjustment.coordinates[:count], standard, verdicts))
    outputs.layer("OUTPUT_SCALE", drawing.scale_bar)
    outputs.values(
        VARIANCE_FACTOR=1.0 if adjustment.planned else adjustment.variance_factor,
        REDUNDANCY=adjustment.redundancy,
        DEFECT=adjustment.defect,
        GLOBAL_TEST_PASSED=None if adjustment.planned else adjustment.global_test_passed,
        MEAN_POSITION_ERROR=adjustment.mean_position_error / network.units.length,
        MEAN_HEIGHT_ERROR=adjustment.mean_height_error / network.units.length,
        OUTLIER_COUNT=adjustment.outlier_count,
        CHECK_RMSE=adjustment.check_rmse() / network.units.length,
    )
    return Findings(adjustment, reliability, reductions, drawing.magnify, progress)


def deliver_movement(
    inputs: Inputs,
    outputs: Outputs,
    found: Displacements,
    readings: Sequence[Reading],
    coordinates: Sequence[Array],
    present: Sequence[Array],
    noun: str,
) -> Movement:
    movement = Movement.of(found, inputs.number("MAGNIFY"))
    outputs.layer("OUTPUT_DISPLACEMENTS", movement.arrows)
    outputs.layer("OUTPUT_ELLIPSES", movement.ellipses)
    outputs.layer("OUTPUT_POINTS", lambda: movement.points(readings, coordinates, present, noun))
    outputs.layer("OUTPUT_SCALE", movement.drawing.scale_bar)
    outputs.values(MOVED=",".join(found.moved_ids), MOVED_COUNT=len(found.moved_ids))
    return movement
