"""Columns of the point table that the run may lack, and cells that have no effect."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..errors import named
from ..survey.network import Network
from ..survey.vocabulary import Role
from .account import Stranger, doubt, strangers
from .columns import Columns
from .headings import stem
from .spellings import POINT_FIELDS, ROLE_NAMES, keywords

# Metres: the geoid never leaves the ellipsoid by more, and no control point is stated to be worse.
_LARGEST_UNDULATION, _LARGEST_SD = 110.0, 0.5
# Metres: beside control that is all higher than this, a height of exactly zero is a placeholder.
_WELL_ABOVE_ZERO = 20.0


def doubt_points(columns: Columns, network: Network, has_control: bool = False) -> None:
    """A network without observations is a list to compare or to build on, which needs all that it can have."""
    points, alone = network.points.take(np.arange(len(columns.table))), not len(network.observations)
    wanted = np.ones(3, dtype=bool) if alone else network.observed.any(axis=0)
    wanted[2] |= network.surface.curved
    given = np.isfinite(points.coordinates).any(axis=0)
    weighted = (points.coordinate_roles == Role.WEIGHTED).any(axis=0) | (alone & given)
    unweighted = weighted & np.isnan(np.diagonal(points.covariance, axis1=1, axis2=2)).all(axis=0)
    lacking = {
        **{name: wanted[0] and not given[0] and not columns.filled(name).any() for name in ("east", "north")},
        "height": wanted[2] and not given[2],
        "role": not alone and not has_control and not points.role.any() and not points.role_h.any(),
        "role_h": not alone and wanted[2] and not columns.filled("role_h").any(),
        **dict(zip(("sd_e", "sd_n", "sd_h"), unweighted)),
        "geoid": network.surface.curved and given[2] and np.isnan(points.geoid).all(),
    }
    for stranger in strangers(columns):
        for name in (name for name in _could_be(stranger, network.units.length) if lacking.get(name)):
            doubt(
                columns,
                stranger,
                f"`{name}`",
                name,
                "POINT_COLUMNS",
                name in ("east", "north", "height", "role") and not alone,
            )
            break
    for name in () if has_control else ("east", "north", "height", "role"):
        if lacking[name] and name in columns and len(points) and not alone and not columns.filled(name).any():
            columns.say(name, "is empty throughout.")
    if alone or not len(points):
        return
    held = (points.role_h == Role.FIXED) & np.isfinite(points.coordinates[:, 2])
    zero = held & (points.coordinates[:, 2] == 0)
    if (
        wanted[2]
        and zero.any()
        and (held & ~zero).any()
        and (points.coordinates[held & ~zero, 2] > _WELL_ABOVE_ZERO).all()
    ):
        columns.say(
            "height",
            f"is exactly 0 at {named('point', points.ids[zero])}, and is held so. If it is not known, leave it empty.",
        )
    for name in () if network.surface.curved else ("geoid", "xi", "eta"):
        if np.nan_to_num(columns.peek(name)).any():
            columns.tell(name, "has no effect on the plane. Set SURFACE to local or ellipsoid.")
    stated = np.nan_to_num(np.diagonal(points.covariance, axis1=1, axis2=2)) > 0
    idle = stated & (points.coordinate_roles == Role.FIXED) & network.observed[: len(points)]
    if idle.any() and "role_given" not in columns:
        columns.tell(
            ("sd_e", "sd_n", "sd_h")[int(np.argmax(idle.any(axis=0)))],
            f"has no effect at {named('point', points.ids[idle.any(axis=1)])}: the role fixed means error-free. To "
            "use it, set the role to weighted.",
        )


def _could_be(stranger: Stranger, length: float) -> Iterator[str]:
    """The likeliest meaning first."""
    yield from (name for name, spellings in POINT_FIELDS.items() if stem(stranger.field) in keywords({name: spellings}))
    if not len(stranger.numbers) or stranger.among(("0", "1")):
        if stranger.among(keywords(ROLE_NAMES)):
            yield from ["role", "role_h"][: 1 + any(len(text) > 3 for text in stranger.texts)]
        elif stranger.sexagesimal:
            yield from ("east", "north")
        elif stranger.called("type|kind|control|constr|hold|held|known|fix"):
            yield "role"
    elif stranger.within(0, _LARGEST_SD / length):
        yield from ("sd_e", "sd_n", "sd_h")
    elif stranger.decimals(1) or not stranger.within(0, 20):
        if not stranger.within(-500 / length, 9000 / length):
            yield from ("east", "north")
        yield "height"
        if (
            stranger.within(-_LARGEST_UNDULATION / length, _LARGEST_UNDULATION / length)
            and np.ptp(stranger.numbers) * length < 5
        ):
            yield "geoid"
        yield from ("east", "north")
