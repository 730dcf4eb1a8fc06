"""The point table."""

from __future__ import annotations

from collections.abc import Container

import numpy as np

from ..arrays import Array, members, number_labels
from ..errors import NetworkError, named
from ..survey.points import Points, height_roles
from ..survey.vocabulary import Role
from ..units import ARC_SECOND, Units
from .columns import Columns
from .conventions import Conventions
from .meanings import settle_axes
from .naming import named_columns
from .setups import whole_ids
from .spellings import POINT_FIELDS, ROLE_NAMES, plain
from .table import Table

# Metres: coordinates are commonly typed to the millimetre.
_SAME_PLACE = 1e-3
# Metres: where every point is further from its fields, the layer was reprojected.
_REPROJECTED = 1000.0
_EARTH_RADIUS = 6.4e6
# What databases and rasters write for "not known".
_NO_DATA = (-999, -999.999, -9999, -9999.999, -99999, -999999)


def point_columns(table: Table, conventions: Conventions, roles: bool = True) -> Columns:
    """Without `roles`, a field of that name may hold anything."""
    table, named, unused = named_columns(table, conventions.point_columns, "POINT_COLUMNS", POINT_FIELDS)
    spellings = {name: names for name, names in POINT_FIELDS.items() if roles or not name.startswith("role")}
    columns = Columns(table, spellings, {**conventions.fields, **named}, unused=unused)
    settle_axes(columns)
    return columns


def points_of(
    columns: Columns,
    units: Units,
    geographic: bool = False,
    sighted: Container[str] = (),
    z_unit: float | None = None,
    usual_role: Role = Role.NEW,
) -> Points:
    """One point for each row. A row without an id gets its row number in brackets, and a complaint.

    `sighted` are the ids that the observations use; `z_unit` is metres per unit of the geometry's Z.
    """
    table = columns.table
    if len(table):
        columns.require("id")
    ids = whole_ids(columns, "id", sighted)
    for index in np.flatnonzero(ids == ""):
        columns.complain(index, f"the id is empty. Fill in `{columns.found['id']}`, or delete the row.")
        ids[index] = f"(row {table.rows[index]})"
    if len(set(ids)) < len(ids):
        for same in members(number_labels(ids)[0]):
            if len(same) > 1:
                columns.complain(
                    same[1],
                    f"the id is a duplicate, in {named('row', table.rows[same])}. Rename or remove all but one.",
                )
                ids[same[1:]] = [f"{ids[same[0]]} (row {row})" for row in table.rows[same[1:]]]

    role = columns.choices("role", ROLE_NAMES, Role.NEW if columns.filled("role").any() else usual_role)
    # An adjustment marks a point that it did not need as unused, and keeps its real role beside that.
    role = np.maximum(
        np.where(columns.texts("role") == "unused", columns.choices("role_given", ROLE_NAMES, Role.NEW), role), 0
    )
    role_h = np.where(columns.filled("role_h"), np.maximum(columns.choices("role_h", ROLE_NAMES, Role.NEW), 0), role)
    control = (role != Role.NEW) & (role != Role.DATUM) if "role" in columns else np.ones(len(ids), dtype=bool)
    columns.progress.check()
    coordinates = _coordinates(columns, units, geographic, ids, control, z_unit or units.height)
    if not columns.filled("role").any():  # What has no coordinates cannot be meant as control.
        role[np.isnan(coordinates).all(axis=1)] = Role.NEW
    _drop_no_data(columns, coordinates, units, ids)
    _drop_placeholders(columns, coordinates, role == Role.NEW, ids)
    geoid = columns.numbers("geoid") * units.height
    deflection = np.column_stack([columns.numbers(name) for name in ("xi", "eta")]) * ARC_SECOND
    return Points.of(ids, coordinates, role, height_roles(role_h), _covariance(columns, units), geoid, deflection)


