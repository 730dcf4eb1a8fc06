"""Where one point may lie, given its observations to located points.

Every classical construction is the crossing of two loci: polar is a ray and a circle, intersection two rays, arc
section two circles, and resection two arcs of constant angle.
"""

from __future__ import annotations

import math
from cmath import phase
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import Any, NamedTuple

AGREES = 0.02
"""A misfit is in radians, or a share of the distance. Beyond this one, a locus votes against a position."""
_MOST_CROSSED = 4
# Crossings closer than this share of their shortest sight are one position.
_ANOTHER_PLACE = 0.05
# Below this share, an arc is a line, two circles share their centre, and two equations are one.
_DEGENERATE = 1e-6
# Rays that cross at a smaller sine are parallel, and a crossing this near an anchor is the anchor.
_GRAZING = 1e-4


def fits_as_well(misfit: Any, best: float) -> Any:
    """Noise alone can triple a misfit, and a thousandth is within that of any approximation."""
    return misfit < 3 * best + 1e-3


class Verdict(NamedTuple):
    """`positions` has the best first, then those that fit nearly as well. A dissenting locus adds one to `cost`."""

    positions: list[complex]
    cost: float
    support: int


@dataclass
class Loci:
    circles: list[tuple[complex, float]] = field(default_factory=list)
    rays: list[tuple[complex, complex]] = field(default_factory=list)
    arcs: list[tuple[complex, complex, complex]] = field(default_factory=list)
    """Two points, and the turn from the first to the second as seen from the wanted one."""
    polar: list[complex] = field(default_factory=list)

    def misfits(self, z: complex) -> list[float]:
        return [
            *[abs(abs(z - centre) / radius - 1) for centre, radius in self.circles],
            *[abs(phase((z - origin) / bearing)) for origin, bearing in self.rays],
            *[abs(phase((second - z) * ((first - z) * turn).conjugate())) for first, second, turn in self.arcs],
        ]

    def judge(self) -> Verdict | None:
        if len(self.circles) + len(self.rays) + len(self.arcs) < 2:
            return None
        if self.polar:
            mean = sum(self.polar) / len(self.polar)
            misfits = self.misfits(mean)
            if max(misfits) < AGREES:
                return Verdict([mean], sum(misfits) / AGREES, len(misfits))
        anchors = [locus[0] for locus in (*self.circles, *self.rays, *self.arcs)] + [arc[1] for arc in self.arcs]
        scored = []
        for z in self._crossings():
            gaps = [abs(z - anchor) for anchor in anchors]
            misfits = self.misfits(z)
            agreeing = [misfit for misfit in misfits if misfit < AGREES]
            if len(agreeing) >= 2 and min(gaps) > _GRAZING * max(gaps):
                scored.append((len(misfits) - len(agreeing) + sum(agreeing) / AGREES, len(agreeing), z, min(gaps)))
        if not scored:
            return Verdict([], 1.0, 0)
        scored.sort(key=lambda item: item[0])
        cost, support, best, reach = scored[0]
        noise = cost - (len(misfits) - support)
        positions = [best]
        for other_cost, _, z, _ in scored[1:]:
            if other_cost < cost + min(2 * noise + 0.05, 0.9) and all(
                abs(z - kept) > _ANOTHER_PLACE * reach for kept in positions
            ):
                positions.append(z)
        if support > 2:
            positions[0] = self._refined(best)
        return Verdict(positions, cost, support)

    def _crossings(self) -> Iterator[complex]:
        yield from self.polar[:_MOST_CROSSED]
        lines, rounds = self.rays[:_MOST_CROSSED], self.circles[:_MOST_CROSSED]
        for first, second, turn in self.arcs[:_MOST_CROSSED]:
            chord = second - first
            if abs(turn.imag) > _DEGENERATE:
                centre = first + chord * (0.5 + 0.5j * turn.real / turn.imag)
                rounds.append((centre, abs(centre - first)))
            elif chord:
                lines.append((first, chord / abs(chord)))
        for (origin, bearing), (other, other_bearing) in combinations(lines, 2):
            crossing = (bearing / other_bearing).imag
            if abs(crossing) > _GRAZING:
                yield origin + bearing * ((other - origin) / other_bearing).imag / crossing
        for (origin, bearing), (centre, radius) in product(lines, rounds):
            local = (centre - origin) / bearing
            half = math.sqrt(max(radius**2 - local.imag**2, 0))
            yield from (origin + bearing * (local.real + half), origin + bearing * (local.real - half))
        for (centre, radius), (other, other_radius) in combinations(rounds, 2):
            gap = abs(other - centre)
            if gap > _DEGENERATE * radius:
                along = (radius**2 - other_radius**2 + gap**2) / (2 * gap)
                half = math.sqrt(max(radius**2 - along**2, 0))
                yield from (centre + (other - centre) / gap * complex(along, side) for side in (half, -half))

    def _refined(self, z: complex) -> complex:
        """One least squares step on the agreeing loci, so that errors do not build up from point to point."""
        equations = [((abs(z - c) - r) / r, (z - c) / abs(z - c) / r) for c, r in self.circles]
        equations += [(phase((z - o) / bearing), 1j / (z - o).conjugate()) for o, bearing in self.rays]
        equations += [
            (phase((b - z) / (a - z) / turn), 1j / (z - b).conjugate() - 1j / (z - a).conjugate())
            for a, b, turn in self.arcs
        ]
        agreeing = [(misfit, gradient) for misfit, gradient in equations if abs(misfit) < AGREES]
        size = sum(abs(gradient) ** 2 for _, gradient in agreeing)
        skew = sum(gradient**2 for _, gradient in agreeing)
        pull = sum(misfit * gradient for misfit, gradient in agreeing)
        determinant = size**2 - abs(skew) ** 2
        return (
            z - 2 * (size * pull - skew * pull.conjugate()) / determinant if determinant > _DEGENERATE * size**2 else z
        )
