"""The observation table: one observation in each row, or a whole sight."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Array, number_labels, positive, ranges
from ..errors import NetworkError, listing
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.points import Points
from ..survey.vocabulary import ANGULAR, COORDINATES, Frame, Kind, Use
from ..units import Units
from .columns import Columns
from .conventions import Conventions
from .conversion import Statement
from .correlations import read_correlations, vector_covariances
from .frames import stated_frames, transform_vectors
from .meanings import settle_headings, settle_vertical_angles
from .naming import named_columns
from .notation import is_number, parse_number
from .setups import blank_zeros, drop_derived, fill_setups, whole_ids
from .snapping import snap
from .spellings import (
    KIND_NAMES,
    OBSERVATION_FIELDS,
    SIGHT_FIELDS,
    SIGHT_KINDS,
    USE_NAMES,
    VECTOR_FIELDS,
    matching_fields,
)
from .table import Table, is_empty


def observation_columns(table: Table, conventions: Conventions, progress: Progress = SILENT) -> Columns:
    spellings = dict(OBSERVATION_FIELDS)
    table, named, unused = named_columns(
        table, conventions.observation_columns, "OBSERVATION_COLUMNS", {**spellings, **SIGHT_FIELDS}
    )
    overrides = {**conventions.fields, **named}
    if not overrides.get("kind") and not set(matching_fields(table.columns, spellings["kind"])) - {
        *unused,
        *named.values(),
    }:
        spellings.update(SIGHT_FIELDS)
    elif misplaced := [name for name in named if name in SIGHT_FIELDS]:
        raise NetworkError(
            f"OBSERVATION_COLUMNS names `{misplaced[0]}`, but {table.name} has a field `kind`, and so one `value` and "
            "one `sd`. Name those."
        )
    if all(matching_fields(table.columns, name) for name in ("at", "from")):
        spellings["backsight"] += " from"
        spellings["station"] = "station at"
    # A Shapefile cuts `instrument_height` to the name of another field, so the values decide.
    for field in matching_fields(table.columns, "instrument"):
        cells = [cell for cell in table.columns[field][:1000] if not is_empty(cell)]
        is_height = all(map(is_number, cells)) and any(parse_number(cell) % 1 for cell in cells)
        if not is_height and field not in (*named.values(), *unused):
            overrides.setdefault("instrument", field)
    columns = Columns(table, spellings, overrides, progress, unused)
    settle_headings(columns)
    fill_setups(columns)
    return columns


def prepare_observations(statement: Statement, own: Units, run: Units) -> None:
    """Brings the cells from their `own` units into those of the run, and settles what needs their values."""
    columns = statement.columns
    statement.restate(own, run)
    settle_vertical_angles(columns, run.angle)
    for old, new in (("vertical_angle", "zenith"), ("sd_vertical_angle", "sd_zenith")):
        columns.unit_names.setdefault(new, columns.unit_names.get(old, ""))
    blank_zeros(columns, run.angle)
    drop_derived(columns, run.angle, run.length)


def with_observations(
    network: Network, columns: Columns, snap_tolerance: float, sets: Sequence[str] = (), landmarks: Points | None = None
) -> tuple[Network, Array]:
    """The network with these observations and the points that only they name; and the points of unreadable rows.

    `sets` are names of direction sets that have their numbers already.
    """
    units, table = network.units, columns.table
    use = np.maximum(columns.choices("use", USE_NAMES, Use.YES), 0)
    rows, kind, value, sd = (_listed if "kind" in columns else _whole_sights)(columns, units, use != Use.NO)
    points, station, target, backsight = _ends(network, columns, rows, kind, snap_tolerance, landmarks or Points.of([]))

    columns.progress.check()
    is_vector = np.isin(np.arange(len(table)), rows[kind == Kind.VECTOR_X])
    live = use != Use.NO
    components = np.column_stack([columns.numbers(name, is_vector & live) for name in VECTOR_FIELDS]) * units.length
    for index in np.flatnonzero(
        is_vector & (use == Use.YES) & np.isnan(components).any(axis=1) & ~np.isnan(components).all(axis=1)
    ):
        columns.complain(
            index,
            f"the vector lacks one of {listing(f'`{columns.found.get(name, name)}`' for name in VECTOR_FIELDS)}. Fill "
            "in all three.",
        )
    network = replace(network, points=points)
    frames = stated_frames(columns, is_vector & live, network)
    transform_vectors(columns, frames, components, network, station)
    covariance = vector_covariances(
        columns, is_vector & np.isin(use, (Use.YES, Use.SIDESHOT)), network, station, frames == Frame.HORIZON
    )
    hi, ht, length = (columns.numbers(name, live) * units.length for name in ("hi", "ht", "length"))

    columns.progress.check()
    sound = ~columns.spoilt[rows] & (station[rows] >= 0) & (target[rows] >= 0)
    widths = np.where(kind == Kind.VECTOR_X, 3, 1)[sound]
    axis = ranges(np.zeros(len(widths), dtype=np.int64), widths)
    rows, kind, value, sd = (np.repeat(column[sound], widths) for column in (rows, kind, value, sd))
    of_vector = np.flatnonzero(kind == Kind.VECTOR_X)
    value[of_vector] = components[rows[of_vector], axis[of_vector]]
    own = np.sqrt(covariance[rows[of_vector], axis[of_vector], axis[of_vector]])
    sd[of_vector] = np.where(np.isnan(own), sd[of_vector], own)
    columns.progress.check()
    observations = Observations.of(
        kind + axis,
        station[rows],
        target[rows],
        value,
        sd,
        backsight=np.where(kind == Kind.ANGLE, backsight[rows], -1),
        set=number_labels([*sets, *columns.texts("set")])[0][len(sets) + rows],
        hi=np.nan_to_num(hi[rows]),
        ht=np.nan_to_num(ht[rows]),
        length=length[rows],
        group=columns.texts("group")[rows],
        use=use[rows],
        row=table.rows[rows],
        frame=frames[rows] if frames.any() else None,
        correlation=read_correlations(columns, rows, axis, of_vector, covariance),
        **{
            extra: columns.texts(name)[rows]
            for extra, name in (("source", "source_line"), ("instrument", "instrument"))
            if name in columns
        },
    )
    columns.progress.check()
    lost = np.concatenate([ends[columns.spoilt] for ends in (station, target, backsight)])
    return replace(network, points=points, observations=observations), np.isin(np.arange(len(points)), lost)


def _listed(columns: Columns, units: Units, live: Array) -> tuple[Array, Array, Array, Array]:
    """Each observation's row index, kind, value and sd, from a table with a `kind` field."""
    kind = columns.choices("kind", KIND_NAMES, -1)
    angular = np.isin(kind, ANGULAR)
    size = np.where(np.isin(kind, COORDINATES[:2]), units.coordinate, units.length)
    lengths = columns.numbers("value", live & ~angular & (kind >= 0) & (kind != Kind.VECTOR_X)) * size
    value = np.where(angular, columns.angles("value", live & angular, units.angle), lengths)
    sd = columns.numbers("sd", live) * units.small(angular)
    # A row that is switched off may hold anything; its value is read where it can be.
    if not live.all():
        spare = np.where(angular, columns.peek("value", units.angle), columns.peek("value") * size)
        value = np.where(live, value, spare)
    return np.arange(len(kind)), kind, value, sd


