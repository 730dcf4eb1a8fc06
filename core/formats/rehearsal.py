"""What an import learns from placing its points roughly.

The sds of a project's instruments, marks with two names, and coordinates that only stand in for unknown ones.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from ..arrays import Array
from ..errors import NetworkError, UndeterminedError, named, numerical_failure_refused
from ..estimation.approximation import approximate
from ..progress import Progress
from ..reading.assemble import read_network
from ..reading.conventions import Conventions
from ..reading.table import is_empty
from ..survey.lone_heights import without_lone_heights
from ..survey.network import Network
from ..survey.plumb import with_plumb_sights
from ..survey.vocabulary import LENGTHS, VECTORS, Kind, Role
from ..survey.weights import standard_deviations
from .imported import Imported
from .job import Job

# Metres, level and in height: an open traverse closes within this, and two marks are seldom set so near.
_SAME_MARK = (0.05, 0.25)
# No grid scale or rough position is off by this share of a distance, and by this many metres besides.
_ROUGH_SHARE, _ROUGH = 0.05, 1.0
_MOST_POINTS, _MOST_COMPARED = 20_000, 200


def rehearsed(imported: Imported, job: Job, progress: Progress) -> Imported:
    ids = imported.points.columns.get("id", ())
    spellings: dict[str, str] = {}
    alike = {
        name: first for name in ids if (first := spellings.setdefault(name.casefold().replace(" ", ""), name)) != name
    }
    imported = replace(imported, suggested_aliases=alike)
    if len(ids) > _MOST_POINTS and not imported.instruments or not (imported.set_ups or imported.instruments):
        return imported
    with suppress(NetworkError), numerical_failure_refused():
        conventions = Conventions(
            job.crs, imported.ellipsoid and job.crs is not None, imported.angle_unit, imported.length_unit
        )
        network = read_network(imported.points, imported.observations, conventions).network
        if imported.set_ups and (dummies := _dummies(network, progress)).any():
            imported = _without_coordinates(imported, dummies)
            network = network.with_points(coordinates=np.where(dummies[:, None], np.nan, network.points.coordinates))
        coordinates = _placed(with_plumb_sights(without_lone_heights(network)), progress)
        if imported.instruments:
            return _weighted(imported, network, coordinates)
        return replace(imported, suggested_aliases={**_doubles(network, coordinates), **alike})
    if imported.instruments:
        return replace(
            imported,
            notes=(
                *imported.notes,
                "The project's instruments could not be applied, since its points cannot be placed. Give them as "
                "INSTRUMENTS.",
            ),
        )
    return imported


def _placed(network: Network, progress: Progress) -> Array:
    """As far as the observations go."""
    rows = network.observations
    if np.isnan(rows.value[rows.used]).any():  # A plan has all its points.
        return network.points.coordinates
    while True:
        try:
            return approximate(network, network.points.coordinates, progress)[0]
        except UndeterminedError as error:
            rows = network.observations
            dropped = rows.used & rows.touching(np.isin(np.arange(len(network.points)), error.points))
            if not dropped.any():
                raise
            network = replace(network, observations=rows.without(dropped))


def _dummies(network: Network, progress: Progress) -> Array:
    """An instrument wants coordinates before it measures, so surveyors key in any. They fit few of the others."""
    given, dummies = network.points.coordinates, np.zeros(len(network.points), dtype=bool)
    if np.isfinite(given[:, 0]).sum() < 2 or network.surface.curved or not network.observations.are(*LENGTHS).any():
        return dummies
    with suppress(NetworkError):
        free = _placed(with_plumb_sights(network.with_points(coordinates=np.full_like(given, np.nan))), progress)
        both = np.flatnonzero(np.isfinite(given[:, 0] + free[:, 0]))
        sample = both[:: len(both) // _MOST_COMPARED + 1]
        stated, measured = (cdist(each[both, :2], each[sample, :2]) for each in (given, free))
        agree = np.abs(stated - measured) <= _ROUGH_SHARE * measured + _ROUGH
        if len(both) > 1 and not agree.all():
            trusted = agree[np.argmax(agree.sum(axis=1))]
            dummies[both] = (agree[:, trusted].mean(axis=1) <= 0.5) | (trusted.sum() < 2)
    return dummies & (network.points.role == Role.NEW)


def _without_coordinates(imported: Imported, dummies: Array) -> Imported:
    columns = dict(imported.points.columns)
    for name in filter(columns.__contains__, ("east", "north", "height")):
        columns[f"{name}_given"] = [cell if dummy else None for cell, dummy in zip(columns[name], dummies)]
        columns[name] = [None if dummy else cell for cell, dummy in zip(columns[name], dummies)]
    words = (
        f"The coordinates of {named('point', [name for name, dummy in zip(columns['id'], dummies) if dummy])} "
        "contradict the measurements, and seem to be dummies. They are set aside, in `east_given`, `north_given` and "
        "`height_given`."
    )
    return replace(imported, points=replace(imported.points, columns=columns), notes=(*imported.notes, words))


def _weighted(imported: Imported, network: Network, coordinates: Array) -> Imported:
    rows, table = network.observations, imported.observations
    idle = replace(network, observations=rows.without(np.ones(len(rows), dtype=bool)))
    idle.__dict__["distant"] = network.distant
    unknown = set(rows.optional("instrument")) - set(imported.instruments)
    known = {**dict.fromkeys(unknown, imported.instruments[""]), **imported.instruments}
    sd = standard_deviations(idle, coordinates, known[""], known) / network.units.small(rows.angular)
    cells = list(table.columns.get("sd", [None] * len(table)))
    for entry in np.flatnonzero((sd > 0) & ~rows.are(*VECTORS)).tolist():
        if is_empty(cells[rows.row[entry] - 1]):
            cells[rows.row[entry] - 1] = float(f"{sd[entry]:.6g}")
    notes = [f"The project has no instrument {name}, so its default one is used." for name in sorted(unknown)]
    return replace(
        imported, observations=replace(table, columns={**table.columns, "sd": cells}), notes=(*imported.notes, *notes)
    )


def _doubles(network: Network, coordinates: Array) -> dict[str, str]:
    """The later name of each pair of points that fall together, with the earlier."""
    rows, flat = network.observations, network.surface.figure(coordinates).chart().coordinates
    placed = np.flatnonzero(np.isfinite(flat[:, 0]) & network.observed[:, 0])
    pairs = placed[cKDTree(flat[placed, :2]).query_pairs(_SAME_MARK[0], output_type="ndarray")].reshape(-1, 2)
    pairs = pairs[~(np.abs(flat[pairs[:, 0], 2] - flat[pairs[:, 1], 2]) > _SAME_MARK[1])]
    joined = set(zip(*(ends.tolist() for ends in rows.sights(rows.are(Kind.SLOPE_DISTANCE, Kind.DISTANCE)))))
    ids, found = network.points.ids, dict[str, str]()
    for first, second in sorted(pairs.tolist()):
        if (first, second) not in joined and (second, first) not in joined:
            found.setdefault(ids[second], found.get(ids[first], ids[first]))
    return found