def _coordinates(columns: Columns, units: Units, geographic: bool, ids: Array, control: Array, z_unit: float) -> Array:
    drawn = np.full((len(columns.table), 3), np.nan)
    for index, vertices in enumerate(columns.table.shapes or ()):
        if len(vertices) > 1:
            columns.complain(index, "the geometry is not one point. Use a layer with one point for each id.")
        elif vertices:
            drawn[index, : len(vertices[0])] = vertices[0]
    bare = np.isnan(drawn[:, 0])
    in_degrees = plain(columns.found.get("north", "")) in ("lat", "latitude", "위도")
    if in_degrees and not geographic and (bare & columns.filled("north")).any():
        raise NetworkError(
            f"In {columns.table.name}, `{columns.found['north']}` is a latitude, but the CRS is not geographic. Set "
            "CRS to that of these coordinates, or load the table as a layer and reproject it."
        )
    typed = np.column_stack(
        [
            columns.latitudes(name) if geographic and bare.any() else columns.numbers(name, bare)
            for name in ("east", "north")
        ]
    )
    if not bare.all() and "east" in columns and "north" in columns and in_degrees <= geographic:
        typed[~bare] = np.column_stack([columns.peek(name) for name in ("east", "north")])[~bare]
        if {"east", "north"} <= columns.named:
            bare |= np.isfinite(typed).all(axis=1)
        else:
            gap = np.hypot(*(typed - drawn[:, :2]).T) * units.coordinate * (_EARTH_RADIUS if geographic else 1)
            _compare_with_geometry(columns, gap, ids, control)
    drawn[bare, :2] = typed[bare]
    for index in np.flatnonzero((np.isnan(drawn[:, 0]) != np.isnan(drawn[:, 1])) & ~columns.spoilt):
        east, north = (columns.found.get(name, name) for name in ("east", "north"))
        columns.complain(index, f"only one of `{east}` and `{north}` is given. Give both or neither.")
    drawn[np.isnan(drawn[:, :2]).any(axis=1), :2] = np.nan
    height = columns.numbers("height") * units.height
    # Beside a height field, a Z of zero is only the digitiser's default.
    fallback = np.where((drawn[:, 2] == 0) & ("height" in columns), np.nan, drawn[:, 2]) * z_unit
    return np.column_stack([drawn[:, :2] * units.coordinate, np.where(np.isnan(height), fallback, height)])


def _compare_with_geometry(columns: Columns, gap: Array, ids: Array, control: Array) -> None:
    east, north = columns.found["east"], columns.found["north"]
    columns.remarks.update(dict.fromkeys((east, north), "the geometry is used where there is one"))
    differs = (gap > _SAME_PLACE) & control
    if differs.any():
        columns.say(
            "east",
            f"and `{north}` differ from the geometry at {named('point', ids[differs])}, by up to "
            f"{gap[differs].max():,.3f} m. The geometry is used. Move it there, or set POINT_COLUMNS to east={east}, "
            f"north={north}.",
            leads=not (gap[np.isfinite(gap)] > _REPROJECTED).all(),
        )


def _drop_no_data(columns: Columns, coordinates: Array, units: Units, ids: Array) -> None:
    marked = np.isin(np.round(coordinates / [units.coordinate, units.coordinate, units.height], 6), _NO_DATA)
    marked[:, :2] = marked[:, :2].all(axis=1, keepdims=True)
    if marked.any():
        coordinates[marked] = np.nan
        columns.notes.append(
            f"In {columns.table.name}, a coordinate such as -9999 is read as not known, at "
            f"{named('point', ids[marked.any(axis=1)], 5)}."
        )


def _drop_placeholders(columns: Columns, coordinates: Array, new: Array, ids: Array) -> None:
    """Two marks cannot both be at 0, 0; nor one, where the others are far from there."""
    zero = (coordinates[:, :2] == 0).all(axis=1)
    others = coordinates[np.isfinite(coordinates[:, 0]) & ~zero, :2]
    remote = len(others) > 1 and np.hypot(*others.T).min() > 10 * np.hypot(*np.ptp(others, axis=0))
    if (zero & new).any() and (zero.sum() > 1 or remote):
        zero &= new
        coordinates[zero, :2] = np.nan
        coordinates[zero & (coordinates[:, 2] == 0), 2] = np.nan
        columns.notes.append(
            f"In {columns.table.name}, the coordinates 0, 0 of {named('point', ids[zero], 5)} are read as not known."
        )


def _covariance(columns: Columns, units: Units) -> Array:
    sd = np.column_stack([columns.numbers(name) for name in ("sd_e", "sd_n", "sd_h")])
    for index in np.flatnonzero((sd < 0).any(axis=1)):
        columns.complain(index, "an sd is negative. Give a positive one.")
    product = sd[:, 0] * sd[:, 1]
    between = np.nan_to_num(columns.numbers("cov_en") if "cov_en" in columns else columns.numbers("corr_en") * product)
    for index in np.flatnonzero(np.abs(between) > np.abs(product) * 1.001 + 1e-14):
        columns.complain(
            index, "the covariance is not positive definite: `cov_en` exceeds `sd_e` times `sd_n`. Check its unit."
        )
    covariance = np.zeros((len(sd), 3, 3))
    covariance[:, range(3), range(3)] = sd**2
    covariance[:, 0, 1] = covariance[:, 1, 0] = between
    return covariance * np.outer(units.axes, units.axes)
