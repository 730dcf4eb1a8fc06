"""Growing a figure point by point: confirmed points first, then unconfirmed ones, then doubtful ones."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Container, Iterable

from ...progress import Progress
from .loci import AGREES, Loci, Verdict
from .sketch import Sketch

_POINTS_AHEAD = 30
# How many further choices a look ahead may make, and for how many of the doubtful points that is tried.
_SEARCHES = ((0, 100), (3, 12), (7, 3))
# After so many choices that contradict an observation, the data are wrong throughout and looking ahead is wasted.
_MOST_CONFLICTS = 10
# Two loci place a point; a third confirms it.
_CONFIRMED = 3
# A choice is followed further while its misfit is under half that of one dissenting locus.
_PROMISING = 0.5


class Growth:
    """`scaled` and `oriented` say whether distances and azimuths hold in this frame."""

    def __init__(
        self, sketch: Sketch, within: Container[int], scaled: bool, oriented: bool, progress: Progress
    ) -> None:
        self.sketch, self.within, self.scaled, self.oriented, self.progress = sketch, within, scaled, oriented, progress
        self.positions: dict[int, complex] = {}
        self.doubtful: dict[int, Verdict] = {}
        self._seen: dict[int, list[int]] = defaultdict(list)
        self._orientations: dict[int, complex] = {}
        self._conflicts = 0

    def add(self, positions: dict[int, complex]) -> None:
        """Takes these points as located, and grows from them as far as the observations decide."""
        self._spread([other for point, z in positions.items() for other in self._place(point, z)], self.doubtful)
        while choice := self._resolve():
            self.progress.check()
            del self.doubtful[choice[0]]
            self._spread(self._place(*choice), self.doubtful)

    def _place(self, point: int, z: complex) -> list[int]:
        """Returns the points that this may help to locate."""
        self.positions[point] = z
        affected = list(self.sketch.neighbours[point])
        for number in self.sketch.onto[point]:
            station, bundle = self.sketch.bundles[number]
            self._seen[number].append(point)
            if len(self._seen[number]) <= 3 and station in self.positions:
                affected += bundle
        return affected

    def _spread(self, points: Iterable[int], doubtful: dict[int, Verdict], most: float = float("inf")) -> float:
        """Places up to `most` points that have one clear position, and returns the misfit of those."""
        waiting: deque[int] = deque()
        queued: set[int] = set()
        unconfirmed: dict[int, Verdict] = {}
        cost, placed = 0.0, 0
        while placed < most:
            for point in points:
                if point not in self.positions and point not in queued and point in self.within:
                    queued.add(point)
                    waiting.append(point)
            points = ()
            if waiting:
                point = waiting.popleft()
                queued.remove(point)
                verdict = self._loci(point).judge()
                unconfirmed.pop(point, None)
                if verdict is None:
                    continue
                if len(verdict.positions) != 1:
                    doubtful[point] = verdict
                    continue
                doubtful.pop(point, None)
                if verdict.support < _CONFIRMED:
                    unconfirmed[point] = verdict
                    continue
            elif unconfirmed:
                point = next(iter(unconfirmed))
                verdict = unconfirmed.pop(point)
            else:
                break
            points = self._place(point, verdict.positions[0])
            cost, placed = cost + verdict.cost, placed + 1
            if placed % 256 == 0:
                self.progress.reach(len(self.positions) / len(self.sketch.at))
        return cost

    def _loci(self, point: int) -> Loci:
        sketch, positions, loci = self.sketch, self.positions, Loci()
        distances = sketch.distances[point] if self.scaled else {}
        loci.circles = [(positions[other], length) for other, length in distances.items() if other in positions]
        rays = [
            (other, -bearing)
            for other, bearing in sketch.azimuths[point].items()
            if self.oriented and other in positions
        ]
        for number in sketch.onto[point]:
            station, bundle = sketch.bundles[number]
            if station in positions and self._seen[number]:
                rays.append((station, bundle[point] * self._orientation(number)))
        loci.rays = [(positions[other], bearing) for other, bearing in rays]
        loci.polar = [positions[other] + distances[other] * bearing for other, bearing in rays if other in distances]
        for number in sketch.at[point]:
            bundle, seen = sketch.bundles[number][1], self._seen[number][:8]
            loci.arcs += [(positions[a], positions[b], bundle[b] / bundle[a]) for a, b in zip(seen, seen[1:])]
        return loci

    def _orientation(self, number: int) -> complex:
        """The turn that most located targets agree on. A sight back from an oriented target beats its position."""
        if number in self._orientations:
            return self._orientations[number]
        station, bundle = self.sketch.bundles[number]
        votes = []
        for target in self._seen[number][:12]:
            line = self.positions[target] - self.positions[station]
            bearing, weight = line / (abs(line) or 1), abs(line)
            for other in self.sketch.at[target]:
                back = self.sketch.bundles[other][1]
                if other in self._orientations and station in back:
                    reverse = -back[station] * self._orientations[other]
                    if abs(reverse - bearing) < AGREES:
                        bearing, weight = reverse, 100 * weight
            votes.append((bearing / bundle[target], weight))
        agreeing = max(([(b, w) for b, w in votes if abs(b - turn) < AGREES] for turn, _ in votes), key=len)
        total = sum(turn * weight for turn, weight in agreeing) or 1
        if len(agreeing) >= 2:
            self._orientations[number] = total / abs(total)
        return total / abs(total)

    def _resolve(self) -> tuple[int, complex] | None:
        """A doubtful point whose position the points beyond it decide."""
        open_points = [
            point for point, verdict in self.doubtful.items() if verdict.positions and point not in self.positions
        ]
        if self._conflicts >= _MOST_CONFLICTS:
            for point in open_points:
                if self.doubtful[point].cost >= 1:
                    return point, self.doubtful[point].positions[0]
        fallback = None
        for depth, most in _SEARCHES:
            for point in open_points[:most]:
                self.progress.check()
                verdict = self.doubtful[point]
                ranked = sorted(
                    ((self._look_ahead(point, z, depth), z) for z in verdict.positions[:4]), key=lambda x: x[0]
                )
                best, second = ranked[0][0], ranked[1][0]
                if second > best + min(2 * best + 0.1, 0.9):
                    return point, ranked[0][1]
                # Where an observation is wrong, no position can satisfy all; the adjustment will find which.
                if fallback is None and verdict.cost >= 1:
                    fallback = point, ranked[0][1]
                self.doubtful[point] = self.doubtful.pop(point)
            if fallback:
                self._conflicts += 1
                return fallback
        return None

    def _look_ahead(self, point: int, z: complex, depth: int, pending: dict[int, Verdict] | None = None) -> float:
        """The least misfit that follows from this choice. Leaves the figure as it was."""
        placed, oriented = len(self.positions), len(self._orientations)
        doubtful = {other: verdict for other, verdict in (pending or {}).items() if other != point}
        cost = self._spread(self._place(point, z), doubtful, _POINTS_AHEAD)
        strain = sum(verdict.cost for verdict in doubtful.values())
        following = next((other for other, verdict in doubtful.items() if verdict.positions), None)
        if depth and following is not None and cost + strain < _PROMISING:
            strain = min(self._look_ahead(following, z, depth - 1, doubtful) for z in doubtful[following].positions[:2])
        while len(self.positions) > placed:
            for number in self.sketch.onto[self.positions.popitem()[0]]:
                self._seen[number].pop()
        while len(self._orientations) > oriented:
            self._orientations.popitem()
        return cost + strain
