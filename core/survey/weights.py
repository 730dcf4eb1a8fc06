"""Standard deviations from the instrument, and the weight matrix that they and the correlations make."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..arrays import Array, members, runs
from ..errors import NetworkError, listing, named
from .network import Network
from .observations import Observations
from .options import Instrument
from .vocabulary import KIND_LABELS, LENGTHS, VECTORS, Kind

_PARAMETERS = {Kind.HEIGHT_DIFF: "SD_LEVELLING", Kind.SLOPE_DISTANCE: "SD_DISTANCE"}


# Metres: no error of centring shows on a mark so far away.
_FAR = 1e9


def clusters(observations: Observations) -> Array:
    """A number for each entry, shared by those that are correlated."""
    if observations.correlation is None:
        return np.arange(len(observations))
    return csgraph.connected_components(observations.correlation, directed=False)[1]


def correlation_blocks(observations: Observations) -> Iterator[tuple[Array, Array]]:
    """For each size of cluster above one: the entries (c, k) and their correlation matrices (c, k, k)."""
    if observations.correlation is None:
        return
    cluster = clusters(observations)
    order = np.argsort(cluster, kind="stable")
    starts, sizes = runs(cluster[order])
    given = observations.correlation.tocoo()
    for alike in members(sizes):
        size = int(sizes[alike[0]])
        if size > 1:
            entries = order[starts[alike, None] + np.arange(size)]
            place = np.full(len(observations), -1)
            place[entries.ravel()] = np.arange(entries.size)
            mine = place[given.row] >= 0
            matrices = np.tile(np.eye(size), (len(entries), 1, 1))
            matrices.reshape(-1, size)[place[given.row[mine]], place[given.col[mine]] % size] = given.data[mine]
            yield entries, matrices


@dataclass(frozen=True, eq=False)
class Weights:
    """`share` is the part of its weight that an entry keeps: 1 normally, 0 where it is unused or rejected."""

    observations: Observations
    sd: Array
    share: Array

    @cached_property
    def active(self) -> Array:
        return self.share > 0

    @cached_property
    def matrix(self) -> sparse.csr_matrix:
        root = np.sqrt(self.share) / np.where(self.active, self.sd, 1)
        diagonal = root**2
        rows, columns, values = [], [], []
        for entries, matrices in correlation_blocks(self.observations):
            size, live = entries.shape[1], self.active[entries]
            inverse = np.linalg.inv(np.where(live[:, :, None] & live[:, None, :], matrices, np.eye(size)))
            values.append((inverse * root[entries][:, :, None] * root[entries][:, None, :]).ravel())
            rows.append(np.repeat(entries, size))
            columns.append(np.tile(entries, size).ravel())
            diagonal[entries] = 0
        matrix = sparse.diags(diagonal, format="csr")
        if values:
            places = np.concatenate(rows), np.concatenate(columns)
            matrix = matrix + sparse.csr_matrix((np.concatenate(values), places), shape=matrix.shape)
        return matrix

    def weigh(self, residuals: Array) -> Array:
        return self.matrix @ np.where(self.active, residuals, 0)

    def square_sum(self, residuals: Array) -> float:
        return float(np.where(self.active, residuals, 0) @ self.weigh(residuals))


def standard_deviations(
    network: Network, coordinates: Array, instrument: Instrument, named_ones: Mapping[str, Instrument] | None = None
) -> Array:
    """Each entry's own sd, else its instrument's at these coordinates. A used entry without either is an error."""
    observations = network.observations
    wanted = np.isnan(observations.sd)
    if not wanted.any():
        return observations.sd
    sd, names = observations.sd.copy(), observations.optional("instrument") if named_ones else None
    if named_ones and names is not None:
        known = {name.casefold(): each for name, each in named_ones.items()}
        for name in sorted(set(names[wanted]) - {""}):
            if name.casefold() not in known:
                rows = named("row", observations.row[wanted & (names == name)], 3)
                raise NetworkError(
                    f"The instrument {name} of {rows} is not in INSTRUMENTS, which has {listing(named_ones)}. Add it "
                    "there."
                )
            sd[wanted & (names == name)] = _of_instrument(
                network, observations.take(wanted & (names == name)), coordinates, known[name.casefold()]
            )
        wanted &= names == ""
    sd[wanted] = _of_instrument(network, observations.take(wanted), coordinates, instrument)
    _require(observations, sd)
    return sd


def _of_instrument(network: Network, rows: Observations, coordinates: Array, instrument: Instrument) -> Array:
    flat = network.surface.figure(coordinates).chart().coordinates

    def level(first: Array, second: Array) -> Array:
        length = np.linalg.norm(flat[first, :2] - flat[second, :2], axis=1)
        return np.where(network.distant[first] | network.distant[second], _FAR, length)

    at_station = instrument.centring**2
    at_target = at_station if instrument.target_centring is None else instrument.target_centring**2
    fore, back = level(rows.station, rows.target), level(rows.station, rows.backsight)
    across = level(rows.backsight, rows.target)
    spatial = np.hypot(fore, np.nan_to_num(flat[rows.station, 2] - flat[rows.target, 2]))
    length = np.where(rows.are(*LENGTHS) & np.isfinite(rows.value), rows.value, spatial)
    angle = np.sqrt(2) * instrument.direction if instrument.angle is None else instrument.angle
    with np.errstate(all="ignore"):
        pointing = (at_station + at_target) / fore**2
        turning = at_target / fore**2 + at_target / back**2 + at_station * (across / (fore * back)) ** 2
    linear = (instrument.distance + instrument.ppm * 1e-6 * length) ** 2 + at_station + at_target
    variances: dict[tuple[Kind, ...], Array] = {
        (*LENGTHS, *VECTORS): linear,
        (Kind.DIRECTION,): instrument.direction**2 + pointing,
        (Kind.ANGLE,): angle**2 + turning,
        (Kind.AZIMUTH,): instrument.azimuth**2 + pointing,
        (Kind.ZENITH,): np.full(len(rows), instrument.zenith**2),
        (Kind.HEIGHT_DIFF,): instrument.levelling**2 * np.where(np.isnan(rows.length), fore, rows.length) / 1000,
    }
    if instrument.height_centring:
        # As STAR*NET does: each centring error then counts by its share along or across the sight.
        rise = np.nan_to_num(flat[rows.target, 2] + rows.ht - flat[rows.station, 2] - rows.hi)
        square, level_error, height_error = (
            np.maximum(fore**2 + rise**2, 1e-12),
            at_station + at_target,
            2 * instrument.height_centring**2,
        )
        along = (fore**2 * level_error + rise**2 * height_error) / square
        across_sight = (rise**2 * level_error + fore**2 * height_error) / square**2
        variances = {
            (Kind.SLOPE_DISTANCE,): linear - level_error + along,
            **variances,
            (Kind.ZENITH,): instrument.zenith**2 + across_sight,
        }
    return np.sqrt(np.select([rows.are(*kinds) for kinds in variances], list(variances.values()), np.nan))


def _require(observations: Observations, sd: Array) -> None:
    lacking = observations.used & ~(sd > 0)
    problems = []
    for kind in map(Kind, np.unique(observations.kind[lacking])):
        rows = named("row", observations.row[lacking & observations.are(kind)])
        cure = f"set {_PARAMETERS.get(kind, 'SD_' + kind.name)} above zero"
        if kind == Kind.HEIGHT_DIFF:
            cure = f"give the line's `length` and {cure}"
        elif kind >= Kind.VECTOR_X:
            cure = "give its covariance"
        problems.append(
            f"The {KIND_LABELS[kind]} in {rows} has no sd, and the instrument gives none. Fill in `sd`, or {cure}."
        )
    if problems:
        raise NetworkError(*problems)