def _whole_sights(columns: Columns, units: Units, live: Array) -> tuple[Array, Array, Array, Array]:
    """The same from a table whose fields are named after the kinds."""
    kinds = [kind for kind in SIGHT_KINDS if kind.label in columns]
    if len(columns.table) and not kinds and "dx" not in columns:
        raise NetworkError(
            f"There is no field `kind`, nor one named after a kind such as `distance`: {columns.field_list} "
            "Add one, or set KIND_FIELD."
        )
    if "sd" in columns and len(kinds) > 1 and columns.filled("sd").any():
        raise NetworkError(
            f"In {columns.table.name}, one field `{columns.found['sd']}` cannot serve several kinds. Use "
            f"{listing(f'`sd_{kind.label}`' for kind in kinds)}."
        )
    every = np.arange(len(columns.table))
    values = {
        kind: columns.angles(kind.label, live, units.angle)
        if kind in ANGULAR
        else columns.numbers(kind.label, live) * units.length
        for kind in kinds
    }
    if Kind.ZENITH in values and Kind.DIRECTION in values:
        values[Kind.DIRECTION] = positive(values[Kind.DIRECTION] - np.pi * (values[Kind.ZENITH] > np.pi))
    values[Kind.VECTOR_X] = np.full(len(every), np.nan)
    parts = []
    for kind, value in values.items():
        rows = every[columns.filled("dx" if kind == Kind.VECTOR_X else kind.label)]
        sd = columns.numbers(f"sd_{kind.label}" if f"sd_{kind.label}" in columns else "sd", live)
        parts.append((rows, np.full(len(rows), kind), value[rows], sd[rows] * units.small(np.array(kind in ANGULAR))))
    rows, kind_of, value, sd = (np.concatenate(column) for column in zip(*parts))
    for index in np.setdiff1d(every, rows):
        fields = listing(f"`{columns.found[kind.label]}`" for kind in kinds)
        columns.complain(
            index, f"it holds no measurement{f' in {fields}' * bool(kinds)}. Fill one in, or delete the row."
        )
    order = np.argsort(rows, kind="stable")
    return rows[order], kind_of[order], value[order], sd[order]


