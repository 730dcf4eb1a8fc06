"""The point table."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, members, number_labels
from ..errors import named
from ..survey.network import Points, Role, height_roles
from ..units import Units
from .columns import Columns
from .spellings import ROLE_NAMES, plain


def points_of(columns: Columns, units: Units) -> Points:
    """One point for each row. A row without an id gets its row number in brackets, and a complaint."""
    table = columns.table
    if len(table):
        columns.require("id")
    ids = columns.texts("id")
    for index in np.flatnonzero(ids == ""):
        columns.complain(index, "the id is empty. Fill it in, or delete the row.")
        ids[index] = f"(row {table.rows[index]})"
    if len(set(ids)) < len(ids):
        for same in members(number_labels(ids)[0]):
            if len(same) > 1:
                columns.complain(
                    same[1],
                    f"the id is a duplicate, in {named('row', table.rows[same])}. Rename or remove all but one.",
                )
                ids[same[1:]] = [f"{ids[same[0]]} (row {row})" for row in table.rows[same[1:]]]

    role = columns.choices("role", ROLE_NAMES, Role.NEW)
    # An adjustment marks a point that it did not need as unused, and keeps its real role beside that.
    role = np.maximum(
        np.where(columns.texts("role") == "unused", columns.choices("role_given", ROLE_NAMES, Role.NEW), role), 0
    )
    role_h = np.where(columns.filled("role_h"), np.maximum(columns.choices("role_h", ROLE_NAMES, Role.NEW), 0), role)
    geoid = columns.numbers("geoid") * units.length
    return Points.of(ids, _coordinates(columns, units), role, height_roles(role_h), _covariance(columns, units), geoid)


def _coordinates(columns: Columns, units: Units) -> Array:
    drawn = np.full((len(columns.table), 3), np.nan)
    for index, vertices in enumerate(columns.table.shapes or ()):
        if len(vertices) > 1:
            columns.complain(index, "the geometry is not one point. Use a layer with one point for each id.")
        elif vertices:
            drawn[index, : len(vertices[0])] = vertices[0]
    bare = np.isnan(drawn[:, 0])
    for axis, name in enumerate(("east", "north")):
        drawn[bare, axis] = columns.numbers(name, bare)[bare]
    if bare.any() and plain(columns.found.get("east", "")) == "x":
        columns.notes.append(
            f"In {columns.table.name}, x is taken as east and y as north. If x is north, rename the fields."
        )
    for index in np.flatnonzero((np.isnan(drawn[:, 0]) != np.isnan(drawn[:, 1])) & ~columns.spoilt):
        columns.complain(index, "only one of `east` and `north` is given. Give both or neither.")
    drawn[np.isnan(drawn[:, :2]).any(axis=1), :2] = np.nan
    height = columns.numbers("height")
    # Beside a height field, a Z of zero is only the digitiser's default.
    fallback = np.where((drawn[:, 2] == 0) & ("height" in columns), np.nan, drawn[:, 2])
    return np.column_stack(
        [drawn[:, :2] * units.coordinate, np.where(np.isnan(height), fallback, height) * units.length]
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
    return covariance * units.length**2
