"""The field mistakes that could lie behind a grossly bent network. Each is a name, and a way to undo it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from ..arrays import Array, members, wrap
from ..errors import listing, named
from ..notices import Edit
from ..survey.network import Network
from ..survey.vocabulary import ANGULAR, LENGTHS, TURNS, Kind
from .blunders import GROSS
from .iteration import Solution

# A set-up with more targets is placed well enough to show by itself which of them were exchanged.
_FEW_TARGETS = 5


@dataclass(frozen=True, eq=False)
class Hypothesis:
    """`entries` are dropped; or with `meant`, each end of theirs that is a key there is replaced by its value."""

    words: str
    entries: Array
    meant: dict[int, int] = field(default_factory=dict)
    mistakes: int = 1

    @property
    def key(self) -> tuple[object, ...]:
        return (*self.entries.tolist(), *sorted(self.meant.items()))

    def undone(self, network: Network) -> Network:
        rows = network.observations
        chosen, ends = np.isin(np.arange(len(rows)), self.entries), {}
        for name in ("target", "backsight"):
            ends[name] = getattr(rows, name).copy()
            for booked, meant in self.meant.items():
                ends[name][chosen & (getattr(rows, name) == booked)] = meant
        return network.with_observations(
            **ends, extras={**rows.extras, "relabelled": chosen | rows.optional("relabelled")}
        )

    def edits(self, network: Network) -> list[Edit]:
        rows, ids = network.observations, network.points.ids
        if not self.meant:
            return [Edit(row, "use", "no") for row in dict.fromkeys(rows.row[self.entries].tolist())]
        ends = (
            (int(rows.row[e]), name, int(getattr(rows, name)[e]))
            for e in self.entries
            for name in ("target", "backsight")
        )
        return list(
            dict.fromkeys(Edit(row, name, ids[self.meant[end]]) for row, name, end in ends if end in self.meant)
        )


def _rows(network: Network, entries: Array) -> str:
    rows = network.observations
    return "; ".join(filter(None, (named("row", rows.row[entries].tolist(), 6), rows.optional("source")[entries[0]])))


def wrong_values(network: Network, entries: Array) -> Hypothesis:
    rows = network.observations
    sights = len(set(zip(rows.station[entries].tolist(), rows.target[entries].tolist())))
    return Hypothesis(
        f"{listing((f'the {network.describe(e)}' for e in entries), 3)} {'is' if len(entries) == 1 else 'are'} wrong",
        entries,
        mistakes=sights,
    )


@dataclass(frozen=True, eq=False)
class SetUp:
    """The angles and distances that were measured together at one station."""

    network: Network
    station: int
    entries: Array

    @property
    def ends(self) -> list[int]:
        rows = self.network.observations
        return sorted({*rows.target[self.entries].tolist(), *rows.backsight[self.entries].tolist()} - {-1})

    def sight(self, *ends: int) -> Array:
        rows = self.network.observations
        return self.entries[np.isin(rows.target[self.entries], ends) | np.isin(rows.backsight[self.entries], ends)]

    def _at(self, words: str, entries: Array, meant: dict[int, int] | None = None) -> Hypothesis:
        return Hypothesis(
            f"at {self.network.points.ids[self.station]}, {words} ({_rows(self.network, entries)})",
            entries,
            meant or {},
        )

    def wrong_sight(self, end: int) -> Hypothesis:
        return self._at(f"the whole sight to {self.network.points.ids[end]} is wrong", self.sight(end))

    def wrong_station(self) -> Hypothesis:
        return self._at("the whole set-up is wrong, as if it stood elsewhere", self.entries)

    def wrong_id(self, booked: int, meant: int) -> Hypothesis:
        ids = self.network.points.ids
        return self._at(f"{ids[booked]} is probably {ids[meant]}", self.sight(booked), {booked: meant})

    def swaps(self, first: int, second: int) -> Iterator[Hypothesis]:
        """Of the whole sights; and of the angles alone, as when the backsight's column is taken for the target's."""
        ids, entries, exchange = self.network.points.ids, self.sight(first, second), {first: second, second: first}
        yield self._at(f"{ids[first]} and {ids[second]} are probably swapped", entries, exchange)
        turns = entries[self.network.observations.are(*TURNS)[entries]]
        if 0 < len(turns) < len(entries):
            yield self._at(f"{ids[first]} and {ids[second]} are probably swapped in the angles", turns, exchange)

    def blind_guesses(self) -> Iterator[Hypothesis]:
        """Those that need no coordinates."""
        for pair in combinations(self.ends, 2) if len(self.ends) <= _FEW_TARGETS else ():
            yield from self.swaps(*pair)
        yield from map(self.wrong_sight, self.ends)
        yield self.wrong_station()

    def guided_guesses(self, solution: Solution, flat: Array, ends: list[int]) -> Iterator[Hypothesis]:
        """For sights that lead to another point than their own, where this solution puts the points."""
        for booked in ends:
            for meant in self._reached(solution, flat, booked):
                yield self.wrong_id(booked, meant)
                if meant in self.ends:
                    yield from self.swaps(*sorted((booked, meant)))

    def _reached(self, solution: Solution, flat: Array, booked: int) -> list[int]:
        rows, set_of = solution.model.network.observations, solution.model.set_of
        east, north, up = (flat - flat[self.station]).T
        azimuth, level, misfits = np.arctan2(east, north), np.hypot(east, north), []
        for entry in self.sight(booked).tolist():
            kind, value = rows.kind[entry], rows.value[entry]
            if kind in LENGTHS:
                rise = np.nan_to_num(up + rows.ht[entry] - rows.hi[entry]) * (kind == Kind.SLOPE_DISTANCE)
                misfits.append(np.hypot(level, rise) / value - 1)
            elif kind == Kind.ANGLE:
                is_target = rows.target[entry] == booked
                turn = azimuth - azimuth[rows.backsight[entry]] if is_target else azimuth[rows.target[entry]] - azimuth
                misfits.append(wrap(turn - value))
            elif kind == Kind.DIRECTION:
                others = self.entries[(set_of[self.entries] == set_of[entry]) & (rows.target[self.entries] != booked)]
                for guide in others[solution.weights.active[others]][:1]:
                    misfits.append(wrap(azimuth - azimuth[rows.target[guide]] + rows.value[guide] - value))
        worst = np.nan_to_num(np.abs(misfits).max(axis=0), nan=1.0) if misfits else np.ones(len(flat))
        worst[[booked, self.station]] = 1
        return [point for point in np.argsort(worst)[:2].tolist() if worst[point] < GROSS]


def set_ups(network: Network, suspicion: Array) -> Iterator[SetUp]:
    """Most suspect first, by their station and their targets.

    A station with several sets comes whole, and set by set.
    """
    rows = network.observations
    sighted = np.flatnonzero(rows.used & rows.are(*ANGULAR, *LENGTHS) & (rows.optional("plumb") == 0))
    groups = [sighted[chosen] for chosen in members(rows.station[sighted])]
    groups.sort(key=lambda entries: -(suspicion[rows.station[entries[0]]] + suspicion[rows.target[entries]].max()))
    for entries in groups:
        whole = SetUp(network, int(rows.station[entries[0]]), entries)
        sets = np.unique(rows.set[entries[rows.are(Kind.DIRECTION)[entries]]])
        yield whole
        yield from (replace(whole, entries=entries[rows.set[entries] == label]) for label in sets if len(sets) > 1)
