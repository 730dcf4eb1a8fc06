"""The unknowns of a network, numbered in elimination order, and its equations linearised in them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import Array, gather, look_up, members, positive, ranges, runs, wrap
from ..geometry.surface import Figure
from ..progress import Progress
from ..solver.cholesky import Tree
from ..solver.ordering import dissect
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.options import Options
from ..survey.vocabulary import TURNS, Kind
from ..survey.weights import clusters
from .calibrations import Unknown, calibrations
from .kinds import EQUATIONS, Setting
from .marks import first_azimuth

UNKNOWNS_IN_A_LEAF = 96
# Radians: no approximate coordinate explains a direction this far from its set's mean, so the median takes over.
_TORN_SET = 0.02


@dataclass(frozen=True, eq=False)
class State:
    coordinates: Array
    orientations: Array
    calibrations: Array


class Linearisation(NamedTuple):
    """An entry that cannot be computed has NaN values and an empty design row."""

    computed: Array
    residuals: Array
    design: sparse.csr_matrix


def direction_sets(observations: Observations) -> tuple[Array, Array]:
    """Each entry's set, or -1 where it has none or nothing in the set is used; and each set's station."""
    directions = observations.are(Kind.DIRECTION)
    labels = observations.set - observations.set.min(initial=0)
    width = labels.max(initial=0) + 1
    keys = observations.station * width + labels
    live = np.unique(keys[directions & observations.used])
    set_of = np.where(directions, look_up(live, keys), -1)
    return set_of, live // width


class Model:
    """`index` (n, 3) numbers each point's corrections in metres east, north and up; -1 is held or not observed."""

    def __init__(self, network: Network, held: Array, start: Array, options: Options, progress: Progress) -> None:
        self.network, self.check_cancelled = network, progress.check
        self.setting = Setting(
            options.refraction, network.distant if network.distant.any() else None, network.surface.name == "local"
        )
        observations = network.observations
        self.set_of, set_station = direction_sets(observations)
        self.calibrations = list(calibrations(network, options))
        self._kinds = [(entries, observations.take(entries)) for entries in members(observations.kind)]
        self._turns = np.flatnonzero(observations.are(*TURNS))

        free = network.observed & ~held
        count = len(network.points)
        owners = np.r_[np.nonzero(free)[0], set_station, count + np.arange(len(self.calibrations))]
        numbers, self.tree = self._order(owners, start, progress)
        self.size = len(owners)
        self.index = np.full(free.shape, -1)
        self.index[free], self.orientation_index, self.calibration_index = np.split(
            numbers, np.cumsum([free.sum(), len(set_station)])
        )
        self.owner = np.empty(self.size, dtype=np.int64)
        self.owner[numbers] = np.where(owners < count, owners, -1)
        self._layout: tuple[Array, Array, Array] | None = None

    def _order(self, owners: Array, start: Array, progress: Progress) -> tuple[Array, Tree]:
        """A point's coordinates and its sets' orientations make one node of the graph; a calibration makes another."""
        network, observations = self.network, self.network.observations
        count = len(network.points)
        nodes, node_of = np.unique(owners, return_inverse=True)
        angles = np.flatnonzero(observations.backsight >= 0)
        cluster = clusters(observations)
        pairs = [(cluster, observations.station), (cluster, observations.target)]
        pairs.append((cluster[angles], observations.backsight[angles]))
        pairs += [(cluster[c.entries], np.full(len(c.entries), count + k)) for k, c in enumerate(self.calibrations)]
        rows, columns = (np.concatenate(side) for side in zip(*pairs))
        shape = (len(observations), count + len(self.calibrations))
        incidence = sparse.csc_matrix((np.ones(len(rows), dtype=bool), (rows, columns)), shape=shape)[:, nodes]
        links = (incidence.T @ incidence).tocsr()

        flat = network.surface.figure(start).chart().coordinates[:, :2]
        positions = gather(flat, np.where(nodes < count, nodes, -1))
        order, fronts = dissect(links, positions, UNKNOWNS_IN_A_LEAF * len(nodes) // max(len(owners), 1), progress)
        place = np.argsort(order)
        numbers = np.argsort(np.argsort(place[node_of], kind="stable"))
        sizes = np.bincount(node_of, minlength=len(nodes))[order]
        firsts = np.cumsum(sizes) - sizes
        links = links[order][:, order]
        links.sort_indices()
        widths = sizes[links.indices]
        indptr = np.r_[0, np.cumsum(widths)][links.indptr]
        by_node = sparse.csr_matrix(
            (np.ones(indptr[-1], dtype=bool), ranges(firsts[links.indices], widths), indptr),
            shape=(len(nodes), len(owners)),
        )
        progress.check()
        return numbers, Tree(by_node[np.repeat(np.arange(len(nodes)), sizes)], firsts[fronts])

    def figure(self, coordinates: Array) -> Figure:
        return self.network.figure(coordinates)

    def start(self, coordinates: Array, active: Array | None = None) -> State:
        """A state whose sets are oriented by their median, which one wrong direction cannot spoil."""
        observations = self.network.observations
        entries = np.flatnonzero((self.set_of >= 0) & (observations.used if active is None else active))
        sets, count = self.set_of[entries], len(self.orientation_index)
        with np.errstate(all="ignore"):
            azimuths = self.figure(coordinates).azimuth(observations.station[entries], observations.target[entries])
        amounts, aims = np.zeros(len(self.calibrations)), azimuths.value
        for number, calibration in enumerate(self.calibrations):
            if calibration.what == Unknown.BEARING:
                mark = self.network.points.index[calibration.group]
                amounts[number] = first_azimuth(self.network, mark)[2]
                aims[observations.target[entries] == mark] = amounts[number]
        each = aims - np.nan_to_num(observations.value[entries])
        mean = np.arctan2(np.bincount(sets, np.sin(each), count), np.bincount(sets, np.cos(each), count))
        spread = wrap(each - mean[sets])
        torn = np.isin(sets, sets[np.abs(spread) > _TORN_SET])
        order = np.flatnonzero(torn)[np.lexsort((spread[torn], sets[torn]))]
        starts, sizes = runs(sets[order])
        middle = order[starts + sizes // 2]
        mean[sets[middle]] += spread[middle]
        return State(coordinates, mean, amounts)

    def moved(self, state: State, figure: Figure, step: Array) -> State:
        change = np.einsum("nij,nj->ni", figure.coordinate_rates(), gather(step, self.index))
        return State(
            np.where(self.index >= 0, state.coordinates + change, state.coordinates),
            state.orientations + step[self.orientation_index],
            state.calibrations + step[self.calibration_index],
        )

    def per_unknown(self, per_coordinate: Array) -> Array:
        """Values (n, 3, ...) laid out by unknown, with zero for orientations and calibrations."""
        result = np.zeros((self.size, *per_coordinate.shape[2:]))
        result[self.index[self.index >= 0]] = per_coordinate[self.index >= 0]
        return result

    def values_on(self, figure: Figure, kinds: Sequence[Kind]) -> Array:
        """What these kinds would measure, without orientations and calibrations; zero for the others."""
        values = np.zeros(len(self.network.observations))
        for entries, rows in (each for each in self._kinds if each[1].kind[0] in kinds):
            self.check_cancelled()
            with np.errstate(all="ignore"):
                values[entries] = EQUATIONS[Kind(rows.kind[0])](figure, rows, self.setting).computed
        return values

    def partials_by(self, figure: Figure, points: Array) -> sparse.csc_matrix:
        """(m, 3k): the entries' derivatives by these points' east, north and up, whether or not they are held."""
        place = np.full(len(self.index) + 1, -1)
        place[points] = np.arange(len(points))
        parts = [(np.zeros(0), np.zeros(0, dtype=int), np.zeros(0, dtype=int))]
        for entries, rows in self._kinds:
            near = (place[rows.station] >= 0) | (place[rows.target] >= 0) | (place[rows.backsight] >= 0)
            with np.errstate(all="ignore"):
                terms = EQUATIONS[Kind(rows.kind[0])](figure, rows.take(near), self.setting).terms if near.any() else ()
            for term in terms:
                own = place[term.points] >= 0
                for axis, values in enumerate(np.nan_to_num(term.partials[own]).T, term.first_axis):
                    parts.append((values, entries[near][own], 3 * place[term.points[own]] + axis))
        values, *where = map(np.concatenate, zip(*parts))
        return sparse.csc_matrix((values, tuple(where)), shape=(len(self.network.observations), 3 * len(points)))

    def linearise(self, state: State, figure: Figure) -> Linearisation:
        observations = self.network.observations
        computed = np.empty(len(observations))
        equations = []
        for _, rows in self._kinds:
            self.check_cancelled()
            with np.errstate(all="ignore"):
                equations.append(EQUATIONS[Kind(rows.kind[0])](figure, rows, self.setting))
        self.check_cancelled()
        # A row's slots: its points' axes, then its orientation or each calibration.
        own = max(sum(term.partials.shape[1] for term in equation.terms) for equation in equations)
        partials = np.zeros((len(observations), own + 1 + len(self.calibrations)))
        columns = np.full(partials.shape if self._layout is None else (0, 0), -1, dtype=np.int32)
        for (entries, _), (values, terms) in zip(self._kinds, equations):
            computed[entries] = values
            block = np.hstack([term.partials for term in terms])
            partials[entries, : block.shape[1]] = block
            if self._layout is None:
                axes = [self.index[t.points, t.first_axis : t.first_axis + t.partials.shape[1]] for t in terms]
                columns[entries, : block.shape[1]] = np.hstack(axes)
        partials[:, own] = -1
        orientation = gather(state.orientations, self.set_of, np.nan)
        computed -= np.where(observations.kind == Kind.DIRECTION, orientation, 0)
        for slot, (calibration, amount) in enumerate(zip(self.calibrations, state.calibrations), own + 1):
            entries = calibration.entries
            with np.errstate(all="ignore"):
                added, partials[entries, slot] = calibration.effect(amount, computed, self.network, figure)
            partials[entries, :own] *= 1 + amount * (calibration.what == Unknown.SCALE)
            computed[entries] += added

        if self._layout is None:
            columns[:, own] = gather(self.orientation_index, self.set_of, -1)
            for slot, (calibration, unknown) in enumerate(zip(self.calibrations, self.calibration_index), own + 1):
                columns[calibration.entries, slot] = unknown
            slots = np.flatnonzero(columns >= 0)
            indptr = np.searchsorted(slots, np.arange(len(columns) + 1) * columns.shape[1]).astype(np.int32)
            self._layout = slots, columns.ravel()[slots], indptr
        self.check_cancelled()
        slots, indices, indptr = self._layout
        data = partials.ravel()[slots]
        data[~np.isfinite(data)] = 0
        residuals = computed - observations.value
        residuals[self._turns] = wrap(residuals[self._turns])
        computed[self._turns] = positive(computed[self._turns])
        # scipy sorts indices in place when it likes, so each design gets its own.
        design = sparse.csr_matrix((data, indices.copy(), indptr), shape=(len(observations), self.size))
        return Linearisation(computed, residuals, design)

    def sight_lengths(self, coordinates: Array) -> Array:
        """Each entry's distance to its target, in space where both heights are known."""
        observations = self.network.observations
        flat = self.figure(coordinates).chart().coordinates
        axes = [np.ascontiguousarray(column) for column in flat.T]
        east, north, up = (axis[observations.target] - axis[observations.station] for axis in axes)
        return np.sqrt(east**2 + north**2 + np.nan_to_num(up) ** 2)
