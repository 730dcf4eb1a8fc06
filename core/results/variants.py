"""The ranking of variants, and all their ellipses in one layer."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..estimation.adjustment import Adjustment
from ..planning import Variant
from ..units import Units
from .ellipses import Drawing
from .sheet import Cells, Sheet, where_known


def ranking_sheet(variants: list[Variant], units: Units) -> Sheet:
    results = [variant.adjustment for variant in variants]
    solved = np.array([result is not None for result in results])
    columns: dict[str, Cells] = {
        "rank": where_known(np.arange(1, len(variants) + 1), solved),
        "variant": [variant.name for variant in variants],
        "datum": [variant.datum for variant in variants],
        "groups": [variant.groups for variant in variants],
        "variance_factor": np.array([result.variance_factor if result else np.nan for result in results]),
        "redundancy": where_known(np.array([result.redundancy if result else 0 for result in results]), solved),
    }
    for name in ("rms_major", "rms_minor", "mean_position_error", "mean_height_error"):
        columns[name] = np.array([getattr(variant, name) for variant in variants]) / units.length
    columns["ranked_error"] = np.array([variant.ranked_error for variant in variants]) / units.length
    rms = [
        [result.root_mean_variance(slice(k, k + 1), v.judged) if (result := v.adjustment) else np.nan for k in (0, 1)]
        for v in variants
    ]
    columns["rms_e"], columns["rms_n"] = np.array(rms).T / units.length
    columns["ratio"] = np.array([variant.ratio for variant in variants])
    columns["check_rmse"] = np.array([result.check_rmse() if result else np.nan for result in results]) / units.length
    columns["left_out"] = [",".join(map(str, variant.left_out)) or None for variant in variants]
    columns["problem"] = [variant.problem or None for variant in variants]
    return Sheet(columns, "table", units)


def variant_ellipses(solved: dict[str, Adjustment], drawing: Drawing) -> Sheet:
    sheets = []
    for name, adjustment in solved.items():
        ids = adjustment.network.points.ids
        keys = {"id": ids, "variant": np.full(len(ids), name, dtype=object)}
        own = replace(drawing, factor=adjustment.confidence_factor()).with_levels(
            [level for level, _ in drawing.levels], adjustment.options.scaling, adjustment.degrees_of_freedom
        )
        sheets.append(own.ellipses(keys, adjustment.coordinates, adjustment.ellipses, {}))
    return replace(Sheet.stacked(sheets), subject="variants")
