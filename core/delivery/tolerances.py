"""The ellipses of any points with covariances, tested against a tolerance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from .. import report
from ..errors import NetworkError, named
from ..quality.acceptance import ALTA_NSPS, Tolerance, first_of_each_pair, judge
from ..reading import Reading, Table
from ..reading.covariances import read_line_covariances
from ..reading.tidy import tidy_columns
from ..results.ellipses import Drawing
from ..results.sheet import Cells, Sheet, carry
from ..survey.ellipses import FEW_DEGREES_OF_FREEDOM, confidence_factor, standard_ellipses
from ..survey.options import Scaling
from .bundle import Results

_ELLIPSE_FIELDS = ("id", "confidence", "factor", "semi_major", "semi_minor", "azimuth", "magnify", "radius_95")


def ellipse_results(
    reading: Reading,
    tolerance: Tolerance,
    lines: Table | None = None,
    confidence: float = 0.95,
    scaling: Scaling = Scaling.CHI_SQUARE,
    redundancy: float = 0.0,
    magnify: float = 0.0,
    levels: Sequence[float] = (),
    total: bool = False,
) -> Results:
    """What `netadjust:confidenceellipse` writes, in the units of the points' `reading`.

    `lines` are adjusted observations; without them the points are tested. `confidence` and `levels` are fractions.
    With `total`, the lines' total covariances are tested, as a densification writes them.
    """
    network, points = reading.network, reading.network.points
    factor, standard = confidence_factor(confidence, 2, scaling, redundancy), standard_ellipses(points.covariance)
    warnings = list(network.notes)
    bare = np.isnan(standard.major + points.coordinates[:, 0])
    if bare.all():
        raise NetworkError(f"No point has coordinates, `sd_e` and `sd_n`: {reading.point_columns.field_list} Add them.")
    if bare.any():
        warnings.append(
            f"There is no ellipse for {named('point', points.ids[bare])}: coordinates, `sd_e` or `sd_n` are empty."
        )
    if scaling == Scaling.CHI_SQUARE and 0 < redundancy < FEW_DEGREES_OF_FREEDOM:
        warnings.append(
            f"The redundancy is only {redundancy:g}, so chi-square ellipses are too small. Set SCALING to Fisher."
        )
    drawing = Drawing.of(network, points.coordinates, confidence, factor, standard.major * factor, magnify).with_levels(
        levels, scaling, redundancy
    )
    builders: dict[str, Callable[[], Sheet]] = {}
    verdicts, chosen = {}, None
    if lines is not None:
        first, second, covariance, is_pair = read_line_covariances(lines, network, total)
        once = first_of_each_pair(first, second)
        pairs = first[once], second[once]
        judged = judge(network, points.coordinates, pairs, covariance[once], tolerance, scaling, redundancy)
        keys = [
            np.minimum(*ends) * len(points) + np.maximum(*ends)
            for ends in ((judged.first, judged.second), (first[is_pair], second[is_pair]))
        ]
        chosen = np.isin(*keys)
        if tolerance == ALTA_NSPS and not chosen.any():
            warnings.append(
                "ALTA/NSPS tests adjacent boundary corners, but only observed lines are tested here. Adjust with "
                "PAIRS or PAIRS_WITHIN."
            )
        builders["OUTPUT_RELATIVE"] = lambda: drawing.relative(judged, points.coordinates)
    else:
        if tolerance and not tolerance.constant:
            raise NetworkError("A limit in ppm or as a ratio needs lines. Give the adjusted OBSERVATIONS, or LIMIT_MM.")
        if tolerance.ppm:
            warnings.append(
                "Without OBSERVATIONS there are no lines, so each point is tested against the constant alone."
            )
        every = np.arange(len(points))
        judged = judge(network, points.coordinates, (every, every), points.covariance, tolerance, scaling, redundancy)
        verdicts = drawing.verdicts(judged, len(points))
    if "sd_e_total" in reading.point_columns.table.columns:
        verdicts = {**verdicts, "precision": np.full(len(points), "total" if total else "relative", dtype=object)}
    extra = {**verdicts, **_carried(reading, (*_ELLIPSE_FIELDS, *verdicts))}
    builders["OUTPUT_ELLIPSES"] = lambda: drawing.ellipses({"id": points.ids}, points.coordinates, standard, extra)
    builders["OUTPUT_SCALE"] = drawing.scale_bar
    verdict = report.acceptance_verdict(judged, network, chosen)
    if "sd_e_total" in reading.point_columns.table.columns:
        verdict = verdict._replace(
            words=f"{verdict.words} The precision is {'the total' if total else 'relative to the control'}."
        )
    return Results(verdict, warnings, {"FAILED_COUNT": int(judged.failed.sum())}, builders)


def _carried(reading: Reading, own: tuple[str, ...]) -> dict[str, Cells]:
    others = {name: cells for name, cells in tidy_columns(reading.point_columns).items() if name != "id"}
    replaced = ("azimuth", "radius_95") if "sd_major" in others else ()  # An adjustment's are the same values.
    columns = carry(dict.fromkeys(own), others, np.arange(len(reading.network.points)), replaced)
    return {name: cells for name, cells in columns.items() if name not in own}
