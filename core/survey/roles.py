"""What the points' roles and the DATUM choice mean: which coordinates are held, observed, or carry the datum."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ..arrays import Array
from ..errors import NetworkError, named
from .network import Network
from .observations import Observations
from .options import Datum, Options
from .vocabulary import COORDINATES, Kind, Role

CONTROL_GROUP = "control"
_PARTS = (("position", slice(0, 2)), ("height", slice(2, 3)))


@dataclass(frozen=True, eq=False)
class Control:
    """The network with its weighted points as observations, and masks (n, 3) of coordinates.

    `carriers` take up the datum defect. Where they cannot, `reserves` join them: the computed points of a
    network that nobody gave a datum.
    """

    network: Network
    held: Array
    carriers: Array
    reserves: Array


def read_roles(network: Network, options: Options) -> Control:
    if options.datum == Datum.FREE:
        network = network.with_roles(Role.DATUM)
    elif options.datum == Datum.POINT_AND_DIRECTION:
        network = _point_and_direction(network, options)
    network = _drop_empty_roles(network)
    points, observed = network.points, network.observed
    given = np.isfinite(points.coordinates)
    roles = points.coordinate_roles
    held = observed & ((roles == Role.FIXED) | (roles == [Role.FIXED_E, Role.FIXED_N, Role.FIXED]))
    carriers, reserves = observed & (roles == Role.DATUM), np.zeros_like(observed)
    network = _observe_coordinates(network, observed & (roles == Role.WEIGHTED))
    for name, axes in _PARTS:
        kinds = COORDINATES[axes]
        controlled = (held | carriers)[:, axes].any() or (
            network.observations.are(*kinds) & network.observations.used
        ).any()
        if (
            observed[:, axes].any()
            and not (observed & given)[:, axes].any()
            and not network.observations.are(*kinds).any()
        ):
            network = network.noting(
                f"No point has a given {name}, so the adjusted {name}s are in an arbitrary local frame."
            )
        elif observed[:, axes].any() and not controlled:
            network = network.noting(
                f"No {name} is fixed, weighted or marked datum, so the {name}s are adjusted as a free network. "
                "To hold points, fill in `role` or FIXED."
            )
        if not controlled:
            carriers[:, axes], reserves[:, axes] = (observed & given)[:, axes], observed[:, axes]
        elif options.datum == Datum.FREE:
            reserves[:, axes] = observed[:, axes]
    of_network = ~network.sideshots[:, None]
    return Control(network, held, carriers & of_network, reserves & of_network)


def _point_and_direction(network: Network, options: Options) -> Network:
    """The least correction to one point, where only a rotation is left, keeps that point's direction."""
    if not options.origin or options.origin == options.towards:
        raise NetworkError("One point and one direction needs two different point ids: fill in ORIGIN and TOWARDS.")
    points = network.points
    role, role_h = np.full(len(points), Role.NEW), np.full(len(points), Role.NEW)
    if options.towards:
        role[points.find([options.towards], "TOWARDS")] = Role.DATUM
    origin = points.find([options.origin], "ORIGIN")
    role[origin] = role_h[origin] = Role.FIXED
    return network.with_roles(role, role_h)


def _drop_empty_roles(network: Network) -> Network:
    """A benchmark without a position, or a trig point without a height, holds what it can."""
    points = network.points
    missing = np.isnan(points.coordinates)
    roles = {"position": points.role.copy(), "height": points.role_h.copy()}
    empty = {
        name: (network.observed & missing)[:, axes].any(axis=1) & ~np.isin(roles[name], (Role.NEW, Role.DATUM))
        for name, axes in _PARTS
    }
    bare = (empty["position"] | empty["height"]) & (missing | ~network.observed).all(axis=1)
    if bare.any():
        raise NetworkError(
            *(
                f"Point {points.ids[p]} is control, but has no {'coordinates' if empty['position'][p] else 'height'}. "
                "Fill that in, or set its role to new."
                for p in np.flatnonzero(bare)
            )
        )
    for name, lacking in empty.items():
        if lacking.any():
            roles[name][lacking] = Role.NEW
            network = network.noting(
                f"No {name} is given for control {named('point', points.ids[lacking])}: it is adjusted as new."
            )
    return network.with_points(role=roles["position"], role_h=roles["height"])


def _observe_coordinates(network: Network, weighted: Array) -> Network:
    if not weighted.any():
        return network
    points, axes = np.nonzero(weighted)
    variances = network.points.covariance[points, axes, axes]
    if not (variances > 0).all():
        raise NetworkError(
            *(
                f"Point {network.points.ids[p]} is weighted, but its `{('sd_e', 'sd_n', 'sd_h')[axis]}` is empty or "
                f"zero. Give a positive sd, or set `{'role_h' if axis == 2 else 'role'}` to fixed or new."
                for p, axis in zip(points[~(variances > 0)], axes[~(variances > 0)])
            )
        )
    same_point = sparse.csr_matrix((np.ones(len(points)), (np.arange(len(points)), points)))
    first, second = (same_point @ same_point.T).nonzero()
    covariances = np.nan_to_num(network.points.covariance[points[first], axes[first], axes[second]])
    covariance = sparse.csr_matrix((covariances, (first, second)), shape=(len(points),) * 2)
    return observe_control(network, points, axes, covariance)


def observe_control(network: Network, points: Array, axes: Array, covariance: sparse.spmatrix) -> Network:
    """The network with these given coordinates added as observations of this covariance."""
    sd = np.sqrt(covariance.diagonal())
    given = sparse.triu(covariance, 1).tocoo()
    upper = sparse.csr_matrix((given.data / (sd[given.row] * sd[given.col]), (given.row, given.col)), shape=given.shape)
    values = network.points.coordinates[points, axes]
    added = Observations.of(
        Kind.COORDINATE_E + axes, points, points, values, sd, group=CONTROL_GROUP, row=0, correlation=upper + upper.T
    )
    return replace(network, observations=network.observations.joined(added))
