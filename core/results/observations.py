"""Observations as lines: adjusted, proposed, or as imported."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Array, gather, positive, text_array
from ..densification.total import Total
from ..estimation.adjustment import Adjustment
from ..planning import Design
from ..progress import Progress
from ..quality.reductions import Reductions
from ..reading import Reading
from ..reading.tidy import tidy_columns
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.options import Outliers, OutlierTest
from ..survey.vocabulary import COORDINATES, KIND_LABELS, PAIR_GROUP, VECTORS, Kind
from .sheet import Cells, Sheet, carry, sds, with_units


def line_vertices(rows: Observations, coordinates: Array) -> Array:
    """Backsight, station and target; an angle has all three."""
    padded = np.vstack([coordinates[:, :2], [np.nan, np.nan]])
    vertices = np.stack([padded[ends] for ends in (rows.backsight, rows.station, rows.target)], axis=1)
    vertices[
        np.isnan(vertices[:, 1:]).any(axis=(1, 2))
        | rows.are(*COORDINATES)
        | ((rows.backsight >= 0) & np.isnan(vertices[:, 0, 0]))
    ] = np.nan
    return vertices


def _lines(network: Network, rows: Observations, coordinates: Array) -> Array:
    vertices = line_vertices(rows, coordinates)
    if network.surface.projection is not None and network.surface.projection.geographic:
        # A line across the 180th meridian goes the short way.
        vertices[:, :, 0] -= 2 * np.pi * np.round((vertices[:, :, 0] - vertices[:, 1:2, 0]) / (2 * np.pi))
    return vertices


def _identity(network: Network, rows: Observations) -> dict[str, Cells]:
    ids = np.r_[network.points.ids, [None]]
    return {
        "kind": KIND_LABELS[rows.given_kind],
        "station": ids[rows.station],
        "target": ids[rows.target],
        "backsight": ids[rows.backsight],
    }


def observation_sheet(
    adjustment: Adjustment,
    reading: Reading,
    reductions: Reductions | None,
    progress: Progress,
    total: Total | None = None,
) -> Sheet:
    """One feature for each observation of the reading. A vector shows its worst component, and each besides."""
    network, units, given = adjustment.network, adjustment.network.units, reading.network.observations
    first = given.leaders
    rows, small = given.take(first), units.small(given.angular[first])
    is_vector = rows.are(*VECTORS)
    parts = first[:, None] + np.arange(3) * is_vector[:, None]
    measured: Any = np.nan if adjustment.planned else 1.0
    measured = network.observations.sense * measured
    residuals, w = adjustment.residuals * measured, adjustment.w * measured
    worst = parts[np.arange(len(first)), np.argmax(np.nan_to_num(np.abs(w[parts])), axis=1)]
    adjusted = np.where(
        np.isnan(given.value),
        adjustment.solution.computed[: len(given)],
        given.value + adjustment.residuals[: len(given)],
    )
    adjusted = adjustment.solution.computed[: len(given)] if adjustment.planned else adjusted
    adjusted = np.where(given.are(Kind.DIRECTION, Kind.ANGLE, Kind.AZIMUTH), positive(adjusted), adjusted)

    tidy = tidy_columns(reading.observation_columns) if reading.observation_columns else {}
    progress.check()
    table_rows = reading.table_rows(rows.row)
    booked, rows = (
        rows,
        replace(rows, target=network.observations.target[first], backsight=network.observations.backsight[first]),
    )
    columns = {"row": rows.row, **_identity(network, rows)}
    if (relabelled := network.observations.optional("relabelled")[first]).any():
        columns["target_booked"] = gather(network.points.ids, np.where(relabelled, booked.target, -1), None)
    if "kind" in tidy:
        columns = carry(columns, {name: tidy.pop(name) for name in ("value", "sd") if name in tidy}, table_rows)
    else:
        columns.update(value=network.as_written(rows, rows.value), sd=rows.sd / small)
    progress.check()

    line = adjustment.line_covariance[first]
    progress.check()
    columns.update(
        adjusted=np.where(
            is_vector, np.linalg.norm(adjusted[parts], axis=1) / units.length, network.as_written(rows, adjusted[first])
        ),
        residual=np.where(is_vector, np.linalg.norm(residuals[parts], axis=1), residuals[first]) / small,
        redundancy=np.where(
            is_vector, adjustment.redundancy_numbers[parts].sum(axis=1), adjustment.redundancy_numbers[first]
        ),
        w=w[worst],
        mdb=adjustment.mdb[parts].max(axis=1) / small,
    )
    progress.check()
    columns.update(
        status=adjustment.status[first],
        est_error=(adjustment.estimated_error * measured)[worst] / small,
        sd_used=adjustment.solution.weights.sd[parts].max(axis=1) / small,
        **dict(zip(("sd_de", "sd_dn", "sd_dh"), sds(line, units).T)),
        cov_den=line[:, 0, 1] / units.length**2,
        **_optional_columns(adjustment, rows, first, worst),
    )
    progress.check()
    for suffix, ends in (("", rows.target), ("_bs", rows.backsight))[: 1 + ("sd_de_bs" in columns)] if total else ():
        whole = (
            np.where(
                (ends >= 0)[:, None, None], total.between(rows.station, np.where(ends < 0, rows.station, ends)), np.nan
            )
            if total
            else line
        )
        columns.update(zip((f"sd_de{suffix}_total", f"sd_dn{suffix}_total"), sds(whole, units).T))
        columns[f"cov_den{suffix}_total"] = whole[:, 0, 1] / units.length**2
    for axis, letter in enumerate("xyz" * bool(is_vector.any())):
        for name, values in (("adj_d", adjusted), ("res_d", residuals)):
            columns[name + letter] = np.where(is_vector, values[parts[:, axis]] / units.length, np.nan)
    if reductions is not None:
        columns.update(
            grid_distance=reductions.grid_distance[first] / units.length,
            scale_factor=reductions.scale_factor[first],
            height_reduction=reductions.height_reduction[first] / units.length,
            arc_to_chord=reductions.arc_to_chord[first] / units.small_angle,
        )
    progress.check()
    subject = "planned" if adjustment.planned else "observations"
    columns = carry(columns, tidy, table_rows, ("kind", "station", "target", "backsight"))
    progress.check()
    columns = with_units(columns, units, "angle_unit", "length_unit")
    for name, word in (("use", "check"), ("group", PAIR_GROUP)) * bool((rows.row == 0).any()):
        columns[name] = [
            word if row == 0 else cell for row, cell in zip(rows.row.tolist(), columns.get(name, [None] * len(rows)))
        ]
    return Sheet(columns, subject, units, "LineString", _lines(network, rows, adjustment.coordinates))


def _optional_columns(adjustment: Adjustment, rows: Observations, first: Array, worst: Array) -> dict[str, Cells]:
    """The fields that only some networks or settings call for."""
    units, observations = adjustment.network.units, adjustment.network.observations
    columns: dict[str, Cells] = {}
    if (angles := rows.backsight >= 0).any():
        back = np.full((len(rows), 3, 3), np.nan)
        back[angles] = adjustment.relative_covariance(rows.station[angles], rows.backsight[angles])
        columns.update(zip(("sd_de_bs", "sd_dn_bs"), sds(back, units).T), cov_den_bs=back[:, 0, 1] / units.length**2)
    if adjustment.options.outlier_test == OutlierTest.POPE:
        with np.errstate(all="ignore"):
            columns["tau"] = adjustment.w[worst] / np.sqrt(adjustment.variance_factor)
    if adjustment.options.outliers == Outliers.ROBUST:
        columns["weight"] = adjustment.solution.weights.share[first]
    if adjustment.twins:
        alike = {observations.leader[entry]: observations.row[others] for entry, others in adjustment.twins.items()}
        columns["twins"] = text_array(
            ",".join(map(str, dict.fromkeys(alike[e]))) if e in alike else None for e in first.tolist()
        )
    return columns


def proposal_sheet(design: Design, set_names: list[str]) -> Sheet:
    """In the format of the observations, so that it can be appended to the plan."""
    network, proposals = design.adjustment.network, design.proposals
    rows, units = proposals.take(proposals.leaders), network.units
    columns = {
        "rank": np.arange(1, len(rows) + 1),
        **_identity(network, rows),
        "sd": rows.sd / units.small(rows.angular),
        "set": [set_names[s] or None if k == Kind.DIRECTION else None for k, s in zip(rows.kind, rows.set)],
        **{name: getattr(rows, name) / units.length for name in ("hi", "ht", "length")},
        "failing": np.array(design.failing_after, dtype=np.int64),
    }
    return Sheet(
        with_units(columns, units, "angle_unit", "length_unit"),
        "proposals",
        units,
        "LineString",
        _lines(network, rows, design.adjustment.coordinates),
    )
