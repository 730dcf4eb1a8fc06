"""The input of a job: one row for each point and each observation, under the format's own field names."""

from __future__ import annotations

import numpy as np

from ..arrays import gather, text_array
from ..reading import KEPT_FIELDS, ORIGINAL, Reading
from ..reading.spellings import SIGHT_FIELDS
from ..reading.table import as_text
from ..reading.tidy import tidy_columns
from ..survey.points import height_roles
from ..survey.vocabulary import KIND_LABELS, Role, Use
from .observations import line_vertices
from .points import with_point_input
from .sheet import Cells, Sheet, carry, coordinate_columns, plain_cells, with_units

_ROLES, _USES = (text_array(member.name.lower() for member in kind) for kind in (Role, Use))


def job_points(reading: Reading) -> Sheet:
    """With those that only the observations name."""
    network, points = reading.network, reading.network.points
    rows = np.flatnonzero(~network.sideshots | (np.arange(len(points)) < len(reading.point_columns.table)))
    points = points.take(rows)
    columns = {
        "id": points.ids,
        "role": _ROLES[points.role],
        "role_h": gather(_ROLES, np.where(points.role_h == height_roles(points.role), -1, points.role_h), None),
        **coordinate_columns(points.coordinates, network.units),
    }
    columns = with_point_input(columns, reading, rows)
    columns.pop("role_given", None)
    return Sheet(columns, "points", network.units, "Point", points.coordinates[:, None, :2])


def job_observations(reading: Reading) -> Sheet:
    """`value` is text, so that angles can be typed in any notation.

    Each cell that may be corrected has its original.
    """
    network, units = reading.network, reading.network.units
    rows = network.observations.take(network.observations.leaders)
    tidy = tidy_columns(reading.observation_columns) if reading.observation_columns else {}
    at = reading.table_rows(rows.row)
    columns: dict[str, Cells] = {"kind": KIND_LABELS[rows.given_kind]}
    for name in ("station", "target", "backsight"):  # As booked, since a sideshot may have been renamed.
        ids = gather(network.points.ids, getattr(rows, name), None)
        booked = [tidy[name][k] for k in at] if name == "target" and name in tidy else ids
        columns[name] = np.where(
            rows.optional("sideshot"), text_array(a or b for a, b in zip(booked, ids)), ids
        ).tolist()
    if "kind" in tidy:
        value, sd = ([tidy[name][k] for k in at] if name in tidy else [None] * len(at) for name in ("value", "sd"))
    else:
        value = plain_cells(np.round(network.as_written(rows, rows.value), 10))
        sd = plain_cells(rows.sd / units.small(rows.angular))
    columns["value"] = [as_text(cell) or None for cell in value]
    columns["sd"] = np.array(sd, dtype=float) if all(not isinstance(cell, str) for cell in sd) else sd
    columns["use"] = _USES[np.where(rows.optional("sideshot"), Use.SIDESHOT, rows.use)]
    columns = with_units(
        carry(columns, tidy, at, (*columns, *(() if "kind" in tidy else SIGHT_FIELDS))),
        units,
        "angle_unit",
        "length_unit",
    )
    for name in KEPT_FIELDS:
        columns.setdefault(name + ORIGINAL, columns[name])
    return Sheet(columns, "plan", units, "LineString", line_vertices(rows, network.points.coordinates))
