"""The observation equations. Each kind gives its computed values and derivatives for all its rows at once."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

from ..arrays import Array
from ..geometry.surface import Figure, Quantity
from ..survey.observations import Observations
from ..survey.vocabulary import Frame, Kind


class Term(NamedTuple):
    """Derivatives (m, k) by k consecutive axes of one point in each row."""

    points: Array
    partials: Array
    first_axis: int = 0


class Setting(NamedTuple):
    """`distant` masks the marks that only orient. On a `local` surface, every vector is east, north and up."""

    refraction: float
    distant: Array | None = None
    local: bool = False


class Equations(NamedTuple):
    computed: Array
    terms: list[Term]


def _between(rows: Observations, sight: Quantity) -> Equations:
    return Equations(sight.value, [Term(rows.station, sight.at_station), Term(rows.target, sight.at_target)])


def _distance(figure: Figure, rows: Observations, setting: Setting) -> Equations:
    return _between(rows, figure.distance(rows.station, rows.target))


def _aim(figure: Figure, station: Array, end: Array, setting: Setting) -> Quantity:
    """Towards a distant mark it is zero, and the model adds the mark's bearing."""
    sight = figure.azimuth(station, end)
    if setting.distant is None:
        return sight
    lost = setting.distant[station] | setting.distant[end]
    return Quantity(
        np.where(lost, np.pi * setting.distant[station], sight.value),
        *(np.where(lost[:, None], 0, p) for p in sight[1:]),
    )


def _either(chosen: Array, first: Quantity, second: Quantity) -> Quantity:
    return Quantity(*(np.where(chosen.reshape(-1, *[1] * (a.ndim - 1)), a, b) for a, b in zip(first, second)))


def _azimuth(figure: Figure, rows: Observations, setting: Setting) -> Equations:
    sight, of_grid = _aim(figure, rows.station, rows.target, setting), rows.given_kind == Kind.GRID_AZIMUTH
    if of_grid.any():
        chord = figure.grid_azimuth(rows.station, rows.target)
        north = np.fmax(
            figure.true_north[rows.station],
            np.where(np.isnan(figure.coordinates[rows.station, 0]), figure.true_north[rows.target], np.nan),
        )
        to_mark = sight._replace(value=sight.value - np.nan_to_num(north))
        sight = _either(of_grid, _either(np.isnan(chord.value), to_mark, chord), sight)
    return _between(rows, sight)


def _angle(figure: Figure, rows: Observations, setting: Setting) -> Equations:
    fore, back = (_aim(figure, rows.station, end, setting) for end in (rows.target, rows.backsight))
    turned = _between(rows, Quantity(fore.value - back.value, fore.at_station - back.at_station, fore.at_target))
    return Equations(turned.computed, [*turned.terms, Term(rows.backsight, -back.at_target)])


def _height_diff(figure: Figure, rows: Observations, setting: Setting) -> Equations:
    height, one = figure.coordinates[:, 2], np.ones((len(rows), 1))
    return Equations(
        height[rows.target] - height[rows.station], [Term(rows.station, -one, 2), Term(rows.target, one, 2)]
    )


def _slope_distance(figure: Figure, rows: Observations, setting: Setting) -> Equations:
    return _between(rows, figure.slope_distance(rows.station, rows.target, rows.hi, rows.ht))


def _zenith(figure: Figure, rows: Observations, setting: Setting) -> Equations:
    sight = figure.zenith(rows.station, rows.target, rows.hi, rows.ht, setting.refraction)
    face = np.where(rows.value > np.pi, -1.0, 1.0)
    value = np.where(face < 0, 2 * np.pi - sight.value, sight.value)
    sight = Quantity(value, face[:, None] * sight.at_station, face[:, None] * sight.at_target)
    if (plumb := rows.optional("plumb")).any():
        east, north, up = (
            figure.in_horizon(rows.station, rows.target, rows.hi, rows.ht, axis, True) for axis in range(3)
        )
        lean, span = _either(plumb == 1, east, north), np.abs(up.value)[:, None]
        vertical = np.where(up.value > 0, 0, np.pi)
        sight = _either(
            plumb > 0,
            Quantity(vertical + lean.value / span[:, 0], lean.at_station / span, lean.at_target / span),
            sight,
        )
    return _between(rows, sight)


def _vector(figure: Figure, rows: Observations, setting: Setting) -> Equations:
    ends = rows.station, rows.target, rows.hi, rows.ht, int(rows.kind[0]) - Kind.VECTOR_X
    sight, in_horizon = figure.vector(*ends), (rows.optional("frame") == Frame.HORIZON) | setting.local
    return _between(rows, _either(in_horizon, figure.in_horizon(*ends, False), sight) if in_horizon.any() else sight)


def _coordinate(figure: Figure, rows: Observations, setting: Setting) -> Equations:
    axis = int(rows.kind[0]) - Kind.COORDINATE_E
    # The misfit is in metres even where the value is a longitude or latitude.
    difference = figure.coordinates[rows.station, axis] - rows.value
    misfit = difference / figure.coordinate_rates()[rows.station, axis, axis]
    return Equations(rows.value + misfit, [Term(rows.station, np.ones((len(rows), 1)), axis)])


EQUATIONS: dict[Kind, Callable[[Figure, Observations, Setting], Equations]] = {
    Kind.DISTANCE: _distance,
    Kind.DIRECTION: _azimuth,  # The model subtracts the set's orientation.
    Kind.ANGLE: _angle,
    Kind.AZIMUTH: _azimuth,
    Kind.HEIGHT_DIFF: _height_diff,
    Kind.SLOPE_DISTANCE: _slope_distance,
    Kind.ZENITH: _zenith,
    Kind.VECTOR_X: _vector,
    Kind.VECTOR_Y: _vector,
    Kind.VECTOR_Z: _vector,
    Kind.COORDINATE_E: _coordinate,
    Kind.COORDINATE_N: _coordinate,
    Kind.COORDINATE_H: _coordinate,
}
