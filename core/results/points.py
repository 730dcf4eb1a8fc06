"""Adjusted points, and the table of their covariances."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, text_array, wrap
from ..estimation.adjustment import Adjustment
from ..progress import Progress
from ..quality.reductions import Reductions
from ..quality.reliability import Reliability
from ..reading import Reading
from ..reading.tidy import tidy_columns
from ..survey.ellipses import circle_radius_95, ellipsoid_axes
from ..survey.vocabulary import Role
from ..units import ARC_SECOND
from .sheet import Cells, Sheet, azimuths, carry, coordinate_columns, sds, where_known, with_units

_ROLE_NAMES = text_array(role.name.lower() for role in Role)
_SUCCEEDED = ("id", "role", "role_h", "role_given", "east", "north", "height")


def point_sheet(
    adjustment: Adjustment,
    reading: Reading,
    reliability: Reliability,
    reductions: Reductions | None,
    classes: Array | None = None,
    total: Array | None = None,
) -> Sheet:
    """One feature for each point of the reading. `classes` and the `total` covariance are a densification's."""
    network, units, count = (
        adjustment.network,
        adjustment.network.units,
        len(reading.network.points if classes is None else classes),
    )
    used, placed = network.observed.any(axis=1), network.observed[:, 0]
    roles = _ROLE_NAMES[adjustment.roles]
    given = _ROLE_NAMES[np.r_[reading.network.points.role, network.points.role[len(reading.network.points) :]]]
    sd, shift, ellipses = adjustment.sd / units.axes, adjustment.corrections / units.axes, adjustment.ellipses
    shift = np.where(network.observed, shift, np.nan)
    columns: dict[str, Cells] = {
        "id": network.points.ids,
        # A benchmark that was only levelled shows the role of its height, unless its position has one to keep.
        "role": np.where(
            used,
            np.where(placed | (given != "new") & np.isfinite(adjustment.coordinates[:, 0]), roles[:, 0], roles[:, 1]),
            "unused",
        ),
        **coordinate_columns(adjustment.coordinates, units),
        **dict(zip(("d_east", "d_north", "d_height", "sd_e", "sd_n", "sd_h"), (*shift.T, *sd.T))),
        "cov_en": adjustment.covariance[:, 0, 1] / units.length**2,
        "sd_major": ellipses.major / units.length,
        "sd_minor": ellipses.minor / units.length,
        "azimuth": azimuths(ellipses.azimuth),
        "radius_95": circle_radius_95(ellipses) / units.length,
        "reliability": reliability.position / units.length,
        "role_h": roles[:, 1],
        "role_given": given,
        "status": np.where(
            adjustment.set_aside, "undetermined", np.where(used | network.distant, "used", "unused")
        ).astype(object),
        "checked": where_known(~np.isinf(reliability.position) & ~np.isinf(reliability.height), used),
    }
    flattened = np.concatenate(network.observations.sights(network.observations.optional("levelled_off")))
    columns["status"][flattened[~network.observed[flattened, 2]]] = "height undetermined"
    if network.observed[:, 2].any():
        columns["ci_h"] = sd[:, 2] * adjustment.confidence_factor(1)
        columns["reliability_h"] = reliability.height / units.height
    if network.observed.all(axis=1).any():
        axes = ellipsoid_axes(adjustment.covariance) * adjustment.confidence_factor(3) / units.length
        columns.update(zip(("axis_1", "axis_2", "axis_3"), axes.T))
    if reductions is not None:
        columns["convergence"] = np.degrees(reductions.convergence)
    if network.surface.projection is not None and network.surface.projection.geographic:
        turned = np.where(
            network.observed[:, :2], wrap(adjustment.coordinates - network.points.coordinates)[:, :2], np.nan
        )
        columns["d_lon"], columns["d_lat"] = turned.T / ARC_SECOND
    columns = {name: cells[:count] for name, cells in columns.items()}
    if total is not None:
        columns.update(
            zip(("sd_e_total", "sd_n_total", "sd_h_total"), (sds(total, units) * units.length / units.axes).T)
        )
        columns["cov_en_total"] = total[:, 0, 1] / units.length**2
    if classes is not None:
        columns["class"] = classes
    return Sheet(
        with_point_input(columns, reading, np.arange(count)),
        "points",
        units,
        "Point",
        adjustment.coordinates[:count, None, :2],
    )


def with_point_input(columns: dict[str, Cells], reading: Reading, points: Array) -> dict[str, Cells]:
    rows = np.where(points < len(reading.point_columns.table), points, -1)
    columns = carry(
        columns, tidy_columns(reading.point_columns), rows, [name for name in _SUCCEEDED if name in columns]
    )
    return with_units(columns, reading.network.units, "length_unit")


def covariance_sheet(adjustment: Adjustment, points: Array, progress: Progress) -> Sheet:
    """A row for each ordered pair, a point with itself included."""
    network = adjustment.network
    joint = adjustment.joint_covariance(points, progress) / network.units.length**2
    ids = network.points.ids[points]
    columns: dict[str, Cells] = {"id1": np.repeat(ids, len(ids)), "id2": np.tile(ids, len(ids))}
    pairs = ["ee", "en", "ne", "nn"] + ["eh", "he", "nh", "hn", "hh"] * bool(network.observed[:, 2].any())
    columns.update({f"cov_{a}{b}": joint[:, "enh".index(a), :, "enh".index(b)].ravel() for a, b in map(tuple, pairs)})
    return Sheet(with_units(columns, network.units, "length_unit"), "table", network.units)