def _ends(
    network: Network, columns: Columns, rows: Array, kind: Array, tolerance: float, landmarks: Points
) -> tuple[Points, Array, Array, Array]:
    """The points, with those added that only the observations name, and each row's three point indices."""
    names = {name: whole_ids(columns, name, network.points.index) for name in ("station", "target", "backsight")}
    every = np.arange(len(columns.table))
    is_angle, is_coordinate = (np.isin(every, rows[np.isin(kind, kinds)]) for kinds in ([Kind.ANGLE], COORDINATES))
    names["target"] = np.where(is_coordinate, names["station"], names["target"])
    names["backsight"] = np.where(is_angle, names["backsight"], "")
    needed = {"station": ~columns.spoilt, "target": ~columns.spoilt, "backsight": is_angle & ~columns.spoilt}
    if columns.table.shapes is not None:
        placed = network.points.take(np.isfinite(network.points.coordinates[:, 0]))
        visible = placed.joined(landmarks.take(placed.numbers(landmarks.ids) < 0))
        snap(replace(network, points=visible), columns, names, needed, tolerance)
    for name, ids in names.items():
        missing = np.flatnonzero(needed[name] & (ids == "") & ~columns.spoilt)
        if len(missing):
            columns.require(name)
        for index in missing:
            columns.complain(index, f"`{columns.found[name]}` is empty. Fill in the point's id.")
    columns.progress.check()
    index_of = {"": -1, **network.points.index}
    unknown = [ids for ids in names.values() if not index_of.keys() >= set(ids.tolist())]
    named = dict.fromkeys(np.column_stack(unknown).ravel().tolist()) if unknown else {}
    added = [name for name in named if name not in index_of]
    columns.progress.check()
    index_of.update(zip(added, range(len(network.points), len(network.points) + len(added))))
    ends = []
    for ids in names.values():
        columns.progress.check()
        ends.append(np.fromiter(map(index_of.__getitem__, ids.tolist()), np.int64, len(ids)))
    station, target, backsight = ends
    coordinates = np.vstack([landmarks.coordinates, np.full(3, np.nan)])[landmarks.numbers(added)]
    return network.points.joined(Points.of(added, coordinates)), station, target, backsight
