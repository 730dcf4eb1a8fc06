"""The observation equations. Each kind gives its computed values and derivatives for all its rows at once."""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np

from ..arrays import Array
from ..geometry.surface import Figure, Quantity
from ..survey.network import Kind, Observations


class Term(NamedTuple):
    """Derivatives (m, k) by k consecutive axes of one point in each row."""

    points: Array
    partials: Array
    first_axis: int = 0


class Equations(NamedTuple):
    computed: Array
    terms: list[Term]


def _between(rows: Observations, sight: Quantity) -> Equations:
    return Equations(sight.value, [Term(rows.station, sight.at_station), Term(rows.target, sight.at_target)])


def _distance(figure: Figure, rows: Observations, refraction: float) -> Equations:
    return _between(rows, figure.distance(rows.station, rows.target))


def _azimuth(figure: Figure, rows: Observations, refraction: float) -> Equations:
    return _between(rows, figure.azimuth(rows.station, rows.target))


def _angle(figure: Figure, rows: Observations, refraction: float) -> Equations:
    fore, back = figure.azimuth(rows.station, rows.target), figure.azimuth(rows.station, rows.backsight)
    turned = _between(rows, Quantity(fore.value - back.value, fore.at_station - back.at_station, fore.at_target))
    return Equations(turned.computed, [*turned.terms, Term(rows.backsight, -back.at_target)])


def _height_diff(figure: Figure, rows: Observations, refraction: float) -> Equations:
    height, one = figure.coordinates[:, 2], np.ones((len(rows), 1))
    return Equations(
        height[rows.target] - height[rows.station], [Term(rows.station, -one, 2), Term(rows.target, one, 2)]
    )


def _slope_distance(figure: Figure, rows: Observations, refraction: float) -> Equations:
    return _between(rows, figure.slope_distance(rows.station, rows.target, rows.hi, rows.ht))


def _zenith(figure: Figure, rows: Observations, refraction: float) -> Equations:
    sight = figure.zenith(rows.station, rows.target, rows.hi, rows.ht, refraction)
    face = np.where(rows.value > np.pi, -1.0, 1.0)
    value = np.where(face < 0, 2 * np.pi - sight.value, sight.value)
    return _between(rows, Quantity(value, face[:, None] * sight.at_station, face[:, None] * sight.at_target))


def _vector(figure: Figure, rows: Observations, refraction: float) -> Equations:
    return _between(rows, figure.vector(rows.station, rows.target, int(rows.kind[0]) - Kind.VECTOR_X))


def _coordinate(figure: Figure, rows: Observations, refraction: float) -> Equations:
    axis = int(rows.kind[0]) - Kind.COORDINATE_E
    # The misfit is in metres even where the value is a longitude or latitude.
    difference = figure.coordinates[rows.station, axis] - rows.value
    misfit = difference / figure.coordinate_rates()[rows.station, axis, axis]
    return Equations(rows.value + misfit, [Term(rows.station, np.ones((len(rows), 1)), axis)])


EQUATIONS: dict[Kind, Callable[[Figure, Observations, float], Equations]] = {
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
