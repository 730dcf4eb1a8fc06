"""A list of control, whose coordinates replace those of the points."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Array, turn_and_scale
from ..errors import NetworkError, counted, listing, named
from ..ids import split_ids, split_quoted
from ..notices import Notice
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.points import Points
from ..survey.vocabulary import Role
from ..units import LengthUnit
from .assemble import Reading, holding, read_network, read_points
from .conventions import Conventions
from .naming import find_field
from .partial import named_rows
from .points import point_columns
from .spellings import heading_count
from .table import Table

# Metres: where the points typically lie further from their control, they are in another frame.
_OTHER_FRAME = 1.0


def conventions_for(table: Table, other: Table, conventions: Conventions) -> Conventions:
    """POINT_COLUMNS and the fields serve both lists: without the names that only the `other` has."""

    def is_meant(field: str) -> bool:
        return find_field(table, field) is not None or find_field(other, field) is None

    text = conventions.point_columns
    if "=" in text:
        text = ",".join(
            pair for pair in split_quoted(text, ",") if all(map(is_meant, split_ids(pair.partition("=")[2])))
        )
    elif heading_count(table.columns) > 1 and other.columns and heading_count(other.columns) < 2:
        text = ""
    fields = {
        name: field for name, field in conventions.fields.items() if name not in ("id", "role") or is_meant(field)
    }
    return replace(conventions, point_columns=text, fields=fields, fixed=())


def control_conventions(
    control: Table, points: Table, conventions: Conventions, length: float | None = None
) -> Conventions:
    """Without a CRS, a list that states no unit is in that of the survey: `length` metres."""
    unit = LengthUnit.of(length) if length and conventions.crs is None else conventions.length_unit
    return replace(conventions_for(control, points, conventions), usual_role=Role.FIXED, length_unit=unit)


def read_with_control(
    points: Table,
    observations: Table,
    control: Table,
    conventions: Conventions | None = None,
    progress: Progress = SILENT,
) -> Reading:
    """As `read_network`, with the coordinates of `control` in place of the points'. `points` may be empty.

    The control is fixed, unless it has roles. It is in the units of `conventions`; the network is in metres.
    """
    conventions = conventions or Conventions()
    naming = control_conventions(control, points, conventions)
    needed = named_rows(control, [observations], naming)
    every, kept = (point_columns(table, naming).texts("id") for table in (control, needed))
    if not len(kept):
        raise NetworkError(
            f"The observations name no point of {control.name}, which has {listing(every, 5) or 'none'}. Check the "
            "ids, and the column that holds them."
        )
    if len(points):
        own = conventions_for(points, control, conventions)
        listed = read_points(needed, naming)
        reading = read_network(points, observations, own, listed.network.points, progress)
        if conventions.crs is None and reading.network.units.length != listed.network.units.length:
            listed = read_points(
                needed, control_conventions(control, points, conventions, reading.network.units.length)
            )
            reading = read_network(points, observations, own, listed.network.points, progress)
        reading = replace(
            reading, network=_replaced(reading.network, listed.network), control_columns=listed.point_columns
        )
    else:
        reading = read_network(needed, observations, naming, progress=progress)
    network = holding(reading.network, conventions.fixed)
    if idle := [name for name in every if name not in network.points.index]:
        network = network.noting(f"No observation names {named('control point', idle, 5)}: left out.")
    return replace(reading, network=network)


def _replaced(network: Network, control: Network) -> Network:
    """Position and height each by itself, since a benchmark has only one of them."""
    points = network.points
    listed = control.points.take(points.numbers(control.points.ids) >= 0)
    places, has = points.numbers(listed.ids), np.isfinite(listed.coordinates)
    coordinates, notes = points.coordinates.copy(), list(control.notes)
    notes += _bring_along(network, coordinates, listed, places)
    columns = {name: getattr(points, name).copy() for name in ("role", "role_h", "covariance", "geoid", "deflection")}
    for name, stated in (
        ("role", has[:, 0] | ~has[:, 2]),
        ("role_h", has[:, 2]),
        ("covariance", has[:, :, None] & has[:, None, :]),
        ("geoid", np.isfinite(listed.geoid)),
        ("deflection", np.isfinite(listed.deflection)),
    ):
        columns[name][places] = np.where(stated, getattr(listed, name), columns[name][places])
    coordinates[places] = np.where(has, listed.coordinates, coordinates[places])
    if (empty := ~has.any(axis=1) & (listed.role != Role.NEW)).any():
        raise NetworkError(
            f"CONTROL has no coordinates for {named('point', listed.ids[empty])}. Fill them in, or delete the row."
        )
    return network.with_points(coordinates=coordinates, **columns).noting(*notes)


def _bring_along(network: Network, coordinates: Array, listed: Points, places: Array) -> Iterator[str]:
    """An instrument's coordinates are often in a frame of their own. They are laid on the control, as a start."""
    points, figure = network.points, network.surface.settled(listed.coordinates).figure
    apart = figure(listed.coordinates).offsets(coordinates[places])
    for axes, role, what in ((slice(0, 2), points.role, "position"), (slice(2, 3), points.role_h, "height")):
        gaps = np.linalg.norm(apart[:, axes], axis=1)
        both = np.isfinite(gaps) & np.isfinite(coordinates[places, axes.start] + listed.coordinates[:, axes.start])
        if not both.any() or np.median(gaps[both]) < _OTHER_FRAME:
            continue
        others = np.isfinite(coordinates[:, axes.start]) & ~np.isin(np.arange(len(points)), places[both])
        new = others & (role == Role.NEW)
        coordinates[new, axes] = _fitted(
            coordinates[places[both], axes], listed.coordinates[both, axes], coordinates[new, axes]
        )
        words = f"The {what}s of the points lie some {np.median(gaps[both]):,.1f} m from those of CONTROL"
        if (held := others & ~new).any():
            yield Notice(
                f"{words}, yet {named('point', points.ids[held])} of theirs are control too. If those are in another "
                "frame, set their role to new.",
                leads=True,
            )
        elif new.any():
            yield f"{words}, so the approximate {what}s of {counted(int(new.sum()), 'point')} were moved along."


def _fitted(source: Array, target: Array, others: Array) -> Array:
    """The others after the shift, and for positions the turn and scale, that best lay `source` on `target`."""
    start, end = source.mean(axis=0), target.mean(axis=0)
    if source.shape[1] == 1 or len(source) == 1:
        return others - start + end
    before, after, rest = (rows @ [1, 1j] for rows in (source - start, target - end, others - start))
    turned = rest * turn_and_scale(before, after)
    return np.column_stack([turned.real, turned.imag]) + end
